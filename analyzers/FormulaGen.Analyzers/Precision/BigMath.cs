namespace FormulaGen.Analyzers.Precision;

/// <summary>
/// The elementary functions on <see cref="BigFloat"/>. An argument outside a domain throws ArithmeticException.
/// </summary>
internal static class BigMath
{
    // Each step of Newton's method doubles the digits of a double's answer.
    private const int NewtonSteps = 3;

    // Past this, erf is 1 to more digits than its series keeps.
    private const double LargestForErf = 8;

    private static readonly BigFloat _logOfTwo = LogNearOne(2);
    private static readonly BigFloat _pi = Atan2(1, 1) * 4;

    /// <summary>The value of a function, or null if there is no precise form of it here.</summary>
    public static BigFloat? Apply(string function, BigFloat x, BigFloat y) =>
        function switch
        {
            "abs" => x.Abs,
            "min" => (x - y).Sign < 0 ? x : y,
            "max" => (x - y).Sign > 0 ? x : y,
            "copysign" when y.Sign != 0 => x.Abs * y.Sign,
            "sqrt" => Sqrt(x),
            "cbrt" => Pow(x.Abs, (BigFloat)1 / 3) * x.Sign,
            "pow" => Pow(x, y),
            "hypot" => Sqrt((x * x) + (y * y)),
            "exp" => Exp(x),
            "expm1" => Exp(x) - 1,
            "ln" => Log(x),
            "log2" => Log(x) / _logOfTwo,
            "log10" => Log(x) / Log(10),
            "log1p" => Log(1 + x),
            "sin" => SinCos(Reduced(x)).Sin,
            "cos" => SinCos(Reduced(x)).Cos,
            "tan" when SinCos(Reduced(x)) is var (sin, cos) => sin / cos,
            "asin" => Atan2(x, Sqrt(1 - (x * x))),
            "acos" => Atan2(Sqrt(1 - (x * x)), x),
            "atan" => Atan2(x, 1),
            "atan2" => Atan2(x, y),
            "sinh" => (Exp(x) - Exp(-x)) * 0.5,
            "cosh" => (Exp(x) + Exp(-x)) * 0.5,
            "tanh" when Exp(-2 * x.Abs) is var small => (1 - small) / (1 + small) * x.Sign,
            "asinh" => Log(x.Abs + Sqrt((x * x) + 1)) * x.Sign,
            "acosh" => Log(x + Sqrt((x * x) - 1)),
            "atanh" => Log((1 + x) / (1 - x)) * 0.5,
            "erf" => Erf(x),
            "erfc" => 1 - Erf(x),
            "normcdf" => (1 + Erf(x / Sqrt(2))) * 0.5,
            "exprel" when x.Sign != 0 => (Exp(x) - 1) / x,
            "sinc" when x.Sign != 0 => SinCos(Reduced(x)).Sin / x,
            _ => null,
        };

    private static BigFloat Sqrt(BigFloat x)
    {
        var half = x.Sign == 0 ? 0 : x.Magnitude / 2;
        var root = ((BigFloat)Math.Sqrt(x.TimesTwoTo(-2 * half).ToDouble())).TimesTwoTo(half);
        for (var step = 0; step < NewtonSteps && x.Sign != 0; step++)
        {
            root = (root + (x / root)) * 0.5;
        }

        return root;
    }

    private static BigFloat Pow(BigFloat x, BigFloat y)
    {
        var whole = Math.Round(y.ToDouble());
        if (Math.Abs(whole) > 1024 || (y - whole).Sign != 0)
        {
            return x.Sign == 0 && y.Sign > 0 ? x : Exp(y * Log(x));
        }

        BigFloat power = 1;
        for (var left = (int)Math.Abs(whole); left > 0; left /= 2)
        {
            power = left % 2 == 1 ? power * x : power;
            x *= x;
        }

        return whole < 0 ? 1 / power : power;
    }

    private static BigFloat Exp(BigFloat x)
    {
        var halvings = Math.Round(x.ToDouble() / Math.Log(2));
        return halvings < -1e5 ? 0
            : halvings > 1e5 ? throw new OverflowException()
            : ExpNearZero(x - (_logOfTwo * halvings)).TimesTwoTo((int)halvings);
    }

    private static BigFloat ExpNearZero(BigFloat x)
    {
        const int Squarings = 16;
        var small = x.TimesTwoTo(-Squarings);
        var power = Series(1, (term, k) => term * small / k);
        for (var k = 0; k < Squarings; k++)
        {
            power *= power;
        }

        return power;
    }

    private static BigFloat Log(BigFloat x) =>
        x.Sign <= 0 ? throw new ArithmeticException()
        : x.Magnitude is -1 or 0 ? LogNearOne(x)
        : LogNearOne(x.TimesTwoTo(-x.Magnitude)) + (_logOfTwo * x.Magnitude);

    private static BigFloat LogNearOne(BigFloat x)
    {
        BigFloat estimate = Math.Log(x.ToDouble());
        var rest = (x / ExpNearZero(estimate)) - 1;
        return estimate + Series(rest, (term, k) => -term * rest * k / (k + 1));
    }

    private static BigFloat Reduced(BigFloat angle) =>
        angle.Magnitude > 50
            ? throw new OverflowException()
            : angle - (_pi * (2 * Math.Round(angle.ToDouble() / (2 * Math.PI))));

    private static (BigFloat Sin, BigFloat Cos) SinCos(BigFloat x)
    {
        var square = -x * x;
        return (
            Series(x, (term, k) => term * square / (2 * k * ((2 * k) + 1))),
            Series(1, (term, k) => term * square / (2 * k * ((2 * k) - 1)))
        );
    }

    // The point is turned back by a double's answer, which leaves a tiny angle.
    private static BigFloat Atan2(BigFloat y, BigFloat x)
    {
        BigFloat estimate = Math.Atan2(y.ToDouble(), x.ToDouble());
        var (sin, cos) = SinCos(estimate);
        var rest = ((y * cos) - (x * sin)) / ((x * cos) + (y * sin));
        return rest.Magnitude > -8
            ? throw new ArithmeticException()
            : estimate + Series(rest, (term, k) => -term * rest * rest * ((2 * k) - 1) / ((2 * k) + 1));
    }

    private static BigFloat? Erf(BigFloat x) =>
        Math.Abs(x.ToDouble()) > LargestForErf
            ? null
            : 2 / Sqrt(_pi) * Exp(-x * x) * Series(x, (term, k) => term * x * x * 2 / ((2 * k) + 1));

    // Adds terms, each made from the one before and its own number, until they no longer count.
    private static BigFloat Series(BigFloat first, Func<BigFloat, int, BigFloat> next)
    {
        var sum = first;
        var term = first;
        for (var k = 1; term.Sign != 0 && term.Magnitude > first.Magnitude - BigFloat.Bits; k++)
        {
            term = next(term, k);
            sum += term;
        }

        return sum;
    }
}
