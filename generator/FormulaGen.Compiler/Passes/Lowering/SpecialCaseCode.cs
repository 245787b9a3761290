using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Derivatives;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Optimization;
using FormulaGen.Compiler.Passes.Regions;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Passes.Lowering;

/// <summary>
/// The code that fills the outputs which a formula's fast code has left open, from its special cases.
/// </summary>
/// <param name="Graph">
/// The graph. After the formula's own parameters come those for the outputs as they were left.
/// </param>
/// <param name="Results">For each result: its value and first derivatives.</param>
internal sealed record SpecialCaseCode(Graph Graph, IReadOnlyList<IReadOnlyList<SpecialCaseCode.Output>> Results)
{
    /// <param name="cases">What <see cref="SpecialCases.SpecialCaseFinder"/> found.</param>
    /// <param name="results">How many results the formula has.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SpecialCaseCode Of(NumberedFormula cases, int results, CancellationToken cancellation)
    {
        // A derivative counts only where the value stands, and the value's tests are those of the branches too.
        var each = cases.Values.Count / results;
        var optimized = Optimizer.Optimize(cases, Region.Everywhere, cancellation, needsTests: k => k % each == 0);
        var lowered = LoweredFormula.Of(
            DifferentiatedFormula.Of(optimized, order: 0),
            new SolveLowering(SolveSamples.None, cancellation)
        );
        var g = lowered.Graph;
        var names = Enumerable
            .Range(0, cases.Values.Count)
            .Select(k => k % each == 0 ? "value" : "d_" + cases.Names[(k % each) - 1]);
        var before = g.Parameters([.. cases.Names, .. names]).Skip(cases.Names.Count).ToList();
        return new(g, [.. Enumerable.Range(0, results).Select(result => Row(result * each))]);

        List<Output> Row(int first)
        {
            var value = Found(first) is { } found
                ? g.Blend(g.IsNumber(before[first]), before[first], found)
                : before[first];
            return
            [
                new(before[first], value),
                .. Enumerable
                    .Range(first + 1, each - 1)
                    .Select(k =>
                    {
                        var special = Found(k) is { } derivative
                            ? g.NaNUnless(g.AllFinite([value]), derivative)
                            : g.Constant(double.NaN);
                        return new Output(
                            before[k],
                            g.Blend(g.AllFinite([before[first], before[k]]), before[k], special)
                        );
                    }),
            ];
        }

        Node? Found(int k) =>
            g.NaNUnless(lowered.Results[k].Sure, lowered.Results[k].Value) is var found
            && found.IsConstant
            && double.IsNaN(found.Value)
                ? null
                : found;
    }

    /// <summary>Whether there is anything to do for a result, in a member with derivatives up to an order.</summary>
    public bool Covers(int result, int order) => order > 0 || Results[result][0].After != Results[result][0].Before;

    /// <param name="Before">The parameter that is the output as fast code left it.</param>
    /// <param name="After">The same with any special case filled in. It is NaN where it is still open.</param>
    internal sealed record Output(Node Before, Node After);
}
