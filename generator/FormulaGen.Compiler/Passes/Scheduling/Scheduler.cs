using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>
/// Turns a graph into stages, with a scratch column for each value that passes between them. A solve becomes a loop
/// around the stages of its step, and so on inward for a solve within it.
/// </summary>
internal sealed class Scheduler
{
    // A column that is kept from one block to the next cannot share its slot, so only so many are kept.
    private const int MostKept = 12;

    private readonly Graph _graph;
    private readonly ColumnSlots _slots;
    private readonly Demand _demand;
    private readonly Dictionary<Node, Place> _places;
    private readonly Dictionary<Node, int> _lastUse = [];
    private readonly List<Node> _owned = [];
    private int _kept;

    private Scheduler(Graph graph, ColumnSlots slots, Demand demand, Dictionary<Node, Place> inputs)
    {
        _graph = graph;
        _slots = slots;
        _demand = demand;
        _places = inputs;
    }

    private bool InFloats { get; init; }

    // How many loops with rows lie around it.
    private int Depth { get; init; }

    private ILookup<Node, SpanOutput>? Results { get; init; }

    /// <summary>The loops that compute and store some outputs.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="outputs">The outputs.</param>
    /// <param name="firstOptional">The first of those that a caller may skip.</param>
    /// <param name="repeatable">How many of the graph's parameters are inputs that a caller may repeat.</param>
    /// <param name="placeOf">Where a parameter is.</param>
    /// <param name="slots">The scratch columns.</param>
    /// <param name="sized">The inputs whose sizes the last loop notes.</param>
    public static List<Stage> Stages(
        Graph graph,
        IReadOnlyList<SpanOutput> outputs,
        int firstOptional,
        int repeatable,
        Func<Node, Place> placeOf,
        ColumnSlots slots,
        IReadOnlyList<Node> sized
    )
    {
        Node[] values = [.. outputs.Select(output => output.Value)];
        var optional = values.Skip(firstOptional).Take(Demand.MostOptional).ToList();
        Node[] always = [.. values.Take(firstOptional), .. values.Skip(firstOptional + optional.Count)];
        var demand = new Demand(graph, values, always, optional, graph.Truth(true), skipsBranches: true, repeatable);
        var places = Walk.Inputs([.. values, .. sized]).ToDictionary(input => input, placeOf);

        // An output is stored by the loop that computes it, if one does.
        var computed = new HashSet<Node>(demand.Order.Where(node => node.Op != Op.Iterate));
        var late = outputs.Where(output => output.IsLast || !computed.Contains(output.Value)).ToList();
        var scheduler = new Scheduler(graph, slots, demand, places)
        {
            Results = outputs.Except(late).ToLookup(output => output.Value),
        };
        var stages = scheduler.Stages([.. late.Select(output => output.Value), .. sized], pending: null);
        var last = stages[stages.Count - 1];
        stages[stages.Count - 1] = last with { Results = [.. last.Results, .. late], Sized = sized };
        return stages;
    }

    private List<Stage> Stages(IReadOnlyList<Node> neededAtEnd, Node? pending)
    {
        var cuts = StageCutter.Cut(_demand, neededAtEnd);
        for (var index = 0; index < cuts.Count; index++)
        {
            var used = Operations(cuts[index])
                .SelectMany(_demand.Needs)
                .Concat(index == cuts.Count - 1 ? neededAtEnd : []);
            cuts[index].Nodes.Concat(used).ToList().ForEach(node => _lastUse[node] = index);
        }

        return
        [
            .. cuts.Select((cut, index) => Stage(cut, index, index == cuts.Count - 1 ? neededAtEnd : null, pending)),
        ];
    }

    // Only the last stage has a list of what is needed at its end.
    private Stage Stage(Cut cut, int index, IReadOnlyList<Node>? neededAtEnd, Node? pending)
    {
        var solve = cut.Solve;
        var loads = (pending is null ? [] : new[] { pending })
            .Concat(cut.Nodes.SelectMany(_demand.Needs))
            .Concat(solve is null ? [] : FirstState(solve).OfType<Node>())
            .Concat(neededAtEnd ?? [])
            .Except(cut.Nodes)
            .Where(node => !node.IsConstant)
            .ToDictionary(node => node, node => _places[node]);
        var invariants = new HashSet<Node>(solve is null ? [] : Invariants(solve));
        var stored = cut.Nodes.FindAll(node => _lastUse[node] > index || invariants.Contains(node));
        var results = cut.Nodes.SelectMany(node => Results?[node] ?? []).ToList();
        var groups = _demand.Group(cut.Nodes, isOnlyStage: index == 0 && neededAtEnd is not null);
        var guard = neededAtEnd is not null
            ? default
            : GuardOf(cut, groups, mayKeep: results.Count == 0 && _kept + stored.Count < MostKept);
        groups = groups.ConvertAll(group =>
            group.Guard.Slopes == guard.Slopes ? group with { Guard = group.Guard with { Slopes = 0 } } : group
        );

        var stores = stored.ConvertAll(node => (node, Own(node, kept: guard.Inputs != 0)));
        var state = solve is null ? [] : State(solve, kept: guard.Inputs != 0);
        for (var k = 0; k < state.Length; k++)
        {
            if (state[k] is { } column && FirstState(solve!)[k] is { } value)
            {
                stores.Add((value, column));
            }
        }

        var loop = solve is null ? null : Loop(solve, state);
        Release(state, index);
        return new Stage(_graph, groups, loads, stores)
        {
            Guard = guard,
            InFloats = InFloats,
            Pending = pending,
            Report =
                solve is { Payload: not Guess } && _demand.LanesOf(solve) is { IsConstant: false } lanes ? lanes : null,
            Loop = loop,
            Results = results,
        };
    }

    private void Release(Column?[] state, int index)
    {
        foreach (var column in state.OfType<Column>().Where(column => !_places.ContainsValue(column)))
        {
            _slots.Release(column.Slot);
        }

        foreach (var dead in _owned.FindAll(node => _lastUse[node] <= index))
        {
            _slots.Release(((Column)_places[dead]).Slot);
            _owned.Remove(dead);
        }
    }

    private static IEnumerable<Node> Operations(Cut cut) => cut.Solve is null ? cut.Nodes : cut.Nodes.Append(cut.Solve);

    // What a solve's changing operands start as. A guess of one pass has a constant start in its own code.
    private Node?[] FirstState(Node solve) =>
        [
            .. _demand
                .Needs(solve)
                .Take(RepetitionOf(solve).FirstInvariant)
                .Select(
                    (value, k) =>
                        k == Repetition.Estimate && solve.Payload is Guess { Steps: 1 } && value.IsConstant
                            ? null
                            : value
                ),
        ];

    private static Repetition RepetitionOf(Node solve) => (Repetition)solve.Payload!;

    private static IEnumerable<Node> Invariants(Node solve) => solve.Operands.Skip(RepetitionOf(solve).FirstInvariant);

    private Guard GuardOf(Cut cut, List<Group> groups, bool mayKeep)
    {
        var forSlopes = cut.Solve is null && groups.TrueForAll(group => group.Guard.Slopes != 0);
        return new Guard(
            forSlopes ? groups.Aggregate(0L, (bits, group) => bits | group.Guard.Slopes) : 0,
            mayKeep ? _demand.Repeatable(Operations(cut)) : 0,
            null
        );
    }

    // A column for each operand that changes from step to step.
    private Column?[] State(Node solve, bool kept) =>
        solve.Payload switch
        {
            Guess => [_demand.LanesOf(solve).Is(1) ? null : Take(solve, 1, "needed"), Own(solve, kept)],
            LoopPass pass =>
            [
                pass.Exit is null && _demand.LanesOf(solve).Is(1) ? null : Take(solve, 1, "pending"),
                .. Parts(solve, kept),
            ],
            SystemIteration => [Take(solve, 1, "pending"), .. Parts(solve, kept)],
            _ => [Take(solve, 1, "pending"), Own(solve, kept), Take(solve, 2, "backup")],
        };

    private IEnumerable<Column> Parts(Node solve, bool kept) =>
        RepetitionOf(solve)
            .Names.Take(RepetitionOf(solve).FirstInvariant)
            .Skip(Repetition.Estimate)
            .Select(
                (name, k) =>
                    _graph.Part(solve, k) is var part && _lastUse.ContainsKey(part)
                        ? Own(part, kept)
                        : Take(solve, k + 2, name)
            );

    private SolverLoop Loop(Node solve, Column?[] state)
    {
        var repetition = RepetitionOf(solve);
        var g = repetition.Graph;
        var pending = state[Repetition.Needed] is null ? null : g.Flag(Repetition.Needed);
        var (next, goesOn) = repetition switch
        {
            Iteration one => NextState(g, one.Converged, [one.Next], [one.NextBackup]),
            SystemIteration many => NextState(
                g,
                many.Converged,
                [.. many.State.Take(many.Unknowns)],
                many.State.Skip(many.Unknowns)
            ),
            LoopPass pass => NextState(pass),
            _ => ([repetition.Next], null),
        };
        Node[] roots = goesOn is null ? next : [.. next, goesOn];
        var row = Enumerable
            .Range(0, (repetition as LoopPass)?.RowLength ?? 0)
            .Select(k => new Slot(k, Depth + 1))
            .ToList();
        Place?[] places = [.. state, .. Invariants(solve).Select(operand => _places[operand]), .. row];
        var inputs = Walk.Inputs([.. roots, g.Flag(Repetition.Needed)])
            .ToDictionary(input => input, input => places[input.Index]!);
        var demand = new Demand(
            g,
            roots,
            roots,
            [],
            pending ?? g.Truth(true),
            skipsBranches: repetition is not Guess,
            repeatable: 0
        );
        var stages = new Scheduler(g, _slots, demand, inputs)
        {
            InFloats = repetition is Guess,
            Depth = Depth + Math.Min(1, row.Count),
        }.Stages(roots, pending);
        stages[stages.Count - 1] = stages[stages.Count - 1] with
        {
            Stores = [.. next.Zip(state.Skip(state.Length - next.Length), (value, column) => (value, column!))],
            Report = goesOn,
        };
        return new SolverLoop(
            repetition,
            stages,
            state[Repetition.Needed],
            [.. state.Skip(Repetition.Estimate).Take((repetition as SystemIteration)?.Unknowns ?? 1).OfType<Column>()]
        )
        {
            FirstRow = row.Count == 0 ? null : (Slot)_places[Invariants(solve).Last()],
        };
    }

    // A lane that has left the loop keeps its values.
    private static (Node[] Next, Node? GoesOn) NextState(LoopPass pass)
    {
        if (pass.Exit is not { } exit)
        {
            return ([.. pass.Carried], null);
        }

        var g = pass.Graph;
        var pending = g.Flag(Repetition.Needed);
        var goesOn = g.Name(g.And(pending, g.Equal(pass.Carried[exit], 0)), "goesOn");
        var carried = pass.Carried.Select((next, k) => g.Blend(pending, next, g.Parameter(Repetition.Estimate + k)));
        return ([goesOn, .. carried], goesOn);
    }

    // A lane that has converged is frozen, so its result does not depend on how long its neighbours take.
    private static (Node[] Next, Node? GoesOn) NextState(
        Graph g,
        Node converged,
        Node[] estimates,
        IEnumerable<Node> rest
    )
    {
        var pending = g.Flag(Repetition.Needed);
        var unsettled = g.Name(g.And(pending, g.Not(converged)), "unsettled");
        var stepped = estimates.Select(
            (next, k) => g.Name(g.Select(pending, next, g.Parameter(Repetition.Estimate + k)), "stepped")
        );
        return ([unsettled, .. stepped, .. rest], g.Name(g.And(unsettled, g.IsNumber(estimates[0])), "goesOn"));
    }

    private Column Take(Node solve, int part, string name) => new(name, _slots.Take(solve, part));

    // A kept column has a slot to itself, so that it holds from one block to the next.
    private Column Own(Node node, bool kept)
    {
        var column = new Column(ValueNames.Suggest(node, _graph), _slots.Take(node, 0, kept), InFloats)
        {
            Owner = node,
        };
        _places[node] = column;
        _kept += kept ? 1 : 0;
        _owned.AddRange(kept ? [] : [node]);
        return column;
    }
}
