using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

/// <summary>A cursor over the tokens of a text, and the wording of the errors that any parser can meet.</summary>
internal class TokenReader
{
    private readonly List<Token> _tokens = [];
    private readonly Dictionary<int, List<string>> _docComments = [];
    private readonly string _text;
    private int _index;

    public TokenReader(string text, CancellationToken cancellation = default)
    {
        _text = text;
        foreach (var token in new Lexer(text).Tokens())
        {
            cancellation.ThrowIfCancellationRequested();
            if (token.Kind != TokenKind.DocComment)
            {
                _tokens.Add(token);
            }
            else if (_docComments.TryGetValue(_tokens.Count, out var lines))
            {
                lines.Add(token.Text);
            }
            else
            {
                _docComments[_tokens.Count] = [token.Text];
            }
        }

        _tokens.Add(
            new Token(TokenKind.End, new Extent(_tokens.Count > 0 ? _tokens[_tokens.Count - 1].Extent.End : 0, 0))
        );
    }

    public Token Current => Peek(0);

    public Token Previous => Peek(-1);

    /// <summary>The doc comment before the current token.</summary>
    public string? Summary => _docComments.TryGetValue(_index, out var lines) ? string.Join("\n", lines) : null;

    public bool IsAtDecimalComma =>
        Current.Kind == TokenKind.Comma && DecimalComma(Previous.Extent, Peek(1).Extent, _text) is not null;

    /// <summary>What follows the previous token on its line, up to the next.</summary>
    public string RestOfLine =>
        new([
            .. Enumerable
                .Range(
                    Previous.Extent.End,
                    Math.Max(
                        0,
                        (Current.Kind == TokenKind.End ? _text.Length : Current.Extent.Start) - Previous.Extent.End
                    )
                )
                .Select(k => _text[k])
                .TakeWhile(c => !Lexer.IsLineBreak(c)),
        ]);

    public string TextOf(Extent extent) => extent.In(_text);

    public Token Peek(int ahead) => _tokens[Math.Max(0, Math.Min(_index + ahead, _tokens.Count - 1))];

    public Token Take()
    {
        var token = Current;
        _index += token.Kind == TokenKind.End ? 0 : 1;
        return token;
    }

    public bool TryTake(TokenKind kind) => Current.Kind == kind && Take().Kind == kind;

    public bool TryTake(string word) => Current.Is(word) && Take().Is(word);

    public Token Expect(TokenKind kind, string expected, bool afterValue = false) =>
        Current.Kind == kind ? Take() : throw (afterValue ? UnexpectedAfterValue(expected) : Unexpected(expected));

    /// <summary>Like <see cref="Expect"/>, where an operator could also have come next.</summary>
    public Token ExpectAfterValue(TokenKind kind, string expected) => Expect(kind, expected, afterValue: true);

    public double TakeNumber(string expected) =>
        Value(Current.Kind == TokenKind.Superscript ? Take() : Expect(TokenKind.Number, expected));

    /// <summary>The unit in square brackets that stands here, or null if none does.</summary>
    public Unit? TryTakeUnit()
    {
        if (Current.Kind != TokenKind.OpenBracket)
        {
            return null;
        }

        var open = Take();
        while (
            Current.Kind
                is not (
                    TokenKind.CloseBracket
                    or TokenKind.End
                    or TokenKind.Semicolon
                    or TokenKind.OpenBrace
                    or TokenKind.CloseBrace
                    or TokenKind.OpenBracket
                )
        )
        {
            // A paper's 2[x + 1] is a product.
            if (Take().Kind == TokenKind.Plus)
            {
                throw new FormulaException(
                    ErrorCode.Syntax,
                    "Square brackets here hold a unit. Group with round brackets, and write * before them.",
                    open.Extent
                );
            }
        }

        var close =
            Current.Kind == TokenKind.CloseBracket
                ? Take()
                : throw new FormulaException(
                    ErrorCode.Syntax,
                    "This '[' is never closed. Add ']' after the unit.",
                    open.Extent
                );
        var inside = new Extent(open.Extent.End, close.Extent.Start - open.Extent.End);
        return inside.Length > 0
            ? UnitParser.Parse(TextOf(inside), inside.Start)
            : throw new FormulaException(
                ErrorCode.BadUnit,
                "Write [1] for a pure number.",
                open.Extent.Through(close.Extent)
            );
    }

    public FormulaException Unexpected(string expected) =>
        Current.Kind switch
        {
            TokenKind.Invalid => new(ErrorCode.Syntax, Current.Text, Current.Extent),
            TokenKind.End when _index == 0 => new(ErrorCode.Syntax, $"The text is empty. Write {expected}."),
            TokenKind.End => new(ErrorCode.Syntax, $"Write {expected} after '{Show(Previous)}'.", Previous.Extent),
            TokenKind.OpenBracket or TokenKind.OpenBrace => new(
                ErrorCode.Syntax,
                $"Expected {expected}, but found '{Show(Current)}'. Group with round brackets.",
                Current.Extent
            ),
            _ => new(ErrorCode.Syntax, $"Expected {expected}, but found '{Show(Current)}'.", Current.Extent),
        };

    private FormulaException UnexpectedAfterValue(string expected)
    {
        if (Current.Kind == TokenKind.Comma && DecimalComma(Previous.Extent, Peek(1).Extent, _text) is { } comma)
        {
            return comma;
        }

        var before = Show(Previous);
        var after = Show(Current);
        var orEnd = TextOf(Previous.Extent.Through(Current.Extent)).Any(Lexer.IsLineBreak)
            ? ". If the line before is complete, end it with ';'."
            : "";
        return Current.Kind switch
        {
            TokenKind.Name when after is "and" or "or" => new(
                ErrorCode.Syntax,
                $"Write {(after == "and" ? "&&" : "||")} for '{after}'.",
                Current.Extent
            ),
            TokenKind.Name
                when Peek(1).Kind == TokenKind.Assign
                    && Current.Extent.Start > Previous.Extent.End
                    && expected.Contains("';'") => new(
                ErrorCode.Syntax,
                $"A step ends with ';'. Insert one before '{after}'.",
                Current.Extent
            ),
            TokenKind.Name or TokenKind.Number or TokenKind.OpenParen => new(
                ErrorCode.MissingOperator,
                $"There is no operator between '{before}' and '{after}'. To multiply, insert *: "
                    + $"{before}*{after}{orEnd}",
                Current.Extent
            ),
            TokenKind.Assign => new(
                ErrorCode.Syntax,
                "To compare, write ==. A single = only names a step, as in 'x = 1;'.",
                Current.Extent
            ),
            _ => Unexpected(expected),
        };
    }

    /// <summary>The error for two numbers with only a comma between them, or null if these are not such.</summary>
    public static FormulaException? DecimalComma(Extent whole, Extent fraction, string text)
    {
        if (fraction.Start != whole.End + 1 || whole.Length == 0 || fraction.Length == 0 || fraction.End > text.Length)
        {
            return null;
        }

        var start = whole.End;
        while (start > whole.Start && char.IsDigit(text[start - 1]))
        {
            start--;
        }

        var second = new Lexer(fraction.In(text)).Next();
        var first = text.Substring(start, whole.End - start);
        var partOfName = start > 0 && (char.IsLetter(text[start - 1]) || text[start - 1] is '_' or '.');
        return first.Length == 0 || partOfName || second.Kind != TokenKind.Number
            ? null
            : new(
                ErrorCode.DecimalComma,
                "Numbers take a decimal point and no thousands separator. Write "
                    + $"{first}.{second.Text}"
                    + $"{(first != "0" && second.Text.Length == 3 ? $" or {first}{second.Text}" : "")}.",
                new Extent(start, first.Length + 1 + second.Extent.Length)
            );
    }

    private static double Value(Token token) =>
        !Numbers.TryParse(token.Text, out var value)
        || (value == 0 && token.Text.Split('e', 'E')[0].Any(c => c is > '0' and <= '9'))
            ? throw new FormulaException(
                ErrorCode.Syntax,
                $"{Prose.Brief(token.Text)} is not a number that a double can hold. "
                    + "Write one between 5e-324 and 1.8e308.",
                token.Extent
            )
            : value;

    protected string Show(Token token) => Prose.Brief(token.Extent.In(_text));
}
