using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

internal sealed partial class BodyTranslator
{
    private int _depth;

    private ISymbol? SymbolOf(SyntaxNode syntax) => Model.GetSymbolInfo(syntax, _cancellation).Symbol;

    // Null where it comes from a .formula file.
    private ITypeSymbol? TypeOf(SyntaxNode syntax) =>
        Model.GetTypeInfo(syntax, _cancellation).Type is { TypeKind: not TypeKind.Error } type ? type : null;

    private Value Number(ExpressionSyntax expression) =>
        Scalar(expression) is { IsNumber: true } value ? value : throw Unsupported(expression);

    private Value Condition(ExpressionSyntax expression) =>
        Scalar(expression) is { Kind: Kind.Bool } value ? value : throw Unsupported(expression);

    // With the conversion that C# applies, if that makes a number or a bool of an object.
    private Value Scalar(ExpressionSyntax expression)
    {
        var value = Usable(Evaluate(expression), expression);
        var type = value.Kind is Kind.Object or Kind.Unassigned
            ? Model.GetTypeInfo(expression, _cancellation).ConvertedType
            : null;
        return Value.KindOf(type) == Kind.Object
            ? value
            : Convert(value.Kind == Kind.Object ? value : Default(type!, expression), type, expression);
    }

    private Value Usable(Value value, SyntaxNode syntax) =>
        value.Kind == Kind.Lost
            ? throw Unsupported(
                syntax,
                $"Which object '{Prose.Brief(syntax.ToString())}' is depends on the inputs. Use each object in a "
                    + "branch of its own, and choose between numbers."
            )
            : value;

    private Value Evaluate(ExpressionSyntax expression)
    {
        StackGuard.Check();
        if (++_depth > 2 * Limits.Nesting)
        {
            var limit = Limits.Exceeded("The depth of nesting", Limits.Nesting, "Move the inner parts into locals.");
            throw Unsupported(expression, limit.Message, limit.Code);
        }

        var value = expression switch
        {
            ParenthesizedExpressionSyntax brackets => Evaluate(brackets.Expression),
            CheckedExpressionSyntax context => Evaluate(context.Expression),
            LiteralExpressionSyntax literal when Constant(literal.Token.Value) is { } constant => constant,
            IdentifierNameSyntax name
                when SymbolOf(name) is { } symbol && Variables.TryGetValue(symbol, out var variable) => variable,
            BinaryExpressionSyntax { OperatorToken.Text: not ("is" or "as") } binary => Chain(binary),
            AssignmentExpressionSyntax assignment => Assign(assignment),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => Step(
                step,
                step.Operand,
                step.OperatorToken.Text,
                givesOld: false
            ),
            PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => Step(
                step,
                step.Operand,
                step.OperatorToken.Text,
                givesOld: true
            ),
            PostfixUnaryExpressionSyntax notNull => Evaluate(notNull.Operand),
            PrefixUnaryExpressionSyntax unary => Unary(unary),
            ConditionalExpressionSyntax choice => Choose(
                Condition(choice.Condition),
                () => Arm(choice.WhenTrue, choice),
                () => Arm(choice.WhenFalse, choice)
            ),
            SwitchExpressionSyntax choice => Switch(choice, _values.Keep(Evaluate(choice.GoverningExpression)), 0),
            IsPatternExpressionSyntax test => Match(_values.Keep(Evaluate(test.Expression)), test.Pattern),
            ThrowExpressionSyntax => Thrown(isGuard: true),
            TupleExpressionSyntax tuple => new Value(Kind.Tuple)
            {
                Items = [.. tuple.Arguments.Select(item => _values.Keep(Evaluate(item.Expression)))],
            },
            InvocationExpressionSyntax { Expression: not IdentifierNameSyntax { Identifier.Text: "nameof" } } call =>
                Invoke(call),
            ElementAccessExpressionSyntax access => Element(access),
            CastExpressionSyntax cast => Convert(Evaluate(cast.Expression), TypeOf(cast.Type), cast),
            _ when Constant(Model.GetConstantValue(expression, _cancellation).Value) is { } constant => Noted(
                expression,
                constant
            ),
            IdentifierNameSyntax or MemberAccessExpressionSyntax => Named(expression),
            ThisExpressionSyntax or BaseExpressionSyntax when _frame.This is { } self => self,
            ArrayCreationExpressionSyntax
            or ImplicitArrayCreationExpressionSyntax
            or StackAllocArrayCreationExpressionSyntax
            or ImplicitStackAllocArrayCreationExpressionSyntax
            or CollectionExpressionSyntax => NewArray(expression),
            _ => Fixed(expression),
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

    private Value Default(ITypeSymbol type, SyntaxNode syntax) =>
        Value.KindOf(type) switch
        {
            Kind.Bool => Value.Truth(false),
            Kind.Object => Value.Of($"default({NameOf(type, syntax)})", type),
            var kind => Value.Number(0, kind),
        };

    private Value Thrown(bool isGuard)
    {
        Throw(Value.Truth(true), isGuard);
        return Value.Unassigned;
    }

    private Value Arm(ExpressionSyntax arm, ExpressionSyntax choice)
    {
        var value = Evaluate(arm);
        return Convert(value, TypeOf(choice) ?? Model.GetTypeInfo(arm, _cancellation).ConvertedType, arm);
    }

    private Value Convert(Value value, ITypeSymbol? type, SyntaxNode syntax)
    {
        if (type is null or { TypeKind: TypeKind.Error } || value.Kind > Kind.Tuple)
        {
            return value;
        }

        if (type is INamedTypeSymbol { IsTupleType: true, TupleElements: var elements })
        {
            return new Value(Kind.Tuple)
            {
                Items =
                [
                    .. ItemsOf(value, elements.Length, syntax)
                        .Zip(elements, (item, element) => Convert(item, element.Type, syntax)),
                ],
            };
        }

        var kind = Value.KindOf(type);
        var isNarrow = kind != Kind.Object && !Value.IsHeldAsItIs(type) && type.TypeKind != TypeKind.Enum;
        if (
            value.Kind == Kind.Object
                ? SymbolEqualityComparer.Default.Equals(value.Type, type)
                : value.Kind == kind && !isNarrow
        )
        {
            return value;
        }

        if (
            value.IsNumber
            && kind is >= Kind.Int32 and <= Kind.Double
            && !isNarrow
            && kind >= value.Kind
            && (kind != Kind.Single || value.Constant is not null)
        )
        {
            return ValueBuilder.Widen(value, kind);
        }

        if (
            value is { IsNumber: true, Constant: { } number }
            && (
                kind == Kind.Single
                || (
                    kind is Kind.Int32 or Kind.Int64
                    && (isNarrow ? number is >= 0 and < 128 : Math.Abs(number) <= int.MaxValue)
                )
            )
        )
        {
            return kind == Kind.Single
                ? Value.Number((float)number, kind)
                : Value.Number(Math.Truncate(number) + 0.0, kind);
        }

        if (value.IsFixed)
        {
            // Unboxing, a downcast and a user's operator can throw.
            var converted = Value.Of(CodeAs(value, type, syntax), type);
            var how = value.Type is null ? default : _sources.Compilation.ClassifyCommonConversion(value.Type, type);
            return how.Exists && !how.IsNumeric && (how.IsUserDefined || !how.IsImplicit)
                ? Read(converted, "converted", isHarmless: false, isStorage: false)
                : converted;
        }

        return value.IsNumber && kind is Kind.Int32 or Kind.Int64 && !isNarrow
            ? Truncated(value, kind, syntax)
            : throw Unsupported(
                syntax,
                "This depends on the inputs, so it cannot become a "
                    + $"'{type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}'. Keep it a double."
            );
    }

    // C# leaves open what a number beyond the type gives. This is what .NET does from version 9 on.
    private Value Truncated(Value value, Kind kind, SyntaxNode syntax)
    {
        var (extent, limit) = (ExtentOf(syntax), kind == Kind.Int32 ? (double)int.MaxValue : long.MaxValue);
        value = _values.Keep(value);
        var inside = _values.Call(
            extent,
            "max",
            _values.Call(extent, "min", value, Value.Number(limit)),
            Value.Number(-limit - 1)
        );
        var whole = _values.Real(extent, TokenKind.Plus, _values.Call(extent, "trunc", inside), Value.Number(0));
        return _values.Choose(_values.Compare(TokenKind.EqualTo, value, value), whole, Value.Number(0)) with
        {
            Kind = kind,
        };
    }

    // A formula of a file may have several results, though C# cannot see that yet.
    private List<Value> ItemsOf(Value tuple, int count, SyntaxNode syntax)
    {
        var names = Enumerable.Range(1, count).Select(k => "Item" + Numbers.Whole(k));
        return tuple switch
        {
            { Kind: Kind.Tuple } when tuple.Items.Count == count => [.. tuple.Items],
            { Kind: Kind.Unassigned } => [.. names.Select(_ => tuple)],
            { Type: INamedTypeSymbol { IsTupleType: true, TupleElements: var elements } } =>
            [
                .. names.Zip(elements, (name, element) => Value.Of($"{tuple.Code}.{name}", element.Type)),
            ],
            { Kind: Kind.Double, IsFixed: false } => [.. names.Select(name => Part(tuple, name, syntax))],
            _ => throw Unsupported(syntax),
        };
    }

    private Value Part(Value tuple, string name, SyntaxNode syntax) =>
        Value.Varying(new MemberExpr(ExtentOf(syntax), tuple.Expr!, new NameExpr(ExtentOf(syntax), name)));

    private static int IndexOf(IFieldSymbol item) =>
        item
            .ContainingType.TupleElements.ToList()
            .FindIndex(element =>
                SymbolEqualityComparer.Default.Equals(element.CorrespondingTupleField, item.CorrespondingTupleField)
            );
}
