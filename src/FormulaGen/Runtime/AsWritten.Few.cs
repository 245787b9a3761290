namespace FormulaGen.Runtime;

// For up to four parameters, which spares most formulas two methods of their own.
public static partial class AsWritten
{
    /// <inheritdoc cref="Value(string, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double Value(string tape, double a) => Value(tape, stackalloc[] { a });

    /// <inheritdoc cref="Mend(string, bool, Span{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (double, double) Mend(string tape, bool sure, double a, double value, double dA)
    {
        Span<double> numbers = stackalloc[] { a, value, dA };
        Mend(tape, sure, numbers);
        return (numbers[1], numbers[2]);
    }

    /// <inheritdoc cref="Value(string, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double Value(string tape, double a, double b) => Value(tape, stackalloc[] { a, b });

    /// <inheritdoc cref="Mend(string, bool, Span{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (double, double, double) Mend(
        string tape,
        bool sure,
        double a,
        double b,
        double value,
        double dA,
        double dB
    )
    {
        Span<double> numbers = stackalloc[] { a, b, value, dA, dB };
        Mend(tape, sure, numbers);
        return (numbers[2], numbers[3], numbers[4]);
    }

    /// <inheritdoc cref="Value(string, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double Value(string tape, double a, double b, double c) => Value(tape, stackalloc[] { a, b, c });

    /// <inheritdoc cref="Mend(string, bool, Span{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (double, double, double, double) Mend(
        string tape,
        bool sure,
        double a,
        double b,
        double c,
        double value,
        double dA,
        double dB,
        double dC
    )
    {
        Span<double> numbers = stackalloc[] { a, b, c, value, dA, dB, dC };
        Mend(tape, sure, numbers);
        return (numbers[3], numbers[4], numbers[5], numbers[6]);
    }

    /// <inheritdoc cref="Value(string, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double Value(string tape, double a, double b, double c, double d) =>
        Value(tape, stackalloc[] { a, b, c, d });

    /// <inheritdoc cref="Mend(string, bool, Span{double}, ReadOnlySpan{double})"/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (double, double, double, double, double) Mend(
        string tape,
        bool sure,
        double a,
        double b,
        double c,
        double d,
        double value,
        double dA,
        double dB,
        double dC,
        double dD
    )
    {
        Span<double> numbers = stackalloc[] { a, b, c, d, value, dA, dB, dC, dD };
        Mend(tape, sure, numbers);
        return (numbers[4], numbers[5], numbers[6], numbers[7], numbers[8]);
    }
}
