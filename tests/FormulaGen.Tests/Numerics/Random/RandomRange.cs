using CsCheck;
using static System.FormattableString;

namespace FormulaGen.Tests.Numerics;

/// <summary>A valid range for one input, with the places where the compiler may end that input's region.</summary>
internal sealed record RandomRange(double Low, double High)
{
    private const double LargestOrdinary = 3.402823669209385e38;

    private static readonly double[] _margins = [1, 1.1, 2, 16];

    public static RandomRange None { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    private static readonly RandomRange[] _ranges =
    [
        None,
        None,
        None,
        new(0, double.PositiveInfinity),
        new(0, 0.05),
        new(0.5, 3),
        new(4e3, 1e8),
        new(1e-6, 1),
        new(-1, 1),
        new(-300, -2),
    ];

    public static Gen<RandomRange> Any { get; } = Gen.Int[0, _ranges.Length - 1].Select(index => _ranges[index]);

    /// <summary>A number well inside.</summary>
    public double Middle =>
        double.IsFinite(High) ? Low + (0.37 * (High - Low))
        : double.IsFinite(Low) ? Low + 1.37
        : 1.37;

    /// <summary>Each border, and the double on either side of it.</summary>
    public IEnumerable<double> Borders =>
        _margins
            .SelectMany(margin =>
                new[] { Low / margin, Low * margin, High / margin, High * margin, High * (1 - margin) }
            )
            .Concat([0, LargestOrdinary, -LargestOrdinary, 1 / LargestOrdinary, -1 / LargestOrdinary])
            .Where(double.IsFinite)
            .Distinct()
            .SelectMany(border => new[] { Math.BitDecrement(border), border, Math.BitIncrement(border) });

    /// <summary>The ends, and the largest and smallest ordinary numbers between them.</summary>
    public IEnumerable<double> Corners =>
        new[] { Low, High, 0, LargestOrdinary, -LargestOrdinary, 1 / LargestOrdinary }.Where(x =>
            x >= Low && x <= High
        );

    public string Clause(string name) =>
        double.IsFinite(High) ? Invariant($"valid {Low:R} <= {name} <= {High:R}; ")
        : double.IsFinite(Low) ? Invariant($"valid {name} > {Low:R}; ")
        : "";
}
