namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>One branch of a condition, inside another. The whole formula is the null region.</summary>
public sealed class Region(Region? parent, Node condition, bool whenTrue)
{
    public Region? Parent { get; } = parent;

    public Node Condition { get; } = condition;

    public bool WhenTrue { get; } = whenTrue;

    public int Depth { get; } = (parent?.Depth ?? 0) + 1;

    /// <summary>A region and those around it, outermost first.</summary>
    public static List<Region> Path(Region? region)
    {
        var path = new List<Region>();
        for (; region is not null; region = region.Parent)
        {
            path.Insert(0, region);
        }

        return path;
    }
}

/// <summary>
/// Finds for each node the innermost branch that holds all its uses. Outside that branch it need not be computed.
/// </summary>
public static class Regions
{
    // Deeper branches are computed whether taken or not, which keeps generated code from nesting without end.
    private const int MaxDepth = 32;

    /// <param name="roots">The results.</param>
    /// <param name="order">The nodes under them.</param>
    /// <param name="shortCircuit">Whether the right side of an 'and' or an 'or' is a branch too.</param>
    public static Dictionary<Node, Region?> Of(
        IReadOnlyList<Node> roots,
        IReadOnlyList<Node> order,
        bool shortCircuit = false
    )
    {
        var known = new Dictionary<(Region?, Node, bool), Region>();
        var regions = new Dictionary<Node, Region?>();
        foreach (var root in roots)
        {
            regions[root] = null;
        }

        for (var i = order.Count - 1; i >= 0; i--)
        {
            var (node, region) = (order[i], regions[order[i]]);
            for (var k = 0; k < node.Operands.Count; k++)
            {
                var branches = node.Op is Op.Select or Op.Implies || (shortCircuit && node.Op is Op.And or Op.Or);
                var use = branches && k > 0 ? Branch(region, node[0], k == 1 && node.Op != Op.Or) : region;
                regions[node[k]] = regions.TryGetValue(node[k], out var other) ? Common(use, other) : use;
            }
        }

        return regions;

        Region? Branch(Region? parent, Node condition, bool whenTrue)
        {
            (condition, whenTrue) = condition.Op == Op.Not ? (condition[0], !whenTrue) : (condition, whenTrue);
            if (parent?.Depth >= MaxDepth)
            {
                return parent;
            }

            var key = (parent, condition, whenTrue);
            return known.TryGetValue(key, out var branch)
                ? branch
                : known[key] = new Region(parent, condition, whenTrue);
        }
    }

    /// <summary>The condition that every test holds whose branch is taken.</summary>
    /// <param name="graph">The graph of the tests.</param>
    /// <param name="tests">The tests.</param>
    /// <param name="copyOf">Gives a branch's condition in that graph.</param>
    public static Node AllTaken(Graph graph, IEnumerable<(Region? Region, Node Test)> tests, Func<Node, Node> copyOf)
    {
        var all = tests.Where(entry => !entry.Test.Is(1)).ToList();
        for (var depth = all.Max(entry => entry.Region?.Depth) ?? 0; depth > 0; depth--)
        {
            var innermost = all.Where(entry => entry.Region?.Depth == depth)
                .ToLookup(entry => entry.Region!, entry => entry.Test);
            all.RemoveAll(entry => entry.Region?.Depth == depth);
            foreach (var branch in innermost)
            {
                var condition = copyOf(branch.Key.Condition);
                var taken = branch.Key.WhenTrue ? condition : graph.Not(condition);
                all.Add((branch.Key.Parent, graph.Implies(taken, graph.All(branch.Distinct()))));
            }
        }

        return graph.All(all.Select(entry => entry.Test).Distinct());
    }

    private static Region? Common(Region? a, Region? b)
    {
        while (a is not null && b is not null && a != b)
        {
            var (deeper, other) = a.Depth > b.Depth ? (a, b) : (b, a);
            a = deeper.Parent;
            b = other;
        }

        return a == b ? a : null;
    }
}
