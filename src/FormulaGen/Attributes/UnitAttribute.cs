namespace FormulaGen;

/// <summary>Says what a plain number measures. The build checks it, and it changes no arithmetic.</summary>
/// <param name="unit">
/// The unit, such as <c>mm</c> or <c>W/(m^2*K)</c>. A returned tuple has one for each part, between commas.
/// </param>
[AttributeUsage(
    AttributeTargets.Parameter
        | AttributeTargets.Field
        | AttributeTargets.Property
        | AttributeTargets.ReturnValue
        | AttributeTargets.Method
)]
public sealed class UnitAttribute(string unit) : Attribute
{
    /// <summary>The unit.</summary>
    public string Unit { get; } = unit;
}
