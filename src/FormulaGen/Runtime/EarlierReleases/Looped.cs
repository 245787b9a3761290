namespace FormulaGen.Runtime;

/// <summary>
/// What release 0.2 generated for a formula with a loop calls this. Each element takes the slow path.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Looped
{
    /// <summary>Stores no element of a block, so that the scalar member is called for each.</summary>
    public static long Vectors<T>(ref Block<T> block, string tape, int registers, int results, bool gradient)
        where T : struct => 0;

    /// <summary>One result at one point.</summary>
    /// <param name="tape">The formula of that result.</param>
    /// <param name="registers">Not used.</param>
    /// <param name="numbers">
    /// The arguments, then room for the value, and for the derivatives if they are wanted.
    /// </param>
    /// <param name="inputs">How many arguments there are.</param>
    /// <param name="state">What the call has read.</param>
    public static void Element(string tape, int registers, Span<double> numbers, int inputs, ReadOnlySpan<double> state)
    {
        if (numbers.Length > inputs + 1)
        {
            AsWritten.Mend(tape, sure: false, numbers, state);
        }
        else
        {
            numbers[inputs] = AsWritten.Value(tape, numbers.Slice(0, inputs), state);
        }
    }
}
