using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>C#'s unary and binary operators.</summary>
internal sealed class Operators(Translator t)
{
    // A long sum is cut into steps of so many terms.
    private const int LongestChain = 16;

    public static TokenKind TokenOf(string op) => new Lexer(op).Next().Kind;

    public static Value IsNull(Value a) =>
        a.Kind == Kind.Object ? new(Kind.Bool) { Code = $"((object){a.Code} == null)" } : Value.Truth(false);

    public Value IsNull(Value a, SyntaxNode syntax) =>
        t.Paths.Distribute(t.Stack.Usable(a, syntax), each =>
            each.Kind == Kind.Element ? throw t.Lookups.Refused(syntax) : IsNull(each)
        );

    public Value Unary(PrefixUnaryExpressionSyntax unary) =>
        t.Paths.Distribute(t.Stack.Usable(t.Expressions.Evaluate(unary.Operand), unary), a =>
            (unary.OperatorToken.Text, a) switch
            {
                ("-", { IsInteger: true }) => Binary(unary, "-", Value.Integer(0), a),
                ("-", { IsNumber: true }) => t.Values.Negate(a),
                ("+", { IsNumber: true }) => a,
                ("!", { Kind: Kind.Bool }) => t.Values.Not(a),
                ("~", { IsInteger: true }) => AsResultOf(unary, Binary(unary, "-", Value.Integer(-1), a)),
                (not ("&" or "*") and var op, { IsFixed: true }) => InPrelude(unary, op + Operand(a, unary.Operand)),
                _ => throw t.Stack.Unsupported(unary),
            }
        );

    /// <summary>A long sum is a deep tree. This walks down its left side in a loop.</summary>
    public Value Chain(BinaryExpressionSyntax last)
    {
        var links = new Stack<BinaryExpressionSyntax>([last]);
        while (links.Peek().Left is BinaryExpressionSyntax { OperatorToken.Text: not ("is" or "as") } inner)
        {
            links.Push(inner);
        }

        var value = t.Expressions.Unconverted(links.Peek().Left);
        var count = 0;
        foreach (var link in links)
        {
            value = ++count % LongestChain == 0 ? t.Values.Keep(value) : value;
            value = Apply(link, link.OperatorToken.Text, link.Left, value, link.Right);
        }

        return value;
    }

    /// <summary>A binary operator or a compound assignment, given the value of its left side.</summary>
    public Value Apply(ExpressionSyntax syntax, string op, ExpressionSyntax left, Value a, ExpressionSyntax right)
    {
        if (op == "??")
        {
            var type = t.Stack.TypeOf(syntax);
            a = t.Values.Keep(a);
            return t.Paths.Choose(
                IsNull(a, left),
                () => t.Expressions.Evaluate(right, type),
                () => t.Conversions.Convert(a, t.Stack.TypeOf(left), type, left)
            );
        }

        a = a.IsScalar ? a : t.Conversions.Convert(a, t.Stack.TypeOf(left), t.Stack.ConvertedTypeOf(left), left);
        if (op is "&&" or "||")
        {
            return ShortCircuit(
                op,
                t.Values.Keep(a) is { Kind: Kind.Bool } first ? first : throw t.Stack.Unsupported(syntax),
                right
            );
        }

        var b = t.Expressions.Evaluate(right);
        if (
            a.IsScalar
            && b.IsScalar
            && t.Stack.SymbolOf(syntax)
                is not IMethodSymbol
                {
                    MethodKind: MethodKind.UserDefinedOperator,
                    ContainingType.TypeKind: not TypeKind.Interface
                }
        )
        {
            return AsResultOf(syntax, Binary(syntax, op, a, b));
        }

        a = a.IsScalar ? t.Conversions.Convert(a, t.Stack.TypeOf(left), t.Stack.ConvertedTypeOf(left), left) : a;
        return t.Paths.Distribute(t.Values.Keep(a), x =>
            t.Paths.Distribute(t.Values.Keep(b), y => Mixed(syntax, op, (x, left), (y, right)))
        );
    }

    /// <summary>An operator on two numbers or two bools.</summary>
    public Value Binary(SyntaxNode syntax, string op, Value a, Value b)
    {
        if (a.Kind == Kind.Bool && b.Kind == Kind.Bool)
        {
            return Logical(op, a, b);
        }

        if (!a.IsNumber || !b.IsNumber)
        {
            throw t.Stack.Unsupported(syntax);
        }

        var kind = Value.Wider(a, b);
        if (kind == Kind.Single)
        {
            a = a.Kind == kind ? a : t.Values.ToSingle(a);
            b = b.Kind == kind ? b : t.Values.ToSingle(b);
        }

        var extent = t.Stack.ExtentOf(syntax);
        var areIntegers = a.IsInteger && b.IsInteger;
        return op switch
        {
            "<" or "<=" or ">" or ">=" or "==" or "!=" => Compare(op, a, b),
            "+" or "-" or "*" or "/" or "%" => areIntegers ? Integer(syntax, op, a, b) : Real(extent, op, a, b, kind),
            _ when areIntegers => t.Integers.Bitwise(extent, op, a, b)
                ?? throw t.Stack.Unsupported(
                    syntax,
                    $"With a number that depends on the inputs, '{op}' needs a constant beside it, and '>>>' is not "
                        + "supported. Use arithmetic instead."
                ),
            _ => throw t.Stack.Unsupported(syntax, op == "^" ? "In C#, ^ is not a power. Call Math.Pow." : null),
        };
    }

    /// <summary>An operator that the prelude applies, as the body has it.</summary>
    public Value InPrelude(ExpressionSyntax syntax, string code, ITypeSymbol? type = null)
    {
        var method = t.Stack.SymbolOf(syntax) as IMethodSymbol;
        var context = t.Stack.IsChecked(syntax) ? "checked" : "unchecked";
        if (syntax is AssignmentExpressionSyntax)
        {
            // C# 14 lets a type define += as a method that changes its object.
            type ??= method is { IsStatic: false }
                ? throw t.Stack.Unsupported(syntax)
                : t.Stack.Actual(method?.ReturnType);
        }

        return t.Expressions.Constant(syntax)
            ?? t.State.Run(t.Members.Operator($"{context}({code})", type ?? t.Stack.TypeOf(syntax), method, syntax));
    }

    // A local keeps the C# compiler from folding constants, which it may refuse to do, as in a division by zero.
    private string Operand(Value value, ExpressionSyntax syntax) =>
        t.Printer.CodeAs(value, value.Type ?? t.Stack.ConvertedTypeOf(syntax), syntax) is var code && code == "null"
            ? code
            : t.Prelude.Local("operand", code);

    // The operators of an enum give that enum, which may be narrower than an int.
    private Value AsResultOf(ExpressionSyntax syntax, Value result) =>
        result.IsInteger
        && t.Stack.TypeOf(syntax) is { TypeKind: TypeKind.Enum } type
        && Value.RangeOf(type) is { Size: > 0 } range
            ? result.IsFixed && result.Constant is null
                ? Value.Of($"unchecked(({t.Access.NameOf(type, syntax)}){result.Code})", type)
                : t.Integers.Narrow(t.Stack.ExtentOf(syntax), result, range.Least, range.Size, isChecked: false)
            : result;

    private Value ShortCircuit(string op, Value a, ExpressionSyntax right)
    {
        var b = Value.Truth(op == "||");
        t.Paths.Branch(op == "&&" ? a : t.Values.Not(a), () => b = t.Expressions.Condition(right), () => { });
        return op == "&&" ? t.Values.And(a, b) : t.Values.Or(a, b);
    }

    private Value Logical(string op, Value a, Value b)
    {
        if (op is "&" or "|")
        {
            return op == "&" ? t.Values.And(a, b) : t.Values.Or(a, b);
        }

        b = t.Values.Keep(b);
        var areSame = t.Values.Choose(a, b, t.Values.Not(b));
        return op == "==" ? areSame : t.Values.Not(areSame);
    }

    // Two longs that differ can round to one double, so those are compared in the prelude.
    private Value Compare(string op, Value a, Value b) =>
        a is { Kind: Kind.Int64, IsFixed: true, Constant: null }
        && b is { Kind: Kind.Int64, IsFixed: true, Constant: null }
            ? new Value(Kind.Bool) { Code = $"({a.Code} {op} {b.Code})" }
            : t.Values.Compare(TokenOf(op), a, b);

    private Value Integer(SyntaxNode syntax, string op, Value a, Value b)
    {
        var result = t.Integers.Arithmetic(t.Stack.ExtentOf(syntax), op, a, b, t.Stack.IsChecked(syntax));
        if (op == "/")
        {
            t.Findings.NoteDivision(syntax, a, b, result);
        }

        return result;
    }

    // A double has so many more bits than a float that rounding its result again gives that of the float's operator.
    private Value Real(Extent extent, string op, Value a, Value b, Kind kind)
    {
        var result =
            op == "%"
                ? ValueBuilder.Either(Kind.Double, [a, b], $"((double){a.Code} % {b.Code})", () =>
                    t.Values.Call(extent, "rem", a, b)
                )
                : t.Values.Real(extent, TokenOf(op), a, b);
        return kind == Kind.Single ? t.Values.ToSingle(result) : result;
    }

    // At least one side is no number: it is text, a nullable, or another object.
    private Value Mixed(
        ExpressionSyntax syntax,
        string op,
        (Value Value, ExpressionSyntax Syntax) left,
        (Value Value, ExpressionSyntax Syntax) right
    )
    {
        var a = left.Value;
        var b = right.Value;
        var type = t.Stack.TypeOf(syntax);
        if (type?.SpecialType == SpecialType.System_String)
        {
            return !a.IsFixed || !b.IsFixed ? t.Conversions.TextFromInputs(syntax)
                : IsPlainText(left.Syntax) && IsPlainText(right.Syntax)
                    ? Value.Of($"(\"\" + {CodeOf(left)} + {CodeOf(right)})", type)
                : InPrelude(syntax, $"{Operand(a, left.Syntax)} {op} {Operand(b, right.Syntax)}");
        }

        t.Stack.Usable(a, left.Syntax);
        t.Stack.Usable(b, right.Syntax);
        var isUsers = t.Stack.SymbolOf(syntax) is IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator };
        if (a.IsScalar && b.IsScalar && !isUsers)
        {
            return Binary(syntax, op, a, b);
        }

        if (op is "==" or "!=" && !isUsers && (IsNullLiteral(left.Syntax) || IsNullLiteral(right.Syntax)))
        {
            var isNull = IsNull(IsNullLiteral(left.Syntax) ? b : a);
            return op == "==" ? isNull : t.Values.Not(isNull);
        }

        if (t.Printer.IsFixed(a) && t.Printer.IsFixed(b))
        {
            return InPrelude(syntax, $"{Operand(a, left.Syntax)} {op} {Operand(b, right.Syntax)}");
        }

        return Lifted(a, b, syntax, op, isNullableFirst: true)
            ?? Lifted(b, a, syntax, op, isNullableFirst: false)
            ?? throw t.Stack.Unsupported(
                syntax,
                $"This '{op}' joins an object to something that depends on the inputs. Take the object's numbers "
                    + "out first, and compute with doubles."
            );

        string CodeOf((Value Value, ExpressionSyntax Syntax) side) =>
            t.Printer.CodeAs(side.Value, side.Value.Type ?? t.Stack.TypeOf(side.Syntax), side.Syntax);
    }

    private static bool IsNullLiteral(ExpressionSyntax syntax) =>
        Expressions.Unwrapped(syntax).IsKind(SyntaxKind.NullLiteralExpression);

    // Nobody can tell when such a value is made into text, so that can wait until the text is used.
    private bool IsPlainText(ExpressionSyntax syntax) =>
        t.Stack.TypeOf(syntax) is { } type
        && (type.SpecialType == SpecialType.System_String || Value.KindOf(type) != Kind.Object);

    // An operator between a nullable and a number that depends on the inputs.
    private Value? Lifted(Value nullable, Value number, ExpressionSyntax syntax, string op, bool isNullableFirst)
    {
        if (
            number is not { IsNumber: true, IsFixed: false }
            || nullable.Kind != Kind.Object
            || Conversions.NullableOf(nullable.Type) is not { } inner
        )
        {
            return null;
        }

        var held = Value.Of($"{nullable.Code}.GetValueOrDefault()", inner);
        var type = t.Stack.TypeOf(syntax);
        return t.Paths.Choose(
            IsNull(nullable),
            () => Conversions.NullableOf(type) is null ? Value.Truth(op == "!=") : t.Conversions.Default(type!, syntax),
            () => isNullableFirst ? Binary(syntax, op, held, number) : Binary(syntax, op, number, held)
        );
    }
}
