using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;

namespace FormulaGen.Compiler.FrontEnd.Pasting;

/// <summary>A habit of another notation, and how to write it.</summary>
/// <param name="Extent">The characters to replace.</param>
/// <param name="Lead">What the message says before the rewritten text.</param>
/// <param name="Readings">What to put there: one text, two if it can be read in two ways, or none.</param>
internal sealed record Rewrite(Extent Extent, string Lead, params string[] Readings);

/// <summary>A clause that need not parse, as tokens, with the means to find the operands around one.</summary>
internal sealed class PastedText
{
    private static readonly HashSet<string> _joiners =
    [
        "if",
        "then",
        "else",
        "end",
        "endif",
        "return",
        "and",
        "or",
        "not",
        "mod",
        "for",
        "in",
        "from",
        "within",
        "where",
        "solve",
    ];

    private readonly List<Token> _tokens;
    private readonly Dictionary<int, int> _partners = [];
    private readonly List<int> _units = [];
    private readonly HashSet<string> _parameters;
    private readonly HashSet<string> _values;
    private readonly Func<string, bool> _isDeclared;

    /// <param name="text">The text.</param>
    /// <param name="kind">What it is meant to be.</param>
    /// <param name="parameters">The names that have values from the start.</param>
    /// <param name="isDeclared">Whether the user is known to have declared a name elsewhere.</param>
    public PastedText(string text, ClauseKind kind, IEnumerable<string> parameters, Func<string, bool> isDeclared)
    {
        Text = text;
        Kind = kind;
        _isDeclared = isDeclared;
        _parameters = [.. parameters];
        _values = [.. _parameters];
        _tokens = [.. new Lexer(text).Tokens().Where(token => token.Kind != TokenKind.DocComment)];
        var open = new Stack<int>();
        for (var k = 0; k < _tokens.Count; k++)
        {
            if (this[k].Kind is TokenKind.OpenParen or TokenKind.OpenBracket)
            {
                var isUnit =
                    this[k - 1].Kind is TokenKind.Number or TokenKind.Superscript or TokenKind.CloseParen
                    || (open.Count > 0 && this[open.Peek() - 1].Is("convert"));
                _units.AddRange(isUnit && this[k].Kind == TokenKind.OpenBracket ? [k] : []);
                open.Push(k);
            }
            else if (this[k].Kind is TokenKind.CloseParen or TokenKind.CloseBracket && open.Count > 0)
            {
                (_partners[k], _partners[open.Peek()]) = (open.Peek(), k);
                open.Pop();
            }

            var isStep =
                this[k + 1].Kind == TokenKind.Assign && this[k - 1].Kind is TokenKind.End or TokenKind.Semicolon;
            var isBound =
                this[k - 1].Is("solve")
                || this[k - 1].Is("for")
                || (
                    this[k - 1].Kind == TokenKind.Comma
                    && (this[k + 1].Kind == TokenKind.Colon || this[k + 1].Is("from") || this[k + 1].Is("in"))
                );
            if (this[k].Kind == TokenKind.Name && (isStep || isBound))
            {
                _values.Add(this[k].Text);
            }
        }
    }

    public string Text { get; }

    public ClauseKind Kind { get; }

    public int Count => _tokens.Count;

    public Token this[int index] =>
        index >= 0 && index < Count ? _tokens[index] : new(TokenKind.End, new(index < 0 ? 0 : Text.Length, 0));

    public Extent Span(int first, int last) => this[first].Extent.Through(this[last].Extent);

    public string Of(int first, int last) => last < first ? "" : Span(first, last).In(Text);

    public string Of(int index) => Of(index, index);

    /// <summary>The bracket that goes with another, or -1.</summary>
    public int Partner(int index) => _partners.TryGetValue(index, out var other) ? other : -1;

    /// <summary>Whether a token is in the square brackets after a number, or those of a convert.</summary>
    public bool IsInUnit(int index) => _units.Exists(open => open < index && index < Partner(open));

    public bool Touches(int left, int right) => this[left].Extent.End == this[right].Extent.Start;

    public bool IsParameter(string name) => _parameters.Contains(name);

    public bool IsValue(string name) => _values.Contains(name);

    public bool IsUsers(string name) => IsValue(name) || _isDeclared(name);

    /// <summary>Whether a token is a word of some notation's grammar, and not the user's own name.</summary>
    public bool IsWord(int index, string? word = null) =>
        this[index].Kind == TokenKind.Name
        && !IsValue(this[index].Text)
        && this[index].Text.ToLowerInvariant() is var text
        && (word is null ? _joiners.Contains(text) : text == word);

    public bool IsFunction(int index) =>
        this[index].Kind == TokenKind.Name
        && !IsUsers(this[index].Text)
        && (Builtins.Find(this[index].Text) is not null || ForeignFunctions.Has(this[index].Text));

    public bool EndsValue(int index) =>
        this[index].Kind is TokenKind.Number or TokenKind.CloseParen or TokenKind.Superscript
        || (this[index].Kind == TokenKind.Name && !IsWord(index) && !IsFunction(index));

    public bool StartsValue(int index) =>
        this[index].Kind is TokenKind.Number or TokenKind.OpenParen
        || (this[index].Kind == TokenKind.Name && !IsWord(index));

    /// <summary>The last token of the number, name, call or bracket that starts at a token, or -1.</summary>
    public int PrimaryEnd(int first)
    {
        var last = first;
        while (
            this[last].Kind == TokenKind.Name
            && this[last + 1].Kind == TokenKind.Dot
            && this[last + 2].Kind == TokenKind.Name
        )
        {
            last += 2;
        }

        var isCall =
            this[last].Kind == TokenKind.Name
            && this[last + 1].Kind == TokenKind.OpenParen
            && !IsValue(this[last].Text)
            && !Words.IsPi(this[last].Text);
        return !StartsValue(first) ? -1
            : this[first].Kind == TokenKind.OpenParen ? Partner(first)
            : isCall ? Partner(last + 1)
            : last;
    }

    /// <summary>The same with any signs before it and powers after it.</summary>
    public int PowerEnd(int first)
    {
        while (true)
        {
            while (this[first].Kind is TokenKind.Minus or TokenKind.Plus)
            {
                first++;
            }

            var last = PrimaryEnd(first);
            if (last < 0 || this[last + 1].Kind != TokenKind.Caret)
            {
                return last >= 0 && this[last + 1].Kind == TokenKind.Superscript ? last + 1 : last;
            }

            first = last + 2;
        }
    }

    /// <summary>The first token of the number, name, call or bracket that ends at a token, or -1.</summary>
    public int PrimaryStart(int last)
    {
        last -= this[last].Kind == TokenKind.Superscript ? 1 : 0;
        var first =
            this[last].Kind == TokenKind.CloseParen ? Partner(last)
            : this[last].Kind is TokenKind.Name or TokenKind.Number ? last
            : -1;
        first -=
            first > 0
            && first < last
            && this[first - 1].Kind == TokenKind.Name
            && !IsWord(first - 1)
            && !IsValue(this[first - 1].Text)
                ? 1
                : 0;
        while (first > 1 && this[first - 1].Kind == TokenKind.Dot && this[first - 2].Kind == TokenKind.Name)
        {
            first -= 2;
        }

        return first;
    }

    /// <summary>The first token of the product that ends at a token, with its sign, or -1.</summary>
    public int ProductStart(int last)
    {
        while (true)
        {
            var first = PrimaryStart(last);
            while (first > 0 && this[first - 1].Kind is TokenKind.Minus or TokenKind.Plus && !EndsValue(first - 2))
            {
                first--;
            }

            if (first < 0 || this[first - 1].Kind is not (TokenKind.Times or TokenKind.Slash or TokenKind.Caret))
            {
                return first;
            }

            last = first - 2;
        }
    }

    /// <summary>Goes from a token, over whole brackets, to the last before a separator or one that is wanted.</summary>
    public int Reach(int from, int direction, Func<int, bool>? stops = null)
    {
        var (enters, leaves) =
            direction > 0 ? (TokenKind.OpenParen, TokenKind.CloseParen) : (TokenKind.CloseParen, TokenKind.OpenParen);
        for (var k = from; ; k += direction)
        {
            if (
                this[k].Kind is TokenKind.End or TokenKind.Semicolon or TokenKind.Comma
                || this[k].Kind == leaves
                || stops?.Invoke(k) == true
            )
            {
                return k - direction;
            }

            k =
                (this[k].Kind == enters || this[k].Kind is TokenKind.OpenBracket or TokenKind.CloseBracket)
                && direction * (Partner(k) - k) > 0
                && Partner(k) >= 0
                    ? Partner(k)
                    : k;
        }
    }

    /// <summary>The first and last token of each argument in a pair of brackets.</summary>
    public List<(int First, int Last)> Arguments(int open)
    {
        var arguments = new List<(int, int)>();
        for (var first = open + 1; first < Partner(open); first = Reach(first, 1) + 2)
        {
            arguments.Add((first, Reach(first, 1)));
        }

        return arguments;
    }

    /// <summary>The text of some tokens, in brackets unless it is one operand.</summary>
    public string Tight(int first, int last) => PrimaryEnd(first) == last ? Of(first, last) : $"({Of(first, last)})";

    /// <summary>The same without the brackets around all of it.</summary>
    public string Loose(int first, int last) =>
        this[first].Kind == TokenKind.OpenParen && Partner(first) == last ? Of(first + 1, last - 1) : Of(first, last);

    /// <summary>New text for some tokens, in brackets unless they are a whole step or argument.</summary>
    public string Fitted(int first, int last, string text) =>
        this[first - 1].Kind
            is TokenKind.End
                or TokenKind.Semicolon
                or TokenKind.Comma
                or TokenKind.OpenParen
                or TokenKind.Assign
        && this[last + 1].Kind is TokenKind.End or TokenKind.Semicolon or TokenKind.Comma or TokenKind.CloseParen
            ? text
            : $"({text})";
}
