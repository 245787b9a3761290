using System.Globalization;
using System.Numerics;

namespace FormulaGen.Analyzers.Precision;

/// <summary>A finite number with about 96 decimal digits: a whole number times a power of two.</summary>
internal readonly struct BigFloat
{
    public const int Bits = 320;

    private readonly BigInteger _mantissa;
    private readonly int _exponent;

    // The mantissa always has the full length, to within a bit.
    private BigFloat(BigInteger mantissa, int exponent)
    {
        var excess = mantissa.IsZero ? 0 : (int)BigInteger.Log(BigInteger.Abs(mantissa), 2) - Bits;
        _mantissa = mantissa >> excess;
        _exponent = exponent + excess;
    }

    public int Sign => _mantissa.Sign;

    /// <summary>About the base-2 logarithm of its size.</summary>
    public int Magnitude => Sign == 0 ? int.MinValue / 2 : _exponent + Bits;

    public BigFloat Abs => Sign < 0 ? -this : this;

    public static implicit operator BigFloat(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        var exponent = (int)(bits >> 52) & 0x7FF;
        var mantissa = (bits & ((1L << 52) - 1)) | (exponent == 0 ? 0 : 1L << 52);
        return exponent == 0x7FF
            ? throw new NotFiniteNumberException(value)
            : new(bits < 0 ? -mantissa : mantissa, Math.Max(exponent, 1) - 1075);
    }

    public static BigFloat operator -(BigFloat a) => new(-a._mantissa, a._exponent);

    public static BigFloat operator +(BigFloat a, BigFloat b) =>
        a.Magnitude < b.Magnitude ? b + a
        : b.Sign == 0 || a.Magnitude - b.Magnitude > Bits + 2 ? a
        : new((a._mantissa << (a._exponent - b._exponent)) + b._mantissa, b._exponent);

    public static BigFloat operator -(BigFloat a, BigFloat b) => a + -b;

    public static BigFloat operator *(BigFloat a, BigFloat b) =>
        new(a._mantissa * b._mantissa, a._exponent + b._exponent);

    public static BigFloat operator /(BigFloat a, BigFloat b) =>
        new((a._mantissa << Bits) / b._mantissa, a._exponent - b._exponent - Bits);

    /// <summary>
    /// The decimal of up to 12 digits that a double stands for, such as 0.1, or null if there is none.
    /// </summary>
    public static BigFloat? AsTyped(double value)
    {
        var text = value.ToString("E11", CultureInfo.InvariantCulture);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) || parsed != value)
        {
            return null;
        }

        var parts = text.Replace(".", "").Split('E');
        var digits = new BigFloat(long.Parse(parts[0], CultureInfo.InvariantCulture), 0);
        var power = int.Parse(parts[1], CultureInfo.InvariantCulture) - 11;
        var scale = new BigFloat(BigInteger.Pow(10, Math.Abs(power)), 0);
        return power < 0 ? digits / scale : digits * scale;
    }

    public BigFloat TimesTwoTo(int power) => new(_mantissa, _exponent + power);

    // Two factors, since one power of two might not be a double.
    public double ToDouble() =>
        Sign == 0
            ? 0
            : (double)_mantissa
                * Math.Pow(2, -Bits)
                * Math.Pow(2, Magnitude / 2)
                * Math.Pow(2, Magnitude - (Magnitude / 2));
}
