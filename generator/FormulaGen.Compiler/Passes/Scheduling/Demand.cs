using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>
/// Finds the work that a call may not need: a slope that nobody asked for, an operation whose inputs are all
/// repeated, and a branch that no lane takes.
/// </summary>
internal sealed class Demand
{
    // In cycles. A test that skips work pays if that work has a division or a dozen cheap operations. A branch of the
    // formula is skipped if it costs two divisions or more.
    private const int Division = 13;
    private const int LeastSkipped = 36;
    private const int LeastBranch = 25;
    private const long Always = -1;

    // In operations, for those that are cheap.
    private const int FewestSkipped = 6;
    private const int MostUnguarded = 3;

    /// <summary>How many outputs have a bit.</summary>
    public const int MostOptional = 64;

    private readonly Graph _graph;
    private readonly Dictionary<Node, Guard> _guards = [];
    private readonly Dictionary<Node, Node> _lanes = [];
    private readonly Dictionary<Node, long> _inputs = [];
    private readonly HashSet<Node> _placed = [];
    private readonly HashSet<Node> _optional;
    private readonly long _allInputs;

    /// <param name="graph">The graph.</param>
    /// <param name="roots">Everything that is computed.</param>
    /// <param name="slopes">Those of the roots that a caller may do without.</param>
    /// <param name="active">The lanes that count.</param>
    /// <param name="skipsBranches">Whether a branch may be skipped.</param>
    /// <param name="repeatable">How many of the graph's parameters are inputs that a caller may repeat.</param>
    /// <param name="always">The roots that every caller needs.</param>
    public Demand(
        Graph graph,
        IReadOnlyList<Node> roots,
        IReadOnlyList<Node> always,
        IReadOnlyList<Node> slopes,
        Node active,
        bool skipsBranches,
        int repeatable
    )
    {
        _graph = graph;
        _optional = [.. slopes];
        Roots = roots;
        var order = Walk.Order(roots);
        var branches = Branches.Of(roots, order);
        var wanted = Wanted(order, always, slopes);
        var costs = Costs(order, branches);
        _allInputs = order
            .Where(node => node.IsInput && node.Index < repeatable)
            .Aggregate(0L, (bits, node) => bits | (1L << node.Index));
        foreach (var node in order)
        {
            _inputs[node] = node.IsInput && node.Index < repeatable ? 1L << node.Index : Union(node.Operands);
            // A part of a solve is no operation: the solve leaves it in a column.
            if (node.Operands.Count == 0 || node.Op == Op.Part)
            {
                continue;
            }

            var path = skipsBranches ? Branch.Path(branches[node]) : [];
            if (node.Op == Op.Iterate)
            {
                // A solve skips the lanes whose branch is not taken, where it might not converge. So its result also
                // depends on the inputs of those conditions.
                _lanes[node] = Unguarded(graph.And(graph.And(active, Taken(path)), node[Repetition.Needed]));
                _inputs[node] |= Union(path.Select(branch => branch.Condition));
            }
            else if (!_placed.Contains(node))
            {
                var skipped = path.TakeWhile(branch => costs[branch] >= LeastBranch).ToList();
                var taken = Unguarded(Taken(skipped));

                // A value that is skipped for some vectors cannot be reused for the next ones, unless its guard also
                // computes it for repeated inputs.
                if (!IsLikelyRepeated(Repeatable([node])))
                {
                    _inputs[node] |= Union(skipped.Select(branch => branch.Condition));
                }

                _guards[node] = new Guard(
                    wanted.TryGetValue(node, out var bits) && bits != Always ? bits : 0,
                    Repeatable([node]),
                    taken.IsConstant ? null : taken
                );
            }

            Order.AddRange(_placed.Add(node) ? [node] : []);
        }
    }

    /// <summary>The operations, masks included, each after what it needs.</summary>
    public List<Node> Order { get; } = [];

    /// <summary>What is computed.</summary>
    public IReadOnlyList<Node> Roots { get; }

    /// <summary>The operations that must come before a node.</summary>
    public List<Node> OperationsUnder(Node node) =>
        [
            .. Needs(node)
                .Select(operand => operand.Op == Op.Part ? operand[0] : operand)
                .Where(_placed.Contains)
                .Distinct(),
        ];

    /// <summary>The lanes for which a solve's loop must run.</summary>
    public Node LanesOf(Node solve) => _lanes[solve];

    /// <summary>The inputs that some nodes are made from, each a bit, or 0 if that is all of them.</summary>
    public long Repeatable(IEnumerable<Node> nodes) =>
        (Union(nodes) & _allInputs) is var bits && bits != _allInputs ? bits : 0;

    /// <summary>A node's operands, and the mask that says whether to compute it.</summary>
    public IEnumerable<Node> Needs(Node node)
    {
        if (node.Op == Op.Iterate)
        {
            return node.Operands.Skip(1).Prepend(_lanes[node]);
        }

        return GuardOf(node).Taken is { } taken ? node.Operands.Append(taken) : node.Operands;
    }

    /// <summary>Orders the nodes of a stage so that those with one guard stand together.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="isOnlyStage">
    /// Whether there is no other stage. If there is, work on repeated inputs is mostly skipped as a whole stage, since
    /// a value that is kept from one vector to the next takes a register.
    /// </param>
    public List<Group> Group(List<Node> nodes, bool isOnlyStage)
    {
        var skipsRepeated =
            isOnlyStage
            || (
                Repeatable(nodes) is var inputs
                && nodes.Exists(node =>
                    node.Function?.IsElementary == true
                    && GuardOf(node).Inputs is var own
                    && own != inputs
                    && IsLikelyRepeated(own)
                )
            );
        var worthwhile = new Dictionary<Node, Guard>();
        foreach (var (guard, members) in Gather(nodes, OwnGuard))
        {
            var isCostly =
                members.Max(StageCosts.Latency) >= Division
                || members.Sum(StageCosts.Latency) >= LeastSkipped
                || (guard.Taken is not null && members.Count >= FewestSkipped);
            var isTrifle = isOnlyStage && members.Count <= MostUnguarded && !members.Any(_optional.Contains);
            foreach (var member in members)
            {
                worthwhile[member] = isCostly ? guard : new Guard(isTrifle ? 0 : guard.Slopes, 0, null);
            }
        }

        return Gather(nodes, node => worthwhile[node]);

        Guard OwnGuard(Node node) =>
            GuardOf(node) is var guard && IsLikelyRepeated(guard.Inputs) && (skipsRepeated || guard.Taken is not null)
                ? guard
                : guard with
                {
                    Inputs = 0,
                };
    }

    private static Dictionary<Node, long> Wanted(
        List<Node> order,
        IReadOnlyList<Node> always,
        IReadOnlyList<Node> slopes
    )
    {
        var wanted = new Dictionary<Node, long>();
        always.ToList().ForEach(root => Want(root, Always));
        for (var k = 0; k < slopes.Count; k++)
        {
            Want(slopes[k], 1L << k);
        }

        // A loop runs whether or not it is wanted, and on operands that were skipped it might not end.
        order.FindAll(node => node.Payload is LoopPass).ForEach(loop => Want(loop, Always));
        foreach (var node in Enumerable.Reverse(order).Where(wanted.ContainsKey))
        {
            node.Operands.ToList().ForEach(operand => Want(operand, wanted[node]));
        }

        return wanted;

        void Want(Node node, long bits) => wanted[node] = bits | (wanted.TryGetValue(node, out var known) ? known : 0);
    }

    private static Dictionary<Branch, int> Costs(List<Node> order, Dictionary<Node, Branch?> branches)
    {
        var costs = new Dictionary<Branch, int>();
        foreach (var node in order)
        {
            foreach (var branch in Branch.Path(branches[node]))
            {
                costs[branch] = (costs.TryGetValue(branch, out var known) ? known : 0) + StageCosts.Latency(node);
            }
        }

        return costs;
    }

    /// <summary>
    /// Whether some inputs, each a bit, have a fair chance of all being repeated: callers seldom repeat most.
    /// </summary>
    public bool IsLikelyRepeated(long inputs) =>
        inputs is not (0 or Always) && Count(inputs) <= Math.Max(1, Count(_allInputs) / 2);

    private static int Count(long bits)
    {
        var count = 0;
        for (; bits != 0; bits &= bits - 1)
        {
            count++;
        }

        return count;
    }

    // A mask that this class has made has no entry, and counts as depending on every input.
    private long Union(IEnumerable<Node> nodes) =>
        nodes.Aggregate(0L, (bits, node) => bits | (_inputs.TryGetValue(node, out var own) ? own : Always));

    public Guard GuardOf(Node node) => _guards.TryGetValue(node, out var guard) ? guard : default;

    private Node Taken(IEnumerable<Branch> path) =>
        _graph.All(path.Select(branch => branch.WhenTrue ? branch.Condition : _graph.Not(branch.Condition)));

    // A mask must be right even where the branches that it is made from are skipped.
    private Node Unguarded(Node mask)
    {
        foreach (
            var part in Walk.Order([mask], node => node.Op is not (Op.And or Op.Not))
                .Where(node => node.Op is Op.And or Op.Not)
        )
        {
            _guards.Remove(part);
            Order.AddRange(_placed.Add(part) ? [part] : []);
        }

        return mask;
    }

    private List<Group> Gather(List<Node> nodes, Func<Node, Guard> guardOf)
    {
        var groups = new List<Group>();
        var waiting = new HashSet<Node>(nodes);
        foreach (var first in nodes.Where(waiting.Contains))
        {
            var members = new List<Node>();
            foreach (
                var node in nodes.Where(node =>
                    waiting.Contains(node) && guardOf(node) == guardOf(first) && !Needs(node).Any(waiting.Contains)
                )
            )
            {
                members.Add(node);
                waiting.Remove(node);
            }

            groups.Add(new Group(guardOf(first), members));
        }

        return groups;
    }
}
