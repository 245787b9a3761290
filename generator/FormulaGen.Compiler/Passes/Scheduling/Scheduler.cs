using FormulaGen.Compiler.Basics.Collections;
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
    // Past this many values alive at once, the scratch space would be too large for the stack.
    private const int MostSlots = 1024;

    // Columns that outlast their block take room from all the others.
    private const int MostKept = 12;

    private readonly Graph _graph;
    private readonly SlotPool _slots;
    private readonly Demand _demand;
    private readonly Dictionary<Node, Place> _places;
    private readonly Dictionary<Node, int> _lastUse = [];
    private readonly List<Node> _owned = [];
    private int _kept;

    private Scheduler(Graph graph, SlotPool slots, Demand demand, Dictionary<Node, Place> inputs) =>
        (_graph, _slots, _demand, _places) = (graph, slots, demand, inputs);

    private bool InFloats { get; init; }

    /// <param name="formula">The formula.</param>
    /// <param name="isWanted">For each order of derivatives, whether it has a span member.</param>
    public static ScheduledFormula Schedule(LoweredFormula formula, IEnumerable<bool> isWanted) =>
        new(formula, [.. isWanted.Select((wanted, order) => wanted ? Program(formula, order) : null)]);

    private static VectorProgram? Program(LoweredFormula formula, int order)
    {
        var g = formula.Graph;
        if (formula.Results is [var only])
        {
            // Where a slope is never finite, the value's own test has folded away.
            var (slopes, sure) = only.UpTo(order, formula.Inputs);
            Node[] always = [only.Value, .. sure.Is(0) ? [] : new[] { only.Sure }, .. slopes.Skip(Demand.MostOptional)];
            return Program(formula, [only.Value, .. slopes], sure, always, [.. slopes.Take(Demand.MostOptional)]);
        }

        // Any output may be skipped, so each takes its own test along: it is NaN where it does not stand.
        Node[] outputs =
        [
            .. formula.Results.SelectMany(result =>
                result
                    .UpTo(order, formula.Inputs)
                    .Derivatives.Select(slope => Spoilt(g.And(result.Sure, g.IsNumber(result.Value)), slope))
                    .Prepend(Spoilt(result.Sure, result.Value))
            ),
        ];
        return Program(
            formula,
            outputs,
            g.AllFinite(outputs),
            [.. outputs.Skip(Demand.MostOptional)],
            [.. outputs.Take(Demand.MostOptional)]
        );

        Node Spoilt(Node sure, Node value) => g.Subtract(value, g.Select(sure, g.Constant(0), g.Constant(double.NaN)));
    }

    private static VectorProgram? Program(
        LoweredFormula formula,
        Node[] outputs,
        Node sure,
        Node[] always,
        IReadOnlyList<Node> optional
    )
    {
        Node[] roots = [.. always, .. optional, sure];
        var demand = new Demand(
            formula.Graph,
            roots,
            always,
            optional,
            formula.Graph.Truth(true),
            branches: true,
            formula.Inputs
        );
        var inputs = Walk.Inputs(roots)
            .ToDictionary(
                input => input,
                Place (input) =>
                    input.Index < formula.Inputs ? new Argument(input.Index) : new Slot(input.Index - formula.Inputs)
            );
        var slots = new SlotPool();
        var stages = new Scheduler(formula.Graph, slots, demand, inputs).Stages([.. outputs, sure], pending: null);
        stages[stages.Count - 1] = stages[stages.Count - 1] with { Results = outputs, Sure = sure.Is(1) ? null : sure };
        return slots.Count > MostSlots ? null : new VectorProgram(stages, slots.Count);
    }

    private List<Stage> Stages(IReadOnlyList<Node> roots, Node? pending)
    {
        var cuts = StageCutter.Cut(_demand, roots);
        for (var index = 0; index < cuts.Count; index++)
        {
            var used = cuts[index]
                .Nodes.Concat(cuts[index].Solves)
                .SelectMany(_demand.Needs)
                .Concat(index == cuts.Count - 1 ? roots : []);
            used.ToList().ForEach(node => _lastUse[node] = index);
        }

        return [.. cuts.Select((cut, index) => Stage(cut, index, index == cuts.Count - 1 ? roots : [], pending))];
    }

    private Stage Stage(Cut cut, int index, IReadOnlyList<Node> roots, Node? pending)
    {
        var loads = (pending is null ? [] : new[] { pending })
            .Concat(cut.Nodes.SelectMany(_demand.Needs))
            .Concat(cut.Solves.SelectMany(solve => _demand.Needs(solve).Take(RepetitionOf(solve).FirstInvariant)))
            .Concat(roots)
            .Except(cut.Nodes)
            .Where(node => !node.IsConstant)
            .ToDictionary(node => node, node => _places[node]);
        var invariants = new HashSet<Node>(cut.Solves.SelectMany(Invariants));
        var stored = cut.Nodes.Where(node => _lastUse[node] > index || invariants.Contains(node)).ToList();
        var groups = _demand.Group(cut.Nodes);
        var guard = roots.Count > 0 ? default : GuardOf(cut, groups, stored);
        groups =
        [
            .. groups.Select(group =>
                group.Guard.Slopes == guard.Slopes ? group with { Guard = group.Guard with { Slopes = 0 } } : group
            ),
        ];
        var stores = stored.Select(node => (node, Own(node, kept: guard.Inputs != 0))).ToList();
        var states = cut.Solves.Select(solve => State(solve, kept: guard.Inputs != 0)).ToList();
        foreach (var (solve, state) in cut.Solves.Zip(states, (solve, state) => (solve, state)))
        {
            stores.AddRange(
                _demand
                    .Needs(solve)
                    .Zip(state, (value, column) => (value, column!))
                    .Where(store => store.Item2 is not null)
            );
        }

        var loops = cut.Solves.Zip(states, Loop).ToList();
        foreach (
            var column in states
                .SelectMany(state => state)
                .OfType<Column>()
                .Where(column => !_places.ContainsValue(column))
        )
        {
            _slots.Release(column.Slot);
        }

        foreach (var dead in _owned.Where(node => _lastUse[node] <= index).ToList())
        {
            _slots.Release(((Column)_places[dead]).Slot);
            _owned.Remove(dead);
        }

        return new Stage(_graph, groups, loads, stores)
        {
            Optional = roots
                .Where(loads.ContainsKey)
                .Distinct()
                .ToDictionary(root => root, root => _demand.GuardOf(root).Slopes),
            Guard = guard,
            InFloats = InFloats,
            Pending = pending,
            Report =
                cut.Solves is [{ Payload: Iteration or SystemIteration } only]
                && _demand.LanesOf(only) is { IsConstant: false } lanes
                    ? lanes
                    : null,
            Loops = loops,
        };
    }

    private static Repetition RepetitionOf(Node solve) => (Repetition)solve.Payload!;

    private static IEnumerable<Node> Invariants(Node solve) => solve.Operands.Skip(RepetitionOf(solve).FirstInvariant);

    private Guard GuardOf(Cut cut, List<Group> groups, List<Node> stored)
    {
        var forSlopes = cut.Solves.Count == 0 && groups.TrueForAll(group => group.Guard.Slopes != 0);

        var inputs = _demand.Repeatable(cut.Nodes.Concat(cut.Solves));
        return new Guard(
            forSlopes ? groups.Aggregate(0L, (bits, group) => bits | group.Guard.Slopes) : 0,
            _kept + stored.Count + cut.Solves.Count <= MostKept ? inputs : 0,
            null
        );
    }

    // A column for each operand that changes from step to step.
    private Column?[] State(Node solve, bool kept) =>
        solve.Payload switch
        {
            Guess => [_demand.LanesOf(solve).Is(1) ? null : Take("needed"), Own(solve, kept)],
            SystemIteration system =>
            [
                .. system
                    .Names.Take(system.FirstInvariant)
                    .Select(
                        (name, k) =>
                            _graph.Make(Op.Part, [solve], k - Repetition.Estimate) is var part
                            && _lastUse.ContainsKey(part)
                                ? Own(part, kept)
                                : Take(name)
                    ),
            ],
            _ => [Take("pending"), Own(solve, kept), Take("backup")],
        };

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
            _ => ([repetition.Next], null),
        };
        Node[] roots = goesOn is null ? next : [.. next, goesOn];
        Place?[] places = [.. state, .. Invariants(solve).Select(operand => _places[operand])];
        var inputs = Walk.Inputs([.. roots, g.Flag(Repetition.Needed)])
            .ToDictionary(input => input, input => places[input.Index]!);
        var demand = new Demand(
            g,
            roots,
            roots,
            [],
            pending ?? g.Truth(true),
            branches: repetition is not Guess,
            repeatable: 0
        );
        var stages = new Scheduler(g, _slots, demand, inputs) { InFloats = repetition is Guess }.Stages(roots, pending);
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
        );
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

    private Column Take(string name) => new(name, _slots.Take());

    // A kept column has a slot to itself, so that it holds from one block to the next.
    private Column Own(Node node, bool kept)
    {
        var column = new Column(ValueNames.Suggest(node, _graph), kept ? _slots.TakeNew() : _slots.Take(), InFloats);
        _places[node] = column;
        _kept += kept ? 1 : 0;
        _owned.AddRange(kept ? [] : [node]);
        return column;
    }
}
