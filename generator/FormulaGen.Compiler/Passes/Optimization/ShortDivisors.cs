using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Divides by a constant with few digits, such as 3 or 1700, in two multiplications that give the same bits. Such a
/// quotient is never near half way between two doubles, so a reciprocal in two parts settles its rounding.
/// </summary>
internal static class ShortDivisors
{
    private const int MostBits = 16;

    public static Node[] Replace(Graph g, IReadOnlyList<Node> roots) =>
        g.Rewrite(roots, (node, x) =>
            node.Op == Op.Divide && IsShort(x[1]) && !x[0].IsConstant ? Quotient(g, x[0], x[1].Value) : null
        );

    private static bool IsShort(Node divisor) =>
        divisor.IsConstant
        && divisor.Value is > 1e-6 and < 1e12
        && BitConverter.DoubleToInt64Bits(divisor.Value) << (11 + MostBits) == 0;

    // Both parts of the reciprocal are positive, so that zeros and infinities keep their signs.
    private static Node Quotient(Graph g, Node dividend, double divisor)
    {
        // With its last bits cut off, the first part has an exact product with the divisor.
        var high = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(1 / divisor) & (-1L << MostBits));
        var low = (1 - (high * divisor)) / divisor;
        return low > 0
            ? g.Call(Intrinsics.ShortQuotient, dividend, g.Constant(divisor), g.Constant(high), g.Constant(low))
            : g.Divide(dividend, g.Constant(divisor));
    }
}
