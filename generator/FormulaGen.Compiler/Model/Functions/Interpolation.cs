using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// Writes an interpolation as a lookup and a polynomial, so that its derivatives and its edges need no rules of their
/// own. There is a segment before the first knot and one after the last, in which the curve goes on straight.
/// </summary>
public static class Interpolation
{
    public static Node Linear(Graph g, Node x, Builtin segment, IReadOnlyList<Node> values) =>
        Curve(g, x, segment, values, Lines);

    /// <summary>
    /// The monotone cubic of Fritsch and Butland, with the end slopes that SciPy's PchipInterpolator has.
    /// </summary>
    public static Node Monotone(Graph g, Node x, Builtin segment, IReadOnlyList<Node> values) =>
        Curve(g, x, segment, values, values.Count > 2 ? Cubics : Lines);

    // The values may be nodes of another graph if they are all constant. Their arithmetic then stays out of this one.
    private static Node Curve(
        Graph g,
        Node x,
        Builtin segment,
        IReadOnlyList<Node> values,
        Func<Graph, double[], Node[], Node[][]> coefficients
    )
    {
        var knots = segment.Column!;
        var isConstant = values.All(value => value.IsConstant);
        var work = isConstant ? new Graph(int.MaxValue / 50) : g;
        Node[] y = [.. values.Select(value => isConstant ? work.Constant(value.Value) : value)];
        double[] widths = [.. Enumerable.Range(1, y.Length - 1).Select(k => knots[k] - knots[k - 1])];
        Node[] secants =
        [
            .. widths.Select((width, k) => work.Divide(work.Subtract(y[k + 1], y[k]), work.Constant(width))),
        ];
        var powers = coefficients(work, widths, secants);
        var index = g.Name(g.Call(segment, x), "segment");
        var offset = g.Name(g.Subtract(x, g.Call(Lookups.Entry(Lookups.Anchors(knots)), index)), "offset");
        var atRow = LookUp([y[0], .. y]);
        var curve = powers
            .Select(LookUp)
            .Prepend(atRow)
            .Reverse()
            .Aggregate((higher, coefficient) => g.Add(coefficient, g.Multiply(offset, higher)));

        // Rounding may carry the curve past the next row's value. Below a row of 0, a power of it would be NaN.
        if (powers.Length > 1 || !isConstant || Overshoots(y, widths, secants))
        {
            var floor = LookUp(Limits(Builtins.Min, double.NegativeInfinity));
            var ceiling = LookUp(Limits(Builtins.Max, double.PositiveInfinity));
            curve = g.Negate(
                g.Call(Builtins.AtLeast, g.Negate(g.Call(Builtins.AtLeast, curve, floor)), g.Negate(ceiling))
            );
        }

        // A row has its own value, even if the next is missing.
        return isConstant && Array.TrueForAll(y, cell => Doubles.IsFinite(cell.Value))
            ? curve
            : g.Select(g.And(g.Equal(offset, 0), g.Not(g.IsNumber(curve))), atRow, curve);

        Node LookUp(Node[] column) =>
            isConstant
                ? g.Call(Lookups.Entry(new Table(1, column.Select(cell => cell.Value))), index)
                : Choose(g, index, column, 0, column.Length);

        Node[] Limits(Builtin pick, double pastTheEnds) =>
            [
                work.Constant(pastTheEnds),
                .. y.Skip(1).Select((next, k) => work.Call(pick, y[k], next)),
                work.Constant(pastTheEnds),
            ];
    }

    // Whether a straight segment, followed to its very end, passes the row there.
    private static bool Overshoots(Node[] y, double[] widths, Node[] secants) =>
        widths
            .Where(
                (width, k) =>
                    Math.Sign(y[k + 1].Value.CompareTo(y[k].Value))
                        * (y[k].Value + (width * secants[k].Value) - y[k + 1].Value)
                    > 0
            )
            .Any();

    private static Node Choose(Graph g, Node index, Node[] column, int first, int end) =>
        (first + end) / 2 is var middle && middle == first
            ? column[first]
            : g.Select(
                g.Less(index, g.Constant(middle - 0.5)),
                Choose(g, index, column, first, middle),
                Choose(g, index, column, middle, end)
            );

    private static Node[][] Lines(Graph g, double[] widths, Node[] secants) =>
        [
            [secants[0], .. secants, secants[secants.Length - 1]],
        ];

    private static Node[][] Cubics(Graph g, double[] h, Node[] m)
    {
        var last = h.Length - 1;
        var zero = g.Constant(0);
        Node[] slopes =
        [
            AtEnd(g, h[0], h[1], m[0], m[1]),
            .. Enumerable.Range(1, last).Select(k => Between(g, h[k - 1], h[k], m[k - 1], m[k])),
            AtEnd(g, h[last], h[last - 1], m[last], m[last - 1]),
        ];
        var excess = m.Select(
                (secant, k) =>
                    g.Divide(g.Subtract(g.Add(slopes[k], slopes[k + 1]), g.Multiply(2, secant)), g.Constant(h[k]))
            )
            .ToList();
        return
        [
            [slopes[0], .. slopes],
            [
                zero,
                .. m.Select(
                    (secant, k) => g.Subtract(g.Divide(g.Subtract(secant, slopes[k]), g.Constant(h[k])), excess[k])
                ),
                zero,
            ],
            [zero, .. excess.Select((each, k) => g.Divide(each, g.Constant(h[k]))), zero],
        ];
    }

    private static Node Agree(Graph g, Node a, Node b) =>
        g.Less(g.Constant(0), g.Multiply(g.Call(Builtins.Sign, a), g.Call(Builtins.Sign, b)));

    // A weighted harmonic mean, or zero at a turn.
    private static Node Between(Graph g, double before, double after, Node left, Node right)
    {
        var first = (2 * after) + before;
        var second = after + (2 * before);
        return g.Select(
            Agree(g, left, right),
            g.Divide(first + second, g.Add(g.Divide(first, left), g.Divide(second, right))),
            g.Constant(0)
        );
    }

    // The derivative at an end row: that of a parabola through three rows, limited so that the curve cannot overshoot.
    private static Node AtEnd(Graph g, double outer, double inner, Node secant, Node next)
    {
        var slope = g.Divide(
            g.Subtract(g.Multiply((2 * outer) + inner, secant), g.Multiply(outer, next)),
            g.Constant(outer + inner)
        );
        var overshoots = g.And(g.Not(Agree(g, secant, next)), g.Less(g.Multiply(3, g.Abs(secant)), g.Abs(slope)));
        return g.Select(Agree(g, slope, secant), g.Select(overshoots, g.Multiply(3, secant), slope), g.Constant(0));
    }
}
