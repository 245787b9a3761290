namespace FormulaGen.Runtime;

/// <summary>
/// Written by the generator: the range of an ordinary method with <see cref="ValidAttribute"/>, with every name
/// resolved. It sits on the assembly, because a generator cannot add an attribute to an existing method.
/// </summary>
/// <param name="method">The method's documentation id.</param>
/// <param name="definition">The serialised definition, which starts with its format version.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class CompiledRangeAttribute(string method, string definition) : Attribute
{
    /// <summary>The method's documentation id.</summary>
    public string Method { get; } = method;

    /// <summary>The serialised definition.</summary>
    public string Definition { get; } = definition;
}
