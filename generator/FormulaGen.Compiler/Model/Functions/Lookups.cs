using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>The two functions by which a graph reads a constant table. Each is made for one column.</summary>
public static class Lookups
{
    // These are stored in users' assemblies.
    private const string Within = "segment";
    private const string Anywhere = "segment*";
    private const string Cell = "entry";

    /// <summary>How many of some rising knots are at most x.</summary>
    /// <param name="knots">The knots.</param>
    /// <param name="extrapolates">Whether x is meant to go beyond them.</param>
    public static Builtin Segment(Table knots, bool extrapolates)
    {
        var first = knots[0];
        var last = knots[knots.Count - 1];

        // An argument such as log10(re) can miss an end by rounding.
        var low = first - (1e-13 * (Math.Abs(first) + Math.Abs(knots[Math.Min(1, knots.Count - 1)])));
        var high = last + (1e-13 * (Math.Abs(last) + Math.Abs(knots[Math.Max(0, knots.Count - 2)])));
        var ends = new Lazy<(Builtin Lower, Builtin Upper)>(() =>
            (
                Entry(new Table(1, [knots[0], .. knots.Cells])),
                Entry(new Table(1, [.. knots.Cells, double.PositiveInfinity]))
            )
        );
        return new(extrapolates ? Anywhere : Within, 1, nameof(Operation.Segment))
        {
            Column = knots,
            Evaluate = (x, _) => PackedNumbers.Segment(knots.Cells, x),
            Kink = (g, x, y, _) => g.Equal(x[0], g.Call(ends.Value.Lower, y)),
            ContinuousSide = (g, _, _, _) => g.Constant(1),
            Reach = (g, x, y, _) =>
                g.Call(
                    Builtins.Min,
                    g.Abs(g.Subtract(x[0], g.Call(ends.Value.Lower, y))),
                    g.Subtract(g.Call(ends.Value.Upper, y), x[0])
                ),
            Range = (x, _) =>
                new Interval(
                    x.NaN == NaNRisk.None ? PackedNumbers.Segment(knots.Cells, x.Low) : 0,
                    PackedNumbers.Segment(knots.Cells, x.High),
                    IsInteger: true
                ),
            Fault = extrapolates
                ? null
                : (x, _) =>
                    x < low || x > high
                        ? $"looks up {Numbers.Rounded(x, 7)} in a table that runs from {Numbers.Exact(first)} to "
                            + $"{Numbers.Exact(last)}"
                        : null,
            Margin = (x, _) => Math.Min(x - low, high - x),
            Conditioning = Conditioning.Stepped,
            Traits = Traits.Exact | Traits.Recent,
            Latency = 45,
        };
    }

    /// <summary>The number at an index.</summary>
    public static Builtin Entry(Table column) =>
        new(Cell, 1, nameof(Operation.Entry))
        {
            Column = column,
            Evaluate = (index, _) => PackedNumbers.Entry(column.Cells, index),
            Range = (index, _) =>
                Enumerable
                    .Range(0, column.Count)
                    .Where(row => index.Contains(row))
                    .Aggregate(Interval.Empty, (all, row) => all.Union(Interval.Point(column[row]))),
            Conditioning = Conditioning.Stepped,
            Traits = Traits.Exact | Traits.Recent,
            Latency = 18,
        };

    /// <summary>A function as it is inside extrapolate.</summary>
    public static Builtin Extrapolating(Builtin function) =>
        function is { Name: Within, Column: { } knots } ? Segment(knots, extrapolates: true) : function;

    internal static Func<Table, Builtin>? Maker(string stored) =>
        stored switch
        {
            Within or Anywhere => knots => Segment(knots, stored == Anywhere),
            Cell => Entry,
            _ => null,
        };
}
