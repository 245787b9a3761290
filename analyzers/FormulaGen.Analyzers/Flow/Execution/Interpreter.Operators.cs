using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Flow.Execution;

internal sealed partial class Interpreter
{
    private Node Binary(IBinaryOperation binary)
    {
        var left = Evaluate(binary.LeftOperand);
        var right = Evaluate(binary.RightOperand);
        var testsNull = new[] { binary.LeftOperand, binary.RightOperand }.Any(side =>
            side.ConstantValue is { HasValue: true, Value: null }
        );
        return (
            binary is { OperatorMethod: null, IsLifted: false }
                ? Apply(binary.OperatorKind, left, right, binary.LeftOperand.Type, binary.Type)
                : null
        ) ?? context.Fresh(binary.Type, testsNull ? [] : [left, right], KeyOf(binary.OperatorKind, [left, right]));
    }

    private Node? Apply(BinaryOperatorKind kind, Node a, Node b, ITypeSymbol? operandType, ITypeSymbol? resultType)
    {
        var g = _graph;
        if (a.IsCondition && b.IsCondition)
        {
            return kind switch
            {
                BinaryOperatorKind.And or BinaryOperatorKind.ConditionalAnd => g.And(a, b),
                BinaryOperatorKind.Or or BinaryOperatorKind.ConditionalOr => g.Or(a, b),
                BinaryOperatorKind.Equals => g.Select(a, b, g.Not(b)),
                BinaryOperatorKind.NotEquals or BinaryOperatorKind.ExclusiveOr => g.Select(a, g.Not(b), b),
                _ => null,
            };
        }

        return a.IsCondition || b.IsCondition || !ValueTypes.IsArithmetic(operandType)
            ? null
            : kind switch
            {
                BinaryOperatorKind.LessThan => g.Less(a, b),
                BinaryOperatorKind.LessThanOrEqual => g.LessOrEqual(a, b),
                BinaryOperatorKind.GreaterThan => g.Less(b, a),
                BinaryOperatorKind.GreaterThanOrEqual => g.LessOrEqual(b, a),
                BinaryOperatorKind.Equals => g.Equal(a, b),
                BinaryOperatorKind.NotEquals => g.Not(g.Equal(a, b)),
                BinaryOperatorKind.Add => Fit(g.Add(a, b), resultType, a, b),
                BinaryOperatorKind.Subtract => Fit(g.Subtract(a, b), resultType, a, b),
                BinaryOperatorKind.Multiply => Fit(g.Multiply(a, b), resultType, a, b),
                BinaryOperatorKind.Divide => Fit(
                    ValueTypes.RangeOf(resultType).IsInteger
                        ? g.Call(Builtins.Truncate, g.Divide(a, b))
                        : g.Divide(a, b),
                    resultType
                ),
                BinaryOperatorKind.Remainder => Fit(g.Call(Builtins.Remainder, a, b), resultType),
                _ => null,
            };
    }

    // Integers wrap. But an operand that reaches the end of its type is merely unknown, and taken not to overflow.
    private Node? Fit(Node value, ITypeSymbol? type, params Node[] operands)
    {
        var limits = ValueTypes.RangeOf(type);
        if (!limits.IsInteger)
        {
            return type?.SpecialType == SpecialType.System_Single ? _graph.Call(ValueTypes.ToSingle, value) : value;
        }

        var range = _state.Path.Values[value];
        var fits = range.NaN == NaNRisk.None && range.Low >= limits.Low && range.High <= limits.High;
        var unbounded =
            limits.Low < short.MinValue
            && operands
                .Select(operand => _state.Path.Values[operand])
                .Any(operand => !operand.IsPoint && (operand.Low <= limits.Low / 2 || operand.High >= limits.High / 2));
        return fits || unbounded ? value : null;
    }

    private Node Unary(IUnaryOperation unary)
    {
        var operand = Evaluate(unary.Operand);
        var known = unary is not { OperatorMethod: null, IsLifted: false }
            ? null
            : unary.OperatorKind switch
            {
                UnaryOperatorKind.Not when operand.IsCondition => _graph.Not(operand),
                UnaryOperatorKind.Minus when ValueTypes.IsArithmetic(unary.Type) => Fit(
                    _graph.Negate(operand),
                    unary.Type,
                    operand
                ),
                UnaryOperatorKind.Plus when ValueTypes.IsArithmetic(unary.Type) => operand,
                _ => null,
            };
        return known ?? context.Fresh(unary.Type, [operand], KeyOf(unary.OperatorKind, [operand]));
    }

    private Node Convert(IConversionOperation conversion)
    {
        var value = Evaluate(conversion.Operand);
        var from = conversion.Operand.Type;
        var to = conversion.Type;
        var isElement =
            conversion.Operand is IPropertyReferenceOperation { IsImplicit: true, Instance: { } enumerator }
            && (ElementsOf(enumerator) is not null || ItemOf(enumerator) is not null);
        var isCollection =
            value.IsInput
            && context.Symbols[value] is { Elements: not null } or { Items: not null } or { Length: not null };
        if (
            conversion.Conversion.IsIdentity
            || (
                value.IsInput
                && context.Symbols[value].Members is not null
                && SymbolEqualityComparer.Default.Equals(from, to)
            )
            || conversion.Conversion.IsReference
            || (
                isCollection
                && (to?.Name is "ReadOnlySpan" or "Span" || conversion.Operand.Syntax is CollectionExpressionSyntax)
            )
        )
        {
            return value;
        }

        var known =
            conversion.OperatorMethod is not null
            || value.IsCondition
            || !ValueTypes.IsArithmetic(to)
            || !(isElement || ValueTypes.IsArithmetic(from))
                ? null
                : Fit(
                    ValueTypes.RangeOf(to).IsInteger && !ValueTypes.RangeOf(from).IsInteger
                        ? _graph.Call(Builtins.Truncate, value)
                        : value,
                    to
                );
        return known ?? context.Fresh(to, [value], KeyOf(OperationKind.Conversion, [value]));
    }

    private Node Match(Node subject, IPatternOperation pattern)
    {
        StackGuard.Check();
        var sameType = SymbolEqualityComparer.Default.Equals(pattern.InputType, pattern.NarrowedType);
        var known = pattern switch
        {
            IDiscardPatternOperation => _graph.Truth(true),
            INegatedPatternOperation not => _graph.Not(Match(subject, not.Pattern)),
            IBinaryPatternOperation both => Apply(
                both.OperatorKind,
                Match(subject, both.LeftPattern),
                Match(subject, both.RightPattern),
                null,
                null
            ),
            IConstantPatternOperation { Value.ConstantValue.Value: double.NaN or float.NaN }
                when ValueTypes.IsArithmetic(pattern.InputType) => _graph.Not(_graph.IsNumber(subject)),
            IConstantPatternOperation constant when Constant(constant.Value) is { } value => Apply(
                BinaryOperatorKind.Equals,
                subject,
                value,
                pattern.InputType,
                null
            ),
            IRelationalPatternOperation relation when Constant(relation.Value) is { } value => Apply(
                relation.OperatorKind,
                subject,
                value,
                pattern.InputType,
                null
            ),
            IDeclarationPatternOperation declaration
                when declaration.MatchesNull || (sameType && ValueTypes.IsArithmetic(pattern.InputType)) => Declare(
                declaration.DeclaredSymbol
            ),
            _ => null,
        };
        if (known is not null)
        {
            return known;
        }

        foreach (var variable in pattern.DescendantsAndSelf().SelectMany(Survey.Writes))
        {
            Store(variable, context.Fresh(ValueTypes.TypeOf(variable), [subject]));
        }

        var testsNull = pattern is IConstantPatternOperation { Value.ConstantValue: { HasValue: true, Value: null } };
        return context.Symbols.AddCondition(
            new Symbol(default)
            {
                Inputs = testsNull ? [] : [subject],
                Key = KeyOf(pattern.Syntax.ToString(), [subject]),
            }
        );

        Node Declare(ISymbol? variable)
        {
            if (variable is not null)
            {
                Store(variable, subject);
            }

            return _graph.Truth(true);
        }
    }
}
