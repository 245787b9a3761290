namespace FormulaGen.Runtime;

/// <summary>
/// Works out the columns of a curve or a grid from rows that <see cref="TableFault"/> has passed. The compiler includes
/// this file, so a table in a formula and one that is loaded at run time get the same numbers.
/// </summary>
internal sealed class TablePreparer<T>(Algebra<T> algebra)
{
    private readonly T _zero = algebra.Of(0);

    /// <returns>The columns by their <see cref="TableColumn"/>. One that is not needed is empty.</returns>
    public T[][] Curve(CurveShape shape, IReadOnlyList<double> abscissae, IReadOnlyList<T> values)
    {
        var order = Rising(abscissae);
        var x = Array.ConvertAll(order, row => abscissae[row]);
        var y = Array.ConvertAll(order, row => values[row]);
        var widths = Each(x.Length - 1, k => x[k + 1] - x[k]);
        var secants = Each(widths.Length, k =>
            shape == CurveShape.LogLog
                ? algebra.Divide(
                    algebra.Apply(Operation.Log, algebra.Divide(y[k + 1], y[k])),
                    Math.Log(x[k + 1] / x[k])
                )
                : algebra.Divide(algebra.Subtract(y[k + 1], y[k]), widths[k])
        );

        // A cubic through two rows is a line.
        shape = shape == CurveShape.Pchip && x.Length == 2 ? CurveShape.Linear : shape;
        var columns = Start(x);
        columns[(int)TableColumn.Value] = [y[0], .. y];
        columns[(int)TableColumn.Slope] = [secants[0], .. secants, secants[secants.Length - 1]];
        columns[(int)TableColumn.Shape] = [algebra.Of((int)shape)];
        SetLimits(columns, x.Length + 1, k => k == 0 || k == x.Length ? [] : [y[k - 1], y[k]]);
        if (shape == CurveShape.Pchip)
        {
            SetCubics(columns, widths, secants);
        }

        return columns;
    }

    /// <inheritdoc cref="Curve"/>
    public T[][] Grid(IReadOnlyList<double> alongX, IReadOnlyList<double> alongY, Func<int, int, T> valueAt)
    {
        var rows = Rising(alongX);
        var places = Rising(alongY);
        var x = Array.ConvertAll(rows, row => alongX[row]);
        var y = Array.ConvertAll(places, place => alongY[place]);
        var stride = y.Length + 1;
        var count = (x.Length + 1) * stride;
        var columns = Start(x);
        columns[(int)TableColumn.KnotsY] = Array.ConvertAll(y, algebra.Of);
        columns[(int)TableColumn.AnchorY] = [algebra.Of(y[0]), .. columns[(int)TableColumn.KnotsY]];
        columns[(int)TableColumn.Stride] = [algebra.Of(stride)];
        columns[(int)TableColumn.Value] = Cells(Value);
        columns[(int)TableColumn.SlopeY] = Cells(SlopeY);
        columns[(int)TableColumn.Slope] = Cells((i, j) => Secant(x, i, row => Value(row, j)));
        columns[(int)TableColumn.Twist] = Cells((i, j) => Secant(x, i, row => SlopeY(row, j)));
        SetLimits(columns, count, cell => Corners(cell / stride, cell % stride));
        return columns;

        T Value(int i, int j) => valueAt(rows[i], places[j]);

        T SlopeY(int i, int j) => Secant(y, j, place => Value(i, place));

        T[] Cells(Func<int, int, T> atAnchor) =>
            Each(count, cell => atAnchor(Math.Max(0, (cell / stride) - 1), Math.Max(0, (cell % stride) - 1)));

        T[] Corners(int i, int j) =>
            i == 0 || j == 0 || i == x.Length || j == y.Length
                ? []
                : [Value(i - 1, j - 1), Value(i - 1, j), Value(i, j - 1), Value(i, j)];
    }

    private static TItem[] Each<TItem>(int count, Func<int, TItem> item) =>
        [.. Enumerable.Range(0, count).Select(item)];

    private static int[] Rising(IReadOnlyList<double> axis) =>
        Each(axis.Count, k => axis[0] < axis[1] ? k : axis.Count - 1 - k);

    private T[][] Start(double[] knots)
    {
        var columns = Each<T[]>((int)TableColumn.Stride + 1, _ => []);
        columns[(int)TableColumn.Knots] = Array.ConvertAll(knots, algebra.Of);
        columns[(int)TableColumn.Anchor] = [algebra.Of(knots[0]), .. columns[(int)TableColumn.Knots]];
        return columns;
    }

    // From a knot to the next. The last knot has that of the one before it.
    private T Secant(double[] knots, int knot, Func<int, T> value)
    {
        var k = Math.Min(knot, knots.Length - 2);
        return algebra.Divide(algebra.Subtract(value(k + 1), value(k)), knots[k + 1] - knots[k]);
    }

    // Rounding may carry a curve past the next row's value. Just below a row of 0, a root of it would be NaN.
    private void SetLimits(T[][] columns, int count, Func<int, T[]> ends)
    {
        columns[(int)TableColumn.Floor] = Each(count, k => Extreme(k, Operation.Min, double.NegativeInfinity));
        columns[(int)TableColumn.Ceiling] = Each(count, k => Extreme(k, Operation.Max, double.PositiveInfinity));

        T Extreme(int segment, Operation pick, double beyondTheEnds) =>
            ends(segment).DefaultIfEmpty(algebra.Of(beyondTheEnds)).Aggregate((a, b) => algebra.Apply(pick, a, b));
    }

    // The monotone cubic of Fritsch and Butland, with the end derivatives that SciPy's PchipInterpolator has.
    private void SetCubics(T[][] columns, double[] h, T[] secants)
    {
        var last = h.Length - 1;
        T[] slopes =
        [
            AtEnd(h[0], h[1], secants[0], secants[1]),
            .. Each(last, k => Between(h[k], h[k + 1], secants[k], secants[k + 1])),
            AtEnd(h[last], h[last - 1], secants[last], secants[last - 1]),
        ];
        var excess = Each(h.Length, k =>
            algebra.Divide(
                algebra.Subtract(algebra.Add(slopes[k], slopes[k + 1]), algebra.Multiply(2, secants[k])),
                h[k]
            )
        );
        var quadratic = Each(h.Length, k =>
            algebra.Subtract(algebra.Divide(algebra.Subtract(secants[k], slopes[k]), h[k]), excess[k])
        );
        columns[(int)TableColumn.Slope] = [slopes[0], .. slopes];
        columns[(int)TableColumn.Quadratic] = [_zero, .. quadratic, _zero];
        columns[(int)TableColumn.Cubic] = [_zero, .. Each(h.Length, k => algebra.Divide(excess[k], h[k])), _zero];
    }

    private T IfSameSign(T a, T b, T then, T otherwise) =>
        algebra.IfLess(
            _zero,
            algebra.Apply(Operation.Multiply, algebra.Apply(Operation.Sign, a), algebra.Apply(Operation.Sign, b)),
            then,
            otherwise
        );

    // The derivative at an inner row: a weighted harmonic mean of the secants, or zero at a turn.
    private T Between(double before, double after, T left, T right)
    {
        var first = (2 * after) + before;
        var second = after + (2 * before);
        var weighted = algebra.Add(algebra.Divide(algebra.Of(first), left), algebra.Divide(algebra.Of(second), right));
        return IfSameSign(left, right, algebra.Divide(algebra.Of(first + second), weighted), _zero);
    }

    // The derivative at an end row: that of a parabola through three rows, limited so that the curve cannot overshoot.
    private T AtEnd(double outer, double inner, T secant, T next)
    {
        var slope = algebra.Divide(
            algebra.Subtract(algebra.Multiply((2 * outer) + inner, secant), algebra.Multiply(outer, next)),
            outer + inner
        );
        var steepest = algebra.Multiply(3, secant);
        var limited = algebra.IfLess(
            algebra.Apply(Operation.Abs, steepest),
            algebra.Apply(Operation.Abs, slope),
            steepest,
            slope
        );
        return IfSameSign(slope, secant, IfSameSign(secant, next, slope, limited), _zero);
    }
}
