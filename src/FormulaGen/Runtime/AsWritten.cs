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
        Span<double> result = stackalloc double[1];
        LiteralArithmetic.Run(new Tape(tape), arguments, result, state);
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
        var next = (2 * count) + 1;
        Mend(tape, sure, numbers.Slice(0, next), state);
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

    /// <summary>Mends a gradient. Each slope that is not finite is found again, as a limit from both sides.</summary>
    /// <param name="tape">The formula.</param>
    /// <param name="sure">Whether the fast value stands. If it does not, neither does any slope.</param>
    /// <param name="numbers">The arguments, then the value, then a slope for each argument.</param>
    /// <param name="state">What the call has read from its options and its object.</param>
    public static void Mend(string tape, bool sure, Span<double> numbers, ReadOnlySpan<double> state = default)
    {
        var count = numbers.Length / 2;
        var arguments = numbers.Slice(0, count);
        var slopes = numbers.Slice(count + 1);
        var value = numbers[count] = sure ? numbers[count] : Value(tape, arguments, state);
        for (var k = 0; k < count; k++)
        {
            if (double.IsNaN(value))
            {
                slopes[k] = double.NaN;
            }
            else if (!sure || (Doubles.IsFinite(value) && !Doubles.IsFinite(slopes[k])))
            {
                slopes[k] = LimitSlope.Find(new Tape(tape), arguments, k, state);
            }
        }
    }
}
