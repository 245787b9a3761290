namespace FormulaGen.Runtime;

/// <summary>
/// A double that neither overflows nor underflows. Within the doubles' range it rounds exactly as they do.
/// </summary>
internal readonly struct Wide
{
    private const double Step = 1.3407807929942597e154; // 2^512
    private const double Largest = 1.157920892373162e77; // 2^256
    private const double LogStep = 512 * Constants.Ln2;

    // The value is _fraction * Step^_steps.
    private readonly double _fraction;
    private readonly double _steps;

    private Wide(double fraction, double steps)
    {
        for (; Math.Abs(fraction) is >= Largest and <= double.MaxValue; steps++)
        {
            fraction /= Step;
        }

        for (; Math.Abs(fraction) is > 0 and < 1 / Largest; steps--)
        {
            fraction *= Step;
        }

        _fraction = fraction;
        _steps = fraction == 0 ? 0 : steps;
    }

    public bool IsZero => _fraction == 0;

    public bool IsFinite => Doubles.IsFinite(_fraction);

    public int Sign => _fraction > 0 ? 1 : (_fraction < 0 ? -1 : 0);

    /// <summary>The nearest double, which may be zero or infinite.</summary>
    public double Value
    {
        get
        {
            var value = _fraction;
            for (var i = 0; i < Math.Min(Math.Abs(_steps), 4); i++)
            {
                value *= _steps > 0 ? Step : 1 / Step;
            }

            return value;
        }
    }

    /// <summary>Whether <see cref="Value"/> loses nothing.</summary>
    public bool FitsDouble => IsZero || Math.Abs(Value) is >= Constants.MinNormal and <= double.MaxValue;

    public static implicit operator Wide(double value) => new(value, 0);

    public static Wide operator -(Wide a) => new(-a._fraction, a._steps);

    public static Wide operator *(Wide a, Wide b) => new(a._fraction * b._fraction, a._steps + b._steps);

    public static Wide operator /(Wide a, Wide b) => new(a._fraction / b._fraction, a._steps - b._steps);

    public static Wide operator -(Wide a, Wide b) => a + -b;

    public static Wide operator +(Wide a, Wide b)
    {
        var (large, small) = b.IsZero || (!a.IsZero && a._steps >= b._steps) ? (a, b) : (b, a);
        var scale = (large._steps - small._steps) switch
        {
            0 => 1,
            1 => 1 / Step,
            _ => 0,
        };
        return new(large._fraction + (small._fraction * scale), large._steps);
    }

    public static Wide Exp(double x)
    {
        if (!(Math.Abs(x) > Constants.ExpLimit))
        {
            return Math.Exp(x);
        }

        // So far out, only the direction counts.
        x = Math.Max(-1e15, Math.Min(1e15, x));
        var steps = Math.Round(x / LogStep);
        return new(Math.Exp(x - (steps * LogStep)), steps);
    }

    /// <summary>The natural logarithm of the magnitude.</summary>
    public double Log() => FitsDouble ? Math.Log(Math.Abs(Value)) : Math.Log(Math.Abs(_fraction)) + (_steps * LogStep);

    public Wide Pow(double exponent)
    {
        Wide direct = LiteralMath.Apply(Operation.Pow, Value, exponent);
        return FitsDouble && direct.FitsDouble && !direct.IsZero
            ? direct
            : Exp(exponent * Log()) * Math.Pow(Sign, exponent);
    }

    /// <summary>Whether this is at most a fraction of another number, in magnitude.</summary>
    public bool IsWithin(double fraction, Wide of) => IsZero || Math.Abs((this / of).Value) <= fraction;
}
