using System.Globalization;
using CsCheck;
using Xunit.Abstractions;

namespace FormulaGen.Tests.Numerics;

/// <summary>
/// Holds random formulas to the edge and slope promises, at their own constants, at zeros, at ties and at the borders
/// of their regions. For a long run, set FORMULAGEN_FUZZ_BATCHES to the number of batches.
/// </summary>
public class RandomFormulaTests(ITestOutputHelper output)
{
    private const int BatchSize = 50;

    private int _values;
    private int _slopes;
    private int _limits;
    private int _declined;

    [Fact]
    public void Generated_code_gives_the_literal_reading_and_the_true_slopes()
    {
        var batches = Effort.Batches(thorough: 4);
        for (var batch = 1; batch <= batches; batch++)
        {
            // Compiling many at once is far quicker. Only a failure goes to CsCheck alone, to be shrunk.
            var pcg = new PCG(1, (ulong)batch * 0x9E3779B97F4A7C15);
            var cases = Enumerable
                .Range(0, BatchSize)
                .Select(_ => (Seed: pcg.ToString(), Formula: RandomFormula.Any.Generate(pcg, null, out var _)))
                .ToList();
            var type = Compile(cases.Select(entry => entry.Formula));
            foreach (var (index, (seed, formula)) in cases.Index())
            {
                if (Record.Exception(() => Check(formula, new Members(type, $"F{index}"))) is { } failure)
                {
                    RandomFormula.Any.Sample(
                        smaller => Check(smaller, new Members(Compile([smaller]), "F0")),
                        seed: seed,
                        time: 30,
                        threads: 1
                    );
                    throw failure;
                }
            }
        }

        output.WriteLine($"{_values} values, {_slopes} slopes, {_limits} limits, of which {_declined} were NaN.");
        Assert.All([_values / 20, _slopes / 10, _limits], count => Assert.InRange(count, 50 * batches, int.MaxValue));
        Assert.InRange(_declined, 0, _limits / 20);
    }

    private static Type Compile(IEnumerable<RandomFormula> formulas) =>
        Build
            .OfFile(Formulas.File("x, y", formulas.Select(formula => formula.ToString())) + RandomFormula.Helpers)
            .Load();

    // One bit from a removable singularity no digit of a slope is left, and a jump of a tiny size would go unseen.
    private static bool MisleadsQuotients(RandomFormula formula, double[] point) =>
        point
            .Select(Math.Abs)
            .Any(size =>
                size is > 0 and < 1e-30 || formula.Constants.Any(c => size != c && Math.Abs(size - c) < 1e-14 * c)
            );

    // The slope that the chain rule tends to from every side on which the formula is defined, if it tends to one.
    private static (double Slope, double Tolerance)? Limit(
        RandomFormula formula,
        double[] point,
        int variable,
        double value
    )
    {
        var (slopes, size) = (new List<double>(), 0.0);
        foreach (var side in new[] { 1, -1 })
        {
            var near = new[] { 1e-4, 1e-5, 2e-6 }
                .Select(step => side * step * (point[variable] == 0 ? 1 : Math.Abs(point[variable])))
                .Select(h =>
                    (
                        Step: h,
                        At: variable == 0 ? formula.At(point[0] + h, point[1]) : formula.At(point[0], point[1] + h)
                    )
                )
                .ToList();
            if (near.Exists(entry => (entry.At.Trouble & ~Trouble.Cancels) != 0))
            {
                return null;
            }

            // A difference quotient that matches the slope beside the point also shows that there is no jump.
            var defined = near.Where(entry => !double.IsNaN(entry.At.Value));
            slopes.AddRange(
                defined.SelectMany(entry => new[] { entry.At.Slope(variable), (entry.At.Value - value) / entry.Step })
            );
            size = Math.Max(size, defined.Select(entry => Math.Abs(entry.At.Slope(variable))).LastOrDefault());
        }

        var tolerance = 2e-3 * size;
        return
            slopes.Count > 0
            && size is > 1e-9 and < 1e9
            && slopes.TrueForAll(slope => Math.Abs(slope - slopes[^2]) <= tolerance / 2)
            ? (slopes[^2], 2 * tolerance)
            : null;
    }

    private void Check(RandomFormula formula, Members members)
    {
        double[] numbers = [0, 1, -1, 0.7312, .. formula.Constants.Distinct().Take(5).SelectMany(c => new[] { c, -c })];
        double[][] rows =
        [
            .. formula.X.Borders.Append(double.NaN).Select(x => new[] { x, formula.Y.Middle }),
            .. formula.Y.Borders.Append(double.NaN).Select(y => new[] { formula.X.Middle, y }),
            .. formula.X.Corners.SelectMany(x => formula.Y.Corners.Select(y => new[] { x, y })),
            .. numbers.SelectMany(x => numbers.Select(y => new[] { x, y })),
            [1.837, 2.419],
            [0.271, 0.913],
            [-0.64, 1.55],
        ];
        members.ConsistentWhenShort(rows[^19..], repeated: 1, skipped: 1);
        members.ConsistentWhenShort(rows[^19..], repeated: 2, skipped: 2);
        foreach (var (row, actual) in rows.Zip(members.Consistent(rows)))
        {
            var (expected, at) = (formula.At(row[0], row[1]), $"{formula} at {row[0]:R}, {row[1]:R}");
            Close.Identical(actual[0], members.Value(row), at);
            if (
                !expected.Trouble.HasFlag(Trouble.Extreme)
                && !Array.Exists(row, double.IsSubnormal)
                && (!expected.Trouble.HasFlag(Trouble.Solved) || expected.Trouble == Trouble.Solved)
            )
            {
                CheckValue(expected, actual[0], at);
                CheckSlope(formula, row, 0, expected, actual[1], at);
                CheckSlope(formula, row, 1, expected, actual[2], at);
            }
        }
    }

    private void CheckValue(Dual expected, double actual, string at)
    {
        _values++;
        var growth = expected.Noise / Math.Abs(expected.Value);
        Close.To(expected.Value, actual, growth < 1e7 ? 1e-12 * Math.Max(1, growth) : 1e-5, at);
    }

    private void CheckSlope(RandomFormula formula, double[] row, int variable, Dual expected, double actual, string at)
    {
        (double Slope, double Tolerance)? reference = null;
        if (double.IsNaN(expected.Value))
        {
            Close.To(double.NaN, actual, 0, $"{at}, slope {variable}");
        }
        else if (
            (expected.Trouble & ~Trouble.Solved) == 0
            && double.IsFinite(expected.Value + expected.Dx + expected.Dy + expected.SlopeSize)
        )
        {
            _slopes++;
            reference = (expected.Slope(variable), (1e-9 * expected.SlopeSize) + 1e-200);
        }
        else if (double.IsInfinity(actual) && actual == expected.Slope(variable))
        {
            // A vertical tangent, which a steep term beside it could hide from difference quotients.
            _slopes++;
        }
        else if (
            double.IsFinite(expected.Value)
            && !expected.Trouble.HasFlag(Trouble.Overflows)
            && !MisleadsQuotients(formula, row)
        )
        {
            reference = Limit(formula, row, variable, expected.Value);
            _limits += reference is null ? 0 : 1;
            _declined += reference is not null && double.IsNaN(actual) ? 1 : 0;
            reference = double.IsNaN(actual) ? null : reference;
        }

        if (reference is var (slope, tolerance))
        {
            Assert.True(Math.Abs(actual - slope) <= tolerance, $"{at}: slope {variable} is {actual:R}, not {slope:R}");
        }
    }
}
