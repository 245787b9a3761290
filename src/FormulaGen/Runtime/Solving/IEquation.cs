namespace FormulaGen.Runtime;

/// <summary>An equation in one unknown.</summary>
partial interface IEquation
{
    /// <summary>The residual at a point. Its value is NaN outside the equation's domain.</summary>
    Residual At(double x);
}
