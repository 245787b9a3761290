using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Execution;

internal sealed partial class Interpreter
{
    private Node Invoke(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        var ranged = context.Methods.Find(method, context.Cancellation);
        var mattered = _resultMatters;
        if (Sequences.IsOperator(call))
        {
            return Query(call);
        }

        var isFollowed =
            ranged is not { IsChecked: true }
            && (
                context.SummaryQuery.Needs(method).Count > 0
                || context.SummaryQuery.MayBeGuard(method)
                || method.MethodKind == MethodKind.DelegateInvoke
            );
        var extends = ranged is not null && Extensions.Receiver(method) is not null;
        _resultMatters |= extends || isFollowed;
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
        var given = ranged is null ? arguments : ForDefinition(ranged.Definition, method, arguments);
        var fits = ranged is not null && given.Length >= ranged.Definition.Parameters.Count;
        if (fits && ranged!.IsChecked && !_ended)
        {
            Record(call, method, ranged, given);
        }

        if (method.Name == "Add" && receiver is not null)
        {
            Fill(call, [receiver], arguments.FirstOrDefault() ?? receiver);
        }

        var helped =
            ranged is { IsChecked: true } ? null
            : method.MethodKind == MethodKind.DelegateInvoke
            && receiver is { IsInput: true }
            && context.Symbols[receiver].Function is IMethodSymbol target
                ? Call(call, target, null, arguments)
            : Copied(call, receiver)
                ?? Listed(method, arguments)
                ?? Follow(
                    call.Syntax,
                    method,
                    receiver,
                    arguments,
                    ranged is null && (mattered || context.SummaryQuery.MayBeGuard(method))
                );

        Node[] inputs = [.. receiver is null ? [] : new[] { receiver }, .. arguments];
        var result = (
            fits && _resultMatters ? Expand(ranged!, given)
            : MathMethods.IsMath(method) ? Compute(method, arguments)
            : null
        )
            ?? (helped?.IsCondition == ValueTypes.IsBool(call.Type) ? helped : null)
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

        Assume(ranged is null ? Guards.Afterwards(call, arguments, _graph) : null);
        return result;
    }

    private void Assume(Node? holds, FactKind kind = FactKind.Guard)
    {
        if (holds is not null && _state.Path.Assume(holds, true, kind) is var paths)
        {
            // Where a call can return by several paths, the choice among them becomes a condition of which nothing is
            // known.
            paths =
                paths.Count < 2
                    ? paths
                    : _state.Path.Assume(
                        context.Symbols.AddCondition(new Symbol(default) { Inputs = [holds] }),
                        true,
                        kind
                    );
            (_state, _ended) = paths.Count == 0 ? (_state, true) : (_state with { Path = paths[0] }, _ended);
        }
    }

    // A definition has no out parameters, and a bool is 1 or 0 in it.
    private Node[] ForDefinition(Definition definition, IMethodSymbol method, Node[] arguments) =>
        [
            .. arguments
                .Where(
                    (_, k) =>
                        definition.Results.Count == 0 || method.Parameters.ElementAtOrDefault(k)?.RefKind != RefKind.Out
                )
                .Select(
                    (argument, k) =>
                        argument.IsCondition && definition.Parameters.ElementAtOrDefault(k)?.Role == Role.Truth
                            ? _graph.Select(argument, _graph.Constant(1), _graph.Constant(0))
                            : argument
                ),
        ];

    private void Record(IOperation call, IMethodSymbol target, RangedMethod method, Node[] arguments)
    {
        Node[] inputs =
        [
            .. arguments
                .Take(method.Definition.Parameters.Count)
                .Select(argument => argument.IsCondition ? _graph.Constant(0) : argument),
        ];
        if (!method.Member.TakesSpans)
        {
            context.Record(call, target, method, 0, new Observation(_state.Path, inputs));
            return;
        }

        // A span of one element is repeated. One that is not written out is unknown at every position.
        var columns = inputs
            .Select(
                (input, k) =>
                    method.Definition.Parameters[k].IsOption
                        ? [input]
                        : (input.IsInput ? context.Symbols[input].Elements : null) ?? [context.Fresh(null, [input])]
            )
            .ToList();
        for (
            var row = 0;
            row < columns.Select(column => column.Count).DefaultIfEmpty().Max()
                && columns.All(column => column.Count == 1 || column.Count > row);
            row++
        )
        {
            foreach (
                var seen in WithItems(
                    inputs,
                    [.. columns.Select(column => column[column.Count == 1 ? 0 : row])],
                    isAligned: columns.TrueForAll(column => column.Count == 1)
                )
            )
            {
                context.Record(call, target, method, row, seen);
            }
        }
    }

    private Node? Expand(RangedMethod method, Node[] arguments) =>
        method switch
        {
            { Definition.Value: null }
            or { Member.TakesSpans: true }
            or { Member.Kind: MemberKind.Gradient or MemberKind.Hessian }
                when method.Member.Kind != MemberKind.IsValid => null,
            { Member.Kind: MemberKind.IsValid, Definition.Values.Count: 0 } => _graph.And(
                Tests(method.Definition, arguments),
                _graph.Equal(context.Fresh(null, arguments), 1)
            ),
            { Member.Kind: MemberKind.IsValid } => Tests(method.Definition, arguments),
            { Definition.Results.Count: > 0 } => null,
            _ => context.Symbols.Call(method.Definition, arguments),
        };

    private Node Tests(Definition definition, Node[] arguments) =>
        _graph.All(
            _graph
                .Import([.. definition.Conditions.Select(condition => condition.Test)], arguments)
                .Concat(arguments.Where((_, k) => !definition.Parameters[k].IsOption).Select(_graph.IsNumber))
        );

    private Node? Compute(IMethodSymbol method, Node[] x) =>
        x.Length > 0
        && method.Parameters.All(parameter => ValueTypes.IsArithmetic(parameter.Type))
        && !(method.Name == "Round" && x.Length == 2 && method.Parameters[1].Type.TypeKind == TypeKind.Enum)
            ? MathMethods.Result(_graph, method.Name, x)
            : null;
}
