namespace FormulaGen;

/// <summary>
/// Describes one formula and evaluates it without reflection. A type lists its own in <c>AllFormulas</c>.
/// </summary>
public sealed class FormulaInfo
{
    private readonly ValueFunction _value;
    private readonly RangeFunction _isValid;
    private readonly SpanFunction _values;

    /// <summary>Called by generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public FormulaInfo(
        string name,
        string[] parameters,
        string text,
        string[]? conditions,
        string? source,
        string? summary,
        string[]? examples,
        string[]? approximations,
        ValueFunction value,
        RangeFunction isValid,
        SpanFunction values
    )
    {
        Name = name;
        Parameters = Array.AsReadOnly(parameters);
        ParameterUnits = Array.AsReadOnly(new string?[parameters.Length]);
        Text = text;
        Conditions = Array.AsReadOnly(conditions ?? []);
        Source = source;
        Summary = summary;
        Examples = Array.AsReadOnly(examples ?? []);
        Approximations = Array.AsReadOnly(approximations ?? []);
        _value = value;
        _isValid = isValid;
        _values = values;
    }

    /// <summary>Called by generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public FormulaInfo(
        string name,
        string[] parameters,
        string text,
        string latex,
        string[]? conditions,
        string? source,
        string? summary,
        string[]? examples,
        string[]? approximations,
        ValueFunction value,
        RangeFunction isValid,
        SpanFunction values
    )
        : this(name, parameters, text, conditions, source, summary, examples, approximations, value, isValid, values) =>
        Latex = latex;

    /// <summary>Calls the scalar member.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public delegate double ValueFunction(ReadOnlySpan<double> arguments);

    /// <summary>Calls the IsValid member.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public delegate bool RangeFunction(ReadOnlySpan<double> arguments);

    /// <summary>Calls the span member.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public delegate void SpanFunction(IReadOnlyList<double[]> arguments, Span<double> destination);

    /// <summary>The name of the method.</summary>
    public string Name { get; }

    /// <summary>The names of the parameters, in order.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The unit of each parameter as it was declared, or null for one that has none.</summary>
    public IReadOnlyList<string?> ParameterUnits { get; private set; }

    /// <summary>The same for the result, as a list of one.</summary>
    public IReadOnlyList<string?> ResultUnits { get; private set; } = Array.AsReadOnly(new string?[1]);

    /// <summary>The formula as it was written.</summary>
    public string Text { get; }

    /// <summary>The formula as a paper would print it, in LaTeX. It is empty if version 0.1 compiled it.</summary>
    public string Latex { get; } = "";

    /// <summary>The text of each <c>valid</c> clause.</summary>
    public IReadOnlyList<string> Conditions { get; }

    /// <summary>Where the formula was published, if it says.</summary>
    public string? Source { get; }

    /// <summary>The doc comment of a formula in a <c>.formula</c> file, if it has one.</summary>
    public string? Summary { get; }

    /// <summary>The text of each <c>example</c> clause.</summary>
    public IReadOnlyList<string> Examples { get; }

    /// <summary>The text of each <c>approximates</c> clause.</summary>
    public IReadOnlyList<string> Approximations { get; }

    /// <summary>Computes the value, with no range check.</summary>
    /// <param name="arguments">One value for each of <see cref="Parameters"/>.</param>
    /// <exception cref="ArgumentException">The number of arguments is wrong.</exception>
    public double Evaluate(params double[] arguments) => Evaluate(new ReadOnlySpan<double>(arguments));

    /// <inheritdoc cref="Evaluate(double[])"/>
    public double Evaluate(ReadOnlySpan<double> arguments)
    {
        CheckCount(arguments.Length, nameof(arguments));
        return _value(arguments);
    }

    /// <summary>Computes many values through the span member.</summary>
    /// <param name="arguments">For each parameter, an array of the destination's length or of length 1.</param>
    /// <param name="destination">Receives the values.</param>
    /// <exception cref="ArgumentException">The number of arguments, or a length, is wrong.</exception>
    public void Evaluate(IReadOnlyList<double[]> arguments, Span<double> destination)
    {
        CheckCount(arguments?.Count ?? throw new ArgumentNullException(nameof(arguments)), nameof(arguments));
        _values(arguments, destination);
    }

    /// <summary>Tells whether every condition holds. False for NaN.</summary>
    /// <param name="arguments">One value for each of <see cref="Parameters"/>.</param>
    /// <exception cref="ArgumentException">The number of arguments is wrong.</exception>
    public bool IsValid(params double[] arguments) => IsValid(new ReadOnlySpan<double>(arguments));

    /// <inheritdoc cref="IsValid(double[])"/>
    public bool IsValid(ReadOnlySpan<double> arguments)
    {
        CheckCount(arguments.Length, nameof(arguments));
        return _isValid(arguments);
    }

    /// <summary>Called by generated code. It gives a copy that has units.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public FormulaInfo WithUnits(string?[] parameters, string?[] results)
    {
        var copy = (FormulaInfo)MemberwiseClone();
        copy.ParameterUnits = Array.AsReadOnly(parameters);
        copy.ResultUnits = Array.AsReadOnly(results);
        return copy;
    }

    /// <summary>The name and parameters, such as <c>Haaland(re, eD)</c>.</summary>
    public override string ToString() => $"{Name}({string.Join(", ", Parameters)})";

    private void CheckCount(int count, string parameter)
    {
        if (count != Parameters.Count)
        {
            throw new ArgumentException($"{this} takes {Parameters.Count} arguments, not {count}.", parameter);
        }
    }
}
