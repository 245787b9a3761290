using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Declarations;

/// <summary>
/// A declaration and where it stands. They are apart so that moving a declaration regenerates nothing.
/// </summary>
/// <param name="Declaration">What was declared.</param>
/// <param name="Path">The file.</param>
/// <param name="Start">The position of the declaration in the file.</param>
/// <param name="Clauses">For each clause: its text in a .formula file, or the attribute's argument in C#.</param>
public sealed record Declared(Declaration Declaration, string Path, int Start, EquatableArray<Extent> Clauses)
{
    /// <summary>In a file: the comment on the line of the last step, which is no part of its clause.</summary>
    public string Trailing { get; init; } = "";

    public bool IsInFormulaFile => Declaration.Kind is DeclarationKind.FileFormula or DeclarationKind.FileConstant;
}
