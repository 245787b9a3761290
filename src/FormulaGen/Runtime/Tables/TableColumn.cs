namespace FormulaGen.Runtime;

/// <summary>
/// The columns that a curve or a grid is prepared into. A <em>knot</em> is an abscissa, and a <em>segment</em> the
/// stretch between two, or beyond an end. Most columns have an entry for each segment, or for each cell of a grid.
/// Users' assemblies hold these numbers, so they never change.
/// </summary>
internal enum TableColumn
{
    /// <summary>The knots, rising. An array that a C# body indexes has only this column.</summary>
    Knots = 0,

    /// <summary>The knot at which a segment starts. The segment before the first knot has the first.</summary>
    Anchor,

    /// <summary>The value at the anchor.</summary>
    Value,

    /// <summary>The derivative in x at the anchor. On logarithmic axes it is the exponent.</summary>
    Slope,
    Quadratic,
    Cubic,

    /// <summary>The least value that a segment may give.</summary>
    Floor,
    Ceiling,

    /// <summary>One entry: the <see cref="CurveShape"/>.</summary>
    Shape,

    /// <summary>One entry: 1 if any value is not finite, and otherwise 0.</summary>
    HasGaps,

    // The rest are for a grid.
    KnotsY,
    AnchorY,
    SlopeY,

    /// <summary>The mixed second derivative.</summary>
    Twist,

    /// <summary>One entry: how many segments there are along y.</summary>
    Stride,
}

/// <summary>How a curve runs between its rows. Users' assemblies hold these numbers too.</summary>
internal enum CurveShape
{
    Linear = 0,
    Pchip,
    LogLog,
}
