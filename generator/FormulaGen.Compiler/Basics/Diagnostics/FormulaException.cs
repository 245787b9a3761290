using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Basics.Diagnostics;

/// <summary>Abandons one declaration at its first error, so that one mistake costs one message.</summary>
public sealed class FormulaException(ErrorCode code, string message, Extent? extent = null) : Exception(message)
{
    public ErrorCode Code { get; } = code;

    /// <summary>Where the error lies in the text being read, or null if it concerns the whole.</summary>
    public Extent? Extent { get; } = extent;

    /// <summary>Where it lies instead, if that is in a method that is called.</summary>
    public Spot? Elsewhere { get; init; }

    public Problem ToProblem(Spot whole) =>
        new(Code, Message, Elsewhere ?? (Extent is { } extent ? Spot.InDeclaration(extent) : whole));
}
