using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>The interval rules of the functions that are not monotonic.</summary>
internal static class IntervalRules
{
    /// <summary>Where gamma is least among the positive numbers.</summary>
    public const double LeastGamma = 1.4616321449683622;

    /// <summary>For gamma or its logarithm, which fall to one minimum and then rise.</summary>
    public static Interval Gamma(Interval x, Func<double, double> function) =>
        !x.HasNumbers ? x
        : x.Low > 0
            ? x.Map(function)
                .Union(x.Contains(LeastGamma) ? Interval.Point(function(LeastGamma)) : Interval.Empty)
                .Widen(4e-15)
        : Interval.Unknown.WithRisk(NaNRisk.FromDomain);

    public static Interval Pow(Interval x, Interval y)
    {
        var one = x.Contains(1) || y.Contains(0) ? Interval.Point(1) : Interval.Empty;
        var sizes = Interval.Corners(x.Abs(), y, Math.Pow).Union(one);
        if (x.Low > 0 || (x.Low == 0 && y.Low >= 0))
        {
            return sizes;
        }

        if (!y.IsPoint)
        {
            return sizes.Union(-sizes).WithRisk(y.IsInteger || x.Low >= 0 ? NaNRisk.None : NaNRisk.FromDomain);
        }

        if (y.Low != Math.Floor(y.Low))
        {
            var atMinusInfinity = double.IsNegativeInfinity(x.Low)
                ? Interval.Point(Math.Pow(x.Low, y.Low))
                : Interval.Empty;
            return x.Map(value => Math.Pow(value, y.Low), from: 0).Union(atMinusInfinity);
        }

        return y.Low % 2 == 0 ? sizes
            : y.Low > 0 || !x.Contains(0) ? x.Map(value => Math.Pow(value, y.Low))
            : sizes.Union(-sizes);
    }

    public static Interval Wave(Interval x, Func<double, double> function, double firstPeak)
    {
        if (!x.HasNumbers || !x.IsBounded)
        {
            return x.HasNumbers ? new Interval(-1, 1, x.NaN).WithRisk(NaNRisk.FromInput) : x;
        }

        var ends = x.Map(function);
        return ends with
        {
            Low = Passes(x, firstPeak + Math.PI, 2 * Math.PI) ? -1 : ends.Low,
            High = Passes(x, firstPeak, 2 * Math.PI) ? 1 : ends.High,
        };
    }

    public static Interval Tan(Interval x) =>
        !x.HasNumbers || (x.IsBounded && !Passes(x, Math.PI / 2, Math.PI))
            ? x.Map(Math.Tan)
            : Interval.Unknown.WithRisk(x.NaN);

    // Up to its first zero it falls with the size of its argument.
    public static Interval Sinc(Interval x) =>
        x.Abs().High <= Math.PI ? x.Abs().Map(Quotients.Sinc).Widen(1e-15) : new Interval(-0.22, 1, x.NaN);

    // A mean lies between its arguments, and rises with each.
    public static Interval LogMean(Interval x, Interval y) =>
        (x.Low >= 0 && y.Low >= 0) || (x.High <= 0 && y.High <= 0)
            ? Interval.Corners(x, y, Quotients.LogMean).Widen(1e-15)
            : x.Union(y).Widen(1e-15) with
            {
                IsInteger = false,
                NaN = NaNRisk.FromDomain,
            };

    public static Interval Hypot(Interval x, Interval y)
    {
        // Infinity wins over NaN.
        var mixed = Interval.Worst(x.NaN, y.NaN) != NaNRisk.None && !(x.IsBounded && y.IsBounded);
        return Interval
            .Corners(x.Abs(), y.Abs(), Builtins.Hypot.Evaluate)
            .Union(mixed ? Interval.Point(double.PositiveInfinity) : Interval.Empty);
    }

    public static Interval Atan2(Interval y, Interval x) =>
        x.Low > 0 || !y.Contains(0)
            ? Interval.Corners(y, x, Math.Atan2)
            : new(-Math.PI, Math.PI, Interval.Worst(x.NaN, y.NaN));

    public static Interval Remainder(Interval x, Interval y)
    {
        var integer = x.IsInteger && y.IsInteger;
        var limit = Math.Max(0, y.Abs().High - (integer ? 1 : 0));
        var risk =
            y.Contains(0) ? NaNRisk.FromDomain
            : x.IsBounded ? NaNRisk.None
            : NaNRisk.FromInput;
        return new Interval(
            Math.Max(-limit, Math.Min(0, x.Low)),
            Math.Min(limit, Math.Max(0, x.High)),
            Interval.Worst(x.NaN, y.NaN),
            integer
        ).WithRisk(risk);
    }

    // Whether the interval may hold first + n * period. The slack covers the rounding of the division.
    private static bool Passes(Interval x, double first, double period)
    {
        var from = (x.Low - first) / period;
        var to = (x.High - first) / period;
        var slack = 1e-12 * (1 + Math.Abs(from) + Math.Abs(to));
        return x.Low < x.High && Math.Floor(to + slack) >= Math.Ceiling(from - slack);
    }
}
