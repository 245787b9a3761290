using static FormulaGen.Runtime.Constants;

namespace FormulaGen.Runtime;

public static partial class Simd
{
    /// <summary>A power of x, made exact by Math.Pow in the lanes where it may be meant to be a whole number.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> ExactIfWhole<T>(Lanes<T> power, Lanes<T> x, Lanes<T> y)
        where T : struct
    {
        var near = Abs(power - Round(power)) < Abs(power) * PowError;
        return near.Any ? ExactWhere(near, power, x, y) : power;
    }

    // Every large number is close to a whole one. So a large power is taken to be whole only if its base and exponent
    // are round.
    [MethodImpl(Separate)]
    private static Lanes<T> ExactWhere<T>(Mask<T> near, Lanes<T> power, Lanes<T> x, Lanes<T> y)
        where T : struct
    {
        // A whole power of a whole number is the nearest whole number, while the error is far below a half.
        var isWhole = (Round(x) == x) & (Round(y) == y) & (y > 0.0) & (Abs(power) < 4e12);
        power = Select(isWhole, Round(power), power);
        near &= !(isWhole | (x == 1.0) | (y == 0.0));
        if (!near.Any)
        {
            return power;
        }

        var whole = Select(Abs(x) < 1.0, 1.0 / x, x);
        var round = (Round(whole) == whole) & (Round(y * 1024.0) == y * 1024.0);
        var doubtful = near & (round | (Abs(power) < 1e9));
        return doubtful.Any ? Patch(power, doubtful, x, y, Operation.Pow) : power;
    }
}
