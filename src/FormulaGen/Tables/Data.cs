using FormulaGen.Runtime;

namespace FormulaGen.Tables;

/// <summary>What a curve and a grid do alike with their columns.</summary>
internal static class Data
{
    public static void Refuse(TableFault? fault, string parameter)
    {
        if (fault is not null)
        {
            throw new ArgumentException(fault.Message, parameter);
        }
    }

    public static void NoteGaps(double[][] columns) =>
        columns[(int)TableColumn.HasGaps] = [
            Array.TrueForAll(columns[(int)TableColumn.Value], Doubles.IsFinite) ? 0 : 1,
        ];

    /// <summary>Keeps a value between the floor and the ceiling of its segment. A limit that is NaN is none.</summary>
    [MethodImpl(Inline)]
    public static double Limit(double value, double[][] columns, int segment)
    {
        var floor = columns[(int)TableColumn.Floor][segment];
        var ceiling = columns[(int)TableColumn.Ceiling][segment];
        return value < floor ? floor
            : value > ceiling ? ceiling
            : value;
    }
}
