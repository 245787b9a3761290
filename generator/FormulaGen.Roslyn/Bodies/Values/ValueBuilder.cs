using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Roslyn.Bodies.Preludes;

namespace FormulaGen.Roslyn.Bodies.Values;

/// <summary>
/// Combines values by the rules of C#, folding what is constant. It collects the steps of the translated body, and
/// leaves to the prelude what does not depend on the inputs.
/// </summary>
internal sealed class ValueBuilder(PreludeWriter prelude)
{
    // Text is computed only where it is used, unless its code grows longer than this.
    private const int LongestUnkeptText = 400;

    private int _names;

    public List<StepSyntax> Steps { get; } = [];

    /// <summary>A number or a condition as the graph has it.</summary>
    public Expr ExprOf(Value a) =>
        a.Expr
        ?? (
            a.Kind == Kind.Bool
                ? Join(default, TokenKind.EqualTo, prelude.Slot($"{a.Code} ? 1 : 0"), new NumberExpr(default, 1))
                : prelude.Slot(a.Code!)
        );

    public Value Not(Value a) =>
        a.Constant is { } value
            ? Value.Truth(value == 0)
            : Combine(Kind.Bool, [a], x => new UnaryExpr(x[0].Extent, TokenKind.Bang, x[0]), $"(!{a.Code})") with
            {
                Cover = a.Cover is var (may, must) ? (Not(must), Not(may)) : null,
            };

    public Value And(Value a, Value b) =>
        a.Constant is 0 || b.Constant is 1 ? a
        : a.Constant is 1 || b.Constant is 0 ? b
        : Logic(TokenKind.AndAlso, "&&", a, b, And);

    public Value Or(Value a, Value b) =>
        a.Constant is 1 || b.Constant is 0 ? a
        : a.Constant is 0 || b.Constant is 1 ? b
        : Logic(TokenKind.OrElse, "||", a, b, Or);

    public Value Negate(Value a) =>
        a.Constant is { } value
            ? Value.Number(-value, a.Kind)
            : Combine(a.Kind, [a], x => new UnaryExpr(x[0].Extent, TokenKind.Minus, x[0]), $"(-{a.Code})");

    public Value Choose(Value condition, Value a, Value b)
    {
        if (
            condition.Constant is not null
            || Value.Same(a, b)
            || a.Kind == Kind.Unassigned
            || b.Kind == Kind.Unassigned
        )
        {
            var chosen = a.Kind == Kind.Unassigned || (condition.Constant is 0 && b.Kind != Kind.Unassigned) ? b : a;
            return a.IsNumber && b.IsNumber ? Widen(chosen, Value.Wider(a, b)) : chosen;
        }

        if (a.Kind == Kind.Tuple && a.Items.Count == b.Items.Count)
        {
            return a with { Items = [.. a.Items.Zip(b.Items, (x, y) => Choose(condition, x, y))] };
        }

        var code = $"({condition.Code} ? {a.Code} : {b.Code})";
        if (a.Kind == Kind.Bool && b.Kind == Kind.Bool)
        {
            condition = Keep(condition);
            return Or(And(condition, a), And(Not(condition), b));
        }

        if (a.IsNumber && b.IsNumber)
        {
            var kind = Value.Wider(a, b);
            return Combine(kind, [condition, a, b], x => new ConditionalExpr(x[0].Extent, x[0], x[1], x[2]), code) with
            {
                Bound = Math.Max(a.Bound, b.Bound),
            };
        }

        var type = SymbolEqualityComparer.Default.Equals(a.Type, b.Type) ? a.Type : null;
        return a.Kind == Kind.Lost ? a
            : b.Kind == Kind.Lost ? b
            : condition.IsFixed && a.Kind == Kind.Object && b.Kind == Kind.Object && type is not null
                ? new Value(Kind.Object)
                {
                    Code = code,
                    Type = type,
                    IsOwnArray = a.IsOwnArray && b.IsOwnArray,
                }
            : new Value(Kind.Choice)
            {
                Items = [Keep(condition), Keep(a), Keep(b)],
                Type = type,
                HasFixedAlternatives = new[] { a, b }.All(each => each.IsFixed || each.HasFixedAlternatives),
            };
    }

    /// <summary>A number that the prelude reads, and that the build-time checks may take to have some value.</summary>
    public Value Assuming(Value read, double value)
    {
        var slot = prelude.Slot(read.Kind == Kind.Bool ? $"{read.Code} ? 1 : 0" : read.Code!, value);
        return read with
        {
            Expr = read.Kind == Kind.Bool ? Join(default, TokenKind.EqualTo, slot, new NumberExpr(default, 1)) : slot,
        };
    }

    public Value ToSingle(Value a) =>
        a.Constant is { } value ? Value.Number((float)value, Kind.Single)
        : a.IsFixed ? new Value(Kind.Single) { Code = $"((float){a.Code})" }
        : Call(default, Builtins.ToSingle.Name, a) with { Kind = Kind.Single };

    public static Value Widen(Value a, Kind kind) =>
        a.Kind == kind ? a
        : a.Constant is { } value ? Value.Number(kind == Kind.Single ? (float)value : value, kind)
        : a with { Kind = kind, Code = a.Code is null ? null : $"(({Value.Keyword(kind)}){a.Code})", Bound = a.Bound };

    public Value Compare(TokenKind op, Value a, Value b)
    {
        var (x, y) = (a.Constant ?? 0, b.Constant ?? 0);
        var (holds, symbol) = op switch
        {
            TokenKind.Less => (x < y, "<"),
            TokenKind.LessOrEqual => (x <= y, "<="),
            TokenKind.Greater => (x > y, ">"),
            TokenKind.GreaterOrEqual => (x >= y, ">="),
            TokenKind.EqualTo => (x == y, "=="),
            TokenKind.NotEqualTo => (x != y, "!="),
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not a comparison."),
        };
        return a.Constant is not null && b.Constant is not null
            ? Value.Truth(holds)
            : Combine(
                Kind.Bool,
                [a, b],
                both => Join(both[0].Extent, op, both[0], both[1]),
                $"({a.Code} {symbol} {b.Code})"
            );
    }

    // A constant that leaves its domain stays a call, so that the domain check can point at it.
    public Value Call(Extent extent, string function, params Value[] arguments) =>
        arguments.All(argument => argument.Constant is not null)
        && Builtins
            .FindStored(function)!
            .Evaluate(arguments[0].Constant!.Value, arguments[arguments.Length - 1].Constant!.Value)
            is var value
        && Math.Abs(value) <= double.MaxValue
            ? Value.Number(value)
            : Value.Varying(new BuiltinExpr(extent, function, [.. arguments.Select(ExprOf)]));

    /// <summary>One of + - * / on doubles.</summary>
    public Value Real(Extent extent, TokenKind op, Value a, Value b)
    {
        var x = a.Constant ?? 0;
        var y = b.Constant ?? 0;
        var (result, symbol) = op switch
        {
            TokenKind.Plus => (x + y, "+"),
            TokenKind.Minus => (x - y, "-"),
            TokenKind.Times => (x * y, "*"),
            TokenKind.Slash => (x / y, "/"),
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not an arithmetic operator."),
        };
        var code = $"({Widen(a, Kind.Double).Code} {symbol} {b.Code})";
        return a.Constant is not null && b.Constant is not null && (op != TokenKind.Slash || y != 0)
            ? Value.Number(result)
            : Combine(Kind.Double, [a, b], both => Join(extent, op, both[0], both[1]), code);
    }

    /// <summary>An operation that the prelude has as code, and that the graph builds from others.</summary>
    public static Value Either(Kind kind, Value[] operands, string code, Func<Value> symbolic)
    {
        var isFixed = operands.All(operand => operand.IsFixed);
        if (isFixed && !operands.All(operand => operand.IsSymbolic))
        {
            return new Value(kind) { Code = code };
        }

        var result = symbolic();
        return result.Constant is { } value
            ? (kind == Kind.Bool ? result : Value.Number(value, kind))
            : result with
            {
                Kind = kind,
                Code = isFixed ? code : null,
            };
    }

    /// <summary>Gives a value a step or a local of its own, so that using it many times repeats nothing.</summary>
    public Value Keep(Value value, string name = "")
    {
        var isSimple = value.Expr is null or NameExpr && value.Code?.IndexOfAny(['(', ' ']) is null or < 0;
        var isShortText = value is { Type.SpecialType: SpecialType.System_String, Code.Length: < LongestUnkeptText };
        if (value.Constant is not null || isShortText || (isSimple && value.Kind != Kind.Tuple))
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

        return value with
        {
            Items = [.. value.Items.Select(item => Keep(item, name))],
            Cover = value.Cover is var (may, must) ? (Keep(may), Keep(must)) : null,
            Code = value.Code?.IndexOfAny(['(', ' ']) >= 0 ? prelude.Local(name, value.Code) : value.Code,
            Expr = value.Expr is null or NameExpr ? value.Expr : Step(value.Expr, name),
        };
    }

    // No C# name has a '#', and the binder drops it again.
    private NameExpr Step(Expr expr, string name)
    {
        var step = new NameExpr(expr.Extent, $"{name}#{Numbers.Whole(++_names)}");
        Steps.Add(new ValueStep(step, expr));
        return step;
    }

    /// <summary>A name for a value that a loop defines.</summary>
    public NameExpr NewName(string name) => new(default, $"{name}#{Numbers.Whole(++_names)}");

    private static ChainExpr Join(Extent extent, TokenKind op, Expr a, Expr b) => new(extent, a, [new Link(op, b)]);

    private Value Combine(Kind kind, Value[] operands, Func<Expr[], Expr> expr, string code) =>
        Either(kind, operands, code, () => Value.Varying(expr(Array.ConvertAll(operands, ExprOf))));

    private Value Logic(TokenKind op, string symbol, Value a, Value b, Func<Value, Value, Value> again)
    {
        var result = Combine(
            Kind.Bool,
            [a, b],
            x => Join(x[0].Extent, op, x[0], x[1]),
            $"({a.Code} {symbol} {b.Code})"
        );
        var knowsNothing = !a.IsFixed && !b.IsFixed && a.Cover is null && b.Cover is null;
        return result.IsFixed || knowsNothing
            ? result
            : result with
            {
                Cover = (again(CodeOnly(a.May), CodeOnly(b.May)), again(CodeOnly(a.Must), CodeOnly(b.Must))),
            };

        static Value CodeOnly(Value value) => value.Constant is null ? value with { Expr = null } : value;
    }
}
