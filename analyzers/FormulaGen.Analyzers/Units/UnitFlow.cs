using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Compiler.Model.Units.Checking;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Units;

/// <summary>Follows units through one body of C#, in a single pass over its operations.</summary>
internal sealed partial class UnitFlow
{
    private readonly SymbolUnits _symbols;
    private readonly RangedMethods _formulas;
    private readonly CancellationToken _cancellation;
    private readonly UnitRules<Location> _rules;
    private readonly List<Diagnostic> _found = [];
    private readonly Writes _writes;
    private readonly bool _isFormula;

    // What has been assigned so far. Any other variable is as it was declared.
    private ImmutableDictionary<ISymbol, Quantity> _held = ImmutableDictionary.Create<ISymbol, Quantity>(
        SymbolEqualityComparer.Default
    );
    private ISymbol? _function;

    private UnitFlow(
        IOperation body,
        ISymbol? owner,
        SymbolUnits symbols,
        RangedMethods formulas,
        CancellationToken cancellation
    )
    {
        _function = owner;
        _symbols = symbols;
        _formulas = formulas;
        _cancellation = cancellation;
        _writes = new Writes(body);
        _isFormula =
            owner is IMethodSymbol method
            && Attributes.IsFormula(method)
            && (
                Signatures.ResultUnits(method).Any(unit => unit is not null)
                || method.Parameters.Any(parameter => Attributes.UnitOf(parameter) is not null)
            );
        _rules = new(isCSharp: true, (at, message) =>
            _found.AddRange(_isFormula ? [Diagnostic.Create(Rules.UnlikeUnits, at, message)] : [])
        );
    }

    public static List<Diagnostic> Run(
        IOperation body,
        ISymbol? owner,
        SymbolUnits symbols,
        RangedMethods formulas,
        CancellationToken cancellation
    )
    {
        try
        {
            return owner is not null && Attributes.IsEmpirical(owner)
                ? []
                : StackGuard.Run(() =>
                {
                    var flow = new UnitFlow(body, owner, symbols, formulas, cancellation);
                    flow.Evaluate(body);
                    return flow._found;
                });
        }
        catch (InsufficientExecutionStackException)
        {
            return [];
        }
    }

    private static Location At(IOperation operation) =>
        operation.Syntax switch
        {
            BinaryExpressionSyntax binary => binary.OperatorToken.GetLocation(),
            AssignmentExpressionSyntax assignment => assignment.OperatorToken.GetLocation(),
            ConditionalExpressionSyntax choice => choice.ColonToken.GetLocation(),
            InvocationExpressionSyntax call => call.Expression.GetLocation(),
            var other => other.GetLocation(),
        };

    // A named const may measure something, as a literal that C# has folded does not.
    private static double? Literal(IOperation operation) =>
        operation
            is ILiteralOperation
                or IFieldReferenceOperation
                {
                    Field.ContainingType: { Name: "Math" or "MathF" or "Double", ContainingNamespace.Name: "System" }
                }
            ? Numeric.ValueOf(operation.ConstantValue.Value)
            : null;

    private Quantity Evaluate(IOperation? operation)
    {
        StackGuard.Check();
        _cancellation.ThrowIfCancellationRequested();
        return operation switch
        {
            null or INameOfOperation => Quantity.Unknown,
            _ when Literal(operation) is { } number => Quantity.Bare(number),
            ILocalReferenceOperation
            or IParameterReferenceOperation
            or IFieldReferenceOperation
            or IPropertyReferenceOperation => Read(operation),
            IArrayElementReferenceOperation element => Index(element),
            IConversionOperation conversion => Evaluate(conversion.Operand) is var value
            && (conversion.OperatorMethod is null || SymbolUnits.IsNumeric(conversion.Operand.Type))
                ? value
                : Quantity.Unknown,
            IUnaryOperation
            {
                OperatorMethod: null,
                OperatorKind: UnaryOperatorKind.Minus or UnaryOperatorKind.Plus
            } sign => _rules.Multiply(
                Quantity.Bare(sign.OperatorKind == UnaryOperatorKind.Minus ? -1 : 1),
                Evaluate(sign.Operand)
            ),
            IBinaryOperation binary => Apply(
                binary.OperatorKind,
                Evaluate(binary.LeftOperand),
                Evaluate(binary.RightOperand),
                binary,
                binary.OperatorMethod
            ),
            ICoalesceOperation either => _rules.Choose(Evaluate(either.Value), Evaluate(either.WhenNull), At(either)),
            ITupleOperation tuple => Quantity.Unknown with
            {
                Items = [.. tuple.Elements.Select(element => ("", Evaluate(element)))],
            },
            IInvocationOperation call => Invoke(call),
            IObjectCreationOperation creation => Create(creation),
            _ when Elements(operation) is { } elements => elements.Select(Evaluate).ToList() is [var first, ..] all
            && all.TrueForAll(item => item.Unit is not null && Mismatch.Of(item, first) is null && item.HasScale)
                ? first with
                {
                    Number = null,
                }
                : Quantity.Unknown,
            _ => Execute(operation),
        };
    }

    private Quantity Index(IArrayElementReferenceOperation element)
    {
        Skip(element.Indices);
        return Evaluate(element.ArrayReference);
    }

    private Quantity Skip(IEnumerable<IOperation?> operations)
    {
        foreach (var operation in operations)
        {
            Evaluate(operation);
        }

        return Quantity.Unknown;
    }

    private Quantity Apply(BinaryOperatorKind kind, Quantity a, Quantity b, IOperation at, IMethodSymbol? overload)
    {
        var result = kind switch
        {
            _ when overload is not null => Quantity.Unknown,
            BinaryOperatorKind.Add or BinaryOperatorKind.Subtract => _rules.Add(
                a,
                b,
                kind == BinaryOperatorKind.Add ? 1 : -1,
                At(at)
            ),
            BinaryOperatorKind.Multiply or BinaryOperatorKind.Divide => _rules.Multiply(
                a,
                b,
                kind == BinaryOperatorKind.Multiply ? 1 : -1
            ),
            BinaryOperatorKind.Remainder => _rules.Call(Builtins.Remainder, [a, b], At(at)),
            BinaryOperatorKind.Equals
            or BinaryOperatorKind.NotEquals
            or (>= BinaryOperatorKind.LessThan and <= BinaryOperatorKind.GreaterThan) => _rules.Match(
                a,
                b,
                "This compares {0} with {1}",
                At(at)
            ),
            _ => Quantity.Unknown,
        };
        return !SymbolUnits.IsNumeric(at.Type) ? Quantity.Unknown
            : at.ConstantValue.HasValue ? result with { Number = Numeric.ValueOf(at.ConstantValue.Value) }
            : result;
    }

    private Quantity Read(IOperation reference)
    {
        var owner = Evaluate((reference as IMemberReferenceOperation)?.Instance);
        Skip((reference as IPropertyReferenceOperation)?.Arguments.AsEnumerable() ?? []);
        var value = reference switch
        {
            IFieldReferenceOperation { Field.ContainingType.IsTupleType: true, Field: var field }
                when owner.Items.Count > 0 => owner.Item((field.CorrespondingTupleField ?? field).Name),
            IPropertyReferenceOperation
            {
                Property: { IsIndexer: true } or { Name: "Value" or "Span" },
                Instance.Type: var type
            } when SymbolUnits.IsNumeric(type) => owner,
            _ => Held(Writes.VariableOf(reference)!),
        };
        return value with { Number = Numeric.ValueOf(reference.ConstantValue.Value) };
    }

    private Quantity Held(ISymbol variable) =>
        _writes.IsUnfollowed(variable) ? Quantity.Unknown
        : _held.TryGetValue(variable, out var value) ? value
        : _symbols.Of(variable);
}
