using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Derivatives;
using FormulaGen.Compiler.Passes.Optimization;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Passes.Lowering;

/// <summary>A formula in operations that the runtime has: no solve and no general power is left.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Inputs">How many of the graph's parameters are inputs.</param>
/// <param name="Results">The results.</param>
internal sealed record LoweredFormula(Graph Graph, int Inputs, IReadOnlyList<LoweredResult> Results)
{
    public static LoweredFormula Of(DifferentiatedFormula differentiated, SolveLowering solves)
    {
        var (graph, inputs, values, sure, region) = differentiated.Formula;
        var roots = solves.Lower(
            graph,
            [.. values, .. sure, .. differentiated.Derivatives.SelectMany(row => row)],
            region
        );
        roots = ShortDivisors.Replace(graph, roots);
        var count = values.Count;
        var derivatives = Reciprocals.Share(graph, [.. roots.Take(2 * count)], [.. roots.Skip(2 * count)]);
        var isInside = graph.Name(region.Test(graph), "inCompiledRegion");
        var each = derivatives.Length / count;
        return new(
            graph,
            inputs.Count,
            [
                .. values.Select(
                    (_, k) =>
                        new LoweredResult(
                            graph.Name(roots[k], "result"),
                            graph.Name(graph.And(isInside, roots[count + k]), "resultStands"),
                            [.. derivatives.Skip(k * each).Take(each)]
                        )
                ),
            ]
        );
    }
}
