using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

/// <summary>Parses the text of one clause, which reads the same in an attribute and in a file.</summary>
public sealed class ClauseParser
{
    private readonly TokenReader _tokens;
    private readonly ExpressionParser _expressions;

    private ClauseParser(string text)
    {
        _tokens = new TokenReader(text);
        _expressions = new ExpressionParser(_tokens);
    }

    /// <exception cref="FormulaException">The text has an error.</exception>
    public static ClauseSyntax Parse(ClauseKind kind, string text)
    {
        if (text.Length > Limits.TextWithTables && text.Contains('['))
        {
            throw Limits.Exceeded(
                "The number of characters in a formula with its tables",
                Limits.TextWithTables,
                "Thin the tables out, or split them."
            );
        }

        if (text.Length > Limits.TextLength && LengthOutsideTables(text) > Limits.TextLength)
        {
            throw Limits.Exceeded(
                "The number of characters in a formula",
                Limits.TextLength,
                "Split it into formulas that call each other."
            );
        }

        return StackGuard.Run(() => new ClauseParser(text).Parse(kind));
    }

    private static int LengthOutsideTables(string text)
    {
        var depth = 0;
        return text.Count(c =>
            (
                depth +=
                    c == '[' ? 1
                    : c == ']' ? -1
                    : 0
            ) <= 0
        );
    }

    private ClauseSyntax Parse(ClauseKind kind)
    {
        ClauseSyntax clause = kind switch
        {
            ClauseKind.Body => ParseBody(),
            ClauseKind.Valid => new ValidSyntax(_expressions.Parse()),
            ClauseKind.Example => ParseExample(),
            _ => ParseApproximates(),
        };
        if (_tokens.Current.Kind == TokenKind.CloseParen)
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                "This ')' closes nothing. Remove it, or add its '('.",
                _tokens.Current.Extent
            );
        }

        _tokens.TryTake(TokenKind.Semicolon);
        _tokens.ExpectAfterValue(
            TokenKind.End,
            kind == ClauseKind.Body ? "an operator or ';'" : "an operator or the end of the clause"
        );
        return clause;
    }

    private BodySyntax ParseBody()
    {
        var steps = new List<StepSyntax>();
        do
        {
            if (steps.LastOrDefault() is ValueStep { Name: null } unnamed)
            {
                throw new FormulaException(
                    ErrorCode.Syntax,
                    "Only the last step may be a bare expression. Name this one, as in 'x = ...;'.",
                    unnamed.Value.Extent
                );
            }

            steps.Add(ParseStep());
        } while (_tokens.TryTake(TokenKind.Semicolon) && _tokens.Current.Kind != TokenKind.End);

        return steps[steps.Count - 1] is ValidStep last
            ? throw new FormulaException(
                ErrorCode.Syntax,
                "The last step is the result, so it cannot be a valid clause. Add the result after it.",
                last.Condition.Extent
            )
            : new BodySyntax([.. steps]);
    }

    private StepSyntax ParseStep()
    {
        if (_tokens.Current.Is("solve") && _tokens.Peek(1).Kind == TokenKind.Name)
        {
            return ParseSolve();
        }

        if (IsAtValid())
        {
            _tokens.Take();
            return new ValidStep(_expressions.Parse());
        }

        if (
            _tokens.Current is { Kind: TokenKind.Name, Text: "const" or "var" or "let" or "double" } keyword
            && _tokens.Peek(2).Kind == TokenKind.Assign
        )
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                $"A step needs no keyword. Remove '{keyword.Text}'.",
                keyword.Extent
            );
        }

        if (IsAtSplit())
        {
            var names = new List<NameExpr>();
            while (_tokens.Take().Kind != TokenKind.CloseParen)
            {
                names.Add(TakeName());
            }

            _tokens.Take();
            return new SplitStep([.. names], _expressions.Parse());
        }

        NameExpr? name = null;
        if (_tokens.Current.Kind == TokenKind.Name && _tokens.Peek(1).Kind == TokenKind.Assign)
        {
            name = TakeName();
            _tokens.Take();
        }

        return new ValueStep(name, _expressions.Parse());
    }

    // The word is not reserved. As the last step, valid(x) and valid - 1 use a formula or a value of that name.
    private bool IsAtValid()
    {
        if (!_tokens.Current.Is("valid") || _tokens.Peek(1).Kind == TokenKind.Assign)
        {
            return false;
        }

        var end = 1;
        while (_tokens.Peek(end).Kind is not (TokenKind.Semicolon or TokenKind.End))
        {
            end++;
        }

        return _tokens.Peek(1).Kind is TokenKind.Name or TokenKind.Number
            || _tokens.Peek(end + 1).Kind != TokenKind.End;
    }

    // (a, b) =
    private bool IsAtSplit()
    {
        var ahead = 1;
        while (_tokens.Peek(ahead).Kind == TokenKind.Name && _tokens.Peek(ahead + 1).Kind == TokenKind.Comma)
        {
            ahead += 2;
        }

        return _tokens.Current.Kind == TokenKind.OpenParen
            && ahead > 1
            && (_tokens.Peek(ahead).Kind, _tokens.Peek(ahead + 1).Kind, _tokens.Peek(ahead + 2).Kind)
                is (TokenKind.Name, TokenKind.CloseParen, TokenKind.Assign);
    }

    private SolveStep ParseSolve()
    {
        var keyword = _tokens.Take();
        var unknowns = new List<UnknownSyntax>();
        var equations = new List<EquationSyntax>();
        do
        {
            if (unknowns.Count == Limits.Unknowns)
            {
                throw Limits.Exceeded(
                    "The number of unknowns in a solve",
                    Limits.Unknowns,
                    "Eliminate some, or solve in C# with the generated Jacobian.",
                    _tokens.Current.Extent
                );
            }

            unknowns.Add(ParseUnknown());
        } while (_tokens.Peek(1).Kind == TokenKind.Name && _tokens.TryTake(TokenKind.Comma));

        _tokens.Expect(
            TokenKind.Colon,
            "':' and the equation",
            afterValue: unknowns[unknowns.Count - 1].Start is not null
        );
        do
        {
            var left = _expressions.Parse();
            _tokens.ExpectAfterValue(TokenKind.Assign, "'=' and the right side of the equation");
            equations.Add(new EquationSyntax(left, _expressions.Parse()));
        } while ((equations.Count < unknowns.Count || !_tokens.IsAtDecimalComma) && _tokens.TryTake(TokenKind.Comma));

        var extent = keyword.Extent.Through(unknowns[0].Name.Extent);
        if (equations.Count < unknowns.Count && _tokens.Current.Kind is not (TokenKind.Semicolon or TokenKind.End))
        {
            _tokens.ExpectAfterValue(TokenKind.Comma, "',' and the next equation");
        }

        return equations.Count == unknowns.Count
            ? new SolveStep(extent, [.. unknowns], [.. equations])
            : throw new FormulaException(
                ErrorCode.Syntax,
                $"This has {Prose.Count(unknowns.Count, "unknown")} and "
                    + $"{Prose.Count(equations.Count, "equation")}. Write one equation for each unknown, with "
                    + "commas between them.",
                equations.Count > unknowns.Count
                    ? equations[unknowns.Count].Left.Extent.Through(equations[unknowns.Count].Right.Extent)
                    : unknowns[equations.Count].Name.Extent
            );
    }

    private UnknownSyntax ParseUnknown()
    {
        var unknown = TakeName();
        Expr? low = null,
            high = null;
        if (_tokens.TryTake("in"))
        {
            _tokens.Expect(TokenKind.OpenBracket, "'[', as in 'solve x in [0, 1]: ...'");
            low = _expressions.Parse();
            _tokens.ExpectAfterValue(TokenKind.Comma, "',' and the upper bound");
            high = _expressions.Parse();
            _tokens.ExpectAfterValue(TokenKind.CloseBracket, "']'");
        }

        var start = _tokens.TryTake("from") ? _expressions.Parse() : null;
        if (_tokens.Current.Is("in"))
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                "'in' comes before 'from', as in 'solve x in [0, 1] from 0.5: ...'.",
                _tokens.Current.Extent
            );
        }

        return new UnknownSyntax(unknown, low, high, start);
    }

    private ExampleSyntax ParseExample()
    {
        var value = _expressions.Parse();
        _tokens.ExpectAfterValue(TokenKind.Assign, "'=' and the printed result, as in 'F(1, 2) = 0.0316'");
        var first = _tokens.Current;
        var sign = _tokens.TryTake(TokenKind.Minus) ? -1 : 1;
        _tokens.TryTake(TokenKind.Plus);
        var (expected, unit) = ParsePrintedNumber("the result as a plain number");
        return new ExampleSyntax(value, sign * expected, unit, first.Extent.Through(_tokens.Previous.Extent))
        {
            MeasuredIn = _tokens.TryTakeUnit(),
        };
    }

    private ApproximatesSyntax ParseApproximates()
    {
        var reference = _expressions.Parse();
        if (!_tokens.TryTake("within"))
        {
            throw _tokens.Unexpected("'within' and a percentage, as in 'within 1.5%'");
        }

        var (percent, _) = ParsePrintedNumber("a percentage, as in 'within 1.5%'");
        _tokens.Expect(
            TokenKind.Percent,
            "'%', since the tolerance is a percentage",
            afterValue: _tokens.Current.Kind == TokenKind.Comma
        );
        return new ApproximatesSyntax(reference, percent / 100, _tokens.TryTake("where") ? _expressions.Parse() : null);
    }

    // A number as a table prints it: 0.0316, 3.16e-2 or 3.16×10⁻².
    private (double Value, double Unit) ParsePrintedNumber(string expected)
    {
        var parts = _tokens.Current.Text.Split('e', 'E');
        var value = _tokens.TakeNumber(expected);
        var exponent = parts.Length > 1 && Numbers.TryParse(parts[1], out var written) ? written : 0;
        if (_tokens.Current.Kind == TokenKind.Times && _tokens.Peek(1) is { Kind: TokenKind.Number, Text: "10" })
        {
            _tokens.Take();
            _tokens.Take();
            var caret =
                _tokens.Current.Kind != TokenKind.Superscript
                && _tokens.Expect(TokenKind.Caret, "a power of ten").Kind == TokenKind.Caret;
            var power = (caret && _tokens.TryTake(TokenKind.Minus) ? -1 : 1) * _tokens.TakeNumber("an exponent");
            value = value * Math.Pow(10, power);
            exponent = exponent + power;
        }

        var point = parts[0].IndexOf('.');
        return (value, Math.Pow(10, exponent - (point < 0 ? 0 : parts[0].Length - point - 1)));
    }

    private NameExpr TakeName()
    {
        var token = _tokens.Take();
        return new NameExpr(token.Extent, token.Text);
    }
}
