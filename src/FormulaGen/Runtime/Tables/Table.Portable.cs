namespace FormulaGen.Runtime;

public static partial class Table
{
    private static Lanes<T> Gather<T>(ReadOnlySpan<double> column, Lanes<T> index)
        where T : struct => PackedNumbers.Entry(column, index[0]);
}
