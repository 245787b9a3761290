using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>Evaluates an expression, by handing it to the part that knows its kind.</summary>
internal sealed class Expressions(Translator t)
{
    public int Depth { get; private set; }

    public Value Number(ExpressionSyntax expression) =>
        t.Stack.Usable(Evaluate(expression), expression) is { IsNumber: true } value
            ? value
            : throw t.Stack.Unsupported(expression);

    public Value Condition(ExpressionSyntax expression) =>
        t.Stack.Usable(Evaluate(expression), expression) is { Kind: Kind.Bool } value
            ? value
            : throw t.Stack.Unsupported(expression);

    /// <summary>
    /// Its value, converted to a type. Without one, it gets the conversion that C# applies where it stands.
    /// </summary>
    public Value Evaluate(ExpressionSyntax expression, ITypeSymbol? type = null)
    {
        var inner = Unwrapped(expression);
        return t.Conversions.Convert(
            Unconverted(inner),
            t.Stack.TypeOf(inner),
            type ?? t.Stack.ConvertedTypeOf(inner),
            inner
        );
    }

    public static ExpressionSyntax Unwrapped(ExpressionSyntax expression)
    {
        while (true)
        {
            var inner = expression switch
            {
                ParenthesizedExpressionSyntax brackets => brackets.Expression,
                CheckedExpressionSyntax context => context.Expression,
                PostfixUnaryExpressionSyntax { OperatorToken.Text: "!" } notNull => notNull.Operand,
                _ => null,
            };
            if (inner is null)
            {
                return expression;
            }

            expression = inner;
        }
    }

    /// <summary>Its value, with its own type.</summary>
    public Value Unconverted(ExpressionSyntax expression)
    {
        StackGuard.Check();
        if (Depth - t.Stack.Frame.Nesting > Limits.Nesting)
        {
            throw t.Stack.Exceeded(
                expression,
                "The depth of nesting",
                Limits.Nesting,
                "Move the inner parts into locals."
            );
        }

        Depth++;
        try
        {
            return Dispatch(Unwrapped(expression));
        }
        finally
        {
            Depth--;
        }
    }

    /// <summary>The value that C# gives a constant expression, or null if it is none.</summary>
    public Value? Constant(ExpressionSyntax expression) =>
        t.Stack.Model.GetConstantValue(expression, t.Sources.Cancellation).Value is { } constant
            ? Constant(constant, t.Stack.TypeOf(expression), expression)
            : null;

    public Value Constant(object constant, ITypeSymbol? type, SyntaxNode syntax) =>
        constant switch
        {
            bool truth => Value.Truth(truth),
            sbyte or byte or short or ushort or int => Value.Number(Numeric.ValueOf(constant)!.Value, Kind.Int32),
            long whole => Value.Integer(whole, Kind.Int64),
            float single => Value.Number(single, Kind.Single),
            double number => Value.Number(number),
            _ => new Value(Kind.Object)
            {
                Code = t.Access.Literal(constant, type) ?? throw t.Access.Inaccessible(type!, syntax),
                Type = type,

                // The graph has no unsigned type, but it can take such a constant as a long or a double.
                Expr = constant is uint or char or ulong and < 1UL << 53
                    ? new NumberExpr(default, constant is char letter ? letter : Numeric.ValueOf(constant)!.Value)
                    : null,
            },
        };

    public Value Thrown(bool isGuard)
    {
        t.Paths.Throw(Value.Truth(true), isGuard);
        return Value.Unassigned;
    }

    private Value Dispatch(ExpressionSyntax expression) =>
        expression switch
        {
            IdentifierNameSyntax name when t.Places.Variable(t.Stack.SymbolOf(name)) is { } variable => variable.Read(),
            BinaryExpressionSyntax { OperatorToken.Text: not ("is" or "as") } binary => t.Operators.Chain(binary),
            AssignmentExpressionSyntax assignment => t.Places.Assign(assignment),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => t.Places.Step(
                step,
                step.Operand,
                step.OperatorToken.Text
            ),
            PostfixUnaryExpressionSyntax step => t.Places.Step(step, step.Operand, step.OperatorToken.Text),
            PrefixUnaryExpressionSyntax unary => t.Operators.Unary(unary),
            ConditionalExpressionSyntax choice => t.Paths.Choose(
                Condition(choice.Condition),
                () => Evaluate(choice.WhenTrue),
                () => Evaluate(choice.WhenFalse)
            ),
            SwitchExpressionSyntax choice => t.Patterns.Switch(choice),
            IsPatternExpressionSyntax test => t.Patterns.Match(t.Patterns.Subject(test.Expression), test.Pattern),
            ThrowExpressionSyntax => Thrown(isGuard: true),
            TupleExpressionSyntax tuple => new Value(Kind.Tuple)
            {
                Items = [.. tuple.Arguments.Select(item => t.Values.Keep(Evaluate(item.Expression)))],
            },
            InvocationExpressionSyntax { Expression: not IdentifierNameSyntax { Identifier.Text: "nameof" } } call =>
                t.Calls.Invoke(call),
            ElementAccessExpressionSyntax access => t.Elements.PlaceOf(access).Read(),
            CastExpressionSyntax cast => Cast(cast),
            AnonymousFunctionExpressionSyntax lambda => new Value(Kind.Function)
            {
                Function = new(lambda, t.Stack.Frame),
            },
            _ when Constant(expression) is { } constant => Noted(expression, constant),
            _ when expression.IsKind(SyntaxKind.NullLiteralExpression) => new Value(Kind.Object) { Code = "null" },
            DefaultExpressionSyntax
            or LiteralExpressionSyntax { Token.Text: "default" } when t.Stack.TypeOf(expression) is { } type =>
                t.Conversions.Default(type, expression),
            IdentifierNameSyntax or MemberAccessExpressionSyntax => t.Members.PlaceOf(expression).Read(),
            ThisExpressionSyntax when t.Stack.Frame.This is { } self => t.Members.Copy(self),
            ArrayCreationExpressionSyntax
            or ImplicitArrayCreationExpressionSyntax
            or StackAllocArrayCreationExpressionSyntax
            or ImplicitStackAllocArrayCreationExpressionSyntax
            or CollectionExpressionSyntax => t.Arrays.Create(expression),
            InterpolatedStringExpressionSyntax text when !t.Printer.IsFixed(text) => Message(
                text,
                text.Contents.OfType<InterpolationSyntax>().Select(part => part.Expression)
            ),
            BaseObjectCreationExpressionSyntax { ArgumentList: { } list, Initializer: null } creation
                when IsException(t.Stack.TypeOf(creation)) && !t.Printer.IsFixed(creation) => Message(
                creation,
                list.Arguments.Select(argument => argument.Expression)
            ),
            _ => t.Printer.Run(expression),
        };

    private static bool IsException(ITypeSymbol? type) =>
        type is not null
        && Signatures.WithBases(type).Any(each => each.Name == nameof(Exception) && Libraries.IsSystem(each));

    private Value Noted(ExpressionSyntax name, Value constant)
    {
        t.Findings.NoteName(name);
        return constant;
    }

    private Value Cast(CastExpressionSyntax cast)
    {
        var operand = Unwrapped(cast.Expression);
        var type = t.Stack.TypeOf(cast.Type);
        return t.Conversions.Convert(Unconverted(operand), t.Stack.TypeOf(operand), type, cast);
    }

    // Text made from the inputs is most often for an exception, which the members never throw.
    private Value Message(ExpressionSyntax whole, IEnumerable<ExpressionSyntax> parts)
    {
        foreach (var part in parts)
        {
            Unconverted(part);
        }

        return t.Conversions.TextFromInputs(whole);
    }
}
