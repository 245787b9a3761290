namespace FormulaGen.Runtime;

/// <summary>
/// The slow path, which generated code takes at the rare points where its fast code may be wrong. It runs the formula
/// operation by operation, from a tape that the generator wrote.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class AsWritten
{
    /// <summary>The literal reading of a formula.</summary>
    /// <param name="tape">The formula.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="state">What the call has read from its options and its object.</param>
    public static double Value(string tape, ReadOnlySpan<double> arguments, ReadOnlySpan<double> state = default)
    {
        var formula = new Tape(tape);
        if (IsMissing(arguments, formula.Preamble().NeededInputs))
        {
            return double.NaN;
        }

        Span<double> result = stackalloc double[1];
        LiteralArithmetic.Run(formula, arguments, result, state);
        return result[0];
    }

    /// <summary>Mends a value with its first and second derivatives.</summary>
    /// <param name="tape">The formula.</param>
    /// <param name="sure">Whether the fast value stands.</param>
    /// <param name="count">How many arguments there are.</param>
    /// <param name="numbers">
    /// The arguments, the value, the slopes, and the upper triangle of the Hessian by rows.
    /// </param>
    /// <param name="state">What the call has read from its options and its object.</param>
    public static void MendHessian(
        string tape,
        bool sure,
        int count,
        Span<double> numbers,
        ReadOnlySpan<double> state = default
    )
    {
        Mend(tape, sure, numbers.Slice(0, (2 * count) + 1), state);
        MendSecondDerivatives(tape, sure, count, numbers, state);
    }

    /// <summary>Mends the second derivatives, where the value and the first derivatives are right already.</summary>
    /// <inheritdoc cref="MendHessian"/>
    public static void MendSecondDerivatives(
        string tape,
        bool sure,
        int count,
        Span<double> numbers,
        ReadOnlySpan<double> state = default
    )
    {
        var next = (2 * count) + 1;
        for (var first = 0; first < count; first++)
        {
            for (var second = first; second < count; second++, next++)
            {
                if (double.IsNaN(numbers[count]))
                {
                    numbers[next] = double.NaN;
                }
                else if (!sure || (Doubles.IsFinite(numbers[count]) && !Doubles.IsFinite(numbers[next])))
                {
                    numbers[next] = LimitCurvature.Find(new Tape(tape), numbers.Slice(0, count), first, second, state);
                }
            }
        }
    }

    /// <summary>Mends a gradient. Each derivative that is not finite is found again.</summary>
    /// <param name="tape">The formula.</param>
    /// <param name="sure">Whether the fast value stands. If it does not, neither does any slope.</param>
    /// <param name="numbers">The arguments, then the value, then a slope for each argument.</param>
    /// <param name="state">What the call has read from its options and its object.</param>
    public static void Mend(string tape, bool sure, Span<double> numbers, ReadOnlySpan<double> state = default)
    {
        var results = numbers.Slice(numbers.Length / 2);
        if (sure && double.IsInfinity(results[0]))
        {
            return;
        }

        if (sure && double.IsNaN(results[0]))
        {
            results.Fill(double.NaN);
            return;
        }

        foreach (ref var result in results)
        {
            result = sure && Doubles.IsFinite(result) ? result : double.NaN;
        }

        Fill(tape, numbers, state);
    }

    /// <summary>
    /// Finds each part of a gradient that is NaN: by the chain rule where that holds, or else as a limit.
    /// </summary>
    /// <param name="tape">The formula.</param>
    /// <param name="numbers">The arguments, then the value, then a derivative for each argument.</param>
    /// <param name="state">What the call has read from its options and its object.</param>
    public static void Fill(string tape, Span<double> numbers, ReadOnlySpan<double> state = default)
    {
        var count = numbers.Length / 2;
        var arguments = numbers.Slice(0, count);
        var results = numbers.Slice(count);
        if (!IsMissing(results, -1))
        {
            return;
        }

        var formula = new Tape(tape);
        var (needed, gradient) = formula.Preamble();
        Span<double> literal = stackalloc double[results.Length];
        literal.Fill(double.NaN);
        if (!IsMissing(arguments, needed) && (gradient is not null || double.IsNaN(results[0])))
        {
            LiteralArithmetic.Run(
                gradient ?? formula,
                arguments,
                gradient is null ? literal.Slice(0, 1) : literal,
                state
            );
        }

        var value = results[0] = double.IsNaN(results[0]) ? literal[0] : results[0];
        for (var k = 1; k <= count; k++)
        {
            if (double.IsNaN(value))
            {
                results[k] = double.NaN;
            }
            else if (double.IsNaN(results[k]))
            {
                var stands = Doubles.IsFinite(literal[k]) || double.IsInfinity(value);
                results[k] = stands ? literal[k] : LimitSlope.Find(formula, arguments, k - 1, state);
            }
        }
    }

    // Whether any of some numbers, each a bit, is NaN.
    private static bool IsMissing(ReadOnlySpan<double> numbers, long which)
    {
        for (var k = 0; k < numbers.Length; k++)
        {
            if (double.IsNaN(numbers[k]) && ((which >> k) & 1) != 0)
            {
                return true;
            }
        }

        return false;
    }
}
