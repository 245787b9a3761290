using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>
/// Lets one span member use the stages of another that compute the same and only store more. A store costs next to
/// nothing, and the code is written and compiled once.
/// </summary>
internal static class StageSharing
{
    public static VectorProgram Share(VectorProgram smaller, VectorProgram larger)
    {
        var inUse = new HashSet<int>(
            smaller.Main.Stages.Concat(smaller.SpecialCases?.Stages ?? []).SelectMany(SlotsWritten)
        );
        var stages = smaller
            .Main.Stages.Select(stage =>
                larger.Main.Stages.FirstOrDefault(other => DoesTheSame(stage, other) && StoresMore(stage, other, inUse))
                ?? stage
            )
            .ToList();
        return smaller with
        {
            Main = smaller.Main with { Stages = stages },
            Slots = stages.SelectMany(SlotsWritten).Select(slot => slot + 1).Append(smaller.Slots).Max(),
        };
    }

    private static IEnumerable<int> SlotsWritten(Stage stage) =>
        stage.Stores.Select(store => store.Column.Slot).Concat(stage.Loop?.Step.SelectMany(SlotsWritten) ?? []);

    private static bool DoesTheSame(Stage a, Stage b) =>
        IsPlain(a)
        && IsPlain(b)
        && a.Guard == b.Guard
        && a.Groups.Select(group => group.Guard).SequenceEqual(b.Groups.Select(group => group.Guard))
        && a.Groups.Zip(b.Groups, (x, y) => x.Nodes.SequenceEqual(y.Nodes)).All(same => same)
        && ColumnsRead(a).SequenceEqual(ColumnsRead(b));

    private static bool IsPlain(Stage stage) => stage is { Loop: null, Report: null, Results.Count: 0, Sized.Count: 0 };

    private static IEnumerable<(Node, int?)> ColumnsRead(Stage stage) =>
        stage.Loads.Select(load => (load.Key, (load.Value as Column)?.Slot));

    // The further stores must go to columns that the smaller member never uses.
    private static bool StoresMore(Stage own, Stage other, HashSet<int> inUse)
    {
        var needed = own.Stores.Select(store => (store.Value, store.Column.Slot)).ToList();
        var made = other.Stores.Select(store => (store.Value, store.Column.Slot)).ToList();
        return needed.TrueForAll(made.Contains) && !made.Except(needed).Any(store => inUse.Contains(store.Slot));
    }
}
