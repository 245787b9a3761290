using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Output.Printing;

/// <summary>The names and types that the members of one formula share.</summary>
internal sealed class Identifiers
{
    private readonly Declaration _formula;

    public Identifiers(Declaration formula)
    {
        _formula = formula;
        Parameters = [.. formula.Parameters.Select(parameter => CSharp.Identifier(parameter.Name))];
        Inputs = [.. formula.Inputs.Select(parameter => CSharp.Identifier(parameter.Name))];
        Kernel = Callable(GeneratedMember.Kernel(formula));
        State = Scope().Take("state");
    }

    public string[] Parameters { get; }

    public string[] Inputs { get; }

    /// <summary>The formula's private class.</summary>
    public string Kernel { get; }

    /// <summary>The numbers that a call has read.</summary>
    public string State { get; }

    /// <summary>The type of one result with its slopes. C# has no tuple of one element.</summary>
    public string RowType(MemberKind kind)
    {
        var inputs = _formula.Instance?.FirstNames is { Count: > 0 } first
            ? first
            : _formula.Inputs.Select(input => input.Name);
        return Tuple(Derivatives(kind, [.. inputs]).Prepend("Value").Select(name => ("double", name)));
    }

    /// <summary>The type of all the results together, each with its derivatives.</summary>
    public string RowsType(MemberKind kind) => Each(RowType(kind));

    /// <summary>The names of a result's derivatives. Those in a and b_c and in a_b and c would be one.</summary>
    public static List<string> Derivatives(MemberKind kind, IReadOnlyList<string> inputs) =>
        [
            .. GeneratedMember
                .Derivatives(kind, inputs.Count)
                .Select(parts => "d_" + string.Join("_", parts.Select(k => inputs[k].TrimStart('@'))))
                .Select(new NameScope([]).Take),
        ];

    /// <summary>What the user's own method returns.</summary>
    public string ReturnType =>
        _formula.Results.Count == 0
            ? "double"
            : Tuple(
                _formula.Results.Where(result => result.Position is null).Select(result => ("double", result.Name))
            );

    public static string Group(IEnumerable<string> items) =>
        items.Count() == 1 ? items.Single() : $"({CSharp.List(items)})";

    /// <summary>Names for locals, apart from every parameter.</summary>
    public NameScope Scope() =>
        new([
            .. Parameters,
            .. _formula.Results.Where(result => result.Position is not null).Select(result => result.Name),
            Kernel,
            _formula.Name,
            State ?? Kernel,
        ]);

    public string[] Outputs(GeneratedMember member)
    {
        var names = new NameScope(Parameters);
        var slopes = Derivatives(member.Kind, Inputs);
        IEnumerable<string> wishes =
            !member.TakesSpans || member.IsTest ? []
            : _formula.Results.Count > 1
                ? _formula
                    .Results.Select(OutputName)
                    .SelectMany(result => slopes.Select(slope => $"{result}_{slope}").Prepend(result))
            : slopes.Prepend(member.Kind == MemberKind.Value ? "destination" : "value");
        return [.. wishes.Select(names.Take)];
    }

    /// <summary>A member of the formula's type. A parameter can have the same name.</summary>
    public string Callable(string member, bool isStatic = true) =>
        (
            !Parameters.Contains(CSharp.Identifier(member)) ? ""
            : isStatic ? SourceFile.FullName(_formula.Type) + "."
            : "this."
        ) + CSharp.Identifier(member);

    private static string OutputName(Result result) =>
        result is { Name: "Value", Position: null } ? "value" : result.Name;

    private static string Tuple(IEnumerable<(string Type, string Name)> items) =>
        items.ToList() switch
        {
            [] => "void",
            [var only] => only.Type,
            var all => $"({CSharp.List(all.Select(item => $"{item.Type} {CSharp.Identifier(item.Name)}"))})",
        };

    private string Each(string type) =>
        _formula.Results.Count < 2 ? type : Tuple(_formula.Results.Select(result => (type, result.Name)));
}
