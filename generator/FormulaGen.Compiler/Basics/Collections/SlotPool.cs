namespace FormulaGen.Compiler.Basics.Collections;

/// <summary>
/// Hands out numbered places for values, such as registers, and reuses each that is released.
/// </summary>
internal sealed class SlotPool
{
    private readonly SortedSet<int> _free = [];

    /// <summary>The most that were ever in use at once.</summary>
    public int Count { get; private set; }

    public int Take()
    {
        var slot = _free.Count > 0 ? _free.Min : Count++;
        _free.Remove(slot);
        return slot;
    }

    public void Release(int slot) => _free.Add(slot);
}
