namespace FormulaGen.Benchmarks.Peers;

/// <summary>Clamond (2009): two fourth-order steps, the fastest exact solver in common use.</summary>
internal static class ClamondMethod
{
    private const double Ln10 = 2.302585092994046;

    public static double Solve(double re, double eD)
    {
        var (a, b) = (eD * re * (Ln10 / 18.574), Math.Log(re * (Ln10 / 5.02)));
        var z = b - 0.2;
        for (var i = 0; i < 2; i++)
        {
            var s = a + z;
            var t = 1 + s;
            var e = (Math.Log(s) + z - b) / t;
            z -= (t + e / 2) * e * s / (t + e * (1 + e * (1.0 / 3)));
        }

        var x = Ln10 / 2 / z;
        return x * x;
    }
}
