using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>The nodes of one loop over a block, and the solve that starts when it ends, if there is one.</summary>
internal sealed record Cut(List<Node> Nodes, Node? Solve);

/// <summary>
/// Cuts a graph into loops. It lines the operations up, and finds the cuts for which <see cref="StageCosts"/> are
/// least.
/// </summary>
internal sealed class StageCutter
{
    // The JIT stops inlining in a method with too many locals, .NET 8 soonest. The code is then ten times as slow.
    private const int HeaviestStage = 66;

    // A stage on inputs that may be repeated counts for this much of its cost, which keeps other work out of it.
    private const double RepeatableShare = 0.75;

    private readonly Demand _demand;
    private readonly List<Node> _order;
    private readonly Guard[] _guards;

    // For each operation: the positions of what it needs. Inputs have the positions after the operations.
    private readonly int[][] _needs;
    private readonly int[] _lastUse;

    // For each count of operations: the least cost of so many, and where the last of their stages starts.
    private readonly double[] _cycles;
    private readonly int[] _starts;

    private StageCutter(Demand demand, List<Node> order, IReadOnlyList<Node> neededAtEnd)
    {
        _demand = demand;
        _order = order;
        _guards = [.. order.Select(demand.GuardOf)];
        var positions = order
            .Select((node, position) => (node, position))
            .ToDictionary(each => each.node, each => each.position);
        _needs =
        [
            .. order.Select(node =>
                demand.Needs(node).Where(operand => !operand.IsConstant).Distinct().Select(PositionOf).ToArray()
            ),
        ];
        _lastUse = new int[positions.Count];
        for (var position = 0; position < order.Count; position++)
        {
            Array.ForEach(_needs[position], operand => _lastUse[operand] = position);
        }

        foreach (var node in neededAtEnd.Where(positions.ContainsKey))
        {
            _lastUse[positions[node]] = order.Count - 1;
        }

        _cycles = [0, .. order.Select(_ => double.PositiveInfinity)];
        _starts = new int[order.Count + 1];
        var loadedIn = new int[positions.Count];
        var finish = new int[order.Count];
        for (var start = 0; start < order.Count; start++)
        {
            TryStagesFrom(start, loadedIn, finish);
        }

        int PositionOf(Node node) =>
            positions.TryGetValue(node, out var known) ? known : positions[node] = positions.Count;
    }

    /// <summary>The loops. No solve follows the last.</summary>
    /// <param name="demand">The operations.</param>
    /// <param name="neededAtEnd">What the last loop must have at hand.</param>
    public static List<Cut> Cut(Demand demand, IReadOnlyList<Node> neededAtEnd)
    {
        // A long sum is limited by how many values it keeps in registers, and other code by the latency of its chains.
        // An order for each is tried.
        Func<Node, double>[] lengths =
        [
            node => StageCosts.Latency(node),
            node => node.Op is Op.Add or Op.Subtract or Op.Fma ? 100 : 1,
        ];
        return lengths
            .Select(length => new StageCutter(demand, NodeOrder.DepthFirst(demand, length), neededAtEnd))
            .OrderBy(cutter => cutter._cycles[cutter._order.Count])
            .First()
            .Cuts();
    }

    private void TryStagesFrom(int start, int[] loadedIn, int[] finish)
    {
        var costs = default(StageCosts);
        var inputs = 0L;
        for (var end = start; end < _order.Count; end++)
        {
            var node = _order[end];

            // Each value is stored, unless its last use turns out to be in its own stage.
            var ready = 0;
            foreach (var operand in _needs[end])
            {
                var isOwn = operand >= start && operand < end;
                ready = isOwn ? Math.Max(ready, finish[operand]) : ready;
                costs.Transfers += isOwn
                    ? (_lastUse[operand] == end ? -1 : 0)
                    : (loadedIn[operand] == start + 1 ? 0 : 1);
                loadedIn[operand] = isOwn ? loadedIn[operand] : start + 1;
            }

            costs.Add(node);
            costs.Transfers++;
            finish[end] = ready + StageCosts.Latency(node);
            costs.Chain = node.IsCondition ? costs.Chain : Math.Max(costs.Chain, finish[end]);
            costs.Tests += _guards[end].Taken is { } taken && (end == start || _guards[end - 1].Taken != taken) ? 1 : 0;
            if (end > start && costs.Weight + costs.Transfers > HeaviestStage)
            {
                return;
            }

            inputs |= _guards[end].Inputs == 0 ? -1 : _guards[end].Inputs;
            var cycles =
                _cycles[start]
                + (costs.Cycles * (costs.HasFunction && _demand.IsLikelyRepeated(inputs) ? RepeatableShare : 1));
            if (cycles < _cycles[end + 1])
            {
                _cycles[end + 1] = cycles;
                _starts[end + 1] = start;
            }

            if (node.Op == Op.Iterate)
            {
                return;
            }
        }
    }

    private List<Cut> Cuts()
    {
        var cuts = new List<Cut>();
        for (var end = _order.Count; end > 0; end = _starts[end])
        {
            var nodes = _order.GetRange(_starts[end], end - _starts[end]);
            cuts.Add(new Cut(nodes.FindAll(node => node.Op != Op.Iterate), nodes.Find(node => node.Op == Op.Iterate)));
        }

        cuts.Reverse();
        return cuts.Count > 0 && cuts[cuts.Count - 1].Solve is null ? cuts : [.. cuts, new Cut([], null)];
    }
}
