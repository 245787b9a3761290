using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// The columns of a table in the source. Its knots are constant. If its values are too, a lookup reads a stored column.
/// If they are expressions, it chooses among nodes.
/// </summary>
internal sealed class WrittenColumns : IColumns
{
    private readonly Graph _graph;
    private readonly bool _extrapolates;

    // Where the values are expressions, these hold NaN for whatever depends on them.
    private readonly double[][] _numbers;
    private readonly Node[][]? _nodes;

    private WrittenColumns(Graph graph, bool extrapolates, double[][] numbers, Node[][]? nodes)
    {
        _graph = graph;
        _extrapolates = extrapolates;
        _numbers = numbers;
        _nodes = nodes;
        var hasGaps = !Array.TrueForAll(numbers[(int)TableColumn.Value], Doubles.IsFinite);
        numbers[(int)TableColumn.HasGaps] = [hasGaps ? 1 : 0];
    }

    public bool NeedsLimits =>
        _nodes is not null || _numbers[(int)TableColumn.Shape] is not [(int)CurveShape.Linear] || Overshoots();

    /// <param name="g">The graph.</param>
    /// <param name="shape">How it runs between its rows.</param>
    /// <param name="x">The abscissae.</param>
    /// <param name="values">The values, with NaN for each that is an expression.</param>
    /// <param name="nodes">All the values as nodes, or null if each is constant.</param>
    /// <param name="extrapolates">Whether it is meant to be used past its ends.</param>
    public static WrittenColumns OfCurve(
        Graph g,
        CurveShape shape,
        double[] x,
        double[] values,
        IReadOnlyList<Node>? nodes,
        bool extrapolates
    ) =>
        new(
            g,
            extrapolates,
            new TablePreparer<double>(DoubleAlgebra.Instance).Curve(shape, x, values),
            nodes is null ? null : new TablePreparer<Node>(new NodeAlgebra(g)).Curve(shape, x, nodes)
        );

    /// <summary>The same, where the values are a table with a row for each x and a column for each y.</summary>
    public static WrittenColumns OfGrid(
        Graph g,
        double[] x,
        double[] y,
        Table values,
        IReadOnlyList<Node>? nodes,
        bool extrapolates
    ) =>
        new(
            g,
            extrapolates,
            new TablePreparer<double>(DoubleAlgebra.Instance).Grid(x, y, (row, column) => values[row, column]),
            nodes is null
                ? null
                : new TablePreparer<Node>(new NodeAlgebra(g)).Grid(x, y, (row, column) =>
                    nodes[(row * y.Length) + column]
                )
        );

    public Node Segment(TableColumn knots, Node x) =>
        _graph.Call(Lookups.Segment(new Table(1, _numbers[(int)knots]), _extrapolates), x);

    public Node Entry(TableColumn column, Node index) =>
        _nodes?[(int)column] is { } cells && !Array.TrueForAll(cells, cell => cell.IsConstant)
            ? Choose(index, cells, 0, cells.Length)
            : _graph.Call(
                Lookups.Entry(
                    new Table(
                        1,
                        _nodes?[(int)column] is [_, ..] known ? known.Select(cell => cell.Value) : _numbers[(int)column]
                    )
                ),
                index
            );

    // Whether a straight segment, followed to its very end, passes the row there.
    private bool Overshoots()
    {
        var x = _numbers[(int)TableColumn.Anchor];
        var y = _numbers[(int)TableColumn.Value];
        var slopes = _numbers[(int)TableColumn.Slope];
        return Enumerable
            .Range(1, x.Length - 2)
            .Any(k => Math.Sign(y[k + 1].CompareTo(y[k])) * (y[k] + ((x[k + 1] - x[k]) * slopes[k]) - y[k + 1]) > 0);
    }

    private Node Choose(Node index, Node[] column, int first, int end) =>
        (first + end) / 2 is var middle && middle == first
            ? column[first]
            : _graph.Select(
                _graph.Less(index, _graph.Constant(middle - 0.5)),
                Choose(index, column, first, middle),
                Choose(index, column, middle, end)
            );

    private sealed class NodeAlgebra(Graph g) : Algebra<Node>
    {
        public override Node Of(double number) => g.Constant(number);

        public override Node Apply(Operation operation, Node a, Node b) =>
            operation switch
            {
                Operation.Add => g.Add(a, b),
                Operation.Subtract => g.Subtract(a, b),
                Operation.Multiply => g.Multiply(a, b),
                Operation.Divide => g.Divide(a, b),
                _ => g.Call(Builtins.Of(operation), operation.TakesTwo() ? [a, b] : [a]),
            };

        public override Node IfLess(Node a, Node b, Node then, Node otherwise) =>
            g.Select(g.Less(a, b), then, otherwise);
    }
}
