using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow;

internal sealed partial class Interpreter
{
    private Node Invoke(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        var ranged = context.Methods.Find(method, context.Cancellation);
        var mattered = _resultMatters;
        var extends = ranged is not null && Extensions.Receiver(method) is not null;
        _resultMatters |= extends;
        var receiver = call.Instance is null ? null : Evaluate(call.Instance);
        if (call.IsImplicit && receiver is not null && Enumerate(call, receiver) is { } stepped)
        {
            return stepped;
        }

        _resultMatters |= ranged is not null || Guards.MayBeGuard(call);
        Node[] arguments =
        [
            .. extends && receiver is not null ? [receiver] : Array.Empty<Node>(),
            .. call
                .Arguments.Select(argument => (argument.Parameter?.Ordinal, Value: Evaluate(argument.Value)))
                .ToList()
                .OrderBy(entry => entry.Ordinal)
                .Select(entry => entry.Value),
        ];
        _resultMatters = mattered;
        var fits = ranged is not null && arguments.Length >= ranged.Definition.Parameters.Count;
        if (fits && ranged!.IsChecked && !_ended)
        {
            Record(call, ranged, arguments);
        }

        Node[] inputs = [.. receiver is null ? [] : new[] { receiver }, .. arguments];
        var result = (
            fits && _resultMatters ? Expand(ranged!, arguments)
            : MathMethods.IsMath(method) ? Compute(method, arguments)
            : null
        )
            ?? context.Fresh(
                call.Type,
                inputs.All(input => input.IsConstant) ? [context.Origin(method)] : inputs,
                KeyOf(method, inputs)
            );
        foreach (
            var (variable, kind) in call.Arguments.SelectMany(argument =>
                Survey.Writes(argument).Select(variable => (variable, argument.Parameter!.RefKind))
            )
        )
        {
            Store(
                variable,
                context.Fresh(
                    ValueTypes.TypeOf(variable),
                    [],
                    knowledge: kind == RefKind.Ref ? Knowledge.Lost : Knowledge.Input
                )
            );
        }

        if (
            ranged is null
            && Guards.Afterwards(call, arguments, _graph) is { } holds
            && _state.Path.Assume(holds, true) is { Count: < 2 } paths
        )
        {
            (_state, _ended) = paths.Count == 0 ? (_state, true) : (_state with { Path = paths[0] }, _ended);
        }

        return result;
    }

    private void Record(IInvocationOperation call, RangedMethod method, Node[] arguments)
    {
        Node[] inputs =
        [
            .. arguments
                .Take(method.Definition.Parameters.Count)
                .Select(argument => argument.IsCondition ? _graph.Constant(0) : argument),
        ];
        if (!method.Member.TakesSpans)
        {
            context.Record(call, method, 0, new Observation(_state.Path, inputs));
            return;
        }

        // A span of one element is repeated. One that is not written out is unknown at every position.
        var columns = inputs
            .Select(input => (input.IsInput ? context.Symbols[input].Elements : null) ?? [context.Fresh(null, [input])])
            .ToList();
        for (
            var row = 0;
            row < columns.Select(column => column.Count).DefaultIfEmpty().Max()
                && columns.All(column => column.Count == 1 || column.Count > row);
            row++
        )
        {
            context.Record(
                call,
                method,
                row,
                new Observation(_state.Path, [.. columns.Select(column => column[column.Count == 1 ? 0 : row])])
            );
        }
    }

    private Node? Expand(RangedMethod method, Node[] arguments) =>
        method switch
        {
            { Definition.Value: null } or { Member.TakesSpans: true } or { Member.Kind: MemberKind.Gradient } => null,
            { Member.Kind: MemberKind.IsValid } => _graph.All(
                _graph
                    .Import([.. method.Definition.Conditions.Select(condition => condition.Test)], arguments)
                    .Concat(arguments.Select(_graph.IsNumber))
            ),
            _ => context.Symbols.Call(method.Definition, arguments),
        };

    private Node? Compute(IMethodSymbol method, Node[] x) =>
        x.Length > 0 && method.Parameters.All(parameter => ValueTypes.IsArithmetic(parameter.Type))
            ? MathMethods.Result(_graph, method.Name, x)
            : null;
}
