using System.Runtime.CompilerServices;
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Segment(ReadOnlySpan<double> knots, double x)
    {
        var first = 0;
        for (var count = knots.Length; count > 1; count -= count >> 1)
        {
            // As a product, this needs no branch, which the processor could not predict.
            first += (count >> 1) * (knots[first + (count >> 1)] <= x ? 1 : 0);
        }

        return first + (knots[first] <= x ? 1 : 0);
    }

    /// <summary>The number at an index. In a branch that is not taken, that may be anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Entry(ReadOnlySpan<double> column, double index) =>
        ToIndex(index) is var k && (uint)k < (uint)column.Length ? column[k] : column[0];

    /// <summary>A whole number as an int. A cast would also test for overflow, and takes longer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToIndex(double whole) =>
        unchecked((int)BitConverter.DoubleToInt64Bits(whole + Constants.TwoTo52));

    /// <summary>
    /// One more than the index at which Array.BinarySearch finds x, or else where it would insert x. It probes in the
    /// same order, so it agrees also on numbers that repeat or are not sorted.
    /// </summary>
    public static double BinarySearch(ReadOnlySpan<double> numbers, double x)
    {
        var low = 0;
        for (var high = double.IsNaN(x) ? -1 : numbers.Length - 1; low <= high; )
        {
            var middle = low + ((high - low) / 2);
            if (x < numbers[middle])
            {
                high = middle - 1;
            }
            else
            {
                low = middle + 1;
                high = x == numbers[middle] ? -1 : high;
            }
        }

        return low;
    }

    public static double Apply(Operation operation, ReadOnlySpan<double> numbers, double x) =>
        operation switch
        {
            Operation.Segment => Segment(numbers, x),
            Operation.BinarySearch => BinarySearch(numbers, x),
            _ => Entry(numbers, x),
        };
}
