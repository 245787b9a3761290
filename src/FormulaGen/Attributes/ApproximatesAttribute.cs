namespace FormulaGen;

/// <summary>Claims an accuracy. The build searches the valid range for a point that refutes it.</summary>
/// <param name="text">The claim, such as <c>Colebrook(re, eD) within 1.5% where re &gt;= 5000</c>.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ApproximatesAttribute(string text) : Attribute
{
    /// <summary>The claim.</summary>
    public string Text { get; } = text;
}
