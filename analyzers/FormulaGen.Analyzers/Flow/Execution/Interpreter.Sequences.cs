using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Flow.Execution;

// A collection that is computed is a symbol with items: expressions over a counter, and the tests that they pass.
internal sealed partial class Interpreter
{
    private const int MostItems = 32;

    private Node Sequence(IEnumerable<Item> items, Node? length = null) =>
        context.Symbols.Add(new Symbol(Interval.Unknown) { Items = [.. items], Length = length });

    private Node Sampled(List<double> values) =>
        context.Symbols.Add(
            new Symbol(
                new Interval(values.Min(), values.Max(), IsInteger: values.TrueForAll(value => value % 1 == 0)),
                Knowledge.Shown
            )
            {
                Samples = values.Count > 1 ? (new object(), values) : null,
            }
        );

    private Node? Listed(IMethodSymbol method, Node[] x) =>
        method is { Name: "Range", ContainingType: { Name: "Enumerable", ContainingNamespace.Name: "Linq" } }
        && x.Length == 2
        && _state.Path.Values[x[0]] is { IsPoint: true, Low: var start }
        && _state.Path.Values[x[1]] is { IsPoint: true, Low: >= 1 and var count }
            ? Sequence([new(Sampled([.. LoopSummary.Passes((long)count).Select(pass => start + pass)]), [])])
            : null;

    private IReadOnlyList<Item>? ItemsOf(Node source)
    {
        if (!source.IsInput || context.Symbols[source].Elements is not { } elements)
        {
            return source.IsInput ? context.Symbols[source].Items : null;
        }

        var known = elements.ToLookup(element =>
            _state.Path.Values[element].IsPoint
            && Walk.Inputs([element]).All(leaf => context.Symbols[leaf].Range.IsPoint)
        );
        List<Item> items =
        [
            .. known[true].Any()
                ? [new(Sampled([.. known[true].Select(element => _state.Path.Values[element].Low)]), [])]
                : Array.Empty<Item>(),
            .. known[false].Select(element => new Item(element, [])),
        ];
        return items.Count <= MostItems ? items : null;
    }

    private Node Query(IInvocationOperation call)
    {
        var operands = call
            .Arguments.Select(argument => argument.Value)
            .Prepend(call.Instance)
            .OfType<IOperation>()
            .ToList();
        var mattered = _resultMatters;
        _resultMatters = true;
        var source = operands.Count > 0 ? Evaluate(operands[0]) : context.Fresh(null, []);
        _resultMatters = mattered;
        var items = Sequences.IsReadToTheEnd(call) ? ItemsOf(source) : null;

        // An element that comes out of Where satisfies its predicate, even if nothing else is known of it.
        var element = (operands.ElementAtOrDefault(1)?.Type as INamedTypeSymbol)
            ?.DelegateInvokeMethod?.Parameters.FirstOrDefault()
            ?.Type;
        items ??= [new(context.Fresh(element, [source]), [])];
        var results = operands.Skip(1).Select(operand => Over(operand, items)).ToList();
        return (Sequences.Keeps(call), results.FirstOrDefault()) switch
        {
            (true, _) when element is not null || ItemsOf(source) is not null => Sequence(items),
            (_, { } mapped) when Sequences.Maps(call) => Sequence(
                items.Zip(mapped, (item, value) => item with { Value = value })
            ),
            (_, { } tests) when Sequences.Filters(call) && tests.TrueForAll(test => test.IsCondition) => Sequence(
                items.Zip(tests, (item, test) =>
                    new Item(item.Value, [.. item.Facts, new(test, true, FactKind.Branch)])
                )
            ),
            _ => context.Fresh(call.Type, [source]),
        };
    }

    // Runs a lambda or a method group on each item. Null if the operand is neither.
    private List<Node>? Over(IOperation operand, IReadOnlyList<Item> items)
    {
        var target = (operand as IDelegateCreationOperation)?.Target;
        var method = (target as IFlowAnonymousFunctionOperation)?.Symbol
            ?? (target as IMethodReferenceOperation)?.Method;
        var value =
            method is null ? Evaluate(operand)
            : (target as IMethodReferenceOperation)?.Instance is { } instance ? Evaluate(instance)
            : null;
        (method, value) =
            method is null && value!.IsInput
                ? (context.Symbols[value].Function as IMethodSymbol, null)
                : (method, value);
        if (method is null)
        {
            return null;
        }

        var before = _state;
        var wasEnded = _ended;
        var results = new List<Node>();
        foreach (var item in items)
        {
            var each = before
                .Path.Assume(item.Facts)
                .ConvertAll(path =>
                {
                    _state = before with { Path = path };
                    _ended = wasEnded;
                    return target is IFlowAnonymousFunctionOperation lambda
                        ? Enter(lambda, _state, item.Value).Result(path)
                        : Call(target ?? operand, method, value, [item.Value]);
                });
            results.Add(each.Distinct().ToList() is [{ } only] ? only : context.Fresh(method.ReturnType, [item.Value]));
        }

        _state = before;
        _ended = wasEnded;
        return results;
    }

    private Item? ItemOf(IOperation enumerator) =>
        enumerator is IFlowCaptureReferenceOperation capture
        && _state.Variables.TryGetValue(capture.Id, out var value)
        && value.IsInput
        && context.Symbols[value].Items is [var only]
        && enumerator.Syntax.FirstAncestorOrSelf<ForEachStatementSyntax>() is { } loop
        && !Sequences.Leaves(loop)
        && !Survey.CarriesState(loop)
            ? only
            : null;

    private Node? Current(IOperation operation)
    {
        var item = operation
            is IPropertyReferenceOperation { IsImplicit: true, Property.Name: "Current", Instance: { } enumerator }
            ? ItemOf(enumerator)
            : null;
        item?.Facts.ToList().ForEach(fact => Assume(fact.Holds ? fact.Test : _graph.Not(fact.Test), fact.Kind));
        return item?.Value;
    }

    // Each pass must write an element of its own, or the last would replace the others.
    private void Fill(IOperation target, Node[] parts, Node value)
    {
        var list = (target as IArrayElementReferenceOperation)?.ArrayReference
            ?? (target as IMemberReferenceOperation)?.Instance
            ?? (target as IInvocationOperation)?.Instance;
        var variable = list is null ? null : Survey.Target(list);
        var index = parts.ElementAtOrDefault(1);
        if (
            context.IsRecording
            && !_ended
            && variable is not null
            && Survey.Collections.FillingLoop(variable) is { } loop
            && parts.Length <= 2
            && !value.IsCondition
        )
        {
            var isFirstPass =
                (target as IArrayElementReferenceOperation)?.Indices[0] is ILocalReferenceOperation { Local: var local }
                && local.Locations[0].SourceSpan is var place
                && loop is ForStatementSyntax { Declaration: { } declaration, Incrementors: var steps }
                && declaration.Span.Contains(place)
                && steps.Any(step => step.ToString().Trim('+') == local.Name)
                && _state.Path.Values[index!].IsPoint;
            var isOwn =
                index is null
                || isFirstPass
                || (
                    Walk.Inputs([index]).Where(leaf => !context.Symbols[leaf].Range.IsPoint).ToList() is [var counter]
                    && context.Symbols[counter].Samples is not null
                    && Walk.Order([index]).All(node => node.Op <= Op.Subtract)
                    && Walk.CountUses([index])[counter] == 1
                );
            var item = new Item(
                isOwn ? value : context.Fresh(null, [value]),
                _state.Path.Since(null),
                isOwn ? index : null
            );
            (context.Fills.TryGetValue(variable, out var items) ? items : context.Fills[variable] = []).Add(item);
        }
    }

    private Node? Filled(ILocalReferenceOperation local)
    {
        if (
            !context.Fills.TryGetValue(local.Local, out var items)
            || !Survey.IsStable(local.Local)
            || Survey.Collections.FillingLoop(local.Local)!.Span.End > local.Syntax.SpanStart
        )
        {
            return null;
        }

        var array = Read(local.Local, local.Type);
        var length = array.IsInput ? context.Symbols[array].Length : null;
        var isWhole =
            items is [{ Index: { } index } only]
            && length is not null
            && only.Facts.All(fact =>
                fact.Kind is FactKind.LoopEntry or FactKind.LoopExit
                || _state.Path.Values.Decide(fact.Test) == fact.Holds
            )
            && _state.Path.Values[index] is { Low: 0 } covered
            && _state.Path.Values[length] is { IsPoint: true } count
            && covered.High == count.Low - 1;
        return Sequence(
            isWhole ? items : items.Take(MostItems - 1).Append(new(context.Fresh(null, [array]), [])),
            length
        );
    }

    // A row of a span call, with each item of each input that is a sequence. Items at one index go together.
    private IEnumerable<Observation> WithItems(Node[] inputs, Node[] row, bool isAligned)
    {
        var columns = inputs.Select(input => input.IsInput && isAligned ? context.Symbols[input].Items : null).ToList();
        var seen = columns.SelectMany(
            (column, k) =>
                (column ?? []).SelectMany(item =>
                {
                    var beside = columns.Select(
                        (other, j) =>
                            j == k
                                ? item
                                : other?.FirstOrDefault(peer =>
                                    peer.Index is not null
                                    && peer.Index == item.Index
                                    && peer.Facts.SequenceEqual(item.Facts)
                                )
                    );
                    Node[] arguments =
                    [
                        .. beside.Select((peer, j) => peer is { Value.IsCondition: false } ? peer.Value : row[j]),
                    ];
                    return _state.Path.Assume(item.Facts).Select(path => new Observation(path, arguments));
                })
        );
        return columns.Exists(column => column is not null) ? seen : [new(_state.Path, row)];
    }
}
