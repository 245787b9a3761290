using static FormulaGen.Runtime.Simd;

namespace FormulaGen.Runtime;

// The chain rule. A slope is NaN at a tie or a kink, which only the slow path can judge.
internal static partial class ColumnMath<T>
{
    /// <summary>The derivative of an operation in its first or second operand.</summary>
    [MethodImpl(Separate)]
    public static void Partial(
        Operation operation,
        bool second,
        Strip<T> partial,
        Strip<T> a,
        Strip<T> b,
        Strip<T> y,
        long count
    )
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            partial[i] = second ? InSecond(operation, a[i], b[i], y[i]) : InFirst(operation, a[i], b[i], y[i]);
        }
    }

    /// <summary>Two products stay unfused, so that equal ones cancel exactly.</summary>
    [MethodImpl(Separate)]
    public static void Chain(Strip<T> slope, Strip<T> inA, Strip<T> ofA, Strip<T> inB, Strip<T> ofB, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            slope[i] = (inA[i] * ofA[i]) + (inB[i] * ofB[i]);
        }
    }

    [MethodImpl(Separate)]
    private static Lanes<T> InFirst(Operation operation, Lanes<T> a, Lanes<T> b, Lanes<T> y) =>
        operation switch
        {
            Operation.Divide => 1.0 / b,
            Operation.Negate => -1.0,
            Operation.Less or Operation.LessOrEqual or Operation.Equal => ByOrder(a, b, 0, 0),
            Operation.Min => ByOrder(a, b, 1, 0),
            Operation.Max => ByOrder(a, b, 0, 1),
            Operation.Abs => ByOrder(a, 0.0, -1, 1),
            Operation.Sign => ByOrder(a, 0.0, 0, 0),
            Operation.CopySign => y / a,
            Operation.Remainder => ByOrder(y, 0.0, 1, 1),
            >= Operation.Floor and <= Operation.Round => ByOrder(a + a, Round(a + a), 0, 0),
            Operation.Pow => Select(b == 0.0, 0.0, Select(Abs(y) < 1e-290, double.NaN, b * (y / a))),
            Operation.Hypot => a / y,
            Operation.Atan2 => Select(a == 0.0, double.NaN, b / ((a * a) + (b * b))),
            Operation.Sqrt => 0.5 / y,
            Operation.Cbrt => y / (3.0 * a),
            Operation.Exp => y,
            Operation.Log => 1.0 / a,
            Operation.Log10 => (1 / Math.Log(10)) / a,
            Operation.Log2 => Constants.Log2E / a,
            Operation.Log1P => 1.0 / (1.0 + a),
            Operation.Tan => Fma(y, y, 1.0),
            Operation.Asin => 1.0 / Sqrt((1.0 - a) * (1.0 + a)),
            Operation.Acos => -1.0 / Sqrt((1.0 - a) * (1.0 + a)),
            Operation.Atan => 1.0 / Fma(a, a, 1.0),
            Operation.Asinh => 1.0 / Sqrt(Fma(a, a, 1.0)),
            Operation.Acosh => 1.0 / Sqrt((a - 1.0) * (a + 1.0)),
            Operation.Atanh => 1.0 / ((1.0 - a) * (1.0 + a)),
            Operation.ExpM1 => Fast.Exp(a),
            Operation.Sin => Fast.Cos(a),
            Operation.Cos => -Fast.Sin(a),
            Operation.Sinh => Fast.Cosh(a),
            Operation.Cosh => Fast.Sinh(a),
            Operation.Tanh => 2.0 / (1.0 + Fast.Cosh(a + a)),

            Operation.Polygamma or >= Operation.Erf => double.NaN,

            // Logic passes on the NaN of a tie.
            _ => 1.0,
        };

    [MethodImpl(Separate)]
    private static Lanes<T> InSecond(Operation operation, Lanes<T> a, Lanes<T> b, Lanes<T> y) =>
        operation switch
        {
            Operation.Divide => Select((Abs(y / b) < 1e-290) & (y != 0.0), double.NaN, -y / b),
            Operation.Less or Operation.LessOrEqual or Operation.Equal => ByOrder(a, b, 0, 0),
            Operation.Min => ByOrder(a, b, 0, 1),
            Operation.Max => ByOrder(a, b, 1, 0),
            Operation.CopySign => ByOrder(b, 0.0, 0, 0),
            Operation.Remainder => Round((y - a) / b) + ByOrder(y, 0.0, 0, 0),
            Operation.Pow => y * Fast.Log(a),
            Operation.Hypot => b / y,
            Operation.Atan2 => -a / ((a * a) + (b * b)),
            _ => 1.0,
        };

    [MethodImpl(Inline)]
    private static Lanes<T> ByOrder(Lanes<T> a, Lanes<T> b, double below, double above) =>
        Select(a < b, below, Select(a > b, above, double.NaN));
}
