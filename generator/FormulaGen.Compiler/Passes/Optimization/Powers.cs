using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Turns powers into products, roots or exp(y ln x), giving what Math.Pow gives for every special input. The special
/// functions take their fast forms at the same time, and so share its logarithms.
/// </summary>
internal static class Powers
{
    private const int LargestProduct = 1024;

    private const double Log2E = 1.4426950408889634;

    public static Node[] Expand(Graph graph, IReadOnlyList<Node> roots, Region region)
    {
        var facts = new Facts(region);
        var ladders = AdditionChain.Plan(roots, IsWholePower);
        var expanded = graph.Rewrite(roots, (node, x) =>
        {
            if (IsWholePower(node))
            {
                var exponent = (int)node[1].Value;
                return ladders[(node[0], Math.Sign(exponent))]
                    .Power(graph, exponent < 0 ? graph.Divide(1, x[0]) : x[0], Math.Abs(exponent));
            }

            var shown = node.Function == Intrinsics.ShownPow;
            var power =
                shown || node.Function == Builtins.Pow
                    ? Expand(graph, x[0], x[1], facts.RangeOf(node[0]), facts.SizesOf(node[0]).MayBeZero)
                    : node.Function?.Approximation?.Invoke(graph, x);
            return shown ? graph.Call(Intrinsics.ExactIfWhole, power!, x[0], x[1]) : power;
        });
        return ShareLogarithms(graph, expanded);
    }

    /// <summary>
    /// About the largest error in ulps of a power with this exponent, which is NaN if it is not constant.
    /// </summary>
    public static double Error(double exponent)
    {
        var size = Math.Abs(exponent);
        if (size <= LargestProduct && !NeedsLogarithm(exponent))
        {
            // The exponent 1/3 is rounded to a double, so the power as written differs from an exact cube root.
            return exponent == 1.0 / 3 ? 100 : 4 + (4 * size);
        }

        return 8 + (1400 * (size < 8 ? Math.Min(1, Math.Abs(exponent - WholePart(exponent))) : 1));
    }

    /// <summary>Whether a power goes through a function that may give up.</summary>
    public static bool MayGiveUp(Node power) =>
        !power[1].IsConstant
        || !(Math.Abs(power[1].Value) <= LargestProduct)
        || (power[1].Value % 1 != 0 && !IsQuarters(power[1].Value));

    /// <summary>Whether a constant exponent costs a logarithm and an exponential.</summary>
    public static bool NeedsLogarithm(double exponent) =>
        exponent % 1 != 0 && !IsQuarters(exponent) && exponent != 1.0 / 3;

    // The logarithm of a power's base serves for any other use of it.
    private static Node[] ShareLogarithms(Graph g, Node[] roots)
    {
        var logs = Walk.Order(roots)
            .Where(node => node.Function == Intrinsics.LogOfBase)
            .Select(node => node[0])
            .ToList();
        var bases = new HashSet<Node>(logs);
        var sizes = new HashSet<Node>(logs.Where(x => x.Function == Builtins.Abs).Select(x => x[0]));
        return logs.Count == 0 ? roots : g.Rewrite(roots, (node, x) =>
            {
                if (node.Function != Builtins.Ln && node.Function != Intrinsics.LogOfBase)
                {
                    return null;
                }

                return sizes.Contains(node[0])
                        ? g.Select(
                            g.Less(x[0], g.Constant(0)),
                            g.Constant(double.NaN),
                            g.Call(Intrinsics.LogOfBase, g.Abs(x[0]))
                        )
                    : bases.Contains(node[0]) ? g.Call(Intrinsics.LogOfBase, x)
                    : null;
            });
    }

    private static bool IsWholePower(Node node) =>
        node.Function == Builtins.Pow
        && node[1].IsConstant
        && node[1].Value % 1 == 0
        && Math.Abs(node[1].Value) is >= 1 and <= LargestProduct;

    private static int WholePart(double exponent) => exponent is > 1 and < 8 ? (int)exponent : 0;

    private static bool IsQuarters(double exponent) =>
        exponent * 4 % 1 == 0 && Math.Abs(exponent) <= (exponent * 2 % 1 == 0 ? 8 : 2);

    private static Node Expand(Graph g, Node x, Node y, Interval range, bool mayBeZero)
    {
        if (x.IsConstant && x.Value is > 0 and <= double.MaxValue && !x.Is(1))
        {
            return g.Call(Builtins.Exp, g.Multiply(Math.Log(x.Value), y));
        }

        var whole = y.Value % 1 == 0;
        if (!y.IsConstant || !(Math.Abs(y.Value) <= LargestProduct))
        {
            return range.Low > 0 ? g.Call(Builtins.Exp, g.Multiply(y, g.Call(Builtins.Ln, x)))
                : x.Function == Builtins.Abs ? g.Call(Builtins.Exp, g.Multiply(y, g.Call(Intrinsics.LogOfBase, x)))
                : g.Call(Intrinsics.PowFromLog, x, y, g.Call(Intrinsics.LogOfBase, g.Abs(x)));
        }

        if (whole)
        {
            return Product(g, x, (int)y.Value);
        }

        if (NeedsLogarithm(y.Value))
        {
            // Multiplying out the whole part is more accurate, and leaves an exponential that the derivative shares.
            var wholePart = WholePart(y.Value);
            var exponent = g.Multiply((y.Value - wholePart) * Log2E, g.Call(Builtins.Ln, x));

            // Where the logarithm does not give up, a power that is smaller than its base cannot leave the doubles.
            var isModest = Math.Abs(y.Value - wholePart) < 0.995;
            var fraction = g.Call(isModest ? Intrinsics.Exp2.Unguarded!.Value.Form : Intrinsics.Exp2, exponent);
            var atZero = g.Constant(y.Value > 0 ? 0 : double.PositiveInfinity);
            var size = mayBeZero && wholePart % 2 == 1 ? g.Abs(x) : x;
            return g.Multiply(
                Product(g, size, wholePart),
                mayBeZero ? g.Blend(g.Equal(x, 0), atZero, fraction) : fraction
            );
        }

        // A fractional power of -infinity is that of +infinity, and of -0 that of +0. Roots differ.
        var isMinusInfinity = g.Equal(x, double.NegativeInfinity);
        var infinity = g.Constant(double.PositiveInfinity);
        var radicand =
            IsNeverNegative(x) || range.Low > 0 ? x : g.Blend(isMinusInfinity, infinity, g.Add(x, g.Constant(0)));
        if (!IsQuarters(y.Value))
        {
            return g.Select(g.Less(radicand, g.Constant(0)), g.Constant(double.NaN), g.Call(Builtins.Cbrt, radicand));
        }

        var root = g.Call(Builtins.Sqrt, radicand);
        return y.Value * 2 % 1 != 0 ? Product(g, g.Call(Builtins.Sqrt, root), (int)(y.Value * 4))
            : y.Value > 1 ? g.Multiply(Product(g, radicand, (int)y.Value), root)
            : Product(g, root, (int)(y.Value * 2));
    }

    private static bool IsNeverNegative(Node x) =>
        x.Function == Builtins.Abs || x.Function == Builtins.Exp || (x.Op == Op.Multiply && x[0] == x[1]);

    // Inverting first keeps every partial product in range whenever the result is.
    private static Node Product(Graph g, Node x, int exponent) =>
        exponent switch
        {
            < 0 => Product(g, g.Divide(1, x), -exponent),
            0 => g.Constant(1),
            1 => x,
            _ when exponent % 2 == 0 => g.Square(Product(g, x, exponent / 2)),
            _ => g.Multiply(Product(g, x, exponent - 1), x),
        };
}
