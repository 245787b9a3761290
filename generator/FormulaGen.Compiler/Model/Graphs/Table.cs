using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>Rows of numbers. Two with the same numbers are equal, wherever they were written.</summary>
public sealed class Table : IEquatable<Table>
{
    private readonly double[] _numbers;

    public Table(int width, IEnumerable<double> numbers)
    {
        Width = width;
        _numbers = [.. numbers];
        Key = Fingerprint.Of(_numbers.Select(Numbers.Bits).Prepend(Numbers.Whole(width)));
    }

    public int Width { get; }

    public int Count => _numbers.Length / Width;

    /// <summary>The numbers, row by row.</summary>
    public ReadOnlySpan<double> Cells => _numbers;

    /// <summary>The same as the runtime takes them.</summary>
    public string Packed => PackedNumbers.Pack(_numbers);

    public string Key { get; }

    /// <summary>Where each row was written, if that is known.</summary>
    public IReadOnlyList<Spot> Rows { get; init; } = [];

    public double this[int row, int column = 0] => _numbers[(row * Width) + column];

    /// <summary>The row that keeps the first column from being an axis, or null.</summary>
    public int? FirstUnsorted => TableFault.InAxis(ColumnAt(0), "")?.Row;

    public double[] ColumnAt(int column) => [.. Enumerable.Range(0, Count).Select(row => this[row, column])];

    public bool Equals(Table? other) => Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Table);

    public override int GetHashCode() => Key.GetHashCode();
}
