using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>Hands out the scratch columns of one span member.</summary>
/// <param name="earlier">
/// The slot that each value had in the formula's other members. With the same slots, they can share their stages.
/// </param>
internal sealed class ColumnSlots(Dictionary<(Node, int), int> earlier)
{
    private readonly HashSet<int> _inUse = [];
    private readonly HashSet<int> _everUsed = [];

    /// <summary>One more than the highest slot.</summary>
    public int Count { get; private set; }

    /// <param name="node">What the column is for.</param>
    /// <param name="part">Which of the node's columns it is.</param>
    /// <param name="isKept">Whether it must hold from one block to the next, and so needs a slot to itself.</param>
    public int Take(Node node, int part, bool isKept = false)
    {
        var taken = isKept ? _everUsed : _inUse;
        if (!earlier.TryGetValue((node, part), out var slot) || taken.Contains(slot))
        {
            slot = Enumerable.Range(0, Count + 1).First(each => !taken.Contains(each));
            earlier[(node, part)] = slot;
        }

        _inUse.Add(slot);
        _everUsed.Add(slot);
        Count = Math.Max(Count, slot + 1);
        return slot;
    }

    public void Release(int slot) => _inUse.Remove(slot);
}
