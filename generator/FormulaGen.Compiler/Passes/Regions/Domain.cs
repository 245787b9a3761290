using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.Regions;

/// <summary>
/// The values of one input that a <see cref="Region"/> admits.
/// </summary>
/// <param name="Low">The lower bound, which may be infinite.</param>
/// <param name="High">The upper bound, which may be infinite.</param>
/// <param name="AdmitsZero">Whether a bound of zero is itself admitted.</param>
/// <param name="IsSized">Whether a number that is not zero must also be of ordinary size.</param>
internal sealed record Domain(double Low, double High, bool AdmitsZero = true, bool IsSized = true)
{
    public const double Largest = Doubles.LargestOrdinary;

    public const double Smallest = 1 / Largest;

    public static Domain Any { get; } = new(double.NegativeInfinity, double.PositiveInfinity, IsSized: false);

    public bool AdmitsNaN => double.IsInfinity(Low) && double.IsInfinity(High);

    public bool HasZero => AdmitsZero ? Low <= 0 && High >= 0 : Low < 0 && High > 0;

    public Sizes Sizes => new(IsSized ? Smallest : 0, IsSized ? Largest : double.PositiveInfinity, HasZero);

    public Interval Range
    {
        get
        {
            var least = Math.Max(double.Epsilon, Sizes.Least);
            return new(
                Low == 0 && !HasZero ? least : Math.Max(Low, -Sizes.Most),
                High == 0 && !HasZero ? -least : Math.Min(High, Sizes.Most),
                AdmitsNaN ? NaNRisk.FromInput : NaNRisk.None
            );
        }
    }
}
