namespace FormulaGen.Compiler.Optimization;

/// <summary>
/// The rewrites that change rounding. They run on the value before it is differentiated, so that a formula and its
/// gradient agree on the value to the bit. Sums keep their order, and products their grouping.
/// </summary>
public static class Optimizer
{
    public static Node Optimize(Graph graph, Node value)
    {
        var prepared = graph.Rewrite([value], (node, x) => node.Op == Op.Solve ? EquationRewriter.Rewrite(graph, node.Equation, x) : null)[
            0
        ];
        return Fuse(graph, Cheapen(graph, prepared));
    }

    private static Node Cheapen(Graph g, Node value)
    {
        var care = Sensitivity.Of(value);
        var uses = Walk.CountUses([value]);
        return g.Rewrite([value], (node, x) => node.Op switch
            {
                Op.Call when node.Function == Builtins.Pow && x[1].Is(2) => g.Square(x[0]),
                Op.Call when node.Function == Builtins.Pow && !x[1].IsConstant && care[node] == Care.Functions => g.Call(
                    Builtins.ExactPow,
                    x
                ),
                _ when care[node] == Care.Functions => null,
                Op.Call when node.Function!.LogScale is { } scale => g.Multiply(scale, g.Call(Builtins.Ln, x)),
                Op.Multiply when x[0].IsConstant || x[1].IsConstant => x[0].IsConstant
                    ? ScaleLogarithm(g, x[0], x[1])
                    : ScaleLogarithm(g, x[1], x[0]),
                Op.Divide when care[node] < Care.Arithmetic && x[1].IsConstant && Math.Abs(x[1].Value) is > 1e-300 and < 1e300 =>
                    ScaleLogarithm(g, g.Divide(1, x[1]), x[0]) ?? g.Multiply(x[0], g.Divide(1, x[1])),

                // A constant over such a power needs no division. Both overflow only beyond 1e300 or so.
                Op.Divide
                    when x[0].IsConstant
                        && uses[node[1]] == 1
                        && x[1].Function == Builtins.Pow
                        && x[1][1].IsConstant
                        && Powers.NeedsLogarithm(x[1][1].Value)
                        && Math.Abs(x[1][1].Value) < 0.95 => g.Multiply(x[0], g.Call(Builtins.Pow, x[1][0], g.Negate(x[1][1]))),
                _ => null,
            })[0];
    }

    // A logarithm is never huge or subnormal, so the constants in front of it can be merged safely.
    private static Node? ScaleLogarithm(Graph g, Node constant, Node other) =>
        other.Op == Op.Multiply
        && other[0].IsConstant
        && other[1].Function == Builtins.Ln
        && Math.Abs(constant.Value * other[0].Value) is > 1e-200 and < 1e200
            ? g.Multiply(constant.Value * other[0].Value, other[1])
            : null;

    private static Node Fuse(Graph g, Node value)
    {
        var care = Sensitivity.Of(value);
        var uses = Walk.CountUses([value]);
        return g.Rewrite([value], (node, x) =>
        {
            if (
                node.Op is not (Op.Add or Op.Subtract)
                || care[node] >= Care.Arithmetic
                || (x[0].Op == Op.Multiply && x[1].Op == Op.Multiply && MayMatch(node.Op, x))
            )
            {
                return null;
            }

            var subtract = node.Op == Op.Subtract;
            return x[1].Op == Op.Multiply && uses[node[1]] == 1 ? g.Fma(subtract ? g.Negate(x[1][0]) : x[1][0], x[1][1], x[0])
                : x[0].Op == Op.Multiply && uses[node[0]] == 1 ? g.Fma(x[0][0], x[0][1], subtract ? g.Negate(x[1]) : x[1])
                : null;
        })[0];
    }

    // Two equal products cancel exactly only if both are rounded, as in x*x - y*y at x = y.
    private static bool MayMatch(Op op, Node[] products)
    {
        var sizes = products
            .Select(product =>
                product.Operands.Where(factor => factor.IsConstant).Select(factor => Math.Abs(factor.Value)).FirstOrDefault()
            )
            .ToList();
        return op == Op.Subtract || sizes[0] == sizes[1];
    }
}
