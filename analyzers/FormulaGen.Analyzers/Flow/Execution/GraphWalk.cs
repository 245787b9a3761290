using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Flow.Surveying;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Execution;

/// <summary>
/// Carries states through one control-flow graph. Blocks are numbered in the order of the source, so one pass in that
/// order sees each block after all that lead to it, other than through a loop.
/// </summary>
internal sealed class GraphWalk(FlowContext context, ControlFlowGraph graph)
{
    private readonly Dictionary<int, int> _loops = FindLoops(graph);
    private readonly Dictionary<ControlFlowRegion, List<FlowState>> _atTry = [];

    public List<Node> Parameters { get; } = [];

    /// <summary>Each way in which it returns, and what it returns then if that was followed.</summary>
    public List<(FlowState State, Node? Value)> Exits { get; } = [];

    public bool HasHandlers =>
        graph.Blocks.Any(block =>
            block.EnclosingRegion.Kind is ControlFlowRegionKind.Catch or ControlFlowRegionKind.Filter
        );

    /// <summary>
    /// All that a path has assumed since an earlier one, as one condition. A loop ends sooner or later.
    /// </summary>
    public static Node ConditionOf(PathCondition path, PathCondition? since) =>
        path.Symbols.Graph.All(
            path.Since(since)
                .Where(fact => fact.Kind is not (FactKind.LoopExit or FactKind.Stated))
                .Select(fact => fact.Holds ? fact.Test : path.Symbols.Graph.Not(fact.Test))
        );

    /// <summary>
    /// What it returns, as one expression. Null unless its branches alone decide which exit is taken.
    /// </summary>
    public Node? Result(PathCondition? since) =>
        Exits.Count == 0 || Exits.Exists(exit => exit.Value is null) ? null
        : Exits.TrueForAll(exit => exit.Value == Exits[0].Value) && _loops.Count == 0 ? Exits[0].Value
        : _loops.Count > 0
        || HasHandlers
        || Exits.GroupBy(exit => exit.State.Path).Any(same => same.Select(exit => exit.Value).Distinct().Count() > 1)
        || Exits.Exists(exit => exit.Value!.IsCondition != Exits[0].Value!.IsCondition)
            ? null
        : Exits
            .Skip(1)
            .Aggregate(Exits[0].Value!, (others, exit) =>
                context.Symbols.Graph.Select(ConditionOf(exit.State.Path, since), exit.Value!, others)
            );

    /// <summary>
    /// Analyses a method, lambda or local function that starts in a state, with its first argument if known. Any other
    /// is then the position of that element, by which it may pick.
    /// </summary>
    public void Run(IMethodSymbol? method, FlowState outer, Node? argument = null)
    {
        StackGuard.Check();
        var range =
            method is null ? null
            : context.Methods.Find(method, context.Cancellation) is { IsDeclared: true } own ? own.Definition
            : null;
        var state = outer with
        {
            Variables = outer.Variables.RemoveRange(
                outer.Variables.Keys.Where(variable => !context.Survey.IsStable(variable))
            ),
        };
        var parameters = Parameters;
        foreach (var parameter in method is null ? [] : Extensions.Parameters(method))
        {
            var isGiven = parameters.Count == 0 && argument?.IsCondition == ValueTypes.IsBool(parameter.Type);
            var value =
                isGiven ? argument!
                : argument is not null ? context.Fresh(parameter.Type, [argument], knowledge: Knowledge.Lost)
                : context.Fresh(parameter.Type, [], knowledge: Assumptions.About(range, parameters.Count));
            if (!isGiven)
            {
                context.Parameters[value] = parameter;
            }

            parameters.Add(value);
            state = state.With(parameter, value);
        }

        List<FlowState> entries =
        [
            .. Assumptions.Enter(state.Path, range, parameters).Select(path => state with { Path = path }),
        ];
        Visit(0, graph.Blocks.Length - 1, new Inbox { [0] = entries }, inLoop: false);
        foreach (var function in graph.LocalFunctions.Where(_ => context.IsRecording))
        {
            var inner = graph.GetLocalFunctionControlFlowGraph(function, context.Cancellation);
            entries.ForEach(entry => context.Defer(() => new GraphWalk(context, inner).Run(function, entry)));
        }
    }

    /// <summary>The last block of the loop that starts at each block.</summary>
    /// <exception cref="NotSupportedException">A goto tangles the loops.</exception>
    private static Dictionary<int, int> FindLoops(ControlFlowGraph graph)
    {
        var edges = graph
            .Blocks.SelectMany(block => block.Predecessors)
            .Select(branch => (From: branch.Source.Ordinal, To: branch.Destination!.Ordinal))
            .ToList();
        var loops = edges
            .Where(edge => edge.To <= edge.From)
            .GroupBy(edge => edge.To)
            .ToDictionary(group => group.Key, group => group.Max(edge => edge.From));

        // An outer loop can end on a jump from the middle of an inner one.
        foreach (var header in loops.Keys.OrderByDescending(first => first).ToList())
        {
            loops[header] = loops
                .Where(inner => inner.Key >= header && inner.Key <= loops[header])
                .Max(inner => inner.Value);
        }

        return loops.Any(loop =>
            edges.Any(edge =>
                edge.To > loop.Key && edge.To <= loop.Value && (edge.From < loop.Key || edge.From > loop.Value)
            )
        )
            ? throw new NotSupportedException()
            : loops;
    }

    private static bool Throws(ControlFlowBranch? branch) =>
        branch?.Semantics == ControlFlowBranchSemantics.Throw
        || branch?.Destination
            is { ConditionalSuccessor: null, FallThroughSuccessor.Semantics: ControlFlowBranchSemantics.Throw };

    private static SyntaxNode? LoopTestedBy(SyntaxNode test) =>
        test.AncestorsAndSelf().FirstOrDefault(node => node is StatementSyntax) switch
        {
            ForStatementSyntax loop when loop.Condition?.Span.Contains(test.Span) == true => loop,
            (WhileStatementSyntax or DoStatementSyntax or CommonForEachStatementSyntax) and var loop => loop,
            _ => null,
        };

    // A plain test of parameters that returns a constant turns bad input away, as a throw does.
    private bool Rejects(ControlFlowBranch? branch, Node test) =>
        Throws(branch)
        || (
            branch?.Destination
                is {
                    Operations.IsEmpty: true,
                    ConditionalSuccessor: null,
                    BranchValue: { ConstantValue.HasValue: true, Syntax.Parent: ReturnStatementSyntax }
                }
            && Walk.Inputs([test])
                .All(input =>
                    context.Parameters.TryGetValue(input, out var parameter) && Numeric.IsNumber(parameter.Type)
                )
        );

    private void Visit(int first, int last, Inbox inbox, bool inLoop)
    {
        StackGuard.Check();
        for (var ordinal = first; ordinal <= last; ordinal++)
        {
            var block = graph.Blocks[ordinal];
            var states = StateJoin.Join(
                [.. inbox.Take(ordinal), .. HandlerEntry(block)],
                context.Survey.Relevance.FeedingCalls
            );
            if (_loops.TryGetValue(ordinal, out var end) && !(inLoop && ordinal == first))
            {
                RunLoop(ordinal, end, states, inbox);
                ordinal = end;
                continue;
            }

            for (
                var region = block.EnclosingRegion;
                region?.FirstBlockOrdinal == ordinal;
                region = region.EnclosingRegion
            )
            {
                _atTry[region] = states;
            }

            states.ForEach(state => Execute(block, state, inbox));
        }
    }

    private void RunLoop(int header, int end, List<FlowState> entries, Inbox inbox)
    {
        var written = context.Survey.WrittenIn(Blocks(header, end)).ToList();
        var summaries = entries
            .SelectMany(entry =>
                new LoopSummary(context, entry, written).Summarize(state => Iterate(header, end, [state], []))
            )
            .ToList();
        Iterate(header, end, summaries, inbox);
    }

    // Runs the body once, and returns the states that go round again.
    private List<FlowState> Iterate(int header, int end, List<FlowState> states, Inbox inbox)
    {
        inbox[header] = states;
        Visit(header, end, inbox, inLoop: true);
        return inbox.Take(header);
    }

    private IEnumerable<BasicBlock> Blocks(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(ordinal => graph.Blocks[ordinal]);

    // A handler can start after any part of its try block, so it knows only what that block leaves alone.
    private IEnumerable<FlowState> HandlerEntry(BasicBlock block)
    {
        for (
            var region = block.EnclosingRegion;
            region?.FirstBlockOrdinal == block.Ordinal;
            region = region.EnclosingRegion
        )
        {
            if (
                region
                    is {
                        Kind: not ControlFlowRegionKind.Try,
                        EnclosingRegion:
                        { Kind: ControlFlowRegionKind.TryAndCatch or ControlFlowRegionKind.TryAndFinally } whole
                    }
                && _atTry.TryGetValue(whole, out var states)
            )
            {
                return states.Select(state =>
                    state.Lose(context.Survey.WrittenIn(Blocks(whole.FirstBlockOrdinal, block.Ordinal - 1)))
                );
            }
        }

        return [];
    }

    private void Execute(BasicBlock block, FlowState start, Inbox inbox)
    {
        var interpreter = new Interpreter(context, graph, start);
        var last = (Node?)null;
        foreach (
            var operation in block is { BranchValue: { } result, ConditionalSuccessor: null }
                ? block.Operations.Add(result)
                : block.Operations
        )
        {
            last = interpreter.Run(operation);
        }

        var test = block.ConditionalSuccessor is null ? null : interpreter.Test(block.BranchValue!);
        if (interpreter.State is not { } state)
        {
            return;
        }

        if (test is null || block.ConditionalSuccessor is null)
        {
            Send(block.ConditionalSuccessor, state, inbox);
            Send(block.FallThroughSuccessor, state, inbox, last);
            return;
        }

        context.Switches.Note(test, block.BranchValue!.Syntax, state);
        var jumpsWhen = block.ConditionKind == ControlFlowConditionKind.WhenTrue;
        var loop = LoopTestedBy(block.BranchValue!.Syntax) is null
            ? default
            : _loops
                .Where(entry => entry.Key <= block.Ordinal && block.Ordinal <= entry.Value)
                .OrderBy(entry => entry.Key)
                .LastOrDefault();
        foreach (
            var (branch, holds) in new[]
            {
                (block.ConditionalSuccessor, jumpsWhen),
                (block.FallThroughSuccessor!, !jumpsWhen),
            }
        )
        {
            var kind =
                loop.Value == 0
                    ? (
                        Rejects(
                            branch == block.FallThroughSuccessor
                                ? block.ConditionalSuccessor
                                : block.FallThroughSuccessor,
                            test
                        )
                            ? FactKind.Guard
                            : FactKind.Branch
                    )
                : branch.Destination?.Ordinal > loop.Value ? FactKind.LoopExit
                : FactKind.LoopEntry;
            state.Path.Assume(test, holds, kind).ForEach(path => Send(branch, state with { Path = path }, inbox));
        }
    }

    private void Send(ControlFlowBranch? branch, FlowState state, Inbox inbox, Node? value = null)
    {
        if (branch?.Destination is not { } destination)
        {
            return;
        }

        if (destination.Kind == BasicBlockKind.Exit)
        {
            Exits.Add((state, branch.Semantics == ControlFlowBranchSemantics.Return ? value : null));
            return;
        }

        // Dropping what goes out of scope lets the states of a branch join again.
        var dead = branch.LeavingRegions.SelectMany(region =>
            region.Locals.Concat(region.CaptureIds.SelectMany(id => new[] { id, VariableSurvey.PositionOf(id) }))
        );
        var changed = context.Survey.WrittenIn(
            branch.FinallyRegions.SelectMany(region => Blocks(region.FirstBlockOrdinal, region.LastBlockOrdinal))
        );
        inbox.Add(destination.Ordinal, (state with { Variables = state.Variables.RemoveRange(dead) }).Lose(changed));
    }

    /// <summary>The states that wait at each block.</summary>
    private sealed class Inbox : Dictionary<int, List<FlowState>>
    {
        public void Add(int block, FlowState state) =>
            (TryGetValue(block, out var waiting) ? waiting : this[block] = []).Add(state);

        public List<FlowState> Take(int block) => TryGetValue(block, out var waiting) && Remove(block) ? waiting : [];
    }
}
