using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Roslyn.Bodies;

internal sealed partial class BodyTranslator
{
    private Value Unary(PrefixUnaryExpressionSyntax unary) =>
        (unary.OperatorToken.Text, Scalar(unary.Operand)) switch
        {
            ("-", { IsNumber: true } a) => _values.Negate(a),
            ("+", { IsNumber: true } a) => a,
            ("!", { Kind: Kind.Bool } a) => _values.Not(a),
            ("~", { IsInteger: true } a) => Binary(unary, "-", Value.Number(-1, a.Kind), a),
            (var op, { IsFixed: true } a) => Read(
                Value.Of($"({op}{CodeAs(a, TypeOf(unary.Operand), unary)})", TypeOf(unary)),
                "result",
                isHarmless: false,
                isStorage: false
            ),
            _ => throw Unsupported(unary),
        };

    // A long sum is a deep tree. This walks down its left side in a loop, and cuts it into steps.
    private Value Chain(BinaryExpressionSyntax last)
    {
        var links = new Stack<BinaryExpressionSyntax>([last]);
        while (links.Peek().Left is BinaryExpressionSyntax { OperatorToken.Text: not ("is" or "as") } inner)
        {
            links.Push(inner);
        }

        var value = Evaluate(links.Peek().Left);
        foreach (var (link, index) in links.Select((link, index) => (link, index)))
        {
            value = Operate(
                link,
                link.OperatorToken.Text,
                link.Left,
                index % 16 == 15 ? _values.Keep(value) : value,
                link.Right
            );
        }

        return value;
    }

    private Value Operate(ExpressionSyntax syntax, string op, ExpressionSyntax left, Value a, ExpressionSyntax right)
    {
        a = Usable(a, left);
        if (op is "&&" or "||" && a.Kind == Kind.Bool)
        {
            var b = Value.Truth(op == "||");
            Branch(
                op == "&&" ? a = _values.Keep(a) : _values.Not(a = _values.Keep(a)),
                () => b = Condition(right),
                () => { }
            );
            return op == "&&" ? _values.And(a, b) : _values.Or(a, b);
        }

        if (op == "??")
        {
            var isSet = a.Kind == Kind.Object ? _values.Not(IsNull(a = _values.Keep(a))) : Value.Truth(true);
            return Choose(isSet, () => Convert(a, TypeOf(syntax), left), () => Arm(right, syntax));
        }

        var other = Scalar(right);
        if (
            a.Kind == Kind.Object
            && Model.GetTypeInfo(left, _cancellation).ConvertedType is var type
            && Value.KindOf(type) != Kind.Object
        )
        {
            a = Convert(a, type, left);
        }

        if (a.Kind <= Kind.Double && other.Kind <= Kind.Double)
        {
            return Binary(syntax, op, a, other);
        }

        // An array that the body has made is never null.
        if (
            op is "==" or "!="
            && (
                a.Kind == Kind.Array ? right
                : other.Kind == Kind.Array ? left
                : null
            ).IsKind(SyntaxKind.NullLiteralExpression)
        )
        {
            return Value.Truth(op == "!=");
        }

        if (!a.IsFixed || !other.IsFixed)
        {
            throw Unsupported(
                syntax,
                $"This '{op}' joins an object to something that depends on the inputs. Take the object's numbers "
                    + "out first, and compute with doubles."
            );
        }

        var code = $"({CodeAs(a, TypeOf(left), left)} {op} {CodeAs(other, TypeOf(right), right)})";
        var isHarmless =
            op is "==" or "!=" && SymbolOf(syntax) is not IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator };
        return Read(Value.Of(code, TypeOf(syntax)), "result", isHarmless, isStorage: false);
    }

    private static Value IsNull(Value a) =>
        a.Kind == Kind.Object ? new(Kind.Bool) { Code = $"((object){a.Code} == null)" } : Value.Truth(false);

    private Value Binary(SyntaxNode syntax, string op, Value a, Value b)
    {
        if (a.Kind == Kind.Bool && b.Kind == Kind.Bool)
        {
            var same = op is "==" or "!=" or "^" ? _values.Choose(a, b = _values.Keep(b), _values.Not(b)) : null;
            return op[0] == '&' ? _values.And(a, b)
                : op[0] == '|' ? _values.Or(a, b)
                : op == "==" ? same!
                : _values.Not(same ?? throw Unsupported(syntax));
        }

        return (a.IsNumber && b.IsNumber ? Operator(op) : TokenKind.End) switch
        {
            >= TokenKind.Less and <= TokenKind.NotEqualTo and var comparison => _values.Compare(comparison, a, b),
            >= TokenKind.Plus and <= TokenKind.Percent and not TokenKind.Caret and var arithmetic => Arithmetic(
                syntax,
                arithmetic,
                a,
                b
            ),
            _ when a.IsInteger && b.IsInteger && a.IsFixed && b.IsFixed => Bitwise(syntax, op, a, b),
            _ => throw Unsupported(
                syntax,
                op == "^" && !a.IsInteger ? "In C#, ^ is not a power. Call Math.Pow." : null
            ),
        };
    }

    private static TokenKind Operator(string op) =>
        new Lexer(op).Next() is var token && token.Extent.Length == op.Length ? token.Kind : TokenKind.Invalid;

    private Value Bitwise(SyntaxNode syntax, string op, Value a, Value b)
    {
        var (x, y, kind) = ((long?)a.Constant, (long?)b.Constant, op[0] is '<' or '>' ? a.Kind : Value.Wider(a, b));
        var known = op switch
        {
            "&" => x & y,
            "|" => x | y,
            "^" => x ^ y,
            ">>" when y is >= 0 and < 32 => x >> (int)y,
            _ => null,
        };
        return known is { } value ? Value.Number(value, kind)
            : op == "<<" && x is not null && y is >= 0 and < 31
                ? Arithmetic(syntax, TokenKind.Times, a, Value.Number(1 << (int)y, kind))
            : new Value(kind) { Code = $"({a.Code} {op} {b.Code})" };
    }

    private Value Arithmetic(SyntaxNode syntax, TokenKind op, Value a, Value b)
    {
        var (extent, kind) = (ExtentOf(syntax), Value.Wider(a, b));
        var result = op switch
        {
            _ when kind == Kind.Single && (a.Constant is null || b.Constant is null) => a.IsFixed && b.IsFixed
                ? new Value(kind) { Code = $"((float)({a.Code} {SymbolOf(op)} {b.Code}))" }
                : throw Unsupported(syntax, "Arithmetic in float is not supported. Use double."),
            TokenKind.Percent or TokenKind.Slash when kind < Kind.Single => Divide(
                syntax,
                op,
                a,
                _values.Keep(b),
                kind
            ),
            TokenKind.Percent => ValueBuilder.Either(kind, [a, b], $"({a.Code} % {b.Code})", () =>
                _values.Call(extent, "rem", a, b)
            ),
            _ => _values.Real(extent, op, a, b, kind),
        };
        if (kind >= Kind.Single)
        {
            return result;
        }

        // An integer has no negative zero.
        return Math.Abs(result.Constant ?? 0) > (kind == Kind.Int32 ? int.MaxValue : 1L << 53)
                ? throw Unsupported(syntax, "This integer is too large to compute with exactly. Use double.")
            : result.Constant is { } whole ? Value.Number(whole + 0.0, kind)
            : result.Expr is null ? result
            : result with
            {
                Expr = _values.Real(extent, TokenKind.Plus, Value.Varying(result.Expr), Value.Number(0)).Expr,
            };
    }

    private Value Divide(SyntaxNode syntax, TokenKind op, Value a, Value b, Kind kind)
    {
        var extent = ExtentOf(syntax);
        Throw(_values.Compare(TokenKind.EqualTo, b, Value.Number(0, kind)));
        var quotient = $"{a.Code} {(op == TokenKind.Slash ? "/" : "%")} {b.Code}";
        var code =
            b.Constant is 0 ? b.Code!
            : b.Constant is null ? $"({b.Code} == 0 ? 0 : {quotient})"
            : $"({quotient})";
        var result = ValueBuilder.Either(kind, [a, b], code, () =>
            op == TokenKind.Percent
                ? _values.Call(extent, "rem", a, b)
                : _values.Call(extent, "trunc", _values.Real(extent, op, a, b))
        );

        // With an option or a field it is more likely meant, as in n / 2.
        var isSuspect = result.Constant is null ? !result.IsFixed : result.Constant != a.Constant / b.Constant;
        if (op == TokenKind.Slash && isSuspect && _frame.Caller is null && !_truncations.ContainsKey(extent))
        {
            _truncations[extent] = result.Constant is { } value ? Numbers.Exact(value + 0.0) : "a whole number";
        }

        return result;
    }

    private static string SymbolOf(TokenKind op) =>
        op switch
        {
            TokenKind.Plus => "+",
            TokenKind.Minus => "-",
            TokenKind.Times => "*",
            TokenKind.Slash => "/",
            TokenKind.Percent => "%",
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not an arithmetic operator of C#."),
        };
}
