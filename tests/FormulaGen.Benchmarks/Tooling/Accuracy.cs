using FormulaGen.Tests.Support;

namespace FormulaGen.Benchmarks.Tooling;

/// <summary>
/// The largest errors of the runtime's functions. The scalar ones give the same bits as the vector ones.
/// </summary>
internal static class Accuracy
{
    private const int Samples = 10_000_000;

    public static void Report()
    {
        Console.WriteLine("| function | largest error in ulps |\n|---|--:|");
        Row("log", random => Ulps.OfLog(Ulps.AnyPositive(random)));
        Row("exp", random => Ulps.OfExp(Ulps.AnyExponent(random)));
        Row("pow, where |y ln x| <= 1", random => Pow(random, (2 * random.NextDouble()) - 1));
        Row("pow, divided by 1 + |y ln x|", random =>
            Ulps.AnyExponent(random) is var exponent ? Pow(random, exponent) / (1 + Math.Abs(exponent)) : 0
        );
        foreach (var name in Ulps.Others)
        {
            var error = Ulps.AgainstSystemMath(name);
            Row(name + ", against System.Math", random => error(Ulps.AnyArgument(random)));
        }
    }

    private static double Pow(Random random, double exponent) =>
        Ulps.AnyPositive(random) is var x and not 1 ? Ulps.OfPow(x, exponent / Math.Log(x)) : 0;

    private static void Row(string name, Func<Random, double> error)
    {
        var random = new Random(1);
        Console.WriteLine(
            $"| {name.Replace("|", "\\|", StringComparison.Ordinal)} | "
                + $"{Ulps.Worst(Enumerable.Range(0, Samples).Select(_ => error(random))):F2} |"
        );
    }
}
