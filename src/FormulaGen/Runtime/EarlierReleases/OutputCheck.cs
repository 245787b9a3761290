namespace FormulaGen.Runtime;

/// <summary>Checks that writing an output spoils no other span of the same call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct OutputCheck
{
    private readonly ReadOnlySpan<double> _output;
    private readonly string _name;

    [MethodImpl(Inline)]
    internal OutputCheck(ReadOnlySpan<double> output, string name)
    {
        _output = output;
        _name = name;
    }

    /// <summary>The output must be the very same span as this input, or lie apart from it.</summary>
    /// <exception cref="ArgumentException">They overlap in part.</exception>
    [MethodImpl(Inline)]
    public OutputCheck SameOrApart(ReadOnlySpan<double> input)
    {
        if (_output.Overlaps(input) && _output != input)
        {
            Throw(
                "The output overlaps an input. It may be the very same span, but not a shifted or longer one.",
                _name
            );
        }

        return this;
    }

    /// <summary>The output must lie apart from this other output.</summary>
    /// <exception cref="ArgumentException">They overlap.</exception>
    [MethodImpl(Inline)]
    public OutputCheck Apart(ReadOnlySpan<double> other)
    {
        if (_output.Overlaps(other))
        {
            Throw("The output overlaps another output. Give each its own memory.", _name);
        }

        return this;
    }

    private static void Throw(string message, string name) => throw new ArgumentException(message, name);
}
