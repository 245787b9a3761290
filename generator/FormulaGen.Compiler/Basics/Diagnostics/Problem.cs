using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Basics.Diagnostics;

/// <summary>A place in a declaration. It holds no file position, so it survives edits elsewhere in the file.</summary>
/// <param name="Clause">
/// The index of the clause whose text the extent lies in, or -1 to count from the start of the declaration.
/// </param>
/// <param name="Extent">The characters.</param>
/// <param name="Path">
/// For a place in a method that the declaration calls: its file, in which the extent then lies.
/// </param>
public readonly record struct Spot(int Clause, Extent Extent, string? Path = null)
{
    /// <summary>
    /// The identity of the declaration that it lies in, if that may be another than the one at fault.
    /// </summary>
    public string? Owner { get; init; }

    public static Spot InDeclaration(Extent extent) => new(-1, extent);
}

/// <summary>An error that keeps a declaration from compiling.</summary>
public sealed record Problem(ErrorCode Code, string Message, Spot Spot)
{
    /// <summary>Text to put in a place, where that is certainly what was meant.</summary>
    public (Spot Spot, string Text)? Fix { get; init; }
}
