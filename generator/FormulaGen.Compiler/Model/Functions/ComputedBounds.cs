using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// Lets a computed bound hold to its rounding error. In SaturationPressure(t) &lt;= p, a caller who computes the same
/// bound, or solves it for t, rounds in another way, and must still be inside the range.
/// </summary>
public static class ComputedBounds
{
    private const double Slack = 1.0 / (1L << 42);

    /// <summary>A test of a valid range, with each inclusive computed bound on a parameter moved outward.</summary>
    /// <param name="g">The graph to build in.</param>
    /// <param name="test">The test, over the parameters of any graph.</param>
    /// <param name="arguments">What its parameters stand for.</param>
    public static Node Widened(Graph g, Node test, IReadOnlyList<Node> arguments)
    {
        var parts = Walk.Order([test], node => node.Op is not (Op.And or Op.Or));
        if (!parts.Exists(HasComputedBound))
        {
            return g.Import([test], arguments)[0];
        }

        var widened = new Dictionary<Node, Node>();
        foreach (var part in parts)
        {
            widened[part] = part.Op switch
            {
                Op.And => g.And(widened[part[0]], widened[part[1]]),
                Op.Or => g.Or(widened[part[0]], widened[part[1]]),
                _ when HasComputedBound(part) && g.Import(part.Operands, arguments) is var sides => part[0].IsInput
                    ? g.LessOrEqual(sides[0], Moved(g, sides[1], Builtins.Max))
                    : g.LessOrEqual(Moved(g, sides[0], Builtins.Min), sides[1]),
                _ => g.Import([part], arguments)[0],
            };
        }

        return widened[test];
    }

    private static bool HasComputedBound(Node test) =>
        test.Op == Op.LessOrEqual
        && ((test[0].IsInput && MayRoundOtherwise(test[1])) || (test[1].IsInput && MayRoundOtherwise(test[0])));

    // One rounded operation, as in d/2, gives the same bits to everybody.
    private static bool MayRoundOtherwise(Node bound) =>
        Walk.Order([bound])
            .Sum(node =>
                node.IsCompound || node.Function?.IsElementary == true ? 2
                : node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide ? 1
                : 0
            ) > 1;

    private static Node Moved(Graph g, Node bound, Builtin outer) =>
        g.Call(outer, g.Multiply(1 - Slack, bound), g.Multiply(1 + Slack, bound));
}
