namespace FormulaGen.Compiler.Declarations;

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
}

public sealed record FileClass(ContainingType Type, string? Summary, Extent NameExtent);
