using System.Globalization;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Intervals;
using Xunit.Abstractions;

namespace FormulaGen.Tests.Numerics;

public class SpecialFunctionTests(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly string[] _names =
    [
        .. Builtins
            .All.Where(function => function is { Approximation: not null, Arity: 1 })
            .Select(function => function.Name),
    ];
    private static readonly Formulas _formulas = new(
        "x",
        _names.SelectMany(name =>
            new[]
            {
                $"{name}(x)",
                $"diff({name}(x), x)",
                $"sign(x - 0.75)*({name}(0.75 + abs(x - 0.75)) - {name}(0.75))",
            }
        )
    );

    private static readonly ILookup<string, double[]> _reference = Repository
        .Read("tests/FormulaGen.Tests/Numerics/special.csv")
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Skip(1)
        .Select(line => line.Split(','))
        .ToLookup(
            cells => cells[0],
            cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
        );

    public static TheoryData<string> Names => [.. _names];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_value_and_two_derivatives_match_mpmath(string name)
    {
        var (rows, function) = (_reference[name].ToList(), Builtins.Find(name));
        var points = rows.ConvertAll(row => row[..1]);
        var (first, second) = (
            _formulas[$"{name}(x)"].Consistent(points),
            _formulas[$"diff({name}(x), x)"].Consistent(points)
        );

        var fast = Ulps.Worst(rows.Select((row, k) => Ulps.Between(row[1], first[k][0])));
        var literal = Ulps.Worst(rows.Select(row => Ulps.Between(row[1], function.Evaluate(row[0], 0))));
        output.WriteLine($"{name}: {fast} ulps, and {literal} as written.");
        Assert.InRange(Math.Max(fast, literal), 0, 10);
        foreach (var (k, row) in rows.Index())
        {
            Close.To(row[2], first[k][1], 1e-12, $"The slope at {row[0]}");
            Close.To(row[2], second[k][0], 1e-12, $"diff at {row[0]}");
            Close.To(row[3], second[k][1], 1e-12, $"The second derivative at {row[0]}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_fast_form_keeps_to_the_error_that_the_compiler_counts_on(string name)
    {
        var (random, function) = (new Random(1), Builtins.Find(name));
        var points = Enumerable
            .Range(0, 100_000)
            .Select(k => new[] { k % 2 == 0 ? Ulps.AnyArgument(random) : (12 * random.NextDouble()) - 1 })
            .ToList();

        var values = _formulas[$"{name}(x)"].Values(points);

        var worst = Ulps.Worst(
            points.Select(
                (x, k) => Math.Abs(values[k]) < 1e-300 ? 0 : Ulps.Between(function.Evaluate(x[0], 0), values[k])
            )
        );
        output.WriteLine($"{name}: {worst} ulps from the literal reading.");
        Assert.InRange(worst, 0, function.Error);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_interval_rule_holds_every_value(string name)
    {
        var (rows, function) = (_reference[name].OrderBy(row => row[0]).ToList(), Builtins.Find(name));
        foreach (var run in rows.Chunk(9))
        {
            var range = function.Range(new Interval(run[0][0], run[^1][0]), default);
            Assert.All(run, row => Assert.InRange(function.Evaluate(row[0], 0), range.Low, range.High));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_slope_is_found_at_a_tie(string name) =>
        Close.To(
            _formulas[$"{name}(x)"].Gradient(0.75)[1],
            _formulas[$"sign(x - 0.75)*({name}(0.75 + abs(x - 0.75)) - {name}(0.75))"].Gradient(0.75)[1],
            1e-9
        );

    [Theory]
    [InlineData("erf", 0, 0)]
    [InlineData("erf", -Infinity, -1)]
    [InlineData("erf", 30, 1)]
    [InlineData("erfc", 0, 1)]
    [InlineData("erfc", -Infinity, 2)]
    [InlineData("erfc", Infinity, 0)]
    [InlineData("gamma", 1, 1)]
    [InlineData("gamma", 5, 24)]
    [InlineData("gamma", 10, 362880)]
    [InlineData("gamma", 21, 2432902008176640000)]
    [InlineData("gamma", 171, 7.257415615307999e306)]
    [InlineData("gamma", 171.7, Infinity)]
    [InlineData("gamma", 0, Infinity)]
    [InlineData("gamma", -3, double.NaN)]
    [InlineData("gamma", -200.5, 0)]
    [InlineData("gamma", -Infinity, double.NaN)]
    [InlineData("lngamma", 1, 0)]
    [InlineData("lngamma", 2, 0)]
    [InlineData("lngamma", -2, Infinity)]
    [InlineData("lngamma", Infinity, Infinity)]
    [InlineData("lambertw", 0, 0)]
    [InlineData("lambertw", -1 / Math.E, -1)]
    [InlineData("lambertw", -0.4, double.NaN)]
    [InlineData("lambertw", Infinity, Infinity)]
    public void Round_arguments_give_exact_results(string name, double x, double expected)
    {
        Close.To(expected, _formulas[$"{name}(x)"].Among([x], k => [0.5 + k])[0], 0);
        Close.To(double.NaN, _formulas[$"{name}(x)"].Among([double.NaN], k => [0.5 + k])[0], 0);
    }

    [Fact]
    public void The_smaller_additions_work_and_reserve_no_name() =>
        Script.Run(
            """
            public static partial class C
            {
                static double erf(double x) => 2 * x;
                [Formula("erf(x)")] public static partial double Own(double x);
            }
            """,
            """
            Same(6.0, C.Own(3));
            Same(Math.Round(2.675, 2), F.Rounded(2.675, 2));
            Same(1200.0, F.Rounded(1250, -2));
            Same((5.0, 0.0, 1.0), F.MostGradient(1, 5));
            Same(double.NaN, F.Special(-1));
            Same(double.PositiveInfinity, F.Special(1));
            Near(Math.Sqrt(2), F.Open(2));
            Same(21.0, F.Names(1, 2, 3, 4));
            Near(1, F.ReciprocalGradient(0).d_x, 1e-9);
            """,
            """
            class F;
            formula Rounded(x, digits) { round(x, digits) }
            formula Most(a, b) { max(a, 2, b, min(3,4,9)) }
            formula Special(x) { x < 0 ? nan : inf }
            formula Open(x) { solve r in [0, inf]: r^2 = x }
            formula Names(gamma, for, diff, inf) { sum = gamma + for; product = diff*inf;
                sum(sum for k in 1..3) + product }
            formula Reciprocal(x) { 1/gamma(x) }
            """
        );
}
