using FormulaGen.Runtime;

namespace FormulaGen.Tests.Support;

/// <summary>Measures log, exp and pow in units in the last place, against arithmetic of twice the precision.</summary>
internal static class Ulps
{
    private static readonly Wide _ln2 = new(0.6931471805599453, 2.3190468138462996e-17);

    public static string[] Others { get; } =
    [
        "Log10",
        "Log2",
        "Cbrt",
        "Sin",
        "Cos",
        "Tan",
        "Asin",
        "Acos",
        "Atan",
        "Sinh",
        "Cosh",
        "Tanh",
        "Asinh",
        "Acosh",
        "Atanh",
    ];

    /// <summary>An argument of any size, of a usual size, or next to a multiple of pi/2.</summary>
    public static double AnyArgument(Random random) =>
        random.Next(4) == 0 ? AnyPositive(random)
        : random.Next(8) == 0 ? random.Next(600_000) * Math.PI / 2
        : Math.ScaleB(random.NextDouble() - 0.5, random.Next(-4, 12));

    /// <summary>The difference between a function of the runtime and its namesake in System.Math.</summary>
    public static Func<double, double> AgainstSystemMath(string name)
    {
        var (ours, theirs) = (Find(typeof(Scalar)), Find(typeof(Math)));
        return x => Between(theirs(x), ours(x));

        Func<double, double> Find(Type type) =>
            type.GetMethod(name, [typeof(double)]).CreateDelegate<Func<double, double>>();
    }

    /// <summary>
    /// A positive double with random bits, so every binade is as likely, subnormals included. Some lie close to 1.
    /// </summary>
    public static double AnyPositive(Random random) =>
        random.Next(8) switch
        {
            0 => BitConverter.Int64BitsToDouble(random.NextInt64(1, 1L << random.Next(2, 53))),
            1 => 1 + Math.ScaleB(random.NextDouble() - 0.5, -random.Next(50)),
            2 or 3 => 0.25 + (3 * random.NextDouble()),
            _ => BitConverter.Int64BitsToDouble(random.NextInt64(1, 0x7FF0_0000_0000_0000)),
        };

    /// <summary>An argument for which exp is finite and not zero.</summary>
    public static double AnyExponent(Random random) =>
        random.Next(3) == 0
            ? Math.ScaleB(random.NextDouble() - 0.5, 3 - random.Next(60))
            : -745 + (1454.7 * random.NextDouble());

    public static double OfExp(double x)
    {
        var (fraction, power) = ExpM1(x);
        var actual = Scalar.Exp(x);
        return Math.Abs((fraction + 1 + -Math.ScaleB(actual, -power)).High) / Math.ScaleB(Unit(actual), -power);
    }

    // If y is ln(x) + e, then exp(y) is x (1 + e).
    public static double OfLog(double x)
    {
        var actual = Scalar.Log(x);
        var (fraction, power) = ExpM1(actual);
        var scaled = Math.ScaleB(x, -power);
        return x == 1 ? Math.Abs(actual) : Math.Abs((fraction + (1 - scaled)).High / scaled) / Unit(actual);
    }

    /// <summary>Against Math.Pow, which is within about half an ulp.</summary>
    public static double OfPow(double x, double y) => Between(Math.Pow(x, y), Scalar.Pow(x, y));

    /// <summary>The largest of some errors, or NaN if any is. Enumerable.Max would pass over a NaN.</summary>
    public static double Worst(IEnumerable<double> errors) => errors.Aggregate(Math.Max);

    public static double Between(double expected, double actual) =>
        expected.Equals(actual) ? 0 : Math.Abs(expected - actual) / Unit(expected);

    private static double Unit(double x) => Math.Abs(x) - Math.BitDecrement(Math.Abs(x));

    // exp(x) = 2^power * (1 + fraction).
    private static (Wide Fraction, int Power) ExpM1(double x)
    {
        var power = (int)Math.Round(x / _ln2.High);
        var r = (_ln2 * -power) + x;
        Wide sum = 1;
        for (var n = 24; n > 1; n--)
        {
            sum = (sum * r * new Wide(1.0 / n, Math.FusedMultiplyAdd(-1.0 / n, n, 1) / n)) + 1;
        }

        return (sum * r, power);
    }

    private readonly record struct Wide(double High, double Low)
    {
        public static implicit operator Wide(double x) => new(x, 0);

        public static Wide operator +(Wide a, Wide b) =>
            Sum(a.High, b.High) is var sum ? Sum(sum.High, sum.Low + a.Low + b.Low) : default;

        public static Wide operator *(Wide a, Wide b) =>
            Sum(
                a.High * b.High,
                Math.FusedMultiplyAdd(a.High, b.High, -(a.High * b.High)) + (a.High * b.Low) + (a.Low * b.High)
            );

        private static Wide Sum(double a, double b) =>
            a + b is var sum && sum - a is var part ? new(sum, a - (sum - part) + (b - part)) : default;
    }
}
