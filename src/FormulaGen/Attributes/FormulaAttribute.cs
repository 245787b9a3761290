namespace FormulaGen;

/// <summary>
/// Makes a method a formula. It gains a gradient, span members that use SIMD, and range checks.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class FormulaAttribute : Attribute
{
    /// <summary>Marks a method whose C# body is the formula.</summary>
    public FormulaAttribute() { }

    /// <summary>Gives the formula of a partial method.</summary>
    /// <param name="text">The formula, such as <c>0.316 / re^0.25</c>.</param>
    public FormulaAttribute(string text) => Text = text;

    /// <summary>The formula, or null where the method's body is the formula.</summary>
    public string? Text { get; }

    /// <summary>Where the formula was published.</summary>
    public string? Source { get; set; }

    /// <summary>The members to generate. Fewer make a quicker build and a smaller assembly.</summary>
    public FormulaMembers Members { get; set; } = FormulaMembers.Default;

    /// <summary>Whether the formula works on bare numbers. Only the units of its callers are then checked.</summary>
    public bool Empirical { get; set; }
}
