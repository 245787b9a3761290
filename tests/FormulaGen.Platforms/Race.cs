using System.Diagnostics;
using FormulaGen.Benchmarks.Peers;

namespace FormulaGen.Platforms;

/// <summary>A user's span Colebrook against Clamond's method in C#, both built with the user's settings.</summary>
internal static class Race
{
    private const int Count = 4096;
    private const int Rounds = 2000;

    public static void Run()
    {
        var re = Enumerable.Range(0, Count).Select(k => 4000 * Math.Pow(25000, k * 0.61803398875 % 1)).ToArray();
        var eD = Enumerable.Range(0, Count).Select(k => 1e-6 * Math.Pow(50000, k * 0.41421356237 % 1)).ToArray();
        var (ours, theirs) = (new double[Count], new double[Count]);
        var (ourTime, theirTime) = (double.MaxValue, double.MaxValue);
        for (var round = 0; round < Rounds; round++)
        {
            ourTime = Math.Min(ourTime, Time(() => Mine.Colebrook(re, eD, ours)));
            theirTime = Math.Min(theirTime, Time(() => Loop(re, eD, theirs)));
        }

        if (!ours.Zip(theirs, (a, b) => Math.Abs((a / b) - 1) < 1e-13).All(agrees => agrees))
        {
            throw new InvalidOperationException("The two sides compute different things.");
        }

        Console.WriteLine(
            $"span Colebrook {ourTime:F2} ns, Clamond in C# {theirTime:F2} ns: {theirTime / ourTime:F2} times as fast"
        );
    }

    private static void Loop(double[] re, double[] eD, double[] f)
    {
        for (var k = 0; k < f.Length; k++)
        {
            f[k] = ClamondMethod.Solve(re[k], eD[k]);
        }
    }

    private static double Time(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return (Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency / Count;
    }
}
