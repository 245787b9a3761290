using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Binding;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>Range-checks the calls that a formula's text makes, with the same judge as calls in C#.</summary>
public static class TextCalls
{
    private const int MostCases = 16;
    private const int MostGuardParts = 200;

    public static List<(Spot Spot, RangeFinding Finding)> Check(
        BoundFormula formula,
        Func<Callee, IEnumerable<Definition>> siblings,
        CancellationToken cancellation
    )
    {
        try
        {
            return Judge(formula, siblings, cancellation);
        }
        catch (FormulaException)
        {
            // The paths outgrew the graph's limit. Silence is the safe answer.
            return [];
        }
    }

    private static List<(Spot Spot, RangeFinding Finding)> Judge(
        BoundFormula formula,
        Func<Callee, IEnumerable<Definition>> siblings,
        CancellationToken cancellation
    )
    {
        var sites = formula.Trace.Calls.Where(site => RangeOf(site).Conditions.Count > 0).ToList();
        if (sites.Count == 0 || formula.Definition is not { } definition)
        {
            return [];
        }

        var symbols = new Symbols(cancellation);
        var graph = symbols.Graph;
        Node[] parameters =
        [
            .. definition.Parameters.Select(
                (_, index) => symbols.Add(new Symbol(Interval.Unknown, Assumptions.About(definition, index)))
            ),
        ];
        IEnumerable<Node> written =
        [
            .. sites.SelectMany(site => site.Arguments.Concat(site.Guards).Append(site.Result)),
            .. definition.Values,
        ];
        var copies = Walk.Fold<Node>(written, (node, operands) => node.Op is Op.Loop or Op.Part
                ? symbols.Add(new Symbol(Interval.Unknown))
            : !node.IsInput ? graph.Like(node, operands)
            : node.Index >= 0 && node.Index < parameters.Length ? parameters[node.Index]
            : symbols.Add(new Symbol(Interval.Unknown)));
        var needed = WhenNeeded(graph, [.. definition.Values.Select(value => copies[value])]);
        var entries = Assumptions.Enter(new PathCondition(symbols), definition.ForChecks(assumes: false), parameters);

        var calls = sites
            .Select(site => new RangedCall(RangeOf(site), site.Callee.Fingerprint, () => siblings(site.Callee))
            {
                IsRegimeSwitch = test => IsRegimeSwitch(site, test),
            })
            .ToList();
        foreach (var (site, call) in sites.Zip(calls, (site, call) => (site, call)))
        {
            // A call in a step counts only where the result goes on to use that step.
            var used =
                !site.Result.IsConstant && needed.TryGetValue(copies[site.Result], out var guard)
                    ? guard
                    : graph.Truth(true);

            // An equation with no root is a fault of the solve, which FG2003 reports, and not of a call that is given
            // it.
            var haveRoots = Walk.Order(site.Arguments.Select(argument => copies[argument]), node =>
                    node.Op == Op.Select
                )
                .Where(node => node.IsSolved)
                .Select(graph.IsNumber);
            var reached = graph.All(site.Guards.Select(condition => copies[condition]).Append(used).Concat(haveRoots));
            var paths = entries.SelectMany(path => path.Assume(reached, true));
            call.Observations.AddRange(
                paths
                    .Take(MostCases * MostCases)
                    .SelectMany(path =>
                        Cases(
                            new Observation(path, [.. site.Arguments.Select(argument => copies[argument])]),
                            MostCases
                        )
                    )
            );
        }

        return
        [
            .. sites
                .Zip(calls, (site, call) => (site.Spot, Finding: RangeJudge.Judge(call, calls)!))
                .Where(entry => entry.Finding is not null)
                .Distinct(),
        ];

        // The arm without the call computes with what is compared, and not by calling the same formula.
        bool IsRegimeSwitch(CallSite site, Node test) =>
            needed
                .Keys.Where(node => node.Op == Op.Select && Walk.Conjuncts(node[0]).Contains(test))
                .SelectMany(select => select.Operands.Skip(1))
                .Select(arm => (Arm: arm, Parts: Walk.Order([arm])))
                .Any(entry =>
                    test.Operands.Any(side => !side.IsConstant && side != entry.Arm && entry.Parts.Contains(side))
                    && !sites.Exists(other =>
                        other.Callee.Fingerprint == site.Callee.Fingerprint
                        && entry.Parts.Contains(copies[other.Result])
                    )
                    && !entry.Parts.Exists(part => part.IsConstant && double.IsNaN(part.Value))
                );

        Definition RangeOf(CallSite site) => site.Callee.Define(cancellation)!.ForChecks(assumes: false);
    }

    // The condition under which the result depends on each node.
    private static Dictionary<Node, Node> WhenNeeded(Graph graph, Node[] results)
    {
        var order = Walk.Order(results);
        var needed = results.Distinct().ToDictionary(result => result, _ => graph.Truth(true));
        if (order.Count(node => node.Op == Op.Select) > MostGuardParts)
        {
            return needed;
        }

        foreach (var node in Enumerable.Reverse(order))
        {
            for (var k = 0; k < node.Operands.Count; k++)
            {
                var use =
                    node.Op == Op.Select && k > 0
                        ? graph.And(needed[node], k == 1 ? node[0] : graph.Not(node[0]))
                        : needed[node];
                needed[node[k]] =
                    node[k].Operands.Count > 0 && needed.TryGetValue(node[k], out var other)
                        ? graph.Or(other, use)
                        : use;
            }
        }

        return needed;
    }

    // Splits on the conditionals in the arguments, so that each arm is judged by itself.
    private static IEnumerable<Observation> Cases(Observation seen, int most)
    {
        var graph = seen.Path.Symbols.Graph;
        if (most < 2 || Walk.Order(seen.Arguments).LastOrDefault(node => node.Op == Op.Select) is not { } select)
        {
            return [seen];
        }

        return Arm(true).Concat(Arm(false));

        IEnumerable<Observation> Arm(bool taken) =>
            seen
                .Path.Assume(select[0], taken)
                .SelectMany(path =>
                    Cases(
                        new Observation(
                            path,
                            graph.Rewrite(seen.Arguments, (node, x) =>
                                node.Op == Op.Select && node[0] == select[0] ? x[taken ? 1 : 2] : null
                            )
                        ),
                        most / 2
                    )
                );
    }
}
