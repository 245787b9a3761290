namespace FormulaGen;

/// <summary>
/// States the range in which a method may be called. Its callers are checked while building, and inside it the
/// condition counts as known. It works on formulas and on ordinary methods.
/// </summary>
/// <param name="condition">The range, such as <c>4000 &lt;= re &lt;= 1e5</c>.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ValidAttribute(string condition) : Attribute
{
    /// <summary>The range.</summary>
    public string Condition { get; } = condition;
}
