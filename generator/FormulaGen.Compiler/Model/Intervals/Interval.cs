using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Intervals;

public enum NaNRisk
{
    None,

    /// <summary>Only if an input is NaN or infinite.</summary>
    FromInput,

    /// <summary>An operation may leave its domain.</summary>
    FromDomain,
}

/// <summary>
/// The doubles from Low to High inclusive, and perhaps NaN. Rounding is monotonic, so computing the ends with the
/// program's own operations gives exact bounds, with no outward rounding to blur them.
/// </summary>
public readonly record struct Interval(double Low, double High, NaNRisk NaN = NaNRisk.None, bool IsInteger = false)
{
    public static Interval Unknown { get; } = new(double.NegativeInfinity, double.PositiveInfinity, NaNRisk.FromInput);

    public static Interval Empty { get; } = new(double.PositiveInfinity, double.NegativeInfinity);

    public bool HasNumbers => Low <= High;

    public bool IsEmpty => !HasNumbers && NaN == NaNRisk.None;

    public bool IsPoint => Low == High && NaN == NaNRisk.None;

    public bool IsBounded => Doubles.IsFinite(Low) && Doubles.IsFinite(High);

    public static Interval Point(double value) =>
        double.IsNaN(value)
            ? Empty with
            {
                NaN = NaNRisk.FromDomain,
            }
            : new(value, value, IsInteger: value == Math.Floor(value));

    public static Interval Below(double bound, bool inclusive) =>
        !inclusive && double.IsNegativeInfinity(bound)
            ? Empty
            : new(double.NegativeInfinity, inclusive ? bound : Doubles.Toward(bound, double.NegativeInfinity));

    public static Interval Above(double bound, bool inclusive) => -Below(-bound, inclusive);

    public static NaNRisk Worst(NaNRisk a, NaNRisk b) => a > b ? a : b;

    public static Interval operator -(Interval a) => a with { Low = -a.High, High = -a.Low };

    public static Interval operator +(Interval a, Interval b) =>
        Corners(a, b, (x, y) => x + y) with
        {
            IsInteger = a.IsInteger && b.IsInteger,
        };

    public static Interval operator -(Interval a, Interval b) => a + -b;

    public static Interval operator *(Interval a, Interval b)
    {
        var zeroTimesInfinity = (a.Contains(0) && !b.IsBounded) || (b.Contains(0) && !a.IsBounded);
        var product = Corners(a, b, (x, y) => x == 0 || y == 0 ? 0 : x * y) with
        {
            IsInteger = a.IsInteger && b.IsInteger,
        };
        return zeroTimesInfinity ? product.WithRisk(NaNRisk.FromInput) : product;
    }

    // A zero may have either sign, so dividing by it may give either infinity.
    public static Interval operator /(Interval a, Interval b) =>
        !b.Contains(0) || !a.HasNumbers
            ? Corners(a, b, (x, y) => x / y)
            : Unknown with
            {
                NaN = Worst(
                    Worst(a.NaN, b.NaN),
                    !a.IsBounded || !b.IsBounded ? NaNRisk.FromInput
                        : a.Contains(0) ? NaNRisk.FromDomain
                        : NaNRisk.None
                ),
            };

    /// <summary>The range of a function that is monotonic in each argument.</summary>
    public static Interval Corners(Interval a, Interval b, Func<double, double, double> function)
    {
        var risk = Worst(a.NaN, b.NaN);
        if (!a.HasNumbers || !b.HasNumbers)
        {
            return Empty with { NaN = risk };
        }

        var p = function(a.Low, b.Low);
        var q = function(a.Low, b.High);
        var r = function(a.High, b.Low);
        var s = function(a.High, b.High);
        var low = Math.Min(Math.Min(p, q), Math.Min(r, s));
        var high = Math.Max(Math.Max(p, q), Math.Max(r, s));
        if (!double.IsNaN(low))
        {
            return new(low, high, risk);
        }

        // Infinity met infinity at a corner. The other corners may still fix the sign.
        var positive = !(p < 0 || q < 0 || r < 0 || s < 0) && a.Low >= 0 && b.Low >= 0;
        return new(positive ? 0 : double.NegativeInfinity, double.PositiveInfinity, Worst(risk, NaNRisk.FromInput));
    }

    public bool Contains(double value) => Low <= value && value <= High;

    public Interval WithRisk(NaNRisk risk) => this with { NaN = Worst(NaN, risk) };

    public Interval Union(Interval other) =>
        new(
            Math.Min(Low, other.Low),
            Math.Max(High, other.High),
            Worst(NaN, other.NaN),
            (IsInteger || !HasNumbers) && (other.IsInteger || !other.HasNumbers)
        );

    public Interval Intersect(Interval other)
    {
        var integer = IsInteger || other.IsInteger;
        var low = Math.Max(Low, other.Low);
        var high = Math.Min(High, other.High);
        (low, high) = integer ? (Math.Ceiling(low), Math.Floor(high)) : (low, high);
        var risk = NaN < other.NaN ? NaN : other.NaN;
        return low <= high ? new(low, high, risk, integer) : Empty with { NaN = risk };
    }

    /// <summary>The range of a function that is monotonic on its domain, and NaN outside it.</summary>
    public Interval Map(
        Func<double, double> function,
        double from = double.NegativeInfinity,
        double to = double.PositiveInfinity
    )
    {
        var inside = Intersect(new Interval(from, to));
        var risk = HasNumbers && (Low < from || High > to) ? NaNRisk.FromDomain : NaN;
        return Corners(inside, Point(0), (x, _) => function(x)) with { NaN = risk };
    }

    /// <summary>Neither end is a negative zero, so dividing by one never gives a negative bound.</summary>
    public Interval Abs()
    {
        var a = Math.Abs(Low);
        var b = Math.Abs(High);
        return HasNumbers ? this with { Low = Contains(0) ? 0 : Math.Min(a, b), High = Math.Max(a, b) } : this;
    }

    /// <summary>Allows for a relative error. A zero stays zero, and no bound changes sign.</summary>
    public Interval Widen(double error) =>
        !HasNumbers
            ? this
            : new(Low * (Low > 0 ? 1 - error : 1 + error), High * (High > 0 ? 1 + error : 1 - error), NaN);
}
