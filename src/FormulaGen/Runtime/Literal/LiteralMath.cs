namespace FormulaGen.Runtime;

/// <summary>
/// What each operation means: the literal reading. The compiler includes this file, so that it folds constants and
/// checks claims with the very numbers that a doubtful point gets at run time.
/// </summary>
internal static class LiteralMath
{
    /// <summary>A condition is 1 or 0. An operation of one operand ignores the second.</summary>
    public static double Apply(Operation operation, double a, double b) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Less => a < b ? 1 : 0,
            Operation.LessOrEqual => a <= b ? 1 : 0,
            Operation.Equal => a == b ? 1 : 0,
            Operation.And => a != 0 && b != 0 ? 1 : 0,
            Operation.Or => a != 0 || b != 0 ? 1 : 0,
            Operation.Negate => -a,
            Operation.Not => a == 0 ? 1 : 0,
            _ => Functions.Of(operation).Value(a, b),
        };

    // The sign of a NaN depends on how it was computed, so it counts as that of double.NaN, which is minus.
    public static double CopySign(double x, double sign) =>
        sign > 0 || BitConverter.DoubleToInt64Bits(sign) == 0 ? Math.Abs(x) : -Math.Abs(x);

    // Kahan's corrections: the rounding error of u cancels between the two factors.
    public static double Log1P(double x)
    {
        var u = 1 + x;
        if (u == 1)
        {
            return x;
        }

        return u > 1e16 ? Math.Log(u) : Math.Log(u) * (x / (u - 1));
    }

    public static double ExpM1(double x)
    {
        var u = Math.Exp(x);
        if (u == 1)
        {
            return x;
        }

        return Math.Abs(x) > 0.7 ? u - 1 : (u - 1) * (x / Math.Log(u));
    }
}
