using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

/// <summary>Parses expressions by precedence climbing.</summary>
internal sealed class ExpressionParser(TokenReader tokens)
{
    private const int ComparisonLevel = 3;

    private int _depth;

    public Expr Parse()
    {
        Enter();
        var expr = ParseChains(1);
        if (tokens.TryTake(TokenKind.Question))
        {
            var whenTrue = Parse();
            tokens.ExpectAfterValue(TokenKind.Colon, "':' and the value for when the condition is false");
            var whenFalse = Parse();
            expr = new ConditionalExpr(expr.Extent.Through(whenFalse.Extent), expr, whenTrue, whenFalse);
        }

        _depth--;
        return expr;
    }

    private static int Level(TokenKind kind) =>
        kind switch
        {
            TokenKind.OrElse => 1,
            TokenKind.AndAlso => 2,
            >= TokenKind.Less and <= TokenKind.NotEqualTo => ComparisonLevel,
            TokenKind.Plus or TokenKind.Minus => 4,
            TokenKind.Times or TokenKind.Slash => 5,
            _ => 0,
        };

    // A chain reads as a range only if it runs one way.
    private static bool Chains(TokenKind first, TokenKind next) =>
        (first, next)
            is
                (TokenKind.Less or TokenKind.LessOrEqual, TokenKind.Less or TokenKind.LessOrEqual)
                or
                (TokenKind.Greater or TokenKind.GreaterOrEqual, TokenKind.Greater or TokenKind.GreaterOrEqual)
                or
                (TokenKind.EqualTo, TokenKind.EqualTo);

    private static BuiltinExpr Power(Expr value, Expr exponent) =>
        new(value.Extent.Through(exponent.Extent), "pow", [value, exponent]);

    private void Enter()
    {
        StackGuard.Check();
        if (++_depth > Limits.Nesting)
        {
            throw Limits.Exceeded(
                "The depth of nesting",
                Limits.Nesting,
                "Move the inner parts into steps.",
                tokens.Previous.Extent
            );
        }
    }

    private Expr ParseChains(int lowest)
    {
        var left = WithUnit(ParseUnary());
        for (var level = Level(tokens.Current.Kind); level >= lowest; level = Level(tokens.Current.Kind))
        {
            var links = new List<Link>();
            while (Level(tokens.Current.Kind) == level)
            {
                var op = tokens.Take();
                if (level == ComparisonLevel && links.Count > 0 && !Chains(links[0].Operator, op.Kind))
                {
                    throw new FormulaException(
                        ErrorCode.Syntax,
                        "Chained comparisons must run one way, as in a < x <= b. Join the others with &&.",
                        op.Extent
                    );
                }

                links.Add(new Link(op.Kind, ParseChains(level + 1)));
            }

            left = new ChainExpr(left.Extent.Through(tokens.Previous.Extent), left, [.. links]);
        }

        return left;
    }

    // It follows any sign and power, so 10^5 [Pa] is a pressure.
    private Expr WithUnit(Expr value)
    {
        if (tokens.Current.Kind != TokenKind.OpenBracket)
        {
            return value;
        }

        var isConstant = SyntaxWalk
            .Descend([value])
            .All(part => part is not NameExpr { Name: not ("pi" or "π" or "inf" or "nan") });
        var unit = isConstant
            ? tokens.TryTakeUnit()!
            : throw new FormulaException(
                ErrorCode.Syntax,
                "Only a number takes a unit in square brackets. Group with round brackets, or to change a unit "
                    + "write convert(x, [m]).",
                tokens.Current.Extent
            );
        return new MeasureExpr(value.Extent.Through(tokens.Previous.Extent), value, unit);
    }

    private Expr ParseUnary()
    {
        if (tokens.Current.Kind is TokenKind.Minus or TokenKind.Plus or TokenKind.Bang)
        {
            var op = tokens.Take();
            var operand = ParseNestedUnary();
            return new UnaryExpr(op.Extent.Through(operand.Extent), op.Kind, operand);
        }

        var value = ParsePrimary();
        if (tokens.Current.Kind != TokenKind.Superscript)
        {
            return tokens.TryTake(TokenKind.Caret) ? Power(value, ParseNestedUnary()) : value;
        }

        var power = Power(value, new NumberExpr(tokens.Current.Extent, tokens.TakeNumber("an exponent")));
        return tokens.Current.Kind is TokenKind.Caret or TokenKind.Superscript
            ? throw new FormulaException(
                ErrorCode.Syntax,
                "A power of a superscript is ambiguous. Add brackets, as in (x²)^3.",
                tokens.Current.Extent
            )
            : power;
    }

    private Expr ParseNestedUnary()
    {
        Enter();
        var expr = ParseUnary();
        _depth--;
        return expr;
    }

    private Expr ParsePrimary()
    {
        var first = tokens.Current;
        switch (first.Kind)
        {
            case TokenKind.Number:
                return new NumberExpr(first.Extent, tokens.TakeNumber("a number"));
            case TokenKind.Name:
                return ParseNameOrCall();
            case TokenKind.OpenBracket:
                return ParseTable();
            case TokenKind.OpenParen:
                tokens.Take();
                var inner = Parse();
                if (tokens.Current.Kind == TokenKind.Comma)
                {
                    return ParseTuple(first, inner);
                }

                Close(first, "')'");

                // A name keeps its own extent, since errors about it should not take in the brackets.
                var extent = first.Extent.Through(tokens.Previous.Extent);
                return inner is NameExpr or NumberExpr
                    ? new UnaryExpr(extent, TokenKind.OpenParen, inner)
                    : inner with
                    {
                        Extent = extent,
                    };
            default:
                throw tokens.Unexpected("a number, a name or '('");
        }
    }

    private Expr ParseNameOrCall()
    {
        var first = tokens.Take();
        var parts = new List<string> { first.Text };
        while (tokens.TryTake(TokenKind.Dot))
        {
            parts.Add(tokens.Expect(TokenKind.Name, "a name").Text);
        }

        var name = new NameExpr(first.Extent.Through(tokens.Previous.Extent), string.Join(".", parts));
        if (tokens.Current.Kind != TokenKind.OpenParen)
        {
            return name;
        }

        var open = tokens.Take();
        var arguments = new List<Expr>();
        while (arguments.Count == 0 ? tokens.Current.Kind != TokenKind.CloseParen : tokens.TryTake(TokenKind.Comma))
        {
            if (name.Name == "convert" && arguments is [var value] && tokens.TryTakeUnit() is { } unit)
            {
                Close(open, "')'");
                return new ConvertExpr(first.Extent.Through(tokens.Previous.Extent), value, unit);
            }

            arguments.Add(Parse());
        }

        if (arguments.Count == 1 && tokens.Current.Is("for"))
        {
            return ParseFold(name, open, arguments[0]);
        }

        Close(open, "',' or ')'");
        var call = new CallExpr(first.Extent.Through(tokens.Previous.Extent), name, [.. arguments]);
        if (tokens.Current.Kind != TokenKind.Dot || tokens.Peek(1).Kind != TokenKind.Name)
        {
            return call;
        }

        tokens.Take();
        var member = tokens.Take();
        return new MemberExpr(first.Extent.Through(member.Extent), call, new NameExpr(member.Extent, member.Text));
    }

    private Expr ParseTable()
    {
        var open = tokens.Take();
        var rows = new List<Expr>();
        while (
            tokens.Current.Kind != TokenKind.CloseBracket
            && (rows.Count == 0 || tokens.Previous.Kind == TokenKind.Comma)
        )
        {
            if (rows.Count == Limits.TableRows)
            {
                throw Limits.Exceeded(
                    "The number of rows in a table",
                    Limits.TableRows,
                    "Thin it out, or split it.",
                    tokens.Current.Extent
                );
            }

            rows.Add(Parse());
            if (rows.Count == 1 && tokens.Current.Is("for"))
            {
                var (names, source) = ParseFor();
                var end = tokens.Expect(TokenKind.CloseBracket, "']'");
                return new FoldExpr(open.Extent.Through(end.Extent), FoldKind.Table, rows[0], names, source);
            }

            tokens.TryTake(TokenKind.Comma);
        }

        if (tokens.Current.Kind is TokenKind.End or TokenKind.Semicolon)
        {
            throw new FormulaException(ErrorCode.Syntax, "This '[' is never closed. Add ']'.", open.Extent);
        }

        var close = tokens.Expect(
            TokenKind.CloseBracket,
            "',' and the next row, or ']'",
            afterValue: rows.LastOrDefault() is not TupleExpr
        );
        return new TableExpr(open.Extent.Through(close.Extent), [.. rows]);
    }

    private FoldExpr ParseFold(NameExpr function, Token open, Expr term)
    {
        if (function.Name is not ("sum" or "product"))
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                "Only sum, product and a table in square brackets take a 'for', as in sum(x^k for k in 1..3).",
                tokens.Current.Extent
            );
        }

        var (names, rows) = ParseFor();
        Close(open, "')'");
        var kind = function.Name == "sum" ? FoldKind.Sum : FoldKind.Product;
        return new FoldExpr(function.Extent.Through(tokens.Previous.Extent), kind, term, names, rows);
    }

    private (EquatableArray<NameExpr> Names, Expr Rows) ParseFor()
    {
        tokens.Take();
        var inBrackets = tokens.TryTake(TokenKind.OpenParen);
        var names = new List<NameExpr>();
        do
        {
            var name = tokens.Expect(TokenKind.Name, "a name for each column, as in 'for (i, n) in terms'");
            names.Add(new NameExpr(name.Extent, name.Text));
        } while (tokens.TryTake(TokenKind.Comma));

        if (inBrackets)
        {
            tokens.Expect(TokenKind.CloseParen, "',' or ')'");
        }

        var rows = tokens.TryTake("in")
            ? Parse()
            : throw tokens.Unexpected("'in' and a table or a range, as in 'in 1..10'");
        if (tokens.TryTake(TokenKind.DotDot))
        {
            var last = Parse();
            rows = new RangeExpr(rows.Extent.Through(last.Extent), rows, last);
        }

        return ([.. names], rows);
    }

    private TupleExpr ParseTuple(Token open, Expr first)
    {
        List<Expr> items = [first];
        while (tokens.TryTake(TokenKind.Comma))
        {
            items.Add(Parse());
        }

        Close(open, "',' or ')'");
        return new TupleExpr(open.Extent.Through(tokens.Previous.Extent), [.. items]);
    }

    private void Close(Token open, string expected)
    {
        if (tokens.Current.Kind is TokenKind.End or TokenKind.Semicolon)
        {
            throw new FormulaException(ErrorCode.Syntax, "This '(' is never closed. Add ')'.", open.Extent);
        }

        tokens.ExpectAfterValue(TokenKind.CloseParen, expected);
    }
}
