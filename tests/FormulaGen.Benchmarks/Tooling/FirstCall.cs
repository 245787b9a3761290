using System.Diagnostics;
using FormulaGen.Benchmarks.Contests;
using FormulaGen.PipeFlow;

namespace FormulaGen.Benchmarks.Tooling;

/// <summary>
/// Shows that a span member is optimised from its first call: that call costs the JIT's time, and the second runs at
/// full speed.
/// </summary>
internal static class FirstCall
{
    public static void Report()
    {
        var contender = Inputs.Turbulent(1_000_000).For("span Colebrook", (re, eD, f) => Friction.Colebrook(re, eD, f));
        contender.Results[0].Span.Fill(1);
        var times = Enumerable
            .Range(0, 200)
            .Select(_ =>
            {
                var started = Stopwatch.GetTimestamp();
                contender.Run();
                return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
            })
            .ToList();
        Console.WriteLine(
            "A million Colebrook values: "
                + $"first call {times[0]:F1} ms, second {times[1]:F1} ms, best of 200 {times.Min():F1} ms."
        );
    }
}
