using System.Runtime.InteropServices;

namespace FormulaGen.Runtime;

/// <summary>
/// A column of a table, as a string with four characters for each double. A string needs no allocation on any target,
/// and Hot Reload can replace it.
/// </summary>
internal static class PackedNumbers
{
    public static string Pack(double[] numbers) => MemoryMarshal.Cast<double, char>(numbers.AsSpan()).ToString();

    public static ReadOnlySpan<double> Of(ReadOnlySpan<char> packed) => MemoryMarshal.Cast<char, double>(packed);

    /// <summary>How many of some rising numbers are at most x.</summary>
    public static double Segment(ReadOnlySpan<double> knots, double x)
    {
        var first = 0;
        for (var count = knots.Length; count > 1; count -= count / 2)
        {
            first += knots[first + (count / 2)] <= x ? count / 2 : 0;
        }

        return first + (knots[first] <= x ? 1 : 0);
    }

    /// <summary>The number at an index. In a branch that is not taken, that may be anything.</summary>
    public static double Entry(ReadOnlySpan<double> column, double index) =>
        column[index >= 0 && index < column.Length ? (int)index : 0];

    public static double Apply(Operation operation, ReadOnlySpan<double> numbers, double x) =>
        operation == Operation.Segment ? Segment(numbers, x) : Entry(numbers, x);
}
