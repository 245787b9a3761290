using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>
/// Looks for values that the code itself shows, that reach a call, and that break a condition. Intervals alone would
/// raise false alarms, since they overestimate: a warning needs a concrete witness.
/// </summary>
internal sealed class WitnessSearch(PathCondition path)
{
    private const int MostWitnesses = 1200;
    private const int MostModels = 200;

    private readonly Symbols _symbols = path.Symbols;
    private readonly List<Fact> _facts = [.. path.Facts];

    /// <summary>The values at a witness, or null if there is none.</summary>
    public IntervalEvaluator? Find(Node test, IEnumerable<(Node Quantity, double Value)> thresholds) =>
        FindWith(test, null)
        ?? thresholds
            .Where(threshold => Evidence([threshold.Quantity]).All(IsSingle))
            .Select(threshold =>
                FindWith(
                    test,
                    new Choice(
                        [threshold.Quantity],
                        [
                            [threshold.Value],
                        ]
                    )
                )
            )
            .FirstOrDefault(found => found is not null);

    private bool IsEvidence(Node symbol) => _symbols[symbol].Knowledge >= Knowledge.Shown;

    private bool IsSingle(Node symbol) => _symbols[symbol] is { Knowledge: Knowledge.Shown, Samples: null };

    private IEnumerable<Node> Evidence(IEnumerable<Node> nodes) => Walk.Inputs(nodes).Where(IsEvidence);

    private IntervalEvaluator? FindWith(Node test, Choice? threshold)
    {
        if (Evidence([test]).Any(symbol => _symbols[symbol].Knowledge == Knowledge.Stated && !IsBounded(symbol, test)))
        {
            return null;
        }

        // A fact about the witness must hold for certain: a test that we cannot see through may be the very guard.
        var tied = Tied(test, threshold?.Nodes[0]);
        List<Node> tests = [test, .. tied.Select(fact => fact.Test)];
        var varying = Evidence(tests).Where(symbol => !IsSingle(symbol)).ToList();
        List<Choice> choices =
        [
            .. threshold is null ? [] : new[] { threshold },
            .. varying
                .GroupBy(symbol => _symbols[symbol].Samples?.Loop ?? symbol)
                .Select(group => ChoiceFor([.. group], tests)),
        ];
        var witness = Choices
            .Combine(choices, MostWitnesses)
            .Select(At)
            .FirstOrDefault(values =>
                values.Decide(test) == false
                && tied.All(fact =>
                    values.Decide(fact.Test) is { } truth ? truth == fact.Holds : fact.Kind == FactKind.LoopEntry
                )
            );
        return witness is not null && CanRun([.. _facts.Except(tied)]) ? witness : null;
    }

    // A stated range says that every value within it may occur. A mere relation, as a <= b, says nothing of which
    // values b takes.
    private bool IsBounded(Node symbol, Node test)
    {
        var parts = Walk.Order([test]);
        var stated = Walk.Order(_facts.Where(fact => fact.Kind == FactKind.Stated).Select(fact => fact.Test))
            .Where(node => node.IsComparison);
        return stated.Any(comparison =>
            Walk.Inputs([comparison]).ToList() is var inputs
            && inputs.Contains(symbol)
            && (
                inputs.Count == 1
                || (
                    comparison.Operands.Any(side => side.IsConstant)
                    && comparison.Operands.All(side => side.IsConstant || parts.Contains(side))
                )
                || parts.Exists(part => part.IsComparison && comparison.Operands.All(part.Operands.Contains))
            )
        );
    }

    private List<Fact> Tied(Node test, Node? quantity)
    {
        var tied = _facts.Where(fact => quantity is not null && Mentions(fact.Test, quantity)).ToList();
        for (var count = -1; count != tied.Count; )
        {
            count = tied.Count;
            var roots = _symbols.Roots(Evidence(tied.Select(fact => fact.Test).Append(test)));
            tied.AddRange([.. _facts.Except(tied).Where(fact => roots.Overlaps(_symbols.Roots([fact.Test])))]);
        }

        return tied;
    }

    private bool Mentions(Node test, Node quantity) =>
        Walk.Order([test])
            .Any(node =>
                node == quantity
                || (
                    node.IsInput
                    && _symbols[node].Inputs.Count > 0
                    && _symbols.Roots([node]).IsSupersetOf(_symbols.Roots([quantity]))
                )
            );

    private Choice ChoiceFor(List<Node> group, List<Node> tests)
    {
        if (_symbols[group[0]].Samples is not { Values.Count: var count })
        {
            return Choices.Within(group, path.Values[group[0]], tests);
        }

        // The ends come first: they break a range soonest, and say most in a message.
        var rows = Enumerable.Range(0, count).OrderBy(row => row > 0 && row < count - 1);
        return new Choice(
            group,
            [.. rows.Select(row => group.Select(symbol => _symbols[symbol].Samples!.Value.Values[row]).ToArray())]
        );
    }

    // The path's bounds are left out: 'if (re > 2e5) Log();' makes a path on which re is too high, but shows no such
    // value.
    private IntervalEvaluator At(Dictionary<Node, double> values)
    {
        _symbols.Cancellation.ThrowIfCancellationRequested();
        return IntervalSolver.Create(
            node =>
                values.TryGetValue(node, out var value) ? Interval.Point(value)
                : !node.IsInput ? null
                : IsSingle(node) ? _symbols[node].Range
                : Interval.Unknown,
            null,
            _symbols.Cancellation
        );
    }

    // Whether the rest of the path's facts can all hold at once, by finding inputs for which they do.
    private bool CanRun(List<Fact> all)
    {
        var facts = all.Where(fact => fact.Kind < FactKind.LoopEntry).ToList();
        var tests = facts.Select(fact => fact.Test).ToList();
        var free = Walk.Inputs(tests).Where(symbol => !IsSingle(symbol)).ToList();
        if (free.Any(symbol => _symbols[symbol].Knowledge == Knowledge.Lost))
        {
            return false;
        }

        // A branch inside a helper must be decided by known values. No inputs are invented to make it go one way.
        if (facts.Exists(fact => fact.Kind == FactKind.Callee && !Walk.Inputs([fact.Test]).All(IsEvidence)))
        {
            return false;
        }

        // Two different results computed from one input may agree in ways that we cannot see.
        var groups = free.GroupBy(symbol => _symbols[symbol].Samples?.Loop ?? _symbols[symbol].Key ?? symbol)
            .Select(group => group.ToList())
            .ToList();
        var roots = groups.SelectMany(group => _symbols.Roots(group).Where(root => !IsSingle(root))).ToList();
        var choices = groups.Select(group =>
            _symbols[group[0]].Samples is not null
                ? ChoiceFor(group, tests)
                : Choices.Within(
                    group,
                    group.Select(symbol => path.Values[symbol]).Aggregate((a, b) => a.Intersect(b)),
                    tests
                )
        );
        return roots.Count == roots.Distinct().Count()
            && Choices
                .Combine([.. choices], MostModels)
                .Select(At)
                .Any(values => facts.All(fact => values.Decide(fact.Test) == fact.Holds));
    }
}
