using FormulaGen.Compiler.Basics.Text;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Roslyn.Symbols;

internal static class Extents
{
    /// <summary>
    /// A span counted from the start of its declaration, so that it survives edits elsewhere in the file.
    /// </summary>
    public static Extent ExtentOf(this SyntaxNode declaration, TextSpan span) =>
        new(span.Start - declaration.SpanStart, span.Length);
}
