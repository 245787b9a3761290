using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Spares the derivatives their divisions, which take as long as ten multiplications. The value's own stay as they are,
/// so that it has the same bits in every member.
/// </summary>
internal static class Reciprocals
{
    /// <param name="g">The graph.</param>
    /// <param name="fixedRoots">The values and their tests.</param>
    /// <param name="derivatives">The derivatives.</param>
    public static Node[] Share(Graph g, IReadOnlyList<Node> fixedRoots, IReadOnlyList<Node> derivatives)
    {
        var own = new HashSet<Node>(Walk.Order(fixedRoots));
        var reused = FromQuotients(g, own, derivatives);
        return Merged(g, own, reused, [.. fixedRoots, .. reused]);
    }

    // Where c/y is computed already, 1/y is that times the constant 1/c.
    private static Node[] FromQuotients(Graph g, HashSet<Node> own, IReadOnlyList<Node> derivatives)
    {
        var known = own.Where(IsReciprocal).ToLookup(node => node[1]);
        return g.Rewrite(derivatives, (node, _) => own.Contains(node) ? node
            : IsReciprocal(node) && known[node[1]].FirstOrDefault() is { } quotient
                ? g.Multiply(node[0].Value / quotient[0].Value, quotient)
            : null);
    }

    // One division gives two reciprocals: 1/a = b/(a*b) and 1/b = a/(a*b). Among those that are always needed, as many
    // are merged as pays.
    private static Node[] Merged(Graph g, HashSet<Node> own, Node[] derivatives, Node[] roots)
    {
        var order = Walk.Order(roots);
        var branches = Branches.Of(roots, order);
        var added = order.FindAll(node => IsReciprocal(node) && !own.Contains(node));
        var dependent = Walk.Dependents(roots, added);
        var free = added.FindAll(node => branches[node] is null && !dependent.Contains(node[1]));
        var costs = Costs.Of(roots);
        var count = Enumerable
            .Range(1, Math.Max(1, free.Count))
            .OrderBy(k =>
                new Costs(
                    costs.Divider - ((k - 1) * Costs.Division),
                    costs.Others + (k == 1 ? 0 : ((3 * k) - 1) * Costs.Operation)
                ).Total
            )
            .First();
        if (count == 1)
        {
            return derivatives;
        }

        var merged = free.GetRange(0, count);
        var inverses = Invert(g, merged.ConvertAll(node => node[1]));
        return g.Rewrite(derivatives, (node, _) =>
            merged.IndexOf(node) is >= 0 and var k ? g.Multiply(node[0], inverses[k]) : null
        );
    }

    // If any product overflows or underflows, a result is NaN or infinite, and the derivative that has it is left open.
    private static Node[] Invert(Graph g, List<Node> divisors)
    {
        var products = new List<Node> { divisors[0] };
        divisors.Skip(1).ToList().ForEach(divisor => products.Add(g.Multiply(products[products.Count - 1], divisor)));
        var all = products[products.Count - 1];
        var inverse = g.Divide(g.Fma(all, g.Constant(0), g.Constant(1)), all);
        var inverses = new Node[divisors.Count];
        for (var k = divisors.Count - 1; k > 0; k--)
        {
            inverses[k] = g.Multiply(inverse, products[k - 1]);
            inverse = g.Multiply(inverse, divisors[k]);
        }

        inverses[0] = inverse;
        return inverses;
    }

    private static bool IsReciprocal(Node node) =>
        node.Op == Op.Divide && node[0].IsConstant && Math.Abs(node[0].Value) is > 1e-12 and < 1e12;
}
