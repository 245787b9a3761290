using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

public enum TokenKind
{
    End,
    Invalid,
    Number,
    Name,
    Superscript,
    Quoted,
    DocComment,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Percent,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    EqualTo,
    NotEqualTo,
    AndAlso,
    OrElse,
    Bang,
    Question,
    Colon,
    Assign,
    Comma,
    Dot,
    DotDot,
    Semicolon,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
}

/// <param name="Kind">What it is.</param>
/// <param name="Extent">Where it is.</param>
/// <param name="Text">
/// A name, digits in ASCII, a string's content, or for an invalid token what is wrong with it.
/// </param>
public readonly record struct Token(TokenKind Kind, Extent Extent, string Text = "")
{
    public bool Is(string word) => Kind == TokenKind.Name && Text == word;
}
