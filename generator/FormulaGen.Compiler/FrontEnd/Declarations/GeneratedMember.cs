using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Declarations;

public enum MemberKind
{
    Value,
    Gradient,
    IsValid,
    Checked,
}

/// <summary>A method by its name and its numbers of doubles, input spans and output spans.</summary>
public readonly record struct Signature(string Name, int Doubles, int Inputs = 0, int Outputs = 0);

/// <summary>
/// The table of a formula's methods. The writer, the check for clashes and the analyzers all go by it.
/// </summary>
/// <param name="Kind">What it computes.</param>
/// <param name="TakesSpans">Whether it does so for many elements.</param>
/// <param name="Summary">Its doc comment, with {0} for the formula's name and {1} for the user's description.</param>
/// <param name="Exceptions">What it throws, and when.</param>
public sealed record GeneratedMember(
    MemberKind Kind,
    bool TakesSpans,
    string Summary,
    params (string Type, string When)[] Exceptions
)
{
    public const string AllFormulas = "AllFormulas";
    public const string AllFormulasHolder = "AllFormulasList";

    private static readonly (string, string) _badSpan = (
        "ArgumentException",
        "A span has the wrong length, or an output overlaps another span without being that very input."
    );

    /// <summary>The formula's own method.</summary>
    public static GeneratedMember Value { get; } = new(MemberKind.Value, false, "Computes {0}.");

    /// <summary>It also carries the stored definition.</summary>
    public static GeneratedMember Checked { get; } =
        new(
            MemberKind.Checked,
            false,
            "Computes {0} after checking its valid range.{1}",
            ("ArgumentOutOfRangeException", "The arguments are outside the valid range."),
            ("ArithmeticException", "The result is NaN.")
        );

    public static IReadOnlyList<GeneratedMember> All { get; } =
    [
        Value,
        new(MemberKind.Gradient, false, "Computes {0} and its exact partial derivatives.{1}"),
        new(MemberKind.Value, true, "Computes many values of {0}, with SIMD.{1}", _badSpan),
        new(MemberKind.Gradient, true, "Computes many values of {0} and their derivatives, with SIMD.{1}", _badSpan),
        new(MemberKind.IsValid, false, "Tells whether the arguments are in the valid range of {0}. False for NaN."),
        Checked,
    ];

    /// <summary>What follows the formula's name in its own.</summary>
    public string Suffix => SuffixOf(Kind);

    public static string SuffixOf(MemberKind kind) => kind == MemberKind.Value ? "" : kind.ToString();

    /// <summary>The private class that holds a formula's vector code, solver loops and slow path.</summary>
    public static string Kernel(Declaration formula) =>
        $"{formula.Name}Kernel_{Numbers.Whole(formula.Parameters.Count)}";

    public Signature SignatureFor(string formula, int parameters) =>
        TakesSpans
            ? new(formula + Suffix, 0, parameters, Kind == MemberKind.Gradient ? parameters + 1 : 1)
            : new(formula + Suffix, parameters);
}
