using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// A formula or range with every name resolved and every call expanded. It does not change once built.
/// </summary>
/// <param name="Name">The name of the method.</param>
/// <param name="Parameters">The parameters.</param>
/// <param name="Values">The results, or none for an ordinary method.</param>
/// <param name="Conditions">The valid range.</param>
/// <param name="Source">Where it was published.</param>
public sealed record Definition(
    string Name,
    IReadOnlyList<Parameter> Parameters,
    IReadOnlyList<Node> Values,
    IReadOnlyList<Condition> Conditions,
    string? Source
)
{
    /// <summary>The result, if there is exactly one.</summary>
    public Node? Value => Values.Count == 1 ? Values[0] : null;

    /// <summary>The names of the results, or none for a formula that just returns a double.</summary>
    public IReadOnlyList<Result> Results { get; init; } = [];

    /// <summary>The formulas that it claims to approximate, by the names that its claims use.</summary>
    public IReadOnlyList<string> Approximates { get; init; } = [];

    /// <summary>Null if it says nothing of units.</summary>
    public UnitSignature? Units { get; init; }

    /// <summary>What it reads once for each call. The slots are the parameters after the declared ones.</summary>
    public Prelude? Prelude { get; init; }

    /// <summary>The conditions under which the body reaches those reads.</summary>
    public IReadOnlyList<Node> Reaches { get; init; } = [];

    /// <summary>
    /// What a build can check of it: nothing that depends on a slot, or on a table of the running program.
    /// </summary>
    /// <param name="assumes">Whether a slot that is read-only counts as its initial value.</param>
    public Definition ForChecks(bool assumes)
    {
        var stateless = WithoutState(assumes);
        if (!Parameters.Any(parameter => parameter.IsTable))
        {
            return stateless;
        }

        var known = stateless.Conditions.Where(condition => !ReadsTable([condition.Test])).ToList();
        var isOpen = ReadsTable(stateless.Values) || (assumes && known.Count < stateless.Conditions.Count);
        return stateless with { Values = isOpen ? [] : stateless.Values, Conditions = known };

        bool ReadsTable(IEnumerable<Node> roots) => Walk.Inputs(roots).Any(input => Parameters[input.Index].IsTable);
    }

    /// <summary>What can be said of it without an object: nothing that depends on a slot.</summary>
    /// <param name="assumes">Whether a slot that is read-only counts as its initial value.</param>
    public Definition WithoutState(bool assumes)
    {
        if (Prelude is null)
        {
            return this;
        }

        var graph = new Graph { KeepsFaults = true };
        Node[] arguments =
        [
            .. graph.Parameters(Parameters.Count),
            .. Prelude.Slots.Select(slot =>
                assumes && slot.Known is { } known ? graph.Constant(known) : graph.Parameter(Parameters.Count)
            ),
        ];
        var values = graph.Import(Values, arguments);
        var conditions = Conditions
            .Select(condition =>
                condition with
                {
                    Test = graph.Import(condition.Test, arguments),
                    Terms =
                    [
                        .. condition.Terms.Select(term => term with { Value = graph.Import(term.Value, arguments) }),
                    ],
                }
            )
            .ToList();
        var unknown = conditions.RemoveAll(condition => condition.Parameters.Contains(Parameters.Count));
        return this with
        {
            Values = Walk.Parameters(values).Contains(Parameters.Count) || (assumes && unknown > 0) ? [] : values,
            Conditions = conditions,
            Prelude = null,
            Reaches = [],
        };
    }
}

/// <summary>One of the conditions that a valid clause joins with &amp;&amp;.</summary>
/// <param name="Text">As written.</param>
/// <param name="Test">Whether it holds.</param>
/// <param name="Terms">The quantities that it compares, other than constants. Messages report their values.</param>
public sealed record Condition(string Text, Node Test, IReadOnlyList<Comparand> Terms)
{
    /// <summary>Whether it comes from a throw in the body, and not from a clause.</summary>
    public bool IsGuard { get; init; }

    /// <summary>The indexes of the parameters that it mentions, with the one most to blame first.</summary>
    public IEnumerable<int> Parameters =>
        Walk.Inputs([.. Terms.Select(term => term.Value).Where(node => node.IsInput), Test]).Select(node => node.Index);
}

public sealed record Comparand(string Text, Node Value);
