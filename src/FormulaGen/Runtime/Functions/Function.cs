namespace FormulaGen.Runtime;

/// <summary>Gives a function's series from those of its arguments.</summary>
internal delegate Series SeriesRule(in Series a, in Series b);

/// <summary>What a function's graph looks like. Its bounds over an interval follow from this.</summary>
internal enum Trend
{
    /// <summary>None of the others. Unless it has a rule of its own, nothing is known of its bounds.</summary>
    Irregular,

    /// <summary>It only rises, or only falls, on its domain.</summary>
    Monotonic,

    /// <summary>It rises with the size of its argument, as cosh does.</summary>
    Even,

    /// <summary>It swings between -1 and 1, and changes no faster than its argument.</summary>
    Wave,

    /// <summary>It rises in jumps from one whole number to another.</summary>
    Steps,
}

/// <summary>The mathematics of one built-in function. <see cref="Functions"/> lists them.</summary>
/// <param name="operation">Its instruction on a tape.</param>
/// <param name="value">Its value. A function of one argument ignores the second.</param>
internal sealed class Function(Operation operation, Func<double, double, double> value)
{
    public Operation Operation { get; } = operation;

    public Func<double, double, double> Value { get; } = value;

    /// <summary>
    /// The derivative in each argument. There are none if the function is flat between its jumps, or if it only picks
    /// one of its arguments.
    /// </summary>
    public Expression[] Derivatives { get; init; } = [];

    public Trend Trend { get; init; }

    /// <summary>The arguments for which a function of one argument is not NaN.</summary>
    public (double Low, double High) Domain { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The relative error by which the computed value may go against its trend.</summary>
    public double Wobble { get; init; }

    /// <summary>
    /// Its series, where the Taylor series that follows from its derivative will not do: at a pole, at the end of its
    /// domain, or at infinity. A function with kinks or jumps has its rule in <see cref="SeriesArithmetic"/>.
    /// </summary>
    public SeriesRule? Series { get; init; }

    public int Arity => Operation.TakesTwo() ? 2 : 1;
}
