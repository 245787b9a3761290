using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Claims;

/// <summary>
/// Finds the points just beside where some quantity is zero. Cancellation is often confined to a few thousand doubles
/// there, which no survey would meet.
/// </summary>
internal static class Neighbourhoods
{
    private const int MostInputs = 3;
    private const int MostSecants = 60;

    /// <summary>
    /// For each input that can make the quantity zero from a start: points ever further from that zero.
    /// </summary>
    /// <param name="place">A node, or an equality, which stands for the difference of its sides.</param>
    /// <param name="start">The arguments to start from.</param>
    /// <param name="parameters">The formula's parameters.</param>
    /// <param name="budget">Pays for the evaluations.</param>
    public static IEnumerable<List<double[]>> Of(
        Node place,
        double[] start,
        IReadOnlyList<Parameter> parameters,
        WorkBudget budget
    )
    {
        var isEquality = place.Op == Op.Equal;
        var sides = new Evaluator(isEquality ? place.Operands : [place], budget);
        foreach (var k in Walk.Parameters(place).Where(k => !parameters[k].IsOption).OrderBy(k => k).Take(MostInputs))
        {
            var zero = Zero(x => sides.Run(With(start, k, x)) - (isEquality ? sides.Result(1) : 0), start[k]);
            var size = start[k] == 0 ? 1 : Math.Abs(start[k]);
            var distances =
                zero == 0
                    ? Enumerable.Range(3, 18).Select(power => size * Math.Pow(0.1, power))
                    : Enumerable.Range(0, 12).Select(power => Math.Abs(zero) * 2.3e-16 * Math.Pow(7, power));
            if (!double.IsNaN(zero))
            {
                yield return
                [
                    .. distances.SelectMany(by => new[] { With(start, k, zero + by), With(start, k, zero - by) }),
                ];
            }
        }
    }

    public static double[] With(double[] arguments, int index, double value)
    {
        var copy = (double[])arguments.Clone();
        copy[index] = value;
        return copy;
    }

    // The secant method, with each step shortened until it stays in the domain. NaN if it finds nothing.
    private static double Zero(Func<double, double> function, double start)
    {
        if (function(0) == 0)
        {
            return 0;
        }

        var last = (X: start, Y: function(start));
        var x = start == 0 ? 0.01 : start * 1.01;
        for (var step = 0; step < MostSecants && Doubles.IsFinite(x + last.Y); step++)
        {
            var y = function(x);
            if (y == 0 || Math.Abs(x - last.X) <= 4e-16 * Math.Abs(x))
            {
                return x;
            }

            var next = Doubles.IsFinite(y) ? x - (y * (x - last.X) / (y - last.Y)) : (x + last.X) / 2;
            last = Doubles.IsFinite(y) ? (x, y) : last;
            x = next;
        }

        return double.NaN;
    }
}
