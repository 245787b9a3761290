using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Compiler.Passes.Optimization;
using FormulaGen.Compiler.Passes.Regions;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>What fast code leaves open at a coincidence.</summary>
internal enum Openness
{
    Nothing,
    Derivatives,

    /// <summary>The value, and with it the derivatives.</summary>
    Value,
}

/// <summary>Runs the tests of fast code at sample points, to see which coincidences need a special case.</summary>
internal sealed class Trial
{
    private readonly Graph _graph;
    private readonly WorkBudget _budget;

    // The value, whether it is sure, and each derivative, which is NaN where the chain rule fails.
    private readonly Node[] _outputs;
    private readonly List<double[]> _points;

    public Trial(
        Graph g,
        Node value,
        IReadOnlyList<Node> inputs,
        Edges edges,
        Region region,
        List<double[]> points,
        WorkBudget budget
    )
    {
        _graph = g;
        _budget = budget;
        var derivatives = new Differentiator(g)
            .Gradient(value, inputs)
            .Select(each => g.NaNUnless(each.Holds, each.Slope));

        // The build has no table of the running program, so an unremarkable number stands in for each lookup.
        _outputs = g.Rewrite(
            [value, g.And(region.Test(g), ErrorBounds.Sure(g, value, edges)), .. derivatives],
            (node, _) => node.Function?.HeldColumn is null ? null : g.Constant(0.7)
        );
        var evaluator = new Evaluator(_outputs, budget);
        _points = points.FindAll(point => Judge(evaluator, point) == Openness.Nothing);
    }

    public Openness At(Coincidence coincidence)
    {
        if (_points.Count == 0)
        {
            return Openness.Nothing;
        }

        // Each node of the coincidence becomes a further parameter, which is given the value that it equals.
        var first = _points[0].Length;
        var replaced = coincidence.Equalities.Select(each => each.Node).ToList();
        var values = new Evaluator([.. coincidence.Equalities.Select(each => each.Value)], _budget);
        var forced = new Evaluator(
            _graph.Rewrite(_outputs, (node, _) =>
                replaced.Contains(node) ? _graph.Parameter(first + replaced.IndexOf(node)) : null
            ),
            _budget
        );
        return _points.Max(point =>
        {
            values.Run(point);
            return Judge(forced, [.. point, .. replaced.Select((_, k) => values.Result(k))]);
        });
    }

    // A value that is not finite has no derivatives to find, and is itself no ordinary result.
    private Openness Judge(Evaluator evaluator, double[] point) =>
        !Doubles.IsFinite(evaluator.Run(point)) ? Openness.Nothing
        : evaluator.Result(1) == 0 ? Openness.Value
        : Enumerable.Range(2, _outputs.Length - 2).All(k => Doubles.IsFinite(evaluator.Result(k))) ? Openness.Nothing
        : Openness.Derivatives;
}
