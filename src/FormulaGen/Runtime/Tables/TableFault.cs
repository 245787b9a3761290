using System.Globalization;

namespace FormulaGen.Runtime;

/// <summary>What is wrong with the data of a table, in the same words at build time and at run time.</summary>
/// <param name="Row">The index of the row at fault, or null if no one row is.</param>
/// <param name="Message">The row, the cause and the remedy.</param>
internal sealed record TableFault(int? Row, string Message)
{
    /// <summary>Null if the abscissae are finite, at least two, and rise or fall strictly.</summary>
    /// <param name="axis">The abscissae.</param>
    /// <param name="name">What one of them is called, such as "x".</param>
    /// <param name="line">"row", or "column" for the second axis of a grid.</param>
    public static TableFault? InAxis(IReadOnlyList<double> axis, string name, string line = "row")
    {
        if (axis.Count < 2)
        {
            return new(null, $"A table needs at least 2 {line}s, but this has {Text(axis.Count)}. Add {line}s.");
        }

        if (First(0, axis.Count, k => !Doubles.IsFinite(axis[k])) is { } missing)
        {
            return At(missing, line, $"{name} is {Text(axis[missing])}, but it must be finite. Drop that {line}.");
        }

        var rises = axis[0] <= axis[axis.Count - 1];
        if (First(1, axis.Count, k => rises ? axis[k] <= axis[k - 1] : axis[k] >= axis[k - 1]) is not { } late)
        {
            return null;
        }

        var cause =
            axis[late] == axis[late - 1]
                ? $"is repeated from the {line} before. Drop one of the two."
                : $"follows {Text(axis[late - 1])}, but {name} must rise or fall throughout. Sort the {line}s.";
        return At(late, line, $"{name} = {Text(axis[late])} {cause}");
    }

    /// <summary>Null if a list has one entry for each abscissa.</summary>
    public static TableFault? InLength(int abscissae, int values, string name, string line = "row") =>
        abscissae == values
            ? null
            : At(
                Math.Min(abscissae, values),
                line,
                $"there is no {(abscissae < values ? name : "value")}, because the lengths differ: {name} has "
                    + $"{Text(abscissae)} {line}s, and the values have {Text(values)}. Give both the same length."
            ) with
            {
                Row = null,
            };

    /// <summary>Null if numbers fit on a logarithmic axis. A NaN does, as a value that is missing.</summary>
    public static TableFault? InLogarithms(IReadOnlyList<double> numbers, string name) =>
        First(0, numbers.Count, k => numbers[k] <= 0) is { } row
            ? At(
                row,
                "row",
                $"{name} is {Text(numbers[row])}, but a logarithmic axis has only positive numbers. "
                    + "Drop that row, or use linear axes."
            )
            : null;

    private static int? First(int from, int end, Func<int, bool> isWrong) =>
        Enumerable.Range(from, end - from).Where(isWrong).Select(k => (int?)k).FirstOrDefault();

    private static TableFault At(int index, string line, string problem) =>
        new(index, $"In {line} {Text(index + 1)} (index {Text(index)}), {problem}");

    private static string Text(double number) => number.ToString("G15", CultureInfo.InvariantCulture);
}
