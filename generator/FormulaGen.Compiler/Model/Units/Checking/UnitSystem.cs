namespace FormulaGen.Compiler.Model.Units.Checking;

/// <summary>
/// What some units say of the sizes of the base units. It is Gaussian elimination on their logarithms.
/// </summary>
internal sealed class UnitSystem
{
    private readonly List<(int Pivot, Dimension Row, double Log)> _rows = [];

    /// <summary>Whether a unit has agreed with what others of other dimensions had settled.</summary>
    public bool IsConfirmed { get; private set; }

    /// <summary>False if the unit contradicts the earlier ones.</summary>
    public bool TryAdd(Dimension dimension, double scale)
    {
        var (rest, log) = Reduce(dimension);
        if (rest.IsNone)
        {
            IsConfirmed |= _rows.Count > 1;
            return Unit.AreClose(Math.Exp(log), scale);
        }

        _rows.Add(
            (
                Enumerable.Range(0, Dimension.Bases.Count).First(k => !Dimension.IsNegligible(rest[k])),
                rest,
                Math.Log(scale) - log
            )
        );
        return true;
    }

    /// <summary>The size of the unit of a dimension, if that is settled.</summary>
    public double? ScaleOf(Dimension dimension) =>
        Reduce(dimension) is ({ IsNone: true }, var log) ? Math.Exp(log) : null;

    private (Dimension Left, double Log) Reduce(Dimension dimension)
    {
        var total = 0.0;
        foreach (var (pivot, row, log) in _rows)
        {
            var times = dimension[pivot] / row[pivot];
            dimension = dimension.Times(row, -times);
            total = total + (times * log);
        }

        return (dimension, total);
    }
}
