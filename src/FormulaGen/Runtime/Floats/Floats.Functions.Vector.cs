namespace FormulaGen.Runtime;

// The functions of Simd.Rough.cs, with its polynomials.
public static partial class Floats
{
    private const float Ln2 = (float)Constants.Ln2;
    private const float Log2E = (float)Constants.Log2E;
    private const float Rounder = 1.5f * (1 << 23);

    /// <summary>ln(x) to about six digits, or NaN for a negative x.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughLog<T>(Singles<T> x)
        where T : struct
    {
        var k = ShiftRight(SubtractBits(x, 0.75f), 23);
        var r = SubtractBits(x, ShiftLeft(k, 23)) - 1f;
        var r2 = r * r;
        var even = Fma(Fma(r2, -0.16678507f, -0.2507324f), r2, -0.49998423f);
        var odd = Fma(Fma(r2, 0.08125892f, 0.2066785f), r2, 0.3331554f);
        return Fma(Fma(odd, r, even), r2, NaNWhere(x <= 0f, Fma(ValueOfBits(k), Ln2, r)));
    }

    /// <summary>ln(x) to within 0.03, for a positive x.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> CrudeLog<T>(Singles<T> x)
        where T : struct => Fma(ValueOfBits(x), Constants.CrudeLogScale, Constants.CrudeLogOffset);

    /// <summary>exp(x) to about six digits, or NaN near overflow. It does not go below 1e-38.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughExp<T>(Singles<T> x)
        where T : struct
    {
        var limited = Larger(-87f, x);
        var rounded = Fma(limited, Log2E, Rounder);
        var r = Fma(limited, Log2E, Rounder - rounded);
        var r2 = r * r;
        var upper = Fma(Fma(r, 0.0013381303f, 0.009666368f), r2, Fma(r, 0.05550381f, 0.2402235f));
        return NaNWhere(!(x < 88f), AddBits(Fma(upper, r2, Fma(r, Ln2, 1f)), ShiftLeft(rounded, 23)));
    }

    /// <summary>sin(x) to about six decimals.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughSin<T>(Singles<T> x)
        where T : struct => SinOfHalfTurns(x * (1 / MathF.PI));

    /// <summary>cos(x) to about six decimals.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughCos<T>(Singles<T> x)
        where T : struct => SinOfHalfTurns(Fma(x, 1 / MathF.PI, 0.5f));

    [MethodImpl(Inline)]
    private static Singles<T> SinOfHalfTurns<T>(Singles<T> x)
        where T : struct
    {
        var rounded = x + Rounder;
        var r = x - (rounded - Rounder);
        var z = r * r;
        var w = z * z;
        var upper = Fma(w, 39.759827f / 512, Fma(z, -76.58117f / 128, 81.60248f / 32));
        return Fma(upper, w, Fma(z, -41.34168f / 8, MathF.PI)) * Xor(r, ShiftLeft(rounded, 31));
    }
}
