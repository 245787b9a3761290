using FormulaGen.Runtime;

namespace FormulaGen.Tables;

/// <summary>
/// A table of x and y that only the running program knows. Formula text calls it, as in <c>head(q)</c>, and a C# body
/// calls <see cref="At"/>. It copies its data and never changes, so threads may share it.
/// </summary>
public sealed class Curve
{
    private readonly CurveShape _shape;

    private Curve(CurveShape shape, double[] x, double[] y)
    {
        var isLogarithmic = shape == CurveShape.LogLog;
        Data.Refuse(TableFault.InLength(x.Length, y.Length, nameof(x)), nameof(y));
        Data.Refuse(TableFault.InAxis(x, nameof(x)), nameof(x));
        Data.Refuse(isLogarithmic ? TableFault.InLogarithms(x, nameof(x)) : null, nameof(x));
        Data.Refuse(isLogarithmic ? TableFault.InLogarithms(y, nameof(y)) : null, nameof(y));
        Columns = new TablePreparer<double>(DoubleAlgebra.Instance).Curve(shape, x, y);
        Data.NoteGaps(Columns);
        _shape = (CurveShape)Columns[(int)TableColumn.Shape][0];
        First = x[0];
        Last = x[x.Length - 1];
    }

    /// <summary>The x of the first row. It is the largest if x falls.</summary>
    public double First { get; }

    /// <summary>The x of the last row.</summary>
    public double Last { get; }

    internal double[][] Columns { get; }

    /// <summary>Straight lines between the rows, as <c>interpolate</c> draws in a formula.</summary>
    /// <param name="x">Two or more finite numbers, which rise or fall strictly.</param>
    /// <param name="y">The value at each. NaN stands for one that is missing.</param>
    /// <exception cref="ArgumentException">The data are not like that. The message names the row.</exception>
    public static Curve Linear(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        new(CurveShape.Linear, x.ToArray(), y.ToArray());

    /// <summary>A smooth curve that does not overshoot its rows, as <c>pchip</c> draws in a formula.</summary>
    /// <inheritdoc cref="Linear"/>
    public static Curve Pchip(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        new(CurveShape.Pchip, x.ToArray(), y.ToArray());

    /// <summary>
    /// Straight lines on logarithmic axes, as <c>loglog</c> draws in a formula. Every x and y must be positive.
    /// </summary>
    /// <inheritdoc cref="Linear"/>
    public static Curve LogLog(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        new(CurveShape.LogLog, x.ToArray(), y.ToArray());

    /// <summary>The value at x. Past its ends the curve goes on straight, on its own axes.</summary>
    public double At(double x)
    {
        var segment = (int)PackedNumbers.Segment(Columns[(int)TableColumn.Knots], x);
        var anchor = Entry(TableColumn.Anchor);
        var atAnchor = Entry(TableColumn.Value);
        var slope = Entry(TableColumn.Slope);
        var offset = x - anchor;
        var value = _shape switch
        {
            CurveShape.Linear => atAnchor + (offset * slope),
            CurveShape.Pchip => atAnchor
                + (offset * (slope + (offset * (Entry(TableColumn.Quadratic) + (offset * Entry(TableColumn.Cubic)))))),
            _ => atAnchor * Math.Exp(slope * Math.Log(x / anchor)),
        };
        return offset == 0 ? atAnchor : Data.Limit(value, Columns, segment);

        double Entry(TableColumn column) => Columns[(int)column][segment];
    }
}
