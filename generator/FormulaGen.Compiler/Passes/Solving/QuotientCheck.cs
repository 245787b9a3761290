using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// Keeps generated code from settling where a quotient is only rounding noise, as (a - b)/ln(a/b) is when a and b
/// differ in their last bit. Small steps prove nothing there, so the element goes to the slow path and its root test.
/// </summary>
internal static class QuotientCheck
{
    // A difference that keeps this share of its terms still has nine digits.
    private const double LeastShare = 1.0 / (1 << 22);

    /// <param name="g">The graph.</param>
    /// <param name="residuals">The residuals.</param>
    /// <param name="swing">
    /// How much a node would change if each unknown changed by its own size, or null if it depends on none.
    /// </param>
    public static Node Holds(Graph g, Node[] residuals, Func<Node, Node?> swing)
    {
        var order = Walk.Order(residuals);
        var branches = Branches.Of(residuals, order);
        var tests = order.SelectMany(node => Tests(node).Select(test => (branches[node], test)));
        return Branches.AllTaken(g, tests, condition => condition);

        IEnumerable<Node> Tests(Node node)
        {
            var isQuotient = node.Op == Op.Divide && swing(node[1]) is not null;
            var isInverse = node.Function == Builtins.Pow && node[1] is { IsConstant: true, Value: < 0 };
            var divisors = isQuotient || isInverse ? Differences(node[isInverse ? 0 : 1]) : [];

            // A numerator may vanish at the root. It need only answer to the unknowns.
            return divisors
                .Select(each => Keeps(each, g.Abs(each)))
                .Concat(
                    (isQuotient ? Differences(node[0]) : []).Select(each =>
                        Keeps(each, g.Add(g.Abs(each), swing(each) ?? g.Constant(0)))
                    )
                );
        }

        // The factors that can cancel the digits of an operand which was itself rounded.
        IEnumerable<Node> Differences(Node product) =>
            Walk.Order([product], node => !IsProduct(node))
                .Where(node => node.Op is Op.Add or Op.Subtract || node.Function?.LogScale is not null)
                .Where(node => node.Operands.Any(operand => operand.Operands.Count > 0 && swing(operand) is not null));

        Node Keeps(Node difference, Node size) =>
            g.Not(
                g.Less(
                    size,
                    difference.Op == Op.Call ? g.Constant(LeastShare) : g.Multiply(LeastShare, g.Abs(difference[0]))
                )
            );
    }

    private static bool IsProduct(Node node) =>
        node.Op is Op.Multiply or Op.Negate
        || (node.Operands.Count == 1 && node.Function?.Conditioning == Conditioning.Proportional)
        || (node.Function == Builtins.Pow && node[1] is { IsConstant: true, Value: > 0 });
}
