namespace FormulaGen.Runtime;

public static partial class Table
{
    private static Lanes<T> Gather<T>(string column, Lanes<T> index)
        where T : struct => Entry(column, index[0]);
}
