namespace FormulaGen.Runtime;

/// <summary>
/// Written by the generator: a formula's expression graph and range, with every name resolved. It lets another
/// assembly differentiate, vectorise and range-check a call without seeing private constants or C# bodies.
/// </summary>
/// <param name="definition">The serialised definition, which starts with its format version.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(
    AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface,
    AllowMultiple = true,
    Inherited = false
)]
public sealed class CompiledFormulaAttribute(string definition) : Attribute
{
    /// <summary>The serialised definition.</summary>
    public string Definition { get; } = definition;
}
