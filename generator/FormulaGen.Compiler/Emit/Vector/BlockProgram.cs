using FormulaGen.Compiler.Emit.Scalar;
using FormulaGen.Compiler.Solving;

namespace FormulaGen.Compiler.Emit.Vector;

/// <summary>
/// Writes the statements that take one block from its input columns to its output columns. A solve becomes a loop
/// around the stages of its step, and so on inward for a solve within it.
/// </summary>
internal sealed class BlockProgram(
    VectorMethods methods,
    ScratchColumns scratch,
    List<Action<CodeWriter>> statements,
    Graph graph,
    IReadOnlyList<string> inputNames
)
{
    private readonly Dictionary<Node, string> _columns = [];
    private readonly Dictionary<Node, int> _owned = [];
    private readonly Dictionary<Node, string> _names = [];
    private readonly NameScope _scope = new([.. inputNames, methods.Width]);

    /// <param name="inputs">The column of each input.</param>
    /// <param name="outputs">What to store at the end, when no input is read any more.</param>
    /// <param name="active">The lanes that count.</param>
    /// <param name="more">For a solver's step: the lanes that need another. The statements end the loop if there is none.</param>
    public void Write(IReadOnlyList<string> inputs, IReadOnlyList<Transfer> outputs, Node active, Node? more = null)
    {
        var roots = StageScheduler.GuardSolves(
            graph,
            [.. outputs.Select(output => output.Value), .. more is null ? [] : new[] { more }],
            active
        );
        var stages = StageScheduler.Schedule(roots);
        var lastUse = LastUses(stages, roots);
        var skipped = more is not null && stages.All(stage => stage.Solves.Count == 0) ? active : null;
        for (var index = 0; index < stages.Count; index++)
        {
            var (stage, isLast) = (stages[index], index == stages.Count - 1);
            List<Node> stored =
            [
                .. isLast ? roots : [],
                .. stage.Solves.SelectMany(solve => solve.Operands.Take(Iteration.FirstInvariant)),
            ];
            var loads = (skipped is null ? [] : new[] { skipped })
                .Concat(stage.Nodes.SelectMany(node => node.Operands))
                .Concat(stored)
                .Except(stage.Nodes)
                .Where(node => !node.IsConstant)
                .Select(node => new Transfer(node, Column(node, inputs)))
                .ToList();

            ReleaseUpTo(2 * index, lastUse);
            var stores = stage.Nodes.Where(node => lastUse[node] > 2 * index).Select(node => new Transfer(node, Own(node))).ToList();
            var states = stage
                .Solves.Select(solve => (Solve: solve, Pending: scratch.Take(), Estimate: Own(solve), Backup: scratch.Take()))
                .ToList();
            foreach (var (solve, pending, estimate, backup) in states)
            {
                stores.Add(new(solve[Iteration.Needed], ScratchColumns.Expression(pending), "pending"));
                stores.Add(new(solve[Iteration.Estimate], estimate, "x"));
                stores.Add(new(solve[Iteration.Backup], ScratchColumns.Expression(backup), "backup"));
            }

            stores.AddRange(isLast ? outputs.Select((output, k) => output with { Value = roots[k] }) : []);

            // A stage reports whether any lane needs the loop that follows it, or another pass of the loop that it ends.
            var endsStep = isLast && more is not null;
            var wanted =
                endsStep ? roots[roots.Length - 1]
                : stage.Solves is [var only] && !only[Iteration.Needed].IsConstant ? only[Iteration.Needed]
                : null;
            var call = methods.Stage(new StageMethod(graph, stage.Nodes, loads, stores, skipped, wanted), NameOf);
            var guardsLoop = wanted is not null && !endsStep;
            statements.Add(
                endsStep ? code => code.If("!" + call, "break;")
                : guardsLoop ? code => code.Open($"if ({call})")
                : code => code.Line(call + ";")
            );
            foreach (var (solve, pending, estimate, backup) in states)
            {
                string[] invariants = [.. solve.Operands.Skip(Iteration.FirstInvariant).Select(operand => Column(operand, inputs))];
                WriteLoop(
                    (Iteration)solve.Payload!,
                    [ScratchColumns.Expression(pending), estimate, ScratchColumns.Expression(backup), .. invariants]
                );
                scratch.Release(pending);
                scratch.Release(backup);
            }

            if (guardsLoop)
            {
                statements.Add(code => code.Close().Gap());
            }
        }

        ReleaseUpTo(int.MaxValue, lastUse);
    }

    // Stage s runs at time 2s, and its solves at 2s + 1.
    private static Dictionary<Node, int> LastUses(List<Stage> stages, Node[] roots)
    {
        var lastUse = new Dictionary<Node, int>();
        for (var index = 0; index < stages.Count; index++)
        {
            var stage = stages[index];
            Use(stage.Nodes.SelectMany(node => node.Operands).Concat(stage.Solves.SelectMany(solve => solve.Operands)), 2 * index);
            Use(stage.Solves.SelectMany(solve => solve.Operands.Skip(Iteration.FirstInvariant)), (2 * index) + 1);
        }

        Use(roots, 2 * (stages.Count - 1));
        return lastUse;

        void Use(IEnumerable<Node> nodes, int time)
        {
            foreach (var node in nodes)
            {
                lastUse[node] = time;
            }
        }
    }

    private void WriteLoop(Iteration iteration, string[] columns)
    {
        var g = iteration.Graph;
        var (pending, x) = (g.Flag(Iteration.Needed), g.Parameter(Iteration.Estimate));
        var unsettled = g.Name(g.And(pending, g.Not(iteration.Converged)), "unsettled");
        var pass = methods.LoopVariable();
        statements.Add(code => code.Open($"for (int {pass} = 0; {pass} < {Numbers.Whole(Iteration.MaxSteps)}; {pass}++)"));

        // A lane that has converged is frozen, so its result does not depend on how long its neighbours take.
        Transfer[] outputs =
        [
            new(unsettled, columns[Iteration.Needed], "pending"),
            new(g.Select(pending, iteration.Next, x), columns[Iteration.Estimate], "x"),
            new(iteration.NextBackup, columns[Iteration.Backup], "backup"),
        ];
        new BlockProgram(methods, scratch, statements, g, SolverMethods.InputNames(iteration)).Write(
            columns,
            outputs,
            pending,
            g.And(unsettled, g.IsNumber(iteration.Next))
        );
        var rescue = methods.Rescue(iteration, columns);
        statements.Add(code => code.Close().Gap().Line(rescue + ";"));
    }

    private string Column(Node node, IReadOnlyList<string> inputs) => node.IsInput ? inputs[node.Index] : _columns[node];

    private string Own(Node node) => _columns[node] = ScratchColumns.Expression(_owned[node] = scratch.Take());

    private void ReleaseUpTo(int time, Dictionary<Node, int> lastUse)
    {
        foreach (var entry in _owned.Where(entry => lastUse[entry.Key] <= time).ToList())
        {
            scratch.Release(entry.Value);
            _owned.Remove(entry.Key);
        }
    }

    private string NameOf(Node node) =>
        node.IsInput ? inputNames[node.Index]
        : _names.TryGetValue(node, out var name) ? name
        : _names[node] = _scope.For(node, graph);
}
