using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Numbering;

namespace FormulaGen.Compiler.Passes.Regions;

/// <summary>Points at which to try a formula at build time. They are the same in every build.</summary>
internal static class Samples
{
    /// <summary>
    /// Points spread evenly over the bounds that the valid range sets, on logarithmic axes where they fit.
    /// </summary>
    /// <param name="formula">The formula.</param>
    /// <param name="count">How many.</param>
    /// <param name="reach">
    /// The factor by which they go on from 1, or from one bound, where there is no other bound.
    /// </param>
    /// <param name="margin">The factor by which each bound is moved outward.</param>
    public static IEnumerable<double[]> Of(NumberedFormula formula, int count, double reach, double margin = 1)
    {
        var box = ValidBox.Of(formula).Select(range => Widened(range, margin)).ToList();

        // Multiples of an irrational number fill an axis evenly, and those of unrelated ones fill a cube.
        var strides = box.Select((_, axis) => Math.Pow(2 + axis, 0.5 + (0.01 * Math.PI))).ToList();
        return Enumerable
            .Range(1, count)
            .Select(k => box.Select((range, axis) => Along(range, k * strides[axis] % 1, reach)).ToArray());
    }

    private static Interval Widened(Interval range, double margin) =>
        new(range.Low * (range.Low > 0 ? 1 / margin : margin), range.High * (range.High > 0 ? margin : 1 / margin));

    private static double Along(Interval range, double share, double reach)
    {
        if (range.High <= 0)
        {
            return -Along(-range, share, reach);
        }

        var isBounded = range.High <= Domain.Largest;
        if (isBounded && range.Low < 0 && range.Low >= -Domain.Largest)
        {
            return range.Low + (share * (range.High - range.Low));
        }

        var low = range.Low >= Domain.Smallest ? range.Low : (isBounded ? range.High : 1) / reach;
        var high = isBounded ? range.High : Math.Max(low, 1) * reach;
        return low * Math.Pow(high / low, share);
    }
}
