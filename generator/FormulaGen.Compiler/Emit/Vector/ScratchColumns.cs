namespace FormulaGen.Compiler.Emit.Vector;

/// <summary>Hands out the scratch columns of one span member, and reuses each as soon as its value is dead.</summary>
internal sealed class ScratchColumns
{
    private readonly SortedSet<int> _free = [];

    /// <summary>The most that were ever in use at once.</summary>
    public int Count { get; private set; }

    public static string Expression(int column) => $"batch.Scratch({Numbers.Whole(column)})";

    public int Take()
    {
        var column = _free.Count > 0 ? _free.Min : Count++;
        _free.Remove(column);
        return column;
    }

    public void Release(int column) => _free.Add(column);
}
