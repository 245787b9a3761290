using System.Diagnostics;
using FormulaGen;

namespace ErrorAnalysis;

internal static class Timing
{
    private const int Count = 4096;

    /// <summary>
    /// Nanoseconds per value through each span member: the best of many short runs. They take turns, so that a busy
    /// moment favours none.
    /// </summary>
    public static Dictionary<string, double> PerValue(IReadOnlyList<FormulaInfo> formulas)
    {
        var random = new Random(1);
        double[][] arguments = [ErrorSurvey.Spread(4000, 1e8, Count), ErrorSurvey.Spread(1e-6, 0.05, Count)];
        Array.ForEach(arguments, values => random.Shuffle(values));
        var results = new double[Count];
        return Enumerable
            .Range(0, 200)
            .SelectMany(_ => formulas)
            .GroupBy(
                formula => formula.Name,
                formula =>
                    Enumerable
                        .Range(0, 10)
                        .Min(_ =>
                        {
                            var started = Stopwatch.GetTimestamp();
                            formula.Evaluate(arguments, results);
                            return (Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency / Count;
                        })
            )
            .ToDictionary(runs => runs.Key, runs => runs.Min());
    }
}
