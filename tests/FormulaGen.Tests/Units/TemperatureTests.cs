namespace FormulaGen.Tests.Units;

public class TemperatureTests
{
    [Fact]
    public void A_difference_is_only_scaled() =>
        Script.Run(
            "",
            """
            Near(10, F.DropInCelsius(50, 32));
            Near(18, F.Rise(41800, 1, 4180));
            Near(5, F.Step(9));
            Near(303.15, F.Warmed(20, 18));
            """,
            """
            class F;
            formula Drop(a [°F], b [°F]) -> [°F] { a - b }
            formula DropInCelsius(a [°F], b [°F]) { convert(Drop(a, b), [°C]) }
            formula Rise(q [W], m [kg/s], cp [J/(kg*K)]) -> [Δ°F] { convert(q/(m*cp), [Δ°F]) }
            formula Step(d [deltaF]) { convert(d, [°C]) }
            formula Warmed(t [°C], by [Δ°F]) -> [K] { convert(t + convert(by, [deltaC]), [K]) }
            """
        );

    [Theory]
    [InlineData("5.67e-8 [W/(m^2·K^4)]*t^4", "FG3001")]
    [InlineData("sqrt(t)", "FG3001")]
    [InlineData("5.67e-8 [W/(m^2·K^4)]*convert(t, [K])^4", "")]
    [InlineData("2e-7 [kg/(m^3·K^4)]*t^4", "")]
    [InlineData("(t - u)^0.25", "")]
    [InlineData("convert(t, [Δ°F])", "FG0015")]
    [InlineData("convert(2*pi*f, [rad/s])", "FG0015")]
    [InlineData("convert(f, [rad/s])", "")]
    [InlineData("1 + 1 [in]/d", "")]
    [InlineData("0.6 [W/mK]*d", "FG3001")]
    [InlineData("0.6 [W/(m·K)]*d", "")]
    public void What_cannot_be_right_is_reported(string body, string expected)
    {
        var build = Build.OfFile($"class F; formula A(t [°C], u [°C], f [Hz], d [in]) {{ {body} }}");

        Assert.Equal(
            expected,
            string.Join(" ", build.Result.Diagnostics.Concat(build.Analyze()).Select(each => each.Id))
        );
    }
}
