using FormulaGen;

namespace Version2;

internal static partial class Bodies
{
    internal static double[] Rates = [1, 2, 3];

    [Formula(Members = FormulaMembers.Gradient | FormulaMembers.Spans)]
    internal static double Decay(double t, double scale)
    {
        var sum = 0.0;
        foreach (var rate in Rates)
        {
            sum += System.Math.Exp(-rate * t);
        }

        return scale * sum;
    }
}
