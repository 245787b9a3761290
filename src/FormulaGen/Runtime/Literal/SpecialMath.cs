namespace FormulaGen.Runtime;

/// <summary>
/// The special functions, which System.Math lacks, over their whole domains. The compiler builds their fast forms from
/// the same coefficients, which run from the lowest power up.
/// </summary>
internal static class SpecialMath
{
    /// <summary>From here on, Stirling's series is exact to rounding.</summary>
    public const int Large = 10;
    public const double HalfLogTwoPi = 0.9189385332046728;
    public const double MinusInverseE = -0.36787944117144233;

    /// <summary>Past this, erfc is below every double.</summary>
    public const double ErfcLimit = 28;

    /// <summary>erf(x)/x, in x², up to 1.</summary>
    public static readonly double[] ErfTerms =
    [
        1.1283791670955126,
        -0.3761263890318375,
        0.11283791670954879,
        -0.026866170645076792,
        0.0052239776248180145,
        -0.000854832698083379,
        0.0001205533111164271,
        -1.4925595266831182e-05,
        1.6461000484121368e-06,
        -1.6350312701054695e-07,
        1.4659775274047436e-08,
        -1.1372848856791674e-09,
        5.957176147748911e-11,
    ];

    /// <summary>(1 + 2x) exp(x²) erfc(x) - 1, in (x - 4)/(x + 4).</summary>
    public static readonly double[] ErfcTerms =
    [
        0.2329951186255525,
        -0.1396211168405629,
        0.01537965210262074,
        0.06809705425473732,
        -0.10103906603635213,
        0.09373283499679412,
        -0.06633036581152939,
        0.03716751556249286,
        -0.016197734059115006,
        0.005031969755895426,
        -0.00075777334141333,
        -0.00019925550755614952,
        0.000150622243948303,
        -2.4403169244974074e-05,
        -1.1224789135154701e-05,
        5.7178872846321855e-06,
        3.0135049944875397e-07,
        -8.351619688696847e-07,
        6.270727157198311e-08,
        1.1534943745754157e-07,
        -7.71541861441783e-09,
        -1.3670989863347383e-08,
        -1.8206098680308682e-09,
    ];

    /// <summary>lngamma(2 + f)/f, within a half of 0.</summary>
    public static readonly double[] LogGammaTerms =
    [
        0.42278433509846713,
        0.32246703342411326,
        -0.0673523010531981,
        0.02058080842778038,
        -0.007385551028671944,
        0.002890510331034267,
        -0.0011927539118445592,
        0.0005096695154115458,
        -0.0002231547539749846,
        9.945767355819498e-05,
        -4.492631368685508e-05,
        2.0505590755833454e-05,
        -9.438713205676858e-06,
        4.38470440459836e-06,
        -2.0439117356298037e-06,
        9.200527894968101e-07,
        -4.325100846024222e-07,
        2.78740805211359e-07,
        -1.3221111969581112e-07,
    ];

    /// <summary>The Bernoulli numbers B2, B4 and so on.</summary>
    public static readonly double[] Bernoulli =
    [
        1.0 / 6,
        -1.0 / 30,
        1.0 / 42,
        -1.0 / 30,
        5.0 / 66,
        -691.0 / 2730,
        7.0 / 6,
        -3617.0 / 510,
        43867.0 / 798,
        -174611.0 / 330,
    ];

    /// <summary>x times the remainder of Stirling's formula, in 1/x².</summary>
    public static readonly double[] StirlingTerms =
    [
        .. Bernoulli.Take(8).Select((b, k) => b / (((2 * k) + 2) * ((2 * k) + 1))),
    ];

    /// <summary>W beside its branch point, in sqrt(2(ex + 1)).</summary>
    public static readonly double[] BranchTerms =
    [
        -1,
        1,
        -1.0 / 3,
        11.0 / 72,
        -43.0 / 540,
        769.0 / 17280,
        -221.0 / 8505,
        680863.0 / 43545600,
        -1963.0 / 204120,
        226287557.0 / 37623398400,
        -5776369.0 / 1515591000,
        169709463197.0 / 69528040243200,
        -1118511313.0 / 709296588000,
    ];

    /// <summary>gamma(n) up to n = 171, correctly rounded.</summary>
    public static readonly double[] WholeGammas = Factorials();

    public static double Erf(double x) =>
        Math.Abs(x) < 1 ? x * Polynomial(ErfTerms, x * x) : LiteralMath.CopySign(1 - Erfc(Math.Abs(x)), x);

    public static double Erfc(double x)
    {
        if (!(x >= 0.25))
        {
            return x < -0.25 ? 2 - Erfc(-x) : 1 - (x * Polynomial(ErfTerms, x * x));
        }

        return Tail(x, scale: 1);
    }

    public static double NormalCdf(double x) =>
        x < -0.5 ? 0.5 * Tail(-x, scale: 0.5)
        : x > 0.5 ? 1 - (0.5 * Tail(x, scale: 0.5))
        : 0.5 + (0.5 * Erf(Math.Sqrt(0.5) * x));

    public static double Gamma(double x)
    {
        var whole = Math.Round(x);
        var rest = x - Math.Round(x);
        if (x < -0.5)
        {
            // Far down, the divisor would overflow before the quotient vanishes.
            return !(Math.Abs(rest) > 0) ? double.NaN
                : x < -170 ? Math.Sign(SinPi(x)) * Math.Exp(LogGamma(x))
                : -Math.PI / (x * SinPi(x)) / Gamma(-x);
        }

        if (x < Large)
        {
            var centre = Math.Exp(rest * Polynomial(LogGammaTerms, rest));
            return whole < 2 ? centre / Steps(x, whole) : centre * Steps(x, whole);
        }

        if (!(x < 172))
        {
            return x * double.PositiveInfinity;
        }

        // From the whole number below, the logarithm has to grow so little that it keeps its digits.
        var below = Math.Floor(x);
        var growth =
            ((below - 0.5) * LiteralMath.Log1P((x - below) / below)) - (x - below) + (Stirling(x) - Stirling(below));
        return WholeGammas[(int)below] * (Math.Pow(x, x - below) * Math.Exp(growth));
    }

    /// <summary>The logarithm of the magnitude of gamma.</summary>
    public static double LogGamma(double x)
    {
        var whole = Math.Round(x);
        var rest = x - Math.Round(x);
        if (double.IsInfinity(x) || (x <= 0 && rest == 0))
        {
            return double.PositiveInfinity;
        }

        return x < -0.5 ? Math.Log(Math.PI / Math.Abs(x * SinPi(x))) - LogGamma(-x)
            : x < Large
                ? (rest * Polynomial(LogGammaTerms, rest))
                    + ((whole < 2 ? -1 : 1) * Math.Log(Math.Abs(Steps(x, whole))))
                    + 0.0
            : ((x - 0.5) * (Math.Log(x) - 1)) + (HalfLogTwoPi - 0.5 + Stirling(x));
    }

    /// <summary>A derivative of lngamma: the first for an order of 0.</summary>
    public static double Polygamma(double x, double order)
    {
        if (!(x > 0))
        {
            var part = x - Math.Floor(x);
            return !(part > 0) ? double.NaN
                : order == 0 ? Polygamma(1 - x, 0) - (Math.PI / Math.Tan(Math.PI * (x - Math.Round(x))))
                : Polygamma(part, order)
                    + ((order % 2 == 0 ? -1 : 1) * (Polygamma(Math.Ceiling(x) - x, order) - Polygamma(1 - x, order)));
        }

        double sum = 0;
        for (; x < Large + order; x++)
        {
            sum += Math.Pow(x, -order - 1);
        }

        var series = 0.0;
        var factor = (order + 1) / 2;
        var power = 1 / (x * x);
        for (var k = 0; k < Bernoulli.Length; k++, power /= x * x)
        {
            series += Bernoulli[k] * factor * power;
            factor *= (order + (2 * k) + 2) * (order + (2 * k) + 3) / (((2 * k) + 3) * ((2 * k) + 4));
        }

        var zeta =
            sum
            + (
                order == 0 ? (0.5 / x) + series - Math.Log(x) : Math.Pow(x, -order) * ((1 / order) + (0.5 / x) + series)
            );
        return (order % 2 == 0 ? -zeta : zeta) * Gamma(order + 1);
    }

    /// <summary>The principal branch. The double nearest to -1/e counts as that.</summary>
    public static double LambertW(double x)
    {
        if (x == 0 || !(x >= MinusInverseE && x <= double.MaxValue))
        {
            return x < 0 ? double.NaN : x;
        }

        var branch = Math.Sqrt(Math.Max(0, 2 * Math.E * (x - MinusInverseE - 1.2428753672788363e-17)));
        if (branch < 0.1)
        {
            return Polynomial(BranchTerms, branch);
        }

        // Winitzki's estimate, and then steps of Fritsch, Shafer and Crowley, which are of the fourth order.
        var log = LiteralMath.Log1P(x);
        var w = x < -0.25 ? Polynomial(BranchTerms, branch) : log * (1 - (LiteralMath.Log1P(log) / (2 + log)));
        for (var step = 0; step < 2; step++)
        {
            var z = Math.Log(x / w) - w;
            var q = 2 * (1 + w) * (1 + w + (2 * z / 3));
            w += w * (z / (1 + w) * (q - z) / (q - (2 * z)));
        }

        return w;
    }

    private static double Polynomial(double[] terms, double x)
    {
        double sum = 0;
        for (var k = terms.Length - 1; k >= 0; k--)
        {
            sum = (sum * x) + terms[k];
        }

        return sum;
    }

    private static double Stirling(double x) => Polynomial(StirlingTerms, 1 / (x * x)) / x;

    private static double SinPi(double x) =>
        Math.Sin(Math.PI * (x - Math.Round(x))) * (Math.Round(x) % 2 == 0 ? 1 : -1);

    // The factors between gamma at x and within a half of 2.
    private static double Steps(double x, double whole)
    {
        var product = whole switch
        {
            0 => x * (1 + x),
            1 => x,
            _ => 1,
        };
        for (var k = 1; k <= whole - 2; k++)
        {
            product *= x - k;
        }

        return product;
    }

    // Each factorial is kept as a sum of two doubles, the first with so few bits that its products are exact.
    // erfc(x*sqrt(scale)). The exponent is taken from x itself, split so that the square of its leading bits is exact.
    private static double Tail(double x, double scale)
    {
        x = Math.Min(x, ErfcLimit / Math.Sqrt(scale));
        var z = Math.Sqrt(scale) * x;
        var head = Math.Round(x * (1 << 20)) / (1 << 20);
        var scaled = (1 + Polynomial(ErfcTerms, (z - 4) / (z + 4))) / (1 + (2 * z));
        return (scaled + (scaled * LiteralMath.ExpM1(scale * (head - x) * (head + x))))
            * Math.Exp(-scale * head * head);
    }

    private static double[] Factorials()
    {
        var all = new double[172];
        var head = 1.0;
        var tail = 0.0;
        for (var n = 1; n < all.Length; n++)
        {
            all[n] = head + tail;
            var next = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(all[n] * n) & -4096);
            (head, tail) = (next, (head * n) - next + (tail * n));
        }

        return all;
    }
}
