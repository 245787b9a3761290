using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>The prepared columns of a table, wherever they are kept.</summary>
internal interface IColumns
{
    /// <summary>False if rounding is known not to carry any segment past its floor or its ceiling.</summary>
    bool NeedsLimits { get; }

    /// <summary>How many of the knots are at most x.</summary>
    Node Segment(TableColumn knots, Node x);

    Node Entry(TableColumn column, Node index);
}

/// <summary>
/// Writes an interpolation as lookups and arithmetic, so that its derivatives and its edges need no rules of their own.
/// It is the same for a table in the source and for one of the running program. What is known of a table folds away.
/// </summary>
internal static class Interpolation
{
    public static Node Curve(Graph g, Node x, IColumns table)
    {
        var segment = g.Name(table.Segment(TableColumn.Knots, x), "segment");
        var offset = g.Name(g.Subtract(x, Entry(TableColumn.Anchor)), "offset");
        var shape = table.Entry(TableColumn.Shape, g.Constant(0));

        // Each branch is finished by itself, so that only a power law, which rounds, needs a test of its error.
        return Either(
            g,
            g.Equal(shape, (int)CurveShape.LogLog),
            () => Finished(PowerLaw()),
            () => Finished(Polynomial())
        );

        Node Finished(Node curve) =>
            UnlessAtKnot(g, table, offset, Entry(TableColumn.Value), Limited(g, table, segment, curve));

        Node Polynomial() =>
            g.Add(
                Entry(TableColumn.Value),
                g.Multiply(
                    offset,
                    Either(g, g.Equal(shape, (int)CurveShape.Pchip), Bent, () => Entry(TableColumn.Slope))
                )
            );

        Node Entry(TableColumn column) => g.Name(table.Entry(column, segment), NameOf(column));

        Node Bent() =>
            g.Add(
                Entry(TableColumn.Slope),
                g.Multiply(offset, g.Add(Entry(TableColumn.Quadratic), g.Multiply(offset, Entry(TableColumn.Cubic))))
            );

        Node PowerLaw() =>
            g.Multiply(
                Entry(TableColumn.Value),
                g.Call(
                    Builtins.Exp,
                    g.Multiply(Entry(TableColumn.Slope), g.Call(Builtins.Ln, g.Divide(x, Entry(TableColumn.Anchor))))
                )
            );
    }

    public static Node Grid(Graph g, Node x, Node y, IColumns table)
    {
        var row = g.Name(table.Segment(TableColumn.Knots, x), "segmentX");
        var column = g.Name(table.Segment(TableColumn.KnotsY, y), "segmentY");
        var cell = g.Name(g.Add(g.Multiply(row, table.Entry(TableColumn.Stride, g.Constant(0))), column), "cell");
        var alongX = g.Name(g.Subtract(x, table.Entry(TableColumn.Anchor, row)), "offsetX");
        var alongY = g.Name(g.Subtract(y, table.Entry(TableColumn.AnchorY, column)), "offsetY");
        var onRow = Line(Entry(TableColumn.Value), Entry(TableColumn.SlopeY), alongY);
        var slope = Line(Entry(TableColumn.Slope), Entry(TableColumn.Twist), alongY);
        return Limited(g, table, cell, Line(onRow, slope, alongX));

        Node Entry(TableColumn each) => g.Name(table.Entry(each, cell), NameOf(each));

        Node Line(Node start, Node rate, Node offset) =>
            UnlessAtKnot(g, table, offset, start, g.Add(start, g.Multiply(offset, rate)));
    }

    private static string NameOf(TableColumn column) => "table" + column;

    // A branch that cannot be taken may name a column that does not exist, so it is not built.
    private static Node Either(Graph g, Node condition, Func<Node> then, Func<Node> otherwise) =>
        condition.IsConstant ? (condition.Is(1) ? then() : otherwise()) : g.Select(condition, then(), otherwise());

    private static Node Limited(Graph g, IColumns table, Node index, Node value)
    {
        if (!table.NeedsLimits)
        {
            return value;
        }

        var raised = g.Call(Builtins.AtLeast, value, table.Entry(TableColumn.Floor, index));
        return g.Negate(g.Call(Builtins.AtLeast, g.Negate(raised), g.Negate(table.Entry(TableColumn.Ceiling, index))));
    }

    // A knot has its own value, even if the next is missing.
    private static Node UnlessAtKnot(Graph g, IColumns table, Node offset, Node atKnot, Node value) =>
        Either(
            g,
            g.Equal(table.Entry(TableColumn.HasGaps, g.Constant(0)), 1),
            () => g.Select(g.And(g.Equal(offset, 0), g.Not(g.IsNumber(value))), atKnot, value),
            () => value
        );
}
