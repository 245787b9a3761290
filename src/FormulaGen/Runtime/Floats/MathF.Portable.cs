namespace FormulaGen.Runtime;

/// <summary>The functions on floats that netstandard2.0 lacks.</summary>
internal static class MathF
{
    public static float Log(float x) => (float)Math.Log(x);

    public static float Exp(float x) => (float)Math.Exp(x);

    public static float Sin(float x) => (float)Math.Sin(x);

    public static float Cos(float x) => (float)Math.Cos(x);
}
