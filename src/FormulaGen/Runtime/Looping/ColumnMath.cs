using static FormulaGen.Runtime.Simd;

namespace FormulaGen.Runtime;

/// <summary>Each operation on whole columns. The commonest have a loop of their own.</summary>
internal static partial class ColumnMath<T>
    where T : struct
{
    private interface IRule
    {
        Lanes<T> Of(Lanes<T> a, Lanes<T> b);
    }

    public static void Apply(Operation operation, Strip<T> y, Strip<T> a, Strip<T> b, long count)
    {
        switch (operation)
        {
            case Operation.Add:
                Map(default(Sum), y, a, b, count);
                break;
            case Operation.Subtract:
                Map(default(Difference), y, a, b, count);
                break;
            case Operation.Multiply:
                Map(default(Product), y, a, b, count);
                break;
            case Operation.Divide:
                Map(default(Quotient), y, a, b, count);
                break;
            case Operation.Log:
                Map(default(Logarithm), y, a, b, count);
                break;
            case Operation.Exp:
                Map(default(Exponential), y, a, b, count);
                break;
            case Operation.Sin:
                Map(default(Sine), y, a, b, count);
                break;
            case Operation.Cos:
                Map(default(Cosine), y, a, b, count);
                break;
            case Operation.Pow:
                Map(default(LogarithmOfSize), y, a, b, count);
                Raise(y, a, b, count);
                break;
            default:
                Map(new Other(operation), y, a, b, count);
                break;
        }
    }

    /// <summary>A power with a small whole exponent, which is not negative.</summary>
    [MethodImpl(Separate)]
    public static void Multiply(Strip<T> y, Strip<T> a, int exponent, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            Lanes<T> power = 1.0;
            var square = a[i];
            for (var rest = exponent; rest != 0; rest >>= 1, square *= square)
            {
                power = (rest & 1) != 0 ? power * square : power;
            }

            y[i] = power;
        }
    }

    /// <summary>Takes each element from one of two columns, or NaN where a third is not zero.</summary>
    [MethodImpl(Separate)]
    public static void Choose(Strip<T> y, Strip<T> condition, Strip<T> a, Strip<T> b, Strip<T> spoiler, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            y[i] = Select(spoiler[i] == 0.0, Select(condition[i] == 0.0, b[i], a[i]), double.NaN);
        }
    }

    [MethodImpl(Separate)]
    public static void Copy(Strip<T> y, Strip<T> a, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            y[i] = a[i];
        }
    }

    [MethodImpl(Separate)]
    private static void Map<TRule>(TRule rule, Strip<T> y, Strip<T> a, Strip<T> b, long count)
        where TRule : struct, IRule
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            y[i] = rule.Of(a[i], b[i]);
        }
    }

    [MethodImpl(Separate)]
    private static void Raise(Strip<T> y, Strip<T> a, Strip<T> b, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            y[i] = ExactIfWhole(Fast.Pow(a[i], b[i], y[i]), a[i], b[i]);
        }
    }

    [MethodImpl(Inline)]
    private static Lanes<T> Flag(Mask<T> holds) => Select(holds, 1.0, 0.0);

    private readonly struct Sum : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => a + b;
    }

    private readonly struct Difference : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => a - b;
    }

    private readonly struct Product : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => a * b;
    }

    private readonly struct Quotient : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => a / b;
    }

    private readonly struct Logarithm : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => Fast.Log(a);
    }

    private readonly struct LogarithmOfSize : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => Fast.LogOfBase(Abs(a));
    }

    private readonly struct Exponential : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => Fast.Exp(a);
    }

    private readonly struct Sine : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => Fast.Sin(a);
    }

    private readonly struct Cosine : IRule
    {
        [MethodImpl(Inline)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) => Fast.Cos(a);
    }

    private readonly struct Other(Operation operation) : IRule
    {
        [MethodImpl(Separate)]
        public Lanes<T> Of(Lanes<T> a, Lanes<T> b) =>
            operation switch
            {
                Operation.Less => Flag(a < b),
                Operation.LessOrEqual => Flag(a <= b),
                Operation.Equal => Flag(a == b),
                Operation.And => a * b,
                Operation.Or => Larger(a, b),
                Operation.Not => 1.0 - a,
                Operation.Negate => -a,
                Operation.Abs => Abs(a),
                Operation.Sign => Sign(a),
                Operation.Sqrt => Sqrt(a),
                Operation.Floor => Floor(a),
                Operation.Ceiling => Ceiling(a),
                Operation.Truncate => Truncate(a),
                Operation.Round => Round(a),
                Operation.Min => Min(a, b),
                Operation.Max => Max(a, b),
                Operation.CopySign => CopySign(a, b),
                Operation.Remainder => Remainder(a, b),
                Operation.Hypot => Fast.Hypot(a, b),
                Operation.Atan2 => Fast.Atan2(a, b),
                Operation.Log10 => Fast.Log10(a),
                Operation.Log2 => Fast.Log2(a),
                Operation.Log1P => Fast.Log1P(a),
                Operation.Cbrt => Fast.Cbrt(a),
                Operation.ExpM1 => Fast.ExpM1(a),
                Operation.Tan => Fast.Tan(a),
                Operation.Asin => Fast.Asin(a),
                Operation.Acos => Fast.Acos(a),
                Operation.Atan => Fast.Atan(a),
                Operation.Sinh => Fast.Sinh(a),
                Operation.Cosh => Fast.Cosh(a),
                Operation.Tanh => Fast.Tanh(a),
                Operation.Asinh => Fast.Asinh(a),
                Operation.Acosh => Fast.Acosh(a),
                Operation.Atanh => Fast.Atanh(a),
                _ => Patch(a, true, a, b, operation),
            };
    }
}
