namespace FormulaGen.Runtime;

/// <summary>
/// The functions that would be 0/0 at one point if written out, and their derivatives. Each is accurate at that point
/// and beside it.
/// </summary>
internal static class Quotients
{
    /// <summary>Below this, exp does not overflow.</summary>
    public const double LargestExponent = 700;

    // Enough for the highest derivative that a series asks for.
    private const int Terms = 80;

    public static double ExpRel(double x) =>
        x == 0 ? 1
        : x < LargestExponent ? LiteralMath.ExpM1(x) / x
        : TimesExp(1 / x, x);

    public static double Sinc(double x) =>
        x == 0 ? 1
        : double.IsInfinity(x) ? 0
        : Math.Sin(x) / x;

    public static double LogMean(double a, double b)
    {
        var low = Math.Min(Math.Abs(a), Math.Abs(b));
        var high = Math.Max(Math.Abs(a), Math.Abs(b));
        if (double.IsNaN(low) || (a < 0 && b > 0) || (a > 0 && b < 0))
        {
            return double.NaN;
        }

        var rise = (high - low) / low;
        var mean =
            low == 0 || low == high ? low
            : double.IsInfinity(high) ? high
            : (high - low) / (Doubles.IsFinite(rise) ? LiteralMath.Log1P(rise) : Math.Log(high) - Math.Log(low));
        return a < 0 && b < 0 ? -mean : mean;
    }

    /// <summary>The coefficient of x^power in a derivative of exprel.</summary>
    public static double ExpRelTerm(int order, int power) =>
        1 / ((order + power + 1) * SpecialMath.WholeGammas[power + 1]);

    /// <summary>The same for sinc, which is the even part of exprel(ix).</summary>
    public static double SincTerm(int order, int power) =>
        (order + power) % 2 == 0 ? ((order + power) % 4 == 0 ? 1 : -1) * ExpRelTerm(order, power) : 0;

    // Differentiating x*f(x) = g(x) gives each derivative of f from the one before. That loses digits unless x is
    // larger than the order, so a Taylor series serves below.
    public static double ExpRelDerivative(double x, double order)
    {
        if (Math.Abs(x) <= order)
        {
            return Sum(ExpRelTerm, x, (int)order);
        }

        // For a positive x the factor exp(x) is left until last, so that it cannot overflow before the result does.
        var value = ExpRel(-Math.Abs(x));
        for (var k = 1; k <= order; k++)
        {
            value = ((x > 0 ? 1 : Math.Exp(x)) - (k * value)) / x;
        }

        return x > 0 ? TimesExp(value, x) : value;
    }

    public static double SincDerivative(double x, double order)
    {
        if (Math.Abs(x) <= order || double.IsInfinity(x))
        {
            return double.IsInfinity(x) ? 0 : Sum(SincTerm, x, (int)order);
        }

        var value = Sinc(x);
        for (var k = 1; k <= order; k++)
        {
            var wave = k % 2 == 0 ? Math.Sin(x) : Math.Cos(x);
            value = ((k % 4 < 2 ? wave : -wave) - (k * value)) / x;
        }

        return value;
    }

    private static double TimesExp(double factor, double x) =>
        double.IsInfinity(x) ? x : factor * Math.Exp(x / 2) * Math.Exp(x / 2);

    private static double Sum(Func<int, int, double> term, double x, int order)
    {
        double sum = 0;
        for (var power = Math.Min(Terms, 16 + (4 * order)); power >= 0; power--)
        {
            sum = (sum * x) + term(order, power);
        }

        return sum;
    }
}
