using ErrorAnalysis;
using FormulaGen.PipeFlow;
using PipeNetwork;

namespace FormulaGen.Tests.Catalogue;

public class PipeFlowTests
{
    [Fact]
    public void Achour_and_Amaras_worked_example_comes_out()
    {
        Assert.Equal(0.0107206, Friction.Colebrook(2e6, 1e-5), 1e-7);
        Assert.Equal(825804.52, Friction.AchourAmaraShearReynolds(2e6, 1e-5), 1e-2);
        Assert.Equal(0.01072536, Friction.AchourAmara(2e6, 1e-5), 1e-8);
        Assert.Equal(0.0107202, Friction.AchourAmaraRefined(2e6, 1e-5), 1e-7);
    }

    [Fact]
    public void Discharge_and_Diameter_invert_HeadLoss_in_every_regime()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var (d, l, nu) = (Draw(0.002, 5), Draw(0.1, 1e5), Draw(1e-7, 1e-3));
            var eps = i % 5 == 0 ? 0 : d * Draw(1e-7, 0.05);
            var q =
                (i % 3) switch
                {
                    0 => Draw(1e-3, 2300),
                    1 => Draw(2300, 4000),
                    _ => Draw(4000, 1e9),
                }
                * nu
                * d
                * Math.PI
                / 4;
            var (hf, at) = (Pipe.HeadLoss(q, d, l, eps, nu), $"{q:R}, {d:R}, {l:R}, {eps:R}, {nu:R}");

            Close.To(q, Pipe.Discharge(hf, d, l, eps, nu), 1e-12, at);
            Close.To(-q, Pipe.Discharge(-hf, d, l, eps, nu), 1e-12, at);
            Close.To(0, Pipe.Discharge(0, d, l, eps, nu), 0, at);
            Close.To(d, Pipe.Diameter(q, hf, l, eps, nu), 1e-12, at);
        }

        double Draw(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    [Fact]
    public void SerghidesShort_has_no_pole_where_the_printed_formula_does() =>
        Close.To(
            Friction.Colebrook(17372.313842742704, 0.012499999993822432),
            Friction.SerghidesShort(17372.313842742704, 0.012499999993822432),
            1e-5
        );

    [Fact]
    public void ValidAt_lists_only_friction_factors_that_apply()
    {
        Assert.Equal(["Laminar", "AllRegimes", "Churchill1977"], Names(1000, 0.01));
        Assert.Contains("Blasius", Names(5e4, 0));
        Assert.Contains("Wood", Names(5e4, 1e-3));
        Assert.Empty(Names(5e4, 0.02).Intersect(["Blasius", "Moody", "Laminar", "AchourAmaraShearReynolds"]));
        Assert.Empty(Names(double.NaN, 0));

        static IEnumerable<string> Names(double re, double eD) =>
            Friction.ValidAt(re, eD).Select(formula => formula.Name);
    }

    [Theory]
    [InlineData("Barr", 0.53, 0.01)]
    [InlineData("Buzzelli", 0.012, 0.001)]
    [InlineData("Churchill1977", 3.1, 0.1)]
    [InlineData("GoudarSonnad", 1e-10, 0.1e-10)]
    [InlineData("Round", 10, 0.5)]
    [InlineData("SwameeJain", 3.4, 0.1)]
    [InlineData("Papaevangelou", 0.81, 0.01)]
    [InlineData("Wood", 28, 0.5)]
    [InlineData("AchourAmara", 0.246, 0.001)]
    [InlineData("AchourAmaraRefined", 0.033, 0.001)]
    [InlineData("Serghides", 0.0031, 0.0001)]
    [InlineData("Brkic", 2.86, 0.01)]
    [InlineData("Romeo", 0.146, 0.001)]
    [InlineData("ZigrangSylvester", 0.114, 0.001)]
    [InlineData("Chen", 0.325, 0.001)]
    [InlineData("RaoKumarCommercial", 0.046, 0.001)]
    public void The_error_analysis_reproduces_the_known_errors(string name, double percent, double unit) =>
        Assert.Equal(
            percent,
            100
                * ErrorSurvey
                    .Measure(ErrorSurvey.Approximations.Single(formula => formula.Name == name), inOwnRange: false)
                    .Largest,
            unit
        );

    [Fact]
    public void The_network_converges_quadratically_to_EPANETs_solution()
    {
        var (flows, heads, residuals) = NetworkSolver.Solve();

        Assert.All(Network.Junctions.Zip(heads), pair => Assert.Equal(pair.First.EpanetHead, pair.Second, 0.06));
        Assert.All(Network.Links.Zip(flows), pair =>
            Assert.Equal(pair.First.EpanetFlow, pair.Second, pair.First.Name == "P10" ? 1e-12 : 0.12)
        );
        Assert.True(
            residuals[^3] < 0.01
                && residuals[^2] < residuals[^3] * residuals[^3]
                && residuals[^3] < residuals[^4] * residuals[^4]
        );
    }
}
