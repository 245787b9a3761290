using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Roslyn.Bodies.Values;

/// <summary>A method that is being read: the formula's own, or one that it calls.</summary>
/// <param name="Method">The method, as it is declared.</param>
/// <param name="Model">The semantic model of its body.</param>
/// <param name="This">Its object, unless it is static.</param>
/// <param name="Exit">Where a return lands.</param>
/// <param name="Caller">The frame that has called it.</param>
/// <param name="Site">The call in the formula's own body that has led here.</param>
internal sealed record Frame(
    IMethodSymbol Method,
    SemanticModel Model,
    Place? This,
    JumpTarget Exit,
    Frame? Caller,
    Extent Site
)
{
    public int Depth { get; } = (Caller?.Depth ?? 0) + 1;

    /// <summary>What each type parameter of a generic method or type stands for in this call.</summary>
    public IReadOnlyList<(ITypeSymbol Parameter, ITypeSymbol Argument)> Types { get; init; } = [];

    /// <summary>How deeply expressions were nested at the call.</summary>
    public int Nesting { get; init; }

    public JumpTarget? Break { get; init; }

    public JumpTarget? Continue { get; init; }
}

/// <summary>Where a jump lands: after a method, a loop, one pass of a loop, or a switch.</summary>
/// <param name="conditions">How many conditions lie outside it.</param>
/// <param name="order">Greater for an inner target, and 0 for an exception, which never lands.</param>
/// <param name="keys">The variables that are in scope there.</param>
internal sealed class JumpTarget(int conditions, int order, HashSet<object> keys)
{
    public int Conditions { get; } = conditions;

    public int Order { get; } = order;

    public HashSet<object> Keys { get; } = keys;

    public bool IsException => Order == 0;
}

/// <summary>What a delegate runs.</summary>
/// <param name="Syntax">A lambda, or the name of a method.</param>
/// <param name="Frame">Where that stands.</param>
/// <param name="Receiver">The object of an instance method.</param>
internal sealed record Closure(ExpressionSyntax Syntax, Frame Frame, Place? Receiver = null);
