namespace FormulaGen.Compiler.Emit.Members;

/// <summary>The members that a formula generates. The analyzers recognise calls by these names.</summary>
public static class MemberNames
{
    public const string Gradient = "Gradient";
    public const string IsValid = "IsValid";
    public const string Checked = "Checked";
    public const string AllFormulas = "AllFormulas";
    public const string AllFormulasHolder = "AllFormulasList";

    /// <summary>The private class that holds a formula's vector code and solvers.</summary>
    public static string Kernel(Declaration formula) => $"{formula.Name}Kernel_{Numbers.Whole(formula.Parameters.Count)}";

    /// <summary>The methods beside the formula itself, each with the number of its doubles, input spans and output spans.</summary>
    public static IEnumerable<Signature> Methods(Declaration formula)
    {
        var (name, count) = (formula.Name, formula.Parameters.Count);
        return
        [
            new(name, 0, count, 1),
            new(name + Gradient, count),
            new(name + Gradient, 0, count, count + 1),
            new(name + IsValid, count),
            new(name + Checked, count),
        ];
    }
}

public readonly record struct Signature(string Name, int Doubles, int Inputs = 0, int Outputs = 0);
