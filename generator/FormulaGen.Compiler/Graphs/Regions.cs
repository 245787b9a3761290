namespace FormulaGen.Compiler.Graphs;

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

/// <summary>Finds for each node the innermost branch that holds all its uses. Outside that branch it need not be computed.</summary>
public static class Regions
{
    // Deeper branches are computed whether taken or not, which keeps generated code from nesting without end.
    private const int MaxDepth = 32;

    public static Dictionary<Node, Region?> Of(IReadOnlyList<Node> roots, IReadOnlyList<Node> order)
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
                var use = node.Op == Op.Select && k > 0 ? Branch(region, node[0], k == 1) : region;
                regions[node[k]] = regions.TryGetValue(node[k], out var other) ? Common(use, other) : use;
            }
        }

        return regions;

        Region? Branch(Region? parent, Node condition, bool whenTrue) =>
            parent?.Depth >= MaxDepth ? parent
            : known.TryGetValue((parent, condition, whenTrue), out var branch) ? branch
            : known[(parent, condition, whenTrue)] = new Region(parent, condition, whenTrue);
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
