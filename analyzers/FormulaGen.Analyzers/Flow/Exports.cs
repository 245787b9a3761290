using FormulaGen.Analyzers.Flow.Execution;
using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Flow;

/// <summary>Turns what an analysis saw into warnings, and into what callers may use.</summary>
internal static class Exports
{
    private const int MostObservations = 16;

    public static Summary Ranges(FlowContext context, IReadOnlyList<Node> parameters, IMethodSymbol? method)
    {
        context.Symbols.Budget = null;
        var calls = context.Calls.Select(record => record.Call).ToList();
        var judged = context
            .Calls.Select(record => (Record: record, Finding: RangeJudge.Judge(record.Call, calls)))
            .Where(entry => entry.Finding is not null && !IsMeantToThrow(entry.Record))
            .ToList();
        var given = new HashSet<Node>(Walk.Inputs(parameters).Append(context.Origin(OperationKind.InstanceReference)));

        // A local function's captures come from its callers. One with a stated range is checked in place instead.
        given.UnionWith(
            context
                .Origins.Where(origin =>
                    method?.MethodKind == MethodKind.LocalFunction
                    && context.Survey.IsCaptured(origin.Value)
                    && (
                        origin.Value is not IParameterSymbol { ContainingSymbol: IMethodSymbol outer }
                        || context.Methods.Find(outer, context.Cancellation) is not { IsDeclared: true }
                    )
                )
                .Select(origin => origin.Key)
        );

        // A span call gets the warning of its worst element. A Checked call needs no proof that it is in range, and nor
        // does a call of a helper.
        var warnings = judged
            .GroupBy(entry => entry.Record.Site)
            .Select(site => site.OrderBy(entry => entry.Finding!.Verdict).First())
            .Where(entry =>
                entry.Finding!.Verdict != Verdict.NotProven
                || (
                    entry.Record.Method.Member.Kind != MemberKind.Checked
                    && entry.Record.Chain.Next is null
                    && entry.Record.Operation is not null
                )
            )
            .Select(entry => Warn(entry.Record, entry.Finding!, context));
        var needs = judged
            .Where(entry => entry.Finding!.Verdict != Verdict.AlwaysOutside)
            .Select(entry => NeedOf(entry.Record, entry.Finding!, given, context.Symbols))
            .OfType<Need>();
        return new(context.Symbols, parameters, context.Origins)
        {
            Warnings = [.. warnings],
            Needs = [.. needs.Take(Summary.MostNeeds)],
        };
    }

    public static Summary Value(FlowContext context, GraphWalk walk, IMethodSymbol? method)
    {
        var graph = context.Symbols.Graph;
        var exits = walk.Exits;
        var result =
            method?.MethodKind == MethodKind.Constructor || context.Survey.IsInitializer
                ? Constructed(context, exits)
                : walk.Result(null);
        var afterwards = PathCondition
            .Collapse(exits.Select(exit => exit.State.Path))
            .Select(path => GraphWalk.ConditionOf(path, null))
            .Aggregate(graph.Truth(false), graph.Or);
        result = result is null ? null : context.Settled(result);
        return new(context.Symbols, walk.Parameters, context.Origins)
        {
            Result = result is not null && Summary.PartsOf([result], context.Symbols) is not null ? result : null,
            Afterwards =
                !walk.HasHandlers && Summary.PartsOf([afterwards], context.Symbols) is not null ? afterwards : null,
        };
    }

    // Only a Checked member or a body's own guard throws outside the range. Any other call just gives a wrong number.
    private static bool IsMeantToThrow(CallRecord record) =>
        (
            record.Method.Member.Kind == MemberKind.Checked
            || (record.Method.IsDeclared && record.Method.Definition.Conditions.All(condition => condition.IsGuard))
        ) && ExpectedExceptions.Around(record.Chain.Call);

    // An object with the members that every path leaves alike.
    private static Node? Constructed(FlowContext context, List<(FlowState State, Node? Value)> exits) =>
        exits.Count == 0
            ? null
            : context.Symbols.Add(
                new Symbol(Interval.Unknown)
                {
                    Members = exits[0]
                        .State.Variables.Where(entry =>
                            entry.Key is IFieldSymbol or IPropertySymbol
                            && exits.TrueForAll(exit => exit.State.Variables.Contains(entry))
                        )
                        .ToDictionary(entry => entry.Key, entry => context.Settled(entry.Value)),
                }
            );

    private static Diagnostic Warn(CallRecord record, RangeFinding finding, FlowContext context)
    {
        var isAlone = record.Chain.Next is null && context.Calls.Count(other => other.Site == record.Site) == 1;
        var inner = record.Chain.Next is null
            ? []
            : record.Chain.Links.Skip(1).Select(link => link.Call).Prepend(record.Chain.Innermost);
        return Diagnostic.Create(
            Rules.For(finding.Verdict),
            record.Site.GetLocation(),
            inner.Select(call => call.GetLocation()),
            isAlone && record.Operation is { } call ? FixAdvice.For(record, call, finding, context) : null,
            finding.Message
        );
    }

    private static Need? NeedOf(CallRecord record, RangeFinding finding, HashSet<Node> given, Symbols symbols)
    {
        var all = record.Call.Observations;
        var conditions = finding.Open.Where(condition => all.Exists(seen => IsGiven(seen, condition))).ToList();
        var isCaught =
            record.Method.Member.Kind == MemberKind.Checked
            && record.Site.FirstAncestorOrSelf<TryStatementSyntax>() is not null;
        var kept = all.Where(seen =>
                !seen.IsDeferred
                && !isCaught
                && conditions.Exists(condition => IsGiven(seen, condition))
                && conditions.TrueForAll(condition =>
                    IsGiven(seen, condition) || seen.Path.Values.Decide(seen.Test(condition)) == true
                )
            )
            .Where(seen =>
                Summary.PartsOf(seen.Arguments.Concat(seen.Path.Facts.Select(fact => fact.Test)), symbols) is not null
            )
            .Take(MostObservations)
            .ToList();
        var method = record.Method with { Definition = record.Method.Definition with { Conditions = conditions } };
        return kept.Count == 0
            ? null
            : new(
                method,
                record.Chain,
                record.Call.Identity,
                kept.Count == all.Count ? kept : kept.ConvertAll(seen => seen with { MayBeGuarded = true })
            );

        bool IsGiven(Observation seen, Condition condition) => Walk.Inputs([seen.Test(condition)]).Any(IsPart);

        bool IsPart(Node symbol) =>
            given.Contains(symbol)
            || (
                symbol.IsInput
                && (symbols[symbol].ReadFrom ?? symbols[symbol].Captured) is not null
                && IsPart(symbols[symbol].Inputs[0])
            );
    }
}
