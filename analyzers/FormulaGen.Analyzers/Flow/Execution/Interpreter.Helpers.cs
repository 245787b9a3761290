using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Execution;

// Calls of the project's own methods, through their summaries, and of delegates.
internal sealed partial class Interpreter
{
    /// <summary>Notes what a method needs of its arguments, and gives its result if that is wanted and known.</summary>
    private Node? Follow(SyntaxNode site, IMethodSymbol method, Node? receiver, Node[] arguments, bool wantsValue)
    {
        // A callee may change an object before it reads it, so only what cannot change is passed on as known.
        receiver = receiver is null ? null : context.Settled(receiver);
        arguments = [.. arguments.Select(context.Settled)];
        if (
            Extensions.Receiver(method) is not null
            && receiver is not null
            && arguments.Length == method.Parameters.Length
        )
        {
            arguments = [receiver, .. arguments];
        }

        if (context.IsRecording && !_ended && context.SummaryQuery.RangesOf(method) is { Needs.Count: > 0 } ranges)
        {
            var name =
                method.MethodKind == MethodKind.Constructor ? method.ContainingType.Name
                : method.Name.Length > 0 ? method.Name
                : "a lambda";
            var call = new Instantiation(context, ranges, receiver, arguments, site, SeenByCallee);
            ranges.Needs.ForEach(need => need.Observations.ForEach(seen => Inherit(site, name, need, seen, call)));
        }

        if (!wantsValue || context.SummaryQuery.ValueOf(method) is not { } summary)
        {
            return null;
        }

        var copies = new Instantiation(context, summary, receiver, arguments, site, SeenByCallee);
        Assume(summary.Afterwards is null ? null : copies.Copy(summary.Afterwards));
        return summary.Result is null ? null : copies.Copy(summary.Result);
    }

    // A lambda or an iterator may run later than its call. So nothing is known of a captured variable that is assigned
    // more than once.
    private Node SeenByCallee(object variable) =>
        Survey.IsStable(variable)
            ? context.Settled(Read(variable, ValueTypes.TypeOf(variable)))
            : Unknown(variable, ValueTypes.TypeOf(variable));

    private void Inherit(SyntaxNode site, string helper, Need need, Observation inside, Instantiation call)
    {
        Node[] arguments = [.. inside.Arguments.Select(call.Copy)];
        foreach (var path in _state.Path.Assume([.. call.Copy(inside.Path)]))
        {
            // A branch that cannot be decided here may be the one that guards the call. So may a test that throws, if
            // it concerns the value.
            var open = path.Since(_state.Path).ToLookup(fact => fact.Kind, fact => fact.Test);
            var seen = new Observation(path, arguments);
            var broken = need
                .Method.Definition.Conditions.Select(seen.Test)
                .Where(test => path.Values.Decide(test) == false);
            var mayBeGuarded =
                open.Contains(FactKind.Callee)
                || (
                    open.Contains(FactKind.Guard)
                    && context.Symbols.Roots(open[FactKind.Guard]).Overlaps(context.Symbols.Roots(broken))
                );
            context.Record(site, helper, need, seen with { MayBeGuarded = inside.MayBeGuarded || mayBeGuarded });
        }
    }

    /// <summary>A call through a delegate, of a method with a range or of any other.</summary>
    private Node? Call(IOperation site, IMethodSymbol method, Node? receiver, Node[] arguments)
    {
        var ranged = context.Methods.Find(method, context.Cancellation);
        if (ranged is null)
        {
            return MathMethods.IsMath(method)
                ? Compute(method, arguments)
                : Follow(site.Syntax, method, receiver, arguments, wantsValue: true);
        }

        var given = ForDefinition(ranged.Definition, method, arguments);
        if (given.Length >= ranged.Definition.Parameters.Count && ranged.IsChecked && !_ended)
        {
            Record(site is IInvocationOperation { Instance: { } callee } ? callee : site, method, ranged, given);
        }

        return given.Length >= ranged.Definition.Parameters.Count ? Expand(ranged, given) : null;
    }

    private Node Delegate(IDelegateCreationOperation creation)
    {
        if (creation.Target is IFlowAnonymousFunctionOperation lambda && context.IsRecording)
        {
            context.Defer(() => Enter(lambda, _state, null));
        }

        if (creation.Target is not IFlowAnonymousFunctionOperation)
        {
            Evaluate(creation.Target);
        }

        // A method group on another object is not followed, since the delegate does not say which.
        var target = creation.Target switch
        {
            IFlowAnonymousFunctionOperation function => function.Symbol,
            IMethodReferenceOperation { Instance: null or IInstanceReferenceOperation } group => group.Method,
            _ => null,
        };
        return context.Symbols.Add(new Symbol(Interval.Unknown) { Function = target });
    }

    private GraphWalk Enter(IFlowAnonymousFunctionOperation lambda, FlowState state, Node? argument)
    {
        var walk = new GraphWalk(context, flow.GetAnonymousFunctionControlFlowGraph(lambda, context.Cancellation));
        walk.Run(lambda.Symbol, state, argument);
        return walk;
    }
}
