using System.Globalization;
using System.Text;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

/// <summary>
/// Splits text into tokens. It accepts the typography of a printed paper, and never fails: it marks bad input.
/// </summary>
public sealed class Lexer(string text)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉";

    private int _position;

    public static bool IsLineBreak(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    /// <summary>The tokens that are left, without the end.</summary>
    public IEnumerable<Token> Tokens()
    {
        for (var token = Next(); token.Kind != TokenKind.End; token = Next())
        {
            yield return token;
        }
    }

    public Token Next()
    {
        SkipBlanksAndComments();
        var start = _position;
        if (start == text.Length)
        {
            return Finish(TokenKind.End, start);
        }

        return text[start] switch
        {
            var c when IsDigit(c) || (c == '.' && IsDigit(Peek(1))) => ReadNumber(),
            var c when StartsName(c) || StyledLetter() is not null || (c == '@' && StartsName(Peek(1))) => ReadName(),
            var c when Superscripts.IndexOf(c) >= 0 => ReadSuperscript(),
            '"' or '“' => ReadString(),
            _ => AtDocComment() ? ReadDocComment() : ReadPunctuation(),
        };
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private static bool StartsName(char c) => (char.IsLetter(c) && c != 'ⁿ') || c == '_';

    private static bool ContinuesName(char c) =>
        StartsName(c)
        || IsDigit(c)
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private char Peek(int ahead = 0) => _position + ahead < text.Length ? text[_position + ahead] : '\0';

    // The plain letter behind a typesetter's: the increment sign, or one of the mathematical alphabets.
    private char? StyledLetter() =>
        Peek() == '\u2206' ? 'Δ'
        : Peek() == '\ud835' && char.IsLowSurrogate(Peek(1)) && char.IsLetter(text, _position)
            ? MathAlphabets.Plain(char.ConvertToUtf32(text, _position))
        : null;

    private Token Finish(TokenKind kind, int start, string value = "") =>
        new(kind, new Extent(start, _position - start), value);

    private bool AtDocComment() => Peek() == '/' && Peek(1) == '/' && Peek(2) == '/' && Peek(3) != '/';

    private void SkipWhile(Func<char, bool> wanted)
    {
        while (_position < text.Length && wanted(text[_position]))
        {
            _position++;
        }
    }

    private void SkipBlanksAndComments()
    {
        while (true)
        {
            // Format characters are the invisible ones that come along with pasted text, and the byte-order mark.
            SkipWhile(c =>
                char.IsWhiteSpace(c)
                || c == '\u001a'
                || (c != '\u00ad' && char.GetUnicodeCategory(c) == UnicodeCategory.Format)
            );
            if (Peek() != '/' || Peek(1) != '/' || AtDocComment())
            {
                return;
            }

            SkipWhile(c => !IsLineBreak(c));
        }
    }

    private Token ReadDocComment()
    {
        var start = _position;
        SkipWhile(c => !IsLineBreak(c));
        return Finish(TokenKind.DocComment, start, text.Substring(start + 3, _position - start - 3).Trim());
    }

    private Token ReadNumber()
    {
        var start = _position;
        SkipWhile(IsDigit);
        if (Peek() == '.' && Peek(1) != '.' && !StartsName(Peek(1)))
        {
            _position++;
            SkipWhile(IsDigit);
        }

        var sign = Peek(1) is '+' or '-' or '−' or '–' ? 1 : 0;
        if (Peek() is 'e' or 'E' && IsDigit(Peek(1 + sign)))
        {
            _position += 1 + sign;
            SkipWhile(IsDigit);
        }

        return Finish(
            TokenKind.Number,
            start,
            text.Substring(start, _position - start).Replace('−', '-').Replace('–', '-')
        );
    }

    private Token ReadName()
    {
        var start = _position;
        _position += Peek() == '@' ? 1 : 0;
        var name = new StringBuilder();
        for (
            ;
            ContinuesName(Peek()) || Subscripts.IndexOf(Peek()) >= 0 || StyledLetter() is not null;
            _position += char.IsHighSurrogate(Peek()) ? 2 : 1
        )
        {
            name.Append(StyledLetter() ?? (ContinuesName(Peek()) ? Peek() : (char)('0' + Subscripts.IndexOf(Peek()))));
        }

        return Finish(TokenKind.Name, start, name.ToString());
    }

    private Token ReadSuperscript()
    {
        var start = _position;
        SkipWhile(c => Superscripts.IndexOf(c) >= 0);
        var digits = string.Concat(
            text.Substring(start, _position - start).Select(c => "0123456789+-"[Superscripts.IndexOf(c)])
        );

        // A raised dot between superscripts may be a decimal point or a product.
        if (Peek() is '.' or '·' or '˙' or '⋅' && Superscripts.IndexOf(Peek(1)) >= 0)
        {
            _position++;
            SkipWhile(c => Superscripts.IndexOf(c) >= 0);
            return Finish(
                TokenKind.Invalid,
                start,
                "A superscript must be a whole number. Write the exponent with ^, as in x^0.25."
            );
        }

        return Finish(TokenKind.Superscript, start, digits);
    }

    private Token ReadString()
    {
        var start = _position;
        var close = text[_position++] == '"' ? '"' : '”';
        var content = new StringBuilder();
        for (; _position < text.Length && Peek() != close && !IsLineBreak(Peek()); _position++)
        {
            _position += Peek() == '\\' && Peek(1) is '"' or '\\' ? 1 : 0;
            content.Append(Peek());
        }

        if (Peek() != close)
        {
            _position = start + 1;
            return Finish(TokenKind.Invalid, start, "This string does not end on its line. Close it with \".");
        }

        _position++;
        return Finish(TokenKind.Quoted, start, content.ToString());
    }

    private Token ReadPunctuation()
    {
        var start = _position;
        var (kind, length) = Punctuation.Match(Peek(), Peek(1));
        _position += length;
        return Finish(kind, start, kind == TokenKind.Invalid ? Punctuation.Explain(text.Substring(start, length)) : "");
    }
}
