using static FormulaGen.Runtime.Simd;

namespace FormulaGen.Runtime;

// Bounds on the distance from the literal reading. A NaN says that it could be anything.
internal static partial class ColumnMath<T>
{
    /// <summary>How far an operand is moved, in units of its error, to see what that does.</summary>
    public const double Safety = 16;

    private const double Ulp = 2.3e-16;

    /// <summary>The relative error that an operation adds, or 0 if it gives the literal reading's bits.</summary>
    public static double OwnError(Operation operation) =>
        operation switch
        {
            Operation.Pow => 1400 * Ulp,
            Operation.Hypot or Operation.Atan2 or (>= Operation.Cbrt and <= Operation.Atanh) => 6 * Ulp,
            _ => 0,
        };

    /// <summary>A sum, difference or product, with its errors.</summary>
    [MethodImpl(Separate)]
    public static void WithErrors(
        Operation operation,
        Strip<T> y,
        Strip<T> error,
        Strip<T> a,
        Strip<T> ofA,
        Strip<T> b,
        Strip<T> ofB,
        long count
    )
    {
        if (operation == Operation.Multiply)
        {
            for (long i = 0; i < count; i += Count<T>())
            {
                var product = a[i] * b[i];
                error[i] = Fma(Abs(a[i]) + ofA[i], ofB[i], Fma(Abs(b[i]), ofA[i], Abs(product) * Ulp));
                y[i] = product;
            }

            return;
        }

        for (long i = 0; i < count; i += Count<T>())
        {
            var sum = operation == Operation.Add ? a[i] + b[i] : a[i] - b[i];
            error[i] = Fma(Abs(sum), Ulp, ofA[i] + ofB[i]);
            y[i] = sum;
        }
    }

    /// <summary>
    /// Whether <see cref="Pass"/> has a rule for an operation. For a power, the exponent must be exact.
    /// </summary>
    public static bool HasRule(Operation operation) =>
        operation is Operation.Divide or Operation.Pow or Operation.Sqrt or Operation.Log or Operation.Exp;

    /// <summary>
    /// The errors of a result to the first order, or NaN where an operand has too few digits for that.
    /// </summary>
    [MethodImpl(Separate)]
    public static void Pass(
        Operation operation,
        double own,
        Strip<T> error,
        Strip<T> y,
        Strip<T> a,
        Strip<T> ofA,
        Strip<T> b,
        Strip<T> ofB,
        long count
    )
    {
        var (divisor, ofDivisor) = operation == Operation.Divide ? (b, ofB) : (a, ofA);
        for (long i = 0; i < count; i += Count<T>())
        {
            var (size, inverse) = (Abs(y[i]), CrudeReciprocal(divisor[i]));
            var relative = operation == Operation.Exp ? ofA[i] : ofDivisor[i] * inverse;
            relative = operation == Operation.Pow ? Fma(relative, Abs(b[i]), relative) : relative;
            var passed = operation == Operation.Log ? relative : relative * size;
            passed = operation == Operation.Divide ? Fma(ofA[i], inverse, passed) : passed;
            error[i] = Select(relative < 1e-3, Fma(size, own + Ulp, passed), double.NaN);
        }
    }

    /// <summary>The errors of a comparison: zero where its operands are far enough apart.</summary>
    [MethodImpl(Separate)]
    public static void Compare(Strip<T> error, Strip<T> a, Strip<T> ofA, Strip<T> b, Strip<T> ofB, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            var reach = (ofA[i] + ofB[i]) * Safety;
            error[i] = Select((reach == 0.0) | (reach < Abs(a[i] - b[i])), 0.0, double.NaN);
        }
    }

    /// <summary>An operation's own rounding.</summary>
    [MethodImpl(Separate)]
    public static void Rounding(Strip<T> error, Strip<T> y, double own, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            error[i] = Abs(y[i]) * (own + Ulp);
        }
    }

    /// <summary>Moves an operand by a multiple of its error.</summary>
    [MethodImpl(Separate)]
    public static void Move(Strip<T> moved, Strip<T> a, Strip<T> ofA, double by, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            moved[i] = Fma(ofA[i], by, a[i]);
        }
    }

    /// <summary>Adds what such a move did. A jump or the edge of a domain shows as well as a slope.</summary>
    [MethodImpl(Separate)]
    public static void Widen(Strip<T> error, Strip<T> y, Strip<T> moved, long count)
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            error[i] = Fma(Abs(moved[i] - y[i]), 0.5 / Safety, error[i]);
        }
    }
}
