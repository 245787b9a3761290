namespace FormulaGen;

/// <summary>The members that a formula gets beside its value.</summary>
[Flags]
public enum FormulaMembers
{
    /// <summary>The value alone. Other formulas can still call it.</summary>
    None = 0,

    /// <summary>The value with its partial derivatives.</summary>
    Gradient = 1,

    /// <summary>A form of each member for many elements.</summary>
    Spans = 2,

    /// <summary>The members that test the valid range.</summary>
    Checks = 4,

    /// <summary>The value with its first and second derivatives.</summary>
    Hessian = 8,

    /// <summary>What a formula gets unless it says otherwise.</summary>
    Default = Gradient | Spans | Checks,
}
