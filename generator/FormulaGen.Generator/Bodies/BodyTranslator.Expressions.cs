using FormulaGen.Compiler.Syntax;
using FormulaGen.Generator.Reading;

namespace FormulaGen.Generator.Bodies;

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
            throw Limits.Exceeded("The depth of nesting", Limits.Nesting, "Move the inner parts into locals.", ExtentOf(expression));
        }

        var value = expression switch
        {
            ParenthesizedExpressionSyntax brackets => Evaluate(brackets.Expression),
            LiteralExpressionSyntax literal when Constant(literal.Token.Value) is { } constant => constant,
            IdentifierNameSyntax name when Variables.TryGetValue(name.Identifier.ValueText, out var variable) => variable,
            BinaryExpressionSyntax binary => Chain(binary),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "-" } minus => ValueBuilder.Negate(Number(minus.Operand)),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "+" } plus => Number(plus.Operand),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } not => ValueBuilder.Not(Condition(not.Operand)),
            ConditionalExpressionSyntax choice => ValueBuilder.Choose(
                Condition(choice.Condition),
                Evaluate(choice.WhenTrue),
                Evaluate(choice.WhenFalse)
            ),
            SwitchExpressionSyntax choice => Switch(choice),
            IsPatternExpressionSyntax test => Match(_values.Keep(Evaluate(test.Expression)), test.Pattern),
            InvocationExpressionSyntax call => Invoke(call),
            CastExpressionSyntax cast when model.GetTypeInfo(cast.Expression, cancellation).Type?.SpecialType == SpecialType.System_Int32 =>
                Convert(Evaluate(cast.Expression), KindOf(cast.Type), cast),
            _ when Constant(model.GetConstantValue(expression, cancellation).Value) is { } constant => constant,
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
        (value.Kind == Kind.Bool) != (kind == Kind.Bool) ? throw Unsupported(syntax)
        : kind == Kind.Single && value.Constant is { } single ? Value.Number((float)single, kind)
        : kind >= value.Kind ? value with { Kind = kind }
        : value.Constant is { } number && Math.Abs(number) <= int.MaxValue ? Value.Number(Math.Truncate(number) + 0.0, kind)
        : throw Unsupported(syntax, "A formula cannot narrow a value to another type. To drop a fraction, call Math.Truncate.");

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
            value = Binary(link, link.OperatorToken.Text, index % 16 == 15 ? _values.Keep(value) : value, Evaluate(link.Right));
        }

        return value;
    }

    private Value Binary(ExpressionSyntax syntax, string op, Value a, Value b)
    {
        if (a.Kind == Kind.Bool && b.Kind == Kind.Bool && op is "&&" or "&" or "||" or "|" or "==" or "!=" or "^")
        {
            var same = op is "==" or "!=" or "^" ? ValueBuilder.Choose(a, b = _values.Keep(b), ValueBuilder.Not(b)) : null;
            return op[0] == '&' ? ValueBuilder.And(a, b)
                : op[0] == '|' ? ValueBuilder.Or(a, b)
                : op == "==" ? same!
                : ValueBuilder.Not(same!);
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

    // Where no arm matches, C# throws. A formula gives NaN.
    private Value Switch(SwitchExpressionSyntax choice)
    {
        var subject = _values.Keep(Evaluate(choice.GoverningExpression));
        var arms = choice
            .Arms.Select(arm =>
                (
                    When: ValueBuilder.And(
                        Match(subject, arm.Pattern),
                        arm.WhenClause is null ? Value.Truth(true) : Condition(arm.WhenClause.Condition)
                    ),
                    Result: Evaluate(arm.Expression)
                )
            )
            .ToList();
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
                    DiscardPatternSyntax or VarPatternSyntax { Designation: DiscardDesignationSyntax } => Value.Truth(true),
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
                    BinaryPatternSyntax either => ValueBuilder.Or(Match(subject, either.Left), Match(subject, either.Right)),
                    _ => throw Unsupported(pattern),
                };
        }
    }

    // A name that C# cannot resolve may be a const of a .formula file. The linker decides.
    private Value Named(ExpressionSyntax name) =>
        model.GetSymbolInfo(name, cancellation).Symbol is null && TypeReader.Dotted(name) is var dotted && !dotted.Contains('?')
            ? new Value(new NameExpr(ExtentOf(name), dotted), Kind.Double)
            : throw Unsupported(
                name,
                $"'{Prose.Brief(name.ToString())}' is not a constant, so a formula cannot use it. Make it a const, or pass it as a parameter."
            );

    private Value Invoke(InvocationExpressionSyntax call)
    {
        var info = model.GetSymbolInfo(call, cancellation);
        var target = (info.Symbol ?? info.CandidateSymbols.FirstOrDefault()) as IMethodSymbol;
        var written = call.ArgumentList.Arguments;
        var isMath = MathFunctions.IsMath(target);
        var mayBeFormula =
            info.Symbol is null
            || (
                target is { IsStatic: true, MethodKind: MethodKind.Ordinary }
                && target.Parameters.All(parameter => parameter.Type.SpecialType == SpecialType.System_Double)
            );
        if (
            !(isMath || mayBeFormula)
            || written.Any(argument => argument.RefKindKeyword.RawKind != 0)
            || (!isMath && TypeReader.Dotted(call.Expression).Contains('?'))
        )
        {
            throw Unsupported(
                call,
                $"'{Prose.Brief(call.Expression.ToString())}' is neither a Math function nor a formula. Mark it with [Formula], or pass its result as a parameter."
            );
        }

        if (isMath)
        {
            var ordered = written.OrderBy(argument =>
                target!.Parameters.FirstOrDefault(parameter => parameter.Name == argument.NameColon?.Name.Identifier.ValueText)?.Ordinal
                ?? written.IndexOf(argument)
            );
            var repeats = MathFunctions.Equivalent(target!.Name, written.Count) is null;
            return new MathFunctions(ExtentOf(call)).Translate(
                target.Name,
                [.. ordered.Select(argument => repeats ? _values.Keep(Number(argument.Expression)) : Number(argument.Expression))]
            )
                ?? throw Unsupported(
                    call,
                    $"This form of {target.ContainingType.Name}.{target.Name} has no derivative or vector form here. Write it with other functions."
                );
        }

        var name = info.Symbol is null
            ? TypeReader.Dotted(call.Expression)
            : $"global::{TypeReader.Key(target!.ContainingType)}.{target.Name}";
        EquatableArray<string?> labels = written.Any(argument => argument.NameColon is not null)
            ? [.. written.Select(argument => argument.NameColon?.Name.Identifier.ValueText)]
            : [];
        return new Value(
            new CallExpr(
                ExtentOf(call),
                new NameExpr(ExtentOf(call.Expression), name),
                [.. written.Select(argument => Number(argument.Expression).Expr)],
                labels
            ),
            Kind.Double
        );
    }
}
