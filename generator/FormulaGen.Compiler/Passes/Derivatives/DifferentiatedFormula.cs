using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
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
    public static DifferentiatedFormula Of(OptimizedFormula formula, int order)
    {
        var (g, inputs, values, sure, _) = formula;
        var differentiator = new Differentiator(g);
        Node[][] derivatives =
        [
            .. values.Select(value => order == 0 ? [] : Of(g, differentiator, value, inputs, order)),
        ];

        // The derivatives of each result get their own copy of a loop. With several results, the values keep the loop
        // that they share.
        var shared = values.Count == 1 ? differentiator.SharingLoops([values[0], sure[0]]) : null;
        return new(shared is null ? formula : formula with { Values = [shared[0]], Sure = [shared[1]] }, derivatives);
    }

    private static Node[] Of(Graph g, Differentiator differentiator, Node value, IReadOnlyList<Node> inputs, int order)
    {
        var first = g.Remarking("The derivatives. Each is NaN at a tie that the chain rule cannot settle.", () =>
            differentiator
                .Gradient(value, inputs)
                .Select((derivative, k) => g.Name(Marked(derivative), "d_" + g.NameOf(inputs[k])))
                .ToArray()
        );
        if (order < 2)
        {
            return first;
        }

        var slopes = new Differentiator(g).Slopes(value, inputs);
        return g.Remarking(
            "The second derivatives. Each is NaN at a tie, or where a first derivative is not finite.",
            () => first.Concat(slopes.SelectMany(Row)).ToArray()
        );

        IEnumerable<Node> Row((Node Slope, Node) of, int a) =>
            new Differentiator(g)
                .Slopes(of.Slope, [.. inputs.Skip(a)])
                .Select(
                    (second, k) =>
                    {
                        var both = k == 0 ? Marked(slopes[a]) : g.Add(Marked(slopes[a]), Marked(slopes[a + k]));
                        return g.Name(
                            g.Fma(g.Constant(0), both, Marked(second)),
                            $"d_{g.NameOf(inputs[a])}_{g.NameOf(inputs[a + k])}"
                        );
                    }
                );

        Node Marked((Node Slope, Node Holds) of) => g.NaNUnless(g.Name(of.Holds, "smooth"), of.Slope);
    }
}
