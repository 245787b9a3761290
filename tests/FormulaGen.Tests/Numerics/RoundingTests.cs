using FormulaGen.PipeFlow;

namespace FormulaGen.Tests.Numerics;

/// <summary>Places where the last bits decide between a right answer and a wrong one.</summary>
public class RoundingTests
{
    private const string Falling = "pchip(a, [(0, 1), (10, 0.3), (25, 0), (40, 0)])";
    private const string Missing = "interpolate(a, [(1, 10), (2, 20), (3, nan)])";
    private const string Computed = "pchip(a, [(1, 10), (2, 20), (3, sqrt(b))])";

    private static readonly Formulas _formulas = new(
        "a, b",
        [
            "logmean(a, b)",
            "diff(logmean(a, b), a)",
            "exprel(a)",
            "sinc(a)",
            "diff(tanh(a), a)",
            Falling,
            Missing,
            Computed,
        ]
    );

    // With a = b(1 + e), the mean is b(1 + e/2 - e^2/12 + ...).
    [Theory]
    [InlineData(20.1, 20.1)]
    [InlineData(80.1 - 60.0, 50.3 - 30.2)]
    [InlineData(-3, -3.0000000001)]
    [InlineData(1e-200, 1.000001e-200)]
    public void Logmean_is_right_where_its_arguments_all_but_agree(double a, double b)
    {
        var e = (a - b) / b;
        var first = _formulas["logmean(a, b)"]
            .Consistent([
                [a, b],
            ])[0];
        var second = _formulas["diff(logmean(a, b), a)"]
            .Consistent([
                [a, b],
            ])[0];

        Close.To(b * (1 + (e / 2) - (e * e / 12)), first[0], 5e-16);
        Close.To(0.5 - (e / 6), first[1], 1e-12);
        Close.To(0.5 + (e / 6), first[2], 1e-12);
        Close.To(-1 / (6 * b), second[1], 1e-5);
        Close.To(1 / (6 * b), second[2], 1e-5);
    }

    [Fact]
    public void Logmean_is_its_definition_where_its_arguments_are_far_apart()
    {
        var random = new Random(1);
        var points = Enumerable
            .Range(0, 2000)
            .Select(_ =>
                new[] { Math.Exp(60 * (random.NextDouble() - 0.5)), Math.Exp(60 * (random.NextDouble() - 0.5)) }
            )
            .Where(x => Math.Abs(Math.Log(x[0] / x[1])) > 1)
            .ToList();

        foreach (var (x, found) in points.Zip(_formulas["logmean(a, b)"].Consistent(points)))
        {
            var log = Math.Log(x[0] / x[1]);
            var mean = (x[0] - x[1]) / log;
            Close.To(mean, found[0], 1e-15);
            Close.To((1 - (mean / x[0])) / log, found[1], 1e-13);
            Close.To(((mean / x[1]) - 1) / log, found[2], 1e-13);
        }
    }

    [Theory]
    [InlineData("logmean(a, b)", 0, 5, 0, double.PositiveInfinity, 0)]
    [InlineData("logmean(a, b)", 5, 0, 0, 0, double.PositiveInfinity)]
    [InlineData("logmean(a, b)", -1, 5, double.NaN, double.NaN, double.NaN)]
    [InlineData("exprel(a)", 0, 0, 1, 0.5, 0)]
    [InlineData("sinc(a)", 0, 0, 1, 0, 0)]
    [InlineData("diff(tanh(a), a)", 1e-15, 0, 1, -2e-15, 0)]
    [InlineData(Missing, 1.5, 0, 15, 10, 0)]
    public void Special_points_have_their_limits(string text, double a, double b, double value, double d_a, double d_b)
    {
        var found = _formulas[text]
            .Consistent([
                [a, b],
            ])[0];

        Assert.All(new[] { value, d_a, d_b }.Zip(found), pair => Close.To(pair.First, pair.Second, 1e-14));
    }

    [Fact]
    public void A_row_has_its_own_value_beside_a_missing_one()
    {
        Assert.Equal(
            20,
            _formulas[Missing]
                .Consistent([
                    [2, 0],
                ])[0][0]
        );
        Assert.Equal(
            20,
            _formulas[Computed]
                .Consistent([
                    [2, -1],
                ])[0][0]
        );
    }

    [Fact]
    public void A_monotone_curve_stays_between_its_rows()
    {
        var points = Enumerable.Range(1, 2000).Select(k => new[] { 25 - (k * 1e-10), 0 }).ToList();

        Assert.All(_formulas[Falling].Values(points), value => Assert.InRange(value, 0, 1e-15));
    }

    [Fact]
    public void Saturated_water_is_in_range_and_steam_is_not()
    {
        for (var t = 273.15; t <= 623.15; t += 0.25)
        {
            Assert.True(Water.DensityIsValid(t, Water.SaturationPressure(t)));
            Assert.False(Water.DensityIsValid(t, Water.SaturationPressure(t) * (1 - 1e-12)));
        }

        Close.To(996.514, Water.DensityChecked(300, Water.SaturationPressure(300)), 1e-6);
    }

    // The densities are those of IAPWS-95 at the release's highest pressure for each temperature.
    [Theory]
    [InlineData(1173.15, 1250, false)]
    [InlineData(1173.15, 400, true)]
    [InlineData(873.15, 600, true)]
    [InlineData(433.15, 1000, true)]
    [InlineData(450, 1100, false)]
    [InlineData(298.15, 1200, true)]
    public void The_viscosity_has_the_limits_of_its_source(double t, double rho, bool isValid) =>
        Assert.Equal(isValid, Water.ViscosityAtDensityIsValid(t, rho));

    [Fact]
    public void A_bound_that_is_solved_for_holds_at_build_time_and_at_run_time()
    {
        var build = Build.Of(
            Script.Program(
                "",
                """
                foreach (var p in Ramp(500, 1e3, 1e7))
                    Same(true, FormulaGen.PipeFlow.Water.DensityIsValid(F.Boil(p), p));
                Near(958.6369, F.Boiling(1), 1e-6);
                """
            ),
            """
            using FormulaGen.PipeFlow; class F;
            formula Boil(p) { solve t in [273.15, 623.15]: Water.SaturationPressure(t) = p }
            formula Boiling(x) {
                x*Water.Density(Boil(1e5), 1e5) + 0*Water.Density(Boil(2e5), 2e5) + 0*Water.Density(Boil(3e5), 3e5)
            }
            """
        );

        Assert.Empty(build.Warnings());
        Script.Run(build);
    }

    [Fact]
    public void A_guard_on_a_product_keeps_the_mixed_derivative() =>
        Script.Run(
            "",
            """
            Same(1.0, F.AHessian(0, 0).d_x_y);
            Same(1.0, F.AHessian(0, 2).d_x_y);
            Same(3.0, F.BHessian(0, 0).d_x_y);
            Same(1.0, F.CGradient(0, 0).d_y);
            Near(-2e-15, F.THessian(1e-15).d_x_x);
            Near(1.0 / 3, F.EHessian(0, 5, 5).d_x_x + F.EHessian(0, 5, 5).d_a_a + F.EHessian(0, 5, 5).d_a_b);
            """,
            """
            class F;
            formula A(x, y) { members hessian; x*y == 0 ? 0 : x*y }
            formula B(x, y) { members hessian; x == 0 || y == 0 ? 0 : 3*sin(x*y) }
            formula C(x, y) { diff(x*y == 0 ? 0 : x*y, x) }
            formula T(x) { members hessian; tanh(x) }
            formula E(x, a, b) { members hessian; exprel(x) + logmean(a, b) }
            """
        );

    [Fact]
    public void Derivatives_can_be_had_without_the_value() =>
        Script.Run(
            "",
            """
            foreach (var count in new[] { 1, 3, 8, 301 })
            {
                double[] a = Ramp(count, -1, 3), b = Ramp(count, 0, 2);
                double[] d_a = new double[count], d_b = new double[count];
                F.AGradient(a, b, [], d_a, []);
                F.AGradient(a, b, [], [], d_b);
                for (var k = 0; k < count; k++)
                    Same((d_a[k], d_b[k]), (F.AGradient(a[k], b[k]).d_a, F.AGradient(a[k], b[k]).d_b));
            }
            Throws<ArgumentException>(() => F.A([1, 2], [1, 2], []));
            """,
            "class F; formula A(a, b) { ln(a)*exp(b*a) + sqrt(b) + a }"
        );
}
