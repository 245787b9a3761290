namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>One branch of a condition, inside another. The whole formula is the null branch.</summary>
public sealed class Branch(Branch? parent, Node condition, bool whenTrue)
{
    public Branch? Parent { get; } = parent;

    public Node Condition { get; } = condition;

    public bool WhenTrue { get; } = whenTrue;

    public int Depth { get; } = (parent?.Depth ?? 0) + 1;

    /// <summary>What a condition is known to be inside a branch, or null.</summary>
    public static bool? Decides(Branch? branch, Node condition)
    {
        while (branch is not null && branch.Condition != condition)
        {
            branch = branch.Parent;
        }

        return branch?.WhenTrue;
    }

    /// <summary>A branch and those around it, outermost first.</summary>
    public static List<Branch> Path(Branch? branch)
    {
        var path = new List<Branch>();
        for (; branch is not null; branch = branch.Parent)
        {
            path.Insert(0, branch);
        }

        return path;
    }
}

/// <summary>
/// Finds for each node the innermost branch that holds all its uses. Outside that branch it need not be computed.
/// </summary>
public static class Branches
{
    // Deeper branches are computed whether taken or not, which keeps generated code from nesting without end.
    private const int MaxDepth = 32;

    /// <param name="roots">The results.</param>
    /// <param name="order">The nodes under them.</param>
    /// <param name="shortCircuit">Whether the right side of an 'and' or an 'or' is a branch too.</param>
    public static Dictionary<Node, Branch?> Of(
        IReadOnlyList<Node> roots,
        IReadOnlyList<Node> order,
        bool shortCircuit = false
    )
    {
        var known = new Dictionary<(Branch?, Node, bool), Branch>();
        var branches = new Dictionary<Node, Branch?>();
        foreach (var root in roots)
        {
            branches[root] = null;
        }

        for (var i = order.Count - 1; i >= 0; i--)
        {
            var node = order[i];
            var branch = branches[order[i]];
            for (var k = 0; k < node.Operands.Count; k++)
            {
                var forks = node.Op is Op.Select or Op.Implies || (shortCircuit && node.Op is Op.And or Op.Or);
                var use = forks && k > 0 ? Inside(branch, node[0], k == 1 && node.Op != Op.Or) : branch;
                branches[node[k]] = branches.TryGetValue(node[k], out var other) ? Common(use, other) : use;
            }
        }

        return branches;

        // The conditions that both have, even where one has others between them.
        Branch? Common(Branch? a, Branch? b) =>
            a == b || a is null || b is null
                ? (a == b ? a : null)
                : Branch
                    .Path(a)
                    .Where(step => Branch.Decides(b, step.Condition) == step.WhenTrue)
                    .Aggregate((Branch?)null, (parent, step) => Inside(parent, step.Condition, step.WhenTrue));

        Branch? Inside(Branch? parent, Node condition, bool whenTrue)
        {
            (condition, whenTrue) = condition.Op == Op.Not ? (condition[0], !whenTrue) : (condition, whenTrue);
            if (parent?.Depth >= MaxDepth || Branch.Decides(parent, condition) == whenTrue)
            {
                return parent;
            }

            var key = (parent, condition, whenTrue);
            return known.TryGetValue(key, out var inner) ? inner : known[key] = new Branch(parent, condition, whenTrue);
        }
    }

    /// <summary>The condition that every test holds whose branch is taken.</summary>
    /// <param name="graph">The graph of the tests.</param>
    /// <param name="tests">The tests.</param>
    /// <param name="copyOf">Gives a branch's condition in that graph.</param>
    public static Node AllTaken(Graph graph, IEnumerable<(Branch? Branch, Node Test)> tests, Func<Node, Node> copyOf)
    {
        var all = tests.Where(entry => !entry.Test.Is(1)).ToList();
        for (var depth = all.Max(entry => entry.Branch?.Depth) ?? 0; depth > 0; depth--)
        {
            var innermost = all.Where(entry => entry.Branch?.Depth == depth)
                .ToLookup(entry => entry.Branch!, entry => entry.Test);
            all.RemoveAll(entry => entry.Branch?.Depth == depth);
            foreach (var branch in innermost)
            {
                var condition = copyOf(branch.Key.Condition);
                var taken = branch.Key.WhenTrue ? condition : graph.Not(condition);
                all.Add((branch.Key.Parent, graph.Implies(taken, graph.All(branch.Distinct()))));
            }
        }

        return graph.All(all.Select(entry => entry.Test).Distinct());
    }
}
