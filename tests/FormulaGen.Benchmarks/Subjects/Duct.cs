namespace FormulaGen.Benchmarks;

/// <summary>Existing C#, with nothing added but the attribute.</summary>
public sealed partial class Duct(double roughness, double viscosity, double[] fit)
{
    [Formula]
    public double Loss(double v, double d, bool rough)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(v);
        return Factor(v * d / viscosity, rough ? roughness / d : 0) * v * v / (2 * d);
    }

    [Formula]
    public double Fitted(double v, double d)
    {
        var (x, sum) = (Math.Log(v * d / viscosity), 0.0);
        for (var k = fit.Length - 1; k >= 0; k--)
        {
            sum = (sum * x) + fit[k];
        }

        return Math.Pow(sum, -2.2);
    }

    private static double Factor(double re, double eD) =>
        0.25 / Math.Pow(Math.Log10((eD / 3.7) + (5.74 / Math.Pow(re, 0.9))), 2);
}
