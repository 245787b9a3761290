namespace FormulaGen.Platforms;

/// <summary>C# bodies with state, one of them with a loop that is not unrolled.</summary>
internal sealed partial class Curve(double[] coefficients, double power)
{
    [Formula]
    public double Scaled(double x, double y) => coefficients[1] * Math.Pow(x + y, power);

    [Formula]
    public double Series(double x, double y)
    {
        var sum = 0.0;
        foreach (var coefficient in coefficients)
        {
            sum = (sum * x) + (coefficient * Math.Exp(y));
        }

        return Math.Log(sum);
    }
}
