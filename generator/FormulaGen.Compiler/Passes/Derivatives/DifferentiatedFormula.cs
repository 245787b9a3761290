using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Optimization;

namespace FormulaGen.Compiler.Passes.Derivatives;

/// <summary>A formula and its derivatives. Where one is not finite, the slow path must find it.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="Derivatives">
/// For each result: its slope in each input, and then the upper triangle of its Hessian.
/// </param>
internal sealed record DifferentiatedFormula(OptimizedFormula Formula, IReadOnlyList<Node[]> Derivatives)
{
    /// <param name="formula">The formula.</param>
    /// <param name="order">That of the highest derivatives that a member needs.</param>
    public static DifferentiatedFormula Of(OptimizedFormula formula, int order) =>
        new(
            formula,
            [.. formula.Values.Select(value => order == 0 ? [] : Of(formula.Graph, value, formula.Parameters, order))]
        );

    private static Node[] Of(Graph g, Node value, IReadOnlyList<Node> inputs, int order)
    {
        var (first, slopes) = g.Remarking("The slopes. Each is NaN at a tie, which only the slow path can judge.", () =>
        {
            var found = new Differentiator(g).Slopes(value, inputs);
            return (found, found.Select((slope, k) => g.Name(Spoilt(slope), "d_" + g.NameOf(inputs[k]))).ToArray());
        });
        return order < 2
            ? slopes
            : g.Remarking("The second derivatives. Each is NaN at a tie, or where a slope is not finite.", () =>
                slopes.Concat(first.SelectMany(Row)).ToArray()
            );

        IEnumerable<Node> Row((Node Slope, Node) of, int a) =>
            new Differentiator(g)
                .Slopes(of.Slope, [.. inputs.Skip(a)])
                .Select(
                    (second, k) =>
                        g.Name(
                            g.Fma(g.Constant(0), k == 0 ? slopes[a] : g.Add(slopes[a], slopes[a + k]), Spoilt(second)),
                            $"d_{g.NameOf(inputs[a])}_{g.NameOf(inputs[a + k])}"
                        )
                );

        Node Spoilt((Node Slope, Node Smooth) of) =>
            g.Subtract(of.Slope, g.Select(g.Name(of.Smooth, "smooth"), g.Constant(0), g.Constant(double.NaN)));
    }
}
