using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>
/// Combines values by the rules of C#, folding what is constant, and collects the steps of the translated body.
/// </summary>
internal sealed class ValueBuilder
{
    public List<StepSyntax> Steps { get; } = [];

    /// <summary>The integer divisions that dropped a remainder, with what they gave.</summary>
    public Dictionary<Extent, string> Truncations { get; } = [];

    public static Value Not(Value a) =>
        a.Constant is { } value
            ? Value.Truth(value == 0)
            : new(new UnaryExpr(a.Expr.Extent, TokenKind.Bang, a.Expr), Kind.Bool);

    public static Value And(Value a, Value b) =>
        a.Constant is 0 || b.Constant is 1 ? a
        : a.Constant is 1 || b.Constant is 0 ? b
        : Join(a.Expr.Extent, TokenKind.AndAlso, a, b, Kind.Bool);

    public static Value Or(Value a, Value b) =>
        a.Constant is 1 || b.Constant is 0 ? a
        : a.Constant is 0 || b.Constant is 1 ? b
        : Join(a.Expr.Extent, TokenKind.OrElse, a, b, Kind.Bool);

    public static Value Negate(Value a) =>
        a.Constant is { } value
            ? Value.Number(a.IsInteger ? 0 - value : -value, a.Kind)
            : a with
            {
                Expr = new UnaryExpr(a.Expr.Extent, TokenKind.Minus, a.Expr),
            };

    public static Value Choose(Value condition, Value a, Value b) =>
        condition.Constant is not null
        || ReferenceEquals(a, b)
        || (a.Constant is { } value and not 0 && value == b.Constant)
            ? (condition.Constant is 0 ? b : a) with
            {
                Kind = Value.Wider(a, b),
            }
            : new(new ConditionalExpr(condition.Expr.Extent, condition.Expr, a.Expr, b.Expr), Value.Wider(a, b));

    public static Value Compare(TokenKind op, Value a, Value b) =>
        (a.Constant, b.Constant) is ({ } x, { } y)
            ? Value.Truth(
                op switch
                {
                    TokenKind.Less => x < y,
                    TokenKind.LessOrEqual => x <= y,
                    TokenKind.Greater => x > y,
                    TokenKind.GreaterOrEqual => x >= y,
                    TokenKind.EqualTo => x == y,
                    _ => x != y,
                }
            )
            : Join(a.Expr.Extent, op, a, b, Kind.Bool);

    // A constant that leaves its domain stays a call, so that the domain check can point at it.
    public static Value Call(Extent extent, string function, params Value[] arguments) =>
        arguments.All(argument => argument.Constant is not null)
        && Builtins
            .Find(function)!
            .Evaluate(arguments[0].Constant!.Value, arguments[arguments.Length - 1].Constant!.Value)
            is var value
        && Math.Abs(value) <= double.MaxValue
            ? Value.Number(value)
            : new(new BuiltinExpr(extent, function, [.. arguments.Select(argument => argument.Expr)]), Kind.Double);

    public static Value Real(Extent extent, TokenKind op, Value a, Value b) =>
        (a.Constant, b.Constant) is ({ } x, { } y) && (op != TokenKind.Slash || y != 0)
            ? Value.Number(
                op switch
                {
                    TokenKind.Plus => x + y,
                    TokenKind.Minus => x - y,
                    TokenKind.Times => x * y,
                    _ => x / y,
                }
            )
            : Join(extent, op, a, b, Kind.Double);

    /// <summary>Gives a value a step of its own, so that using it many times repeats nothing.</summary>
    public Value Keep(Value value, string name = "")
    {
        if (value.Expr is NumberExpr or TruthExpr or NameExpr)
        {
            return value;
        }

        if (Steps.Count == Limits.Operations)
        {
            throw Limits.Exceeded(
                "The number of steps in a formula, with its loops unrolled,",
                Limits.Operations,
                "Shorten the loops."
            );
        }

        // No C# name has a '#', and the binder drops it again.
        var step = new NameExpr(value.Expr.Extent, $"{name}#{Numbers.Whole(Steps.Count)}");
        Steps.Add(new ValueStep(step, value.Expr));
        return value with { Expr = step };
    }

    public Value Arithmetic(Extent extent, TokenKind op, Value a, Value b)
    {
        var kind = Value.Wider(a, b);
        var result = op == TokenKind.Percent ? Call(extent, "rem", a, b) : Real(extent, op, a, b);
        if (kind == Kind.Double)
        {
            return result;
        }

        if (kind == Kind.Single)
        {
            return result.Constant is { } single
                ? Value.Number((float)single, kind)
                : throw Unsupported(extent, "Arithmetic in float is not supported. Use double.");
        }

        var whole = op == TokenKind.Slash ? Call(extent, "trunc", result) : result;
        if (
            op == TokenKind.Slash
            && (whole.Constant is null || whole.Constant != result.Constant)
            && !Truncations.ContainsKey(extent)
        )
        {
            Truncations[extent] = whole.Constant is { } value ? Numbers.Exact(value) : "a whole number";
        }

        return Math.Abs(whole.Constant ?? 0) > (kind == Kind.Int32 ? int.MaxValue : 1L << 53)
            ? throw Unsupported(extent, "This integer is too large to compute with exactly. Use double.")
            : Real(extent, TokenKind.Plus, whole, Value.Number(0)) with
            {
                Kind = kind,
            };
    }

    public static FormulaException Unsupported(Extent extent, string message) =>
        new(ErrorCode.UnsupportedCSharp, message, extent);

    private static Value Join(Extent extent, TokenKind op, Value a, Value b, Kind kind) =>
        new(new ChainExpr(extent, a.Expr, [new Link(op, b.Expr)]), kind);
}
