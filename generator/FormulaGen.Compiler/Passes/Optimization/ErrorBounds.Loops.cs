using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

// A loop carries a bound on the error of each value that is not exact, and whether any pass has failed a test.
internal sealed partial class ErrorBounds
{
    // The Error in the bound of every such value. It is far above the roundings of one pass, so that a pass hardly
    // changes it. What a pass really adds, by cancellation or by a product of two such values, goes into the Extra.
    private const double CarriedError = 1.0 / (1 << 30);
    private const double NoGrowth = 1.004;

    // For the variable of each inexact carried value: the variable of the Extra in its bound.
    private readonly Dictionary<Node, Node> _extras;

    // For the same variables: that Extra after the last pass.
    private readonly Dictionary<Node, Node> _lastExtras = [];

    private Bound? OfVariable(Node variable)
    {
        if (!_extras.TryGetValue(variable, out var extra))
        {
            return null;
        }

        _mayHaveGivenUp.Add(variable);
        return new Bound(CarriedError, new Magnitude(1, extra));
    }

    private Bound? OfPart(Node part) =>
        _lastExtras.TryGetValue(OpenLoop.CarriedTo(part).Variable, out var extra)
            ? new Bound(CarriedError, new Magnitude(1, extra))
            : null;

    private Bound? OfLoop(Node node, OpenLoop loop)
    {
        var carried = OpenLoop.CarriedBy(node);
        var inexact = carried.FindAll(each => MayDiffer(each.Start) || MayDiffer(each.Next));
        foreach (var each in inexact.Where(each => !_extras.ContainsKey(each.Variable)))
        {
            _extras[each.Variable] = _graph.Unknown(_graph.NameOf(each.Variable) + "Error");
        }

        var passes = TakeTests(
            node,
            [.. carried.Select(each => each.Variable), .. inexact.Select(each => _extras[each.Variable]), .. loop.Row]
        );
        var doubt = _graph.Unknown("hasDoubt");
        var extended = loop.With(
            _graph,
            node[0],
            [
                new(doubt, _graph.Constant(0), _graph.Blend(passes, doubt, _graph.Constant(1))),
                .. inexact.Select(each => new Carried(_extras[each.Variable], ExtraOf(each.Start), ExtraOf(each.Next))),
                .. carried,
            ]
        );
        for (var k = 0; k < inexact.Count; k++)
        {
            _lastExtras[inexact[k].Variable] = _graph.Part(extended, 1 + k);
        }

        Require(passes.Is(1) ? passes : _graph.Equal(_graph.Part(extended, 0), 0));
        return null;

        bool MayDiffer(Node value) => _bounds[value] is not null || _mayHaveGivenUp.Contains(value);
    }

    // The Extra with which a node's bound holds for the carried Error.
    private Node ExtraOf(Node node)
    {
        var (error, extra) = BoundOf(node);
        var growth = error / CarriedError;
        return (growth < NoGrowth ? extra : (extra * growth).Plus(Size(node) * (growth - 1), _graph)).In(_graph);
    }

    // Removes the tests that change from pass to pass, and gives the condition that they hold in one.
    private Node TakeTests(Node loop, Node[] variables)
    {
        var moving = Walk.Dependents(_tests.SelectMany(Mentioned), variables);
        var inside = _tests.FindAll(Moves);
        _tests.RemoveAll(Moves);
        return Branches.AllTaken(_graph, inside.Select(test => (_branches[test.At], test.Test)), condition =>
            Branch.Decides(_branches[loop], condition) is { } holds ? _graph.Truth(holds) : condition
        );

        IEnumerable<Node> Mentioned((Node At, Node Test) test) =>
            Branch.Path(_branches[test.At]).Select(branch => branch.Condition).Append(test.Test);

        bool Moves((Node At, Node Test) test) => Mentioned(test).Any(moving.Contains);
    }
}
