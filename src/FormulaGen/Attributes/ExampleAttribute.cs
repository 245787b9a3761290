namespace FormulaGen;

/// <summary>Gives a worked example, which the build checks to one unit in its last printed digit.</summary>
/// <param name="text">The example, such as <c>Colebrook(2e6, 1e-5) = 0.0107206</c>.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ExampleAttribute(string text) : Attribute
{
    /// <summary>The example.</summary>
    public string Text { get; } = text;
}
