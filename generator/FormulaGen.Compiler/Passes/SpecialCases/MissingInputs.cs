using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Optimization;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>Finds the inputs whose NaN settles an open element: all its outputs are then NaN.</summary>
internal static class MissingInputs
{
    /// <summary>A bit for each such input.</summary>
    public static long Of(NumberedFormula written, OptimizedFormula fast)
    {
        var needed = written.Values.Aggregate(-1L, (bits, value) => bits & NaNFlow.NeededBy(value, written.Inputs));

        // A bound of the region is a test outside every branch, and a diff needs more in fast code than as written.
        var isTestedByBranch =
            fast.Region.Domains.All(domain => domain.AdmitsNaN)
            && !Walk.Order(written.Values).Exists(node => node.Op == Op.Slope);
        return written.Values.Count == 1 && isTestedByBranch
            ? needed | NaNFlow.NeededWhereTested(fast.Values[0], fast.Sure[0], written.Inputs)
            : needed;
    }
}
