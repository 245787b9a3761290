using System.Globalization;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

/// <summary>The operators, in ASCII and as a typesetter prints them.</summary>
internal static class Punctuation
{
    public static (TokenKind Kind, int Length) Match(char first, char second) =>
        (first, second) switch
        {
            ('*', '*') => (TokenKind.Caret, 2),
            ('<', '=') => (TokenKind.LessOrEqual, 2),
            ('>', '=') => (TokenKind.GreaterOrEqual, 2),
            ('.', '.') => (TokenKind.DotDot, 2),
            ('=', '=') => (TokenKind.EqualTo, 2),
            ('!', '=') => (TokenKind.NotEqualTo, 2),
            ('&', '&') => (TokenKind.AndAlso, 2),
            ('|', '|') => (TokenKind.OrElse, 2),
            ('/', '*') or ('=', '<' or '>') or ('<', '>') => (TokenKind.Invalid, 2),
            _ when char.IsSurrogatePair(first, second) => (TokenKind.Invalid, 2),
            _ => (Single(first), 1),
        };

    public static string Explain(string invalid) =>
        invalid switch
        {
            "&" or "∧" => $"'{invalid}' is not an operator. Write && for 'and'.",
            "|" or "∨" => $"'{invalid}' is not an operator. Write || for 'or', or abs(x) for an absolute value.",
            "=<" or "=>" or "<>" => $"'{invalid}' is not an operator. Write <=, >= or !=.",
            "/*" => "A comment starts with // and runs to the end of its line.",
            "′" or "″" or "'" or "’" =>
                "A name cannot have a prime. Write f_prime for a value, or diff(f, x) for a derivative.",
            "√" => "Write a square root as sqrt(x), so that its extent is clear.",
            "\ufffd" => "This character could not be decoded. Save the file as UTF-8.",
            _ => $"The character {Describe(invalid)} has no meaning in a formula. "
                + "Remove it, or write an operator in its place.",
        };

    private static string Describe(string character) =>
        character.Length == 2
        || char.IsSymbol(character[0])
        || char.IsPunctuation(character[0])
        || char.IsNumber(character[0])
            ? $"'{character}'"
            : "U+" + ((int)character[0]).ToString("X4", CultureInfo.InvariantCulture);

    private static TokenKind Single(char c) =>
        c switch
        {
            '+' => TokenKind.Plus,
            '-' or '−' or '—' or '–' or '‐' or '‑' => TokenKind.Minus,
            '*' or '·' or '×' or '⋅' or '∙' or '∗' => TokenKind.Times,
            '/' or '÷' or '∕' or '⁄' => TokenKind.Slash,
            '^' => TokenKind.Caret,
            '%' => TokenKind.Percent,
            '<' => TokenKind.Less,
            '>' => TokenKind.Greater,
            '≤' or '⩽' or '≦' => TokenKind.LessOrEqual,
            '≥' or '⩾' or '≧' => TokenKind.GreaterOrEqual,
            '≠' => TokenKind.NotEqualTo,
            '!' => TokenKind.Bang,
            '?' => TokenKind.Question,
            ':' => TokenKind.Colon,
            '=' => TokenKind.Assign,
            ',' => TokenKind.Comma,
            '.' => TokenKind.Dot,
            ';' => TokenKind.Semicolon,
            '(' => TokenKind.OpenParen,
            ')' => TokenKind.CloseParen,
            '[' => TokenKind.OpenBracket,
            ']' => TokenKind.CloseBracket,
            '{' => TokenKind.OpenBrace,
            '}' => TokenKind.CloseBrace,
            _ => TokenKind.Invalid,
        };
}
