using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

internal sealed partial class BodyTranslator
{
    private int _depth;

    private Value Number(ExpressionSyntax expression) =>
        Evaluate(expression) is { Kind: not Kind.Bool } value ? value : throw Unsupported(expression);

    private Value Condition(ExpressionSyntax expression) =>
        Evaluate(expression) is { Kind: Kind.Bool } value ? value : throw Unsupported(expression);

    private Value Evaluate(ExpressionSyntax expression)
    {
        StackGuard.Check();
        if (++_depth > 2 * Limits.Nesting)
        {
            throw Limits.Exceeded(
                "The depth of nesting",
                Limits.Nesting,
                "Move the inner parts into locals.",
                ExtentOf(expression)
            );
        }

        var value = expression switch
        {
            ParenthesizedExpressionSyntax brackets => Evaluate(brackets.Expression),
            LiteralExpressionSyntax literal when Constant(literal.Token.Value) is { } constant => constant,
            IdentifierNameSyntax name when Variables.TryGetValue(name.Identifier.ValueText, out var variable) =>
                variable,
            BinaryExpressionSyntax binary => Chain(binary),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "-" } minus => ValueBuilder.Negate(Number(minus.Operand)),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "+" } plus => Number(plus.Operand),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } not => ValueBuilder.Not(Condition(not.Operand)),
            ConditionalExpressionSyntax choice => Choose(choice),
            SwitchExpressionSyntax choice => Switch(choice),
            IsPatternExpressionSyntax test => Match(_values.Keep(Evaluate(test.Expression)), test.Pattern),
            InvocationExpressionSyntax call => Invoke(call),
            CastExpressionSyntax cast
                when model.GetTypeInfo(cast.Expression, cancellation).Type?.SpecialType == SpecialType.System_Int32 =>
                Convert(Evaluate(cast.Expression), KindOf(cast.Type), cast),
            _ when Constant(model.GetConstantValue(expression, cancellation).Value) is { } constant => Noted(
                expression,
                constant
            ),
            CastExpressionSyntax cast => Convert(Evaluate(cast.Expression), KindOf(cast.Type), cast),
            IdentifierNameSyntax or MemberAccessExpressionSyntax => Named(expression),
            _ => throw Unsupported(expression),
        };
        _depth--;
        return value;
    }

    private static Value? Constant(object? constant) =>
        constant switch
        {
            bool truth => Value.Truth(truth),
            sbyte or byte or short or ushort or int => Value.Number(Numeric.ValueOf(constant)!.Value, Kind.Int32),
            uint or long or ulong => Value.Number(Numeric.ValueOf(constant)!.Value, Kind.Int64),
            float single => Value.Number(single, Kind.Single),
            double number => Value.Number(number),
            _ => null,
        };

    private Kind KindOf(TypeSyntax type) =>
        (type is RefTypeSyntax ? null : model.GetTypeInfo(type, cancellation).Type?.SpecialType) switch
        {
            SpecialType.System_Double => Kind.Double,
            SpecialType.System_Single => Kind.Single,
            SpecialType.System_Int32 => Kind.Int32,
            SpecialType.System_Int64 => Kind.Int64,
            SpecialType.System_Boolean => Kind.Bool,
            _ => throw Unsupported(
                type,
                $"The type '{Prose.Brief(type.ToString())}' is not supported in a formula. Use double, int or bool."
            ),
        };

    private Value Convert(Value value, Kind kind, SyntaxNode syntax) =>
        value.Constant switch
        {
            _ when (value.Kind == Kind.Bool) != (kind == Kind.Bool) => throw Unsupported(syntax),
            { } single when kind == Kind.Single => Value.Number((float)single, kind),
            _ when kind >= value.Kind => value with { Kind = kind },
            { } number when Math.Abs(number) <= int.MaxValue => Value.Number(Math.Truncate(number) + 0.0, kind),
            _ => throw Unsupported(
                syntax,
                "A formula cannot narrow a value to another type. To drop a fraction, call Math.Truncate."
            ),
        };

    // A long sum is a deep tree. This walks down its left side in a loop, and cuts it into steps.
    private Value Chain(BinaryExpressionSyntax last)
    {
        var links = new Stack<BinaryExpressionSyntax>([last]);
        while (links.Peek().Left is BinaryExpressionSyntax inner)
        {
            links.Push(inner);
        }

        var value = Evaluate(links.Peek().Left);
        foreach (var (link, index) in links.Select((link, index) => (link, index)))
        {
            var op = link.OperatorToken.Text;
            var shortCircuits = op is "&&" or "||" && value.Kind == Kind.Bool;
            value = shortCircuits || index % 16 == 15 ? _values.Keep(value) : value;
            var right = shortCircuits
                ? Under(op == "&&" ? value : ValueBuilder.Not(value), link.Right)
                : Evaluate(link.Right);
            value = Binary(link, op, value, right);
        }

        return value;
    }

    private Value Binary(ExpressionSyntax syntax, string op, Value a, Value b)
    {
        if (a.Kind == Kind.Bool && b.Kind == Kind.Bool && op is "&&" or "&" or "||" or "|" or "==" or "!=" or "^")
        {
            var same = op is "==" or "!=" or "^"
                ? ValueBuilder.Choose(a, b = _values.Keep(b), ValueBuilder.Not(b))
                : null;
            return op[0] == '&' ? ValueBuilder.And(a, b)
                : op[0] == '|' ? ValueBuilder.Or(a, b)
                : op == "==" ? same!
                : ValueBuilder.Not(same!);
        }

        if (op is "/" or "%" && a.IsInteger && b.IsInteger)
        {
            Throw(ValueBuilder.Compare(TokenKind.EqualTo, b = _values.Keep(b), Value.Number(0)));
        }

        return (a.Kind == Kind.Bool || b.Kind == Kind.Bool ? TokenKind.Invalid : Operator(op)) switch
        {
            >= TokenKind.Less and <= TokenKind.NotEqualTo and var comparison => ValueBuilder.Compare(comparison, a, b),
            >= TokenKind.Plus and <= TokenKind.Percent and not TokenKind.Caret and var arithmetic => _values.Arithmetic(
                ExtentOf(syntax),
                arithmetic,
                a,
                b
            ),
            _ when op == "<<" && a.Constant is { } bits && b.Constant is >= 0 and < 31 => _values.Arithmetic(
                ExtentOf(syntax),
                TokenKind.Times,
                Value.Number(bits, a.Kind),
                Value.Number(Math.Pow(2, b.Constant.Value), a.Kind)
            ),
            _ => throw Unsupported(syntax, op == "^" ? "In C#, ^ is not a power. Call Math.Pow." : null),
        };
    }

    private static TokenKind Operator(string op) =>
        new Lexer(op).Next() is var token && token.Extent.Length == op.Length ? token.Kind : TokenKind.Invalid;

    private Value Choose(ConditionalExpressionSyntax choice)
    {
        var condition = _values.Keep(Condition(choice.Condition));
        return ValueBuilder.Choose(
            condition,
            Under(condition, choice.WhenTrue),
            Under(ValueBuilder.Not(condition), choice.WhenFalse)
        );
    }

    // Translates an operand that C# evaluates only where a condition holds.
    private Value Under(Value condition, ExpressionSyntax operand)
    {
        var path = _path;
        _path = ValueBuilder.And(path, condition);
        var value = Evaluate(operand);
        _path = path;
        return value;
    }

    private Value Switch(SwitchExpressionSyntax choice)
    {
        var subject = _values.Keep(Evaluate(choice.GoverningExpression));
        var (arms, unmatched) = (new List<(Value When, Value Result)>(), Value.Truth(true));
        foreach (var arm in choice.Arms)
        {
            var when = _values.Keep(Match(subject, arm.Pattern));
            if (arm.WhenClause is { Condition: var clause })
            {
                when = _values.Keep(ValueBuilder.And(when, Under(ValueBuilder.And(unmatched, when), clause)));
            }

            arms.Add((when, Under(ValueBuilder.And(unmatched, when), arm.Expression)));
            unmatched = _values.Keep(ValueBuilder.And(unmatched, ValueBuilder.Not(when)));
        }

        Throw(unmatched);
        var kind = arms.Select(arm => arm.Result.Kind).DefaultIfEmpty(Kind.Double).Max();
        return Enumerable
            .Reverse(arms)
            .Aggregate(kind == Kind.Bool ? Value.Truth(false) : Value.Number(double.NaN, kind), (later, arm) =>
                _values.Keep(ValueBuilder.Choose(arm.When, arm.Result, later))
            );
    }

    private Value Match(Value subject, PatternSyntax pattern)
    {
        StackGuard.Check();
        switch (pattern)
        {
            case VarPatternSyntax { Designation: SingleVariableDesignationSyntax variable }:
                Variables[variable.Identifier.ValueText] = subject;
                return Value.Truth(true);
            case ConstantPatternSyntax constant when Evaluate(constant.Expression) is var expected:
                return expected.Constant is double.NaN
                    ? Binary(constant.Expression, "!=", subject, subject)
                    : Binary(constant.Expression, "==", subject, expected);
            default:
                return pattern switch
                {
                    DiscardPatternSyntax or VarPatternSyntax { Designation: DiscardDesignationSyntax } => Value.Truth(
                        true
                    ),
                    ParenthesizedPatternSyntax brackets => Match(subject, brackets.Pattern),
                    RelationalPatternSyntax relation => Binary(
                        relation.Expression,
                        relation.OperatorToken.Text,
                        subject,
                        Evaluate(relation.Expression)
                    ),
                    UnaryPatternSyntax not => ValueBuilder.Not(Match(subject, not.Pattern)),
                    BinaryPatternSyntax both when both.IsKind(SyntaxKind.AndPattern) => ValueBuilder.And(
                        Match(subject, both.Left),
                        Match(subject, both.Right)
                    ),
                    BinaryPatternSyntax either => ValueBuilder.Or(
                        Match(subject, either.Left),
                        Match(subject, either.Right)
                    ),
                    _ => throw Unsupported(pattern),
                };
        }
    }
}
