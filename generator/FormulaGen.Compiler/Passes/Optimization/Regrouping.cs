using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Regroups products and long sums, where the facts show that nothing overflows or underflows either way. A product
/// then has one constant and at most one division, and divisions by the same number share its reciprocal. That gives
/// the same zeros, infinities and NaNs, since no factor is cancelled.
/// </summary>
internal sealed class Regrouping
{
    private readonly Graph _graph;
    private readonly Facts _facts;
    private readonly Edges _edges;
    private readonly Dictionary<Node, int> _uses;
    private readonly Dictionary<Node, Product> _products = [];
    private readonly HashSet<Node> _sharedDivisors;
    private readonly Dictionary<Node, Node> _copies = [];

    private Regrouping(Graph graph, IReadOnlyList<Node> roots, Facts facts, Edges edges)
    {
        _graph = graph;
        _facts = facts;
        _edges = edges;
        _uses = Walk.CountUses(roots);
        var inside = new HashSet<Node>();
        foreach (var node in Enumerable.Reverse(Walk.Order(roots)))
        {
            if (Product.IsOperation(node) && !inside.Contains(node) && !edges.IsAsWritten(node))
            {
                _products[node] = new Product(node, MayOpen);
                inside.UnionWith(_products[node].Operations);
            }
        }

        _sharedDivisors =
        [
            .. _products
                .Values.SelectMany(product => product.Divisors.Distinct())
                .GroupBy(divisor => divisor)
                .Where(uses => uses.Count() > 1 && facts.IsModerate(uses.Key))
                .Select(uses => uses.Key),
        ];
    }

    /// <summary>
    /// The new nodes that stand for old ones, each with how many ulps it can be from what was written.
    /// </summary>
    private Dictionary<Node, int> Roundings { get; } = [];

    public static (Node[] Roots, Dictionary<Node, int> Roundings) Apply(
        Graph graph,
        IReadOnlyList<Node> roots,
        Facts facts,
        Edges edges
    )
    {
        var regrouping = new Regrouping(graph, roots, facts, edges);
        var sums = new SumRegrouping(graph, roots, facts, edges);
        var regrouped = graph.Rewrite(roots, (node, x) =>
        {
            var copy = graph.Like(node, x);
            var (better, roundings) = sums.Regroup(node, regrouping.CopyOf) ?? regrouping.Regroup(node) ?? (copy, 0);
            if (better != copy)
            {
                regrouping.Roundings[better] = roundings;
            }

            return regrouping._copies[node] = better;
        });
        return (regrouped, regrouping.Roundings);
    }

    private Node CopyOf(Node node) => _copies[node];

    private bool MayOpen(Node node) => _uses[node] == 1 && !_edges.IsAsWritten(node) && _facts.IsModerate(node);

    private (Node Node, int Roundings)? Regroup(Node root)
    {
        if (!_products.TryGetValue(root, out var product))
        {
            return null;
        }

        var g = _graph;
        var shared = product.Divisors.Where(_sharedDivisors.Contains).ToList();
        var own = product.Divisors.Where(divisor => !_sharedDivisors.Contains(divisor)).Select(CopyOf).ToList();
        var divisions = product.Operations.Count(node => node.Op == Op.Divide && !node[1].IsConstant);
        var constants = product.Operations.Count(node => node.Operands.Any(operand => operand.IsConstant));
        if (shared.Count == 0 && divisions <= Math.Min(1, own.Count) && constants <= 1)
        {
            return null;
        }

        var steps = new List<Node>();
        Node[] factors =
        [
            g.Constant(product.Scale),
            .. product.Factors.Select(CopyOf),
            .. shared.Select(divisor => g.Divide(1, CopyOf(divisor))),
        ];
        var top = factors.Aggregate(Multiply);
        var result = own.Count == 0 ? top : g.Divide(top, own.Aggregate(Multiply));

        // The last operation overflows or underflows where the one that was written does.
        var isSafe = steps.TrueForAll(step => step == result || _facts.IsModerate(step));
        return isSafe && (result.Op is Op.Multiply or Op.Divide) ? (result, product.Operations.Count + 2) : null;

        Node Multiply(Node a, Node b)
        {
            var step = g.Multiply(a, b);
            steps.AddRange(step == a || step == b ? [] : [step]);
            return step;
        }
    }
}
