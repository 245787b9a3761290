using FormulaGen.PipeFlow;

namespace FormulaGen.Tests.Catalogue;

/// <summary>The compiled members against the check values of IAPWS, and against an identity.</summary>
public class WaterTests
{
    // IF97, table 5.
    [Theory]
    [InlineData(300, 3e6, 0.100215168e-2, 0.115331273e6, 0.392294792e3, 0.417301218e4, 0.150773921e4)]
    [InlineData(300, 8e7, 0.971180894e-3, 0.184142828e6, 0.368563852e3, 0.401008987e4, 0.163469054e4)]
    [InlineData(500, 3e6, 0.120241800e-2, 0.975542239e6, 0.258041912e4, 0.465580682e4, 0.124071337e4)]
    public void The_properties_are_the_standards(double t, double p, double v, double h, double s, double cp, double w)
    {
        var (water, densities) = (Water.Properties(t, p), new double[19]);
        Water.Density([.. Enumerable.Repeat(t, densities.Length)], [p], densities);

        Assert.All(
            new[] { 1 / v, h, s, cp, w }.Zip([
                water.density,
                water.enthalpy,
                water.entropy,
                water.heatCapacity,
                water.soundSpeed,
            ]),
            pair => Close.To(pair.First, pair.Second, 5e-9)
        );
        Assert.All(densities, density => Close.To(1 / v, density, 5e-9));
        Close.To(cp, Water.PropertiesGradient(t, p).enthalpy.d_t, 5e-9);
    }

    [Fact]
    public void Systems_tables_and_derivatives_work_from_another_assembly()
    {
        var library = Build.OfFile(
            """
            class L;
            const steps = [(0, 1), (1, 3), (2, 4)];
            formula Roots(s, p) -> (a, b) { members none; solve a from s, b from 0: a + b = s, a*b = p; (a, b) }
            formula Curve(x) { members none; interpolate(x, steps) + diff(x^3, x) + erf(0*x) }
            """
        );

        var user = new Members(
            library.Consumer("", "class F; formula A(x) { L.Roots(x, 6).a + L.Curve(x/10) }").Load(),
            "A"
        ).Gradient(5);

        Close.To(3 + 2 + 0.75, user[0], 1e-14);
        Close.To(3 + 0.2 + 0.3, user[1], 1e-13);
    }
}
