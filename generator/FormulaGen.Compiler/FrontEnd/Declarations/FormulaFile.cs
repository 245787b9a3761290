using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Declarations;

/// <summary>What a .formula file declares.</summary>
/// <param name="Path">The file.</param>
/// <param name="Classes">Its classes.</param>
/// <param name="Declarations">Its formulas and constants.</param>
/// <param name="Problems">Errors that belong to no declaration. Their extents count from the start of the file.</param>
public sealed record FormulaFile(
    string Path,
    EquatableArray<FileClass> Classes,
    EquatableArray<Declared> Declarations,
    EquatableArray<Problem> Problems
)
{
    public const string Extension = ".formula";

    /// <summary>
    /// Text that was probably saved in another encoding than the one it was read in, and what to tell the user.
    /// </summary>
    public (Extent Extent, string Message)? Garbled { get; init; }
}

public sealed record FileClass(ContainingType Type, string? Summary, Extent NameExtent);
