using FormulaGen.Compiler.Basics.Collections;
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

    private readonly Graph _graph;
    private readonly SlotPool _slots;
    private readonly Demand _demand;
    private readonly Dictionary<Node, Place> _places;
    private readonly Dictionary<Node, int> _lastUse = [];
    private readonly List<Node> _owned = [];

    private Scheduler(Graph graph, SlotPool slots, Demand demand, Dictionary<Node, Place> inputs) =>
        (_graph, _slots, _demand, _places) = (graph, slots, demand, inputs);

    public static ScheduledFormula Schedule(LoweredFormula formula) =>
        new(formula, Program(formula, [], formula.Sure), Program(formula, formula.Slopes, formula.SureOfSlopes));

    private static VectorProgram? Program(LoweredFormula formula, IReadOnlyList<Node> slopes, Node sure)
    {
        Node[] roots = [formula.Value, formula.Sure, .. slopes, sure];
        var demand = new Demand(formula.Graph, roots, [formula.Value, formula.Sure], slopes, formula.Graph.Truth(true));
        var inputs = Walk.Inputs(roots).ToDictionary(input => input, Place (input) => new Argument(input.Index));
        var slots = new SlotPool();
        Node[] results = [formula.Value, .. slopes];
        var stages = new Scheduler(formula.Graph, slots, demand, inputs).Stages([.. results, sure], pending: null);
        stages[stages.Count - 1] = stages[stages.Count - 1] with { Results = results, Sure = sure.Is(1) ? null : sure };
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

        // Where a step has solves of its own, their columns must be written for every vector.
        pending = cuts.All(cut => cut.Solves.Count == 0) ? pending : null;
        return
        [
            .. cuts.Select(
                (cut, index) =>
                    Stage(cut, index, index == cuts.Count - 1 ? roots : [], pending) with
                    {
                        Cleared = new HashSet<Node>(roots),
                    }
            ),
        ];
    }

    private Stage Stage(Cut cut, int index, IReadOnlyList<Node> roots, Node? pending)
    {
        var loads = (pending is null ? [] : new[] { pending })
            .Concat(cut.Nodes.SelectMany(_demand.Needs))
            .Concat(cut.Solves.SelectMany(solve => _demand.Needs(solve).Take(Iteration.FirstInvariant)))
            .Concat(roots)
            .Except(cut.Nodes)
            .Where(node => !node.IsConstant)
            .ToDictionary(node => node, node => _places[node]);
        var invariants = new HashSet<Node>(
            cut.Solves.SelectMany(solve => solve.Operands.Skip(Iteration.FirstInvariant))
        );
        var stores = cut
            .Nodes.Where(node => _lastUse[node] > index || invariants.Contains(node))
            .Select(node => (node, Own(node)))
            .ToList();
        var states = cut.Solves.Select(solve => new[] { Take("pending"), Own(solve), Take("backup") }).ToList();
        foreach (var (solve, state) in cut.Solves.Zip(states, (solve, state) => (solve, state)))
        {
            stores.AddRange(_demand.Needs(solve).Zip(state, (value, column) => (value, column)));
        }

        var loops = cut.Solves.Zip(states, Loop).ToList();
        states
            .SelectMany(state => new[] { state[Iteration.Needed], state[Iteration.Backup] })
            .ToList()
            .ForEach(column => _slots.Release(column.Slot));
        foreach (var dead in _owned.Where(node => _lastUse[node] <= index).ToList())
        {
            _slots.Release(((Column)_places[dead]).Slot);
            _owned.Remove(dead);
        }

        return new Stage(_graph, _demand.Group(cut.Nodes), loads, stores)
        {
            Pending = pending,
            Report = cut.Solves is [var only] && _demand.LanesOf(only) is { IsConstant: false } lanes ? lanes : null,
            Loops = loops,
        };
    }

    private SolverLoop Loop(Node solve, Column[] state)
    {
        var iteration = (Iteration)solve.Payload!;
        var g = iteration.Graph;
        var (pending, x) = (g.Flag(Iteration.Needed), g.Parameter(Iteration.Estimate));
        var unsettled = g.Name(g.And(pending, g.Not(iteration.Converged)), "unsettled");

        // A lane that has converged is frozen, so its result does not depend on how long its neighbours take.
        Node[] next = [unsettled, g.Name(g.Select(pending, iteration.Next, x), "stepped"), iteration.NextBackup];
        var goesOn = g.Name(g.And(unsettled, g.IsNumber(iteration.Next)), "goesOn");
        Node[] roots = [.. next, goesOn];
        Place[] places =
        [
            .. state,
            .. solve.Operands.Skip(Iteration.FirstInvariant).Select(operand => _places[operand]),
        ];
        var inputs = Walk.Inputs(roots).ToDictionary(input => input, input => places[input.Index]);
        var stages = new Scheduler(g, _slots, new Demand(g, roots, roots, [], pending), inputs).Stages(roots, pending);
        var last = stages[stages.Count - 1];
        stages[stages.Count - 1] = last with
        {
            Stores = [.. next.Zip(state, (value, column) => (value, column))],
            Report = goesOn,
        };
        return new SolverLoop(iteration, stages, state[Iteration.Needed], state[Iteration.Estimate]);
    }

    private Column Take(string name) => new(name, _slots.Take());

    private Column Own(Node node)
    {
        var column = Take(ValueNames.Suggest(node, _graph));
        _places[node] = column;
        _owned.Add(node);
        return column;
    }
}
