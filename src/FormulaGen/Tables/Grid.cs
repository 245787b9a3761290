using FormulaGen.Runtime;

namespace FormulaGen.Tables;

/// <summary>
/// A table over x and y that only the running program knows. Formula text calls it, as in <c>map(n, q)</c>, and a C#
/// body calls <see cref="At"/>. It copies its data and never changes, so threads may share it.
/// </summary>
public sealed class Grid
{
    private Grid(double[] x, double[] y, double[,] values)
    {
        Data.Refuse(TableFault.InAxis(x, nameof(x)), nameof(x));
        Data.Refuse(TableFault.InAxis(y, nameof(y), "column"), nameof(y));
        Data.Refuse(TableFault.InLength(x.Length, values.GetLength(0), nameof(x)), nameof(values));
        Data.Refuse(TableFault.InLength(y.Length, values.GetLength(1), nameof(y), "column"), nameof(values));
        Columns = new TablePreparer<double>(DoubleAlgebra.Instance).Grid(x, y, (row, column) => values[row, column]);
        Data.NoteGaps(Columns);
        FirstX = x[0];
        LastX = x[x.Length - 1];
        FirstY = y[0];
        LastY = y[y.Length - 1];
    }

    /// <summary>The x of the first row. It is the largest if x falls.</summary>
    public double FirstX { get; }

    /// <summary>The x of the last row.</summary>
    public double LastX { get; }

    /// <summary>The y of the first column. It is the largest if y falls.</summary>
    public double FirstY { get; }

    /// <summary>The y of the last column.</summary>
    public double LastY { get; }

    internal double[][] Columns { get; }

    /// <summary>Bilinear interpolation, as <c>interpolate</c> with five arguments does in a formula.</summary>
    /// <param name="x">Two or more finite numbers, which rise or fall strictly.</param>
    /// <param name="y">The same for the other axis.</param>
    /// <param name="values">A row for each x, and a column for each y. NaN stands for a value that is missing.</param>
    /// <exception cref="ArgumentException">The data are not like that. The message names the row.</exception>
    public static Grid Linear(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double[,] values) =>
        new(x.ToArray(), y.ToArray(), values ?? throw new ArgumentNullException(nameof(values)));

    /// <summary>The value at a point. Past its edges the grid goes on straight along each axis.</summary>
    public double At(double x, double y)
    {
        var row = (int)PackedNumbers.Segment(Columns[(int)TableColumn.Knots], x);
        var column = (int)PackedNumbers.Segment(Columns[(int)TableColumn.KnotsY], y);
        var cell = (row * Columns[(int)TableColumn.AnchorY].Length) + column;
        var alongX = x - Columns[(int)TableColumn.Anchor][row];
        var alongY = y - Columns[(int)TableColumn.AnchorY][column];
        var onRow = Line(Entry(TableColumn.Value), Entry(TableColumn.SlopeY), alongY);
        var slope = Line(Entry(TableColumn.Slope), Entry(TableColumn.Twist), alongY);
        return Data.Limit(Line(onRow, slope, alongX), Columns, cell);

        double Entry(TableColumn each) => Columns[(int)each][cell];
    }

    // A knot has its own value, even if the next is missing.
    private static double Line(double start, double slope, double offset) =>
        offset == 0 ? start : start + (offset * slope);
}
