using FormulaGen;

namespace Quickstart;

public static partial class Friction
{
    [Formula("0.316 / re^0.25", Source = "Blasius (1913)")]
    [Valid("4000 <= re <= 1e5")]
    public static partial double Blasius(double re);

    [Formula("1 / (1.8*log10((eD/3.7)^1.11 + 6.9/re))^2", Source = "Haaland (1983)")]
    [Valid("4000 <= re <= 1e8 && 0 <= eD <= 0.05")]
    [Approximates("Colebrook(re, eD) within 1.5%")]
    public static partial double Haaland(double re, double eD);

    [Formula("solve f from 0.02: 1/sqrt(f) = -2*log10(eD/3.7 + 2.51/(re*sqrt(f)))")]
    [Valid("re >= 4000 && 0 <= eD <= 0.05")]
    [Example("Colebrook(2e6, 1e-5) = 0.0107206")]
    public static partial double Colebrook(double re, double eD);

    [Formula("abs(v)*d/nu")]
    public static partial double Reynolds([Unit("m/s")] double v, [Unit("m")] double d, [Unit("m^2/s")] double nu);
}
