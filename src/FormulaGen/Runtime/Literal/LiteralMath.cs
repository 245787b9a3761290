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
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            Operation.Pow => b == 2 ? a * a : Math.Pow(a, b),
            Operation.Hypot => NewerMath.Hypot(a, b),
            Operation.Atan2 => Math.Atan2(a, b),
            Operation.CopySign => CopySign(a, b),
            Operation.Remainder => a % b,
            Operation.Negate => -a,
            Operation.Not => a == 0 ? 1 : 0,
            Operation.Abs => Math.Abs(a),
            Operation.Sign => double.IsNaN(a) ? a : Math.Sign(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Cbrt => NewerMath.Cbrt(a),
            Operation.Exp => Math.Exp(a),
            Operation.ExpM1 => ExpM1(a),
            Operation.Log => Math.Log(a),
            Operation.Log10 => Math.Log10(a),
            Operation.Log2 => NewerMath.Log2(a),
            Operation.Log1P => Log1P(a),
            Operation.Sin => Math.Sin(a),
            Operation.Cos => Math.Cos(a),
            Operation.Tan => Math.Tan(a),
            Operation.Asin => Math.Asin(a),
            Operation.Acos => Math.Acos(a),
            Operation.Atan => Math.Atan(a),
            Operation.Sinh => Math.Sinh(a),
            Operation.Cosh => Math.Cosh(a),
            Operation.Tanh => Math.Tanh(a),
            Operation.Asinh => NewerMath.Asinh(a),
            Operation.Acosh => NewerMath.Acosh(a),
            Operation.Atanh => NewerMath.Atanh(a),
            Operation.Floor => Math.Floor(a),
            Operation.Ceiling => Math.Ceiling(a),
            Operation.Truncate => Math.Truncate(a),
            Operation.Round => Math.Round(a),
            Operation.Erf => SpecialMath.Erf(a),
            Operation.Erfc => SpecialMath.Erfc(a),
            Operation.Gamma => SpecialMath.Gamma(a),
            Operation.LogGamma => SpecialMath.LogGamma(a),
            Operation.Polygamma => SpecialMath.Polygamma(a, b),
            Operation.LambertW => SpecialMath.LambertW(a),
            _ => throw new ArgumentOutOfRangeException(nameof(operation), operation, "Not a plain operation."),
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
