using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Files;

/// <summary>A cursor over the tokens of a file, which also knows the doc comment before each.</summary>
internal sealed class FileTokens : TokenReader
{
    public FileTokens(string text, CancellationToken cancellation)
        : base(text, cancellation) { }

    /// <summary>
    /// Whether a declaration starts here. In braces, 'const' is more likely a habit from C# than a missing '}'.
    /// </summary>
    public bool AtDeclaration(bool inBraces) =>
        Peek(1).Kind == TokenKind.Name
        && Peek(2).Kind switch
        {
            TokenKind.OpenParen => Current.Is("formula"),
            TokenKind.Assign => Current.Is("const") && !inBraces,
            TokenKind.Semicolon => Current.Is("class"),
            _ => false,
        };

    public void ExpectSemicolon()
    {
        if (!TryTake(TokenKind.Semicolon))
        {
            throw Current.Kind == TokenKind.Invalid
                ? Unexpected("';'")
                : new FormulaException(ErrorCode.Syntax, $"Write ';' after '{Show(Previous)}'.", Previous.Extent);
        }
    }

    /// <summary>Moves on from a declaration that has an error.</summary>
    public void SkipToDeclaration(Token broken)
    {
        while (
            Current.Kind != TokenKind.End
            && (Current == broken || !AtDeclaration(broken.Is("formula") && Previous.Kind != TokenKind.CloseBrace))
        )
        {
            Take();
        }
    }
}
