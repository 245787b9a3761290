using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.Surveying;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Execution;

// A collection that is written out is a symbol with elements. A foreach over it is a counted loop.
internal sealed partial class Interpreter
{
    private const int MostElements = 256;

    private Node? FromCollection(IOperation operation) =>
        operation
            is IPropertyReferenceOperation
            {
                IsImplicit: true,
                Property.Name: "Current",
                Instance: IFlowCaptureReferenceOperation enumerator
            }
        && ElementsOf(enumerator) is { Count: > 0 } elements
        && _state.Variables.TryGetValue(VariableSurvey.PositionOf(enumerator.Id), out var passed)
            ? ElementAt(elements, passed)
            : Current(operation) ?? Indexed(operation) ?? Literal(operation) ?? Allocated(operation);

    private Node? Indexed(IOperation operation)
    {
        var (list, index) = operation switch
        {
            IArrayElementReferenceOperation { Indices: [var only] } element => (element.ArrayReference, only),
            IPropertyReferenceOperation { Property.IsIndexer: true, Arguments: [var only] } element => (
                element.Instance,
                only.Value
            ),
            _ => default,
        };
        if (
            list
                is not (
                    ILocalReferenceOperation
                    or IFieldReferenceOperation { Instance: null or IInstanceReferenceOperation }
                )
            || !ValueTypes.IsArithmetic(index!.Type)
            || Evaluate(list) is not { IsInput: true } owner
            || context.Symbols[owner].Elements is not { Count: > 0 } elements
        )
        {
            return null;
        }

        var position = Evaluate(index);
        return _state.Path.Values[position] is { Low: >= 0, High: var last } && last < elements.Count
            ? ElementAt(elements, _graph.Add(1, position))
            : context.Fresh(operation.Type, [owner, position]);
    }

    private Node? Allocated(IOperation operation)
    {
        var length = operation switch
        {
            IArrayCreationOperation { Initializer: null, DimensionSizes: [var size] } => Evaluate(size),
            { Syntax: StackAllocArrayCreationExpressionSyntax { Initializer: null }, ChildOperations.Count: 1 } =>
                Evaluate(operation.ChildOperations.First()),
            _ => null,
        };
        return length is null ? null : context.Symbols.Add(new Symbol(Interval.Unknown) { Length = length });
    }

    private Node ElementAt(IReadOnlyList<Node> elements, Node passed) =>
        _state.Path.Values[passed] is { IsPoint: true, Low: >= 1 and var count } && count <= elements.Count
            ? elements[(int)count - 1]
            : Enumerable
                .Range(1, elements.Count - 1)
                .Aggregate(elements[0], (earlier, index) =>
                    _graph.Select(_graph.Less(_graph.Constant(index), passed), elements[index], earlier)
                );

    private IReadOnlyList<Node>? ElementsOf(IOperation enumerator) =>
        enumerator is IFlowCaptureReferenceOperation capture
        && _state.Variables.TryGetValue(capture.Id, out var value)
        && value.IsInput
            ? context.Symbols[value].Elements
            : null;

    private Node Capture(IFlowCaptureOperation capture)
    {
        var value = Store(capture.Id, Evaluate(capture.Value));
        if (
            capture.Value is IInvocationOperation { IsImplicit: true, TargetMethod.Name: "GetEnumerator" }
            && value.IsInput
            && context.Symbols[value].Elements is not null
        )
        {
            _state = _state.With(VariableSurvey.PositionOf(capture.Id), _graph.Constant(0));
        }

        return value;
    }

    private Node? Enumerate(IInvocationOperation call, Node receiver)
    {
        if (
            receiver.IsInput
            && context.Symbols[receiver].Items is not null
            && call.TargetMethod.Name == "GetEnumerator"
        )
        {
            return receiver;
        }

        if (
            !receiver.IsInput
            || context.Symbols[receiver].Elements is not { } elements
            || call.TargetMethod.Name is not ("GetEnumerator" or "MoveNext")
        )
        {
            return null;
        }

        if (call is not { TargetMethod.Name: "MoveNext", Instance: IFlowCaptureReferenceOperation enumerator })
        {
            return receiver;
        }

        var position = VariableSurvey.PositionOf(enumerator.Id);
        if (!_state.Variables.TryGetValue(position, out var passed))
        {
            return null;
        }

        _state = _state.With(position, _graph.Add(passed, _graph.Constant(1)));
        return _graph.Less(passed, _graph.Constant(elements.Count));
    }

    private Node? Literal(IOperation operation)
    {
        var written = operation switch
        {
            IArrayCreationOperation { Initializer: { } initializer, DimensionSizes.Length: 1 } =>
                initializer.ElementValues,

            // Roslyn 4.8 has no interface for a collection expression.
            {
                Syntax: CollectionExpressionSyntax collection,
                Type.Name: ""
                    or "ReadOnlySpan"
                    or "Span"
                    or "List"
                    or "IEnumerable"
                    or "IReadOnlyList"
                    or "ImmutableArray"
            }
                when collection.Elements.All(element => element is ExpressionElementSyntax)
                    && operation.ChildOperations.Count == collection.Elements.Count
                    && operation.ChildOperations.All(child => child.Syntax != collection) =>
            [
                .. operation.ChildOperations,
            ],
            _ => (IReadOnlyList<IOperation>?)null,
        };
        var elements =
            written is { Count: <= MostElements }
            && written.All(element => ValueTypes.IsArithmetic(element.Type) || element.Type is { IsRecord: true })
                ? [.. written.Select(Evaluate)]
                : ConstantElements(operation);
        return elements is null
            ? null
            : context.Symbols.Add(
                new Symbol(Interval.Unknown)
                {
                    Elements =
                    [
                        .. elements.Select(element =>
                            element.IsConstant
                                ? context.Shown(operation.Syntax, element.Value)
                                : context.Settled(element)
                        ),
                    ],
                }
            );
    }

    private Node? Table(ISymbol member) =>
        member is IFieldSymbol field
        && context.SummaryQuery.Helpers.Unchanged.ElementsOf(field, context.Cancellation)
            is { Count: <= MostElements } numbers
            ? context.Symbols.Add(
                new Symbol(Interval.Unknown) { Elements = numbers.ConvertAll(number => context.Shown(field, number)) }
            )
            : null;

    // The graph turns a list's initialiser into calls of Add, and hides that of a stackalloc, so these are read from
    // the syntax.
    private List<Node>? ConstantElements(IOperation operation)
    {
        var initializer = operation.Syntax switch
        {
            BaseObjectCreationExpressionSyntax { ArgumentList.Arguments.Count: 0 }
            or ObjectCreationExpressionSyntax { ArgumentList: null }
                when operation is IObjectCreationOperation { Type.Name: "List" } => (
                (BaseObjectCreationExpressionSyntax)operation.Syntax
            ).Initializer,
            StackAllocArrayCreationExpressionSyntax stack => stack.Initializer,
            ImplicitStackAllocArrayCreationExpressionSyntax stack => stack.Initializer,
            _ => null,
        };
        var values = initializer
            ?.Expressions.Select(element =>
                Numeric.ValueOf(context.Model.GetConstantValue(element, context.Cancellation).Value)
            )
            .ToList();
        return values is { Count: <= MostElements } && values.All(value => value is not null)
            ? [.. values.Select(value => _graph.Constant(value!.Value))]
            : null;
    }
}
