using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// The functions by which a graph reads a table that only the running program knows. The last argument of each is the
/// table's handle. Their names are stored in users' assemblies.
/// </summary>
public static class HeldLookups
{
    private static readonly Builtin[] _entries =
    [
        .. Enumerable.Range(0, (int)TableColumn.Stride + 1).Select(column => MakeEntry((TableColumn)column)),
    ];

    private static readonly Builtin _segment = MakeSearch(Operation.Segment, TableColumn.Knots);
    private static readonly Builtin _segmentY = MakeSearch(Operation.Segment, TableColumn.KnotsY);

    /// <summary>The element of an array at an index.</summary>
    public static Builtin Element => Entry(TableColumn.Knots);

    /// <summary>One more than the index at which Array.BinarySearch finds x, or else where it would insert x.</summary>
    public static Builtin BinarySearch { get; } = MakeSearch(Operation.BinarySearch, TableColumn.Knots);

    public static Builtin Curve { get; } =
        new("Curve.At", 2, "") { Expansion = (g, x) => Interpolation.Curve(g, x[0], new HeldColumns(g, x[1])) };

    public static Builtin Grid { get; } =
        new("Grid.At", 3, "") { Expansion = (g, x) => Interpolation.Grid(g, x[0], x[1], new HeldColumns(g, x[2])) };

    public static Builtin? Find(string name) =>
        Array.Find([.. _entries, _segment, _segmentY, BinarySearch, Curve, Grid], function => function.Name == name);

    private static Builtin Entry(TableColumn column) => _entries[(int)column];

    private static Builtin Make(Operation operation, TableColumn column) =>
        new($"{operation}#{Numbers.Whole((int)column)}", 2, operation.ToString())
        {
            HeldColumn = (int)column,
            Evaluate = (_, _) => double.NaN,
            Conditioning = Conditioning.Stepped,
            Traits = Traits.Exact | Traits.Recent,
        };

    private static Builtin MakeEntry(TableColumn column) =>
        Make(Operation.Entry, column) with
        {
            Range = (_, _) => Interval.Unknown,
            Reach = (g, _, _, _) => g.Constant(0.5),
            Latency = 18,
        };

    private static Builtin MakeSearch(Operation operation, TableColumn knots)
    {
        return Make(operation, knots) with
        {
            Range = (_, _) => new Interval(0, int.MaxValue, IsInteger: true),
            Kink = (g, x, y, i) => i == 0 ? g.Equal(x[0], Knot(g, x, g.Add(-1, y))) : g.Truth(false),
            ContinuousSide = (g, _, _, _) => g.Constant(1),
            Reach = (g, x, y, _) =>
                g.Call(
                    Builtins.Min,
                    g.Abs(g.Subtract(x[0], Knot(g, x, g.Add(-1, y)))),
                    g.Abs(g.Subtract(Knot(g, x, y), x[0]))
                ),
            Latency = 45,
        };

        // Past either end this is some other knot, which is harmless.
        Node Knot(Graph g, IReadOnlyList<Node> x, Node index) => g.Call(Entry(knots), index, x[1]);
    }

    private sealed class HeldColumns(Graph g, Node handle) : IColumns
    {
        public bool NeedsLimits => true;

        public Node Segment(TableColumn knots, Node x) =>
            g.Call(knots == TableColumn.Knots ? _segment : _segmentY, x, handle);

        public Node Entry(TableColumn column, Node index) => g.Call(HeldLookups.Entry(column), index, handle);
    }
}
