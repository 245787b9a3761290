using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Lowering;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>
/// A formula with the programs of its span members, by the order of their derivatives. A program is null if the member
/// is to call scalar code for each element.
/// </summary>
internal sealed record ScheduledFormula(
    LoweredFormula Formula,
    SpecialCaseCode? SpecialCases,
    IReadOnlyList<VectorProgram?> ByOrder,
    int BlockLength
);

/// <summary>What a span member does with each block of elements.</summary>
/// <param name="Main">The loops that compute every element.</param>
/// <param name="SpecialCases">Those that follow if an element is left open, or null.</param>
/// <param name="Slots">How many scratch columns are in use at once.</param>
internal sealed record VectorProgram(StageList Main, StageList? SpecialCases, int Slots);

/// <summary>
/// Some loops that store all the outputs, and how they find out whether they have left an element open.
/// </summary>
/// <param name="Stages">The loops, in order.</param>
/// <param name="Needed">
/// A bit for each input whose NaN makes all outputs of an open element NaN. Null if the first output is never open, so
/// that a NaN there is final.
/// </param>
/// <param name="AreSpecialCases">Whether they fill open outputs, after which only a NaN is open.</param>
internal sealed record StageList(IReadOnlyList<Stage> Stages, long? Needed, bool AreSpecialCases);

/// <summary>What goes to one output span.</summary>
/// <param name="Index">The span's position among the outputs.</param>
/// <param name="Value">The value.</param>
/// <param name="CanBeOpen">Whether it can leave an element open.</param>
/// <param name="IsLast">Whether it must be stored after all the others, because they read what it replaces.</param>
internal sealed record SpanOutput(int Index, Node Value, bool CanBeOpen, bool IsLast = false);

/// <summary>Where a value lies between stages.</summary>
internal abstract class Place;

/// <summary>An input span.</summary>
internal sealed class Argument(int index) : Place
{
    public int Index { get; } = index;
}

/// <summary>An output span, which holds what an earlier loop stored.</summary>
internal sealed class Destination(int index) : Place
{
    public int Index { get; } = index;
}

/// <summary>A number of the call's state.</summary>
/// <param name="index">Its position in the state, or in its row.</param>
/// <param name="depth">0, or for a number of a row, how many loops deep that row's loop is.</param>
internal sealed class Slot(int index, int depth = 0) : Place
{
    public int Depth { get; } = depth;

    public int Index { get; } = index;
}

/// <summary>A scratch column, for as long as it holds one value.</summary>
internal sealed class Column(string name, int slot, bool holdsFloats = false) : Place
{
    public bool HoldsFloats { get; } = holdsFloats;

    public string Name { get; } = name;

    public int Slot { get; } = slot;

    /// <summary>
    /// The node that it holds. Null for the state of a solve, which a loop may read before it replaces it.
    /// </summary>
    public Node? Owner { get; init; }
}

/// <summary>One loop over the vectors of a block.</summary>
/// <param name="Graph">The graph of the nodes.</param>
/// <param name="Groups">What it computes, in order.</param>
/// <param name="Loads">What it reads.</param>
/// <param name="Stores">What it writes to scratch columns.</param>
internal sealed record Stage(
    Graph Graph,
    IReadOnlyList<Group> Groups,
    IReadOnlyDictionary<Node, Place> Loads,
    IReadOnlyList<(Node Value, Column Column)> Stores
)
{
    /// <summary>When the whole stage is needed, with its solve. Its columns keep what repeated inputs gave.</summary>
    public Guard Guard { get; init; }

    /// <summary>Whether it computes in floats, on two vectors at a time.</summary>
    public bool InFloats { get; init; }

    /// <summary>A loaded mask. Vectors with no lane set in it are skipped, and so are they by its solve.</summary>
    public Node? Pending { get; init; }

    /// <summary>A mask. The stage reports whether any lane of any vector was set in it.</summary>
    public Node? Report { get; init; }

    /// <summary>The solve that follows it. If it reports, that runs only when it reports true.</summary>
    public SolverLoop? Loop { get; init; }

    /// <summary>What it stores in the output spans.</summary>
    public IReadOnlyList<SpanOutput> Results { get; init; } = [];

    /// <summary>For the last stage: the inputs that must be of ordinary size.</summary>
    public IReadOnlyList<Node> Sized { get; init; } = [];
}

/// <summary>Repeats some stages. In an iteration, the last of them reports whether to go on.</summary>
/// <param name="Repetition">What is repeated.</param>
/// <param name="Step">The stages.</param>
/// <param name="Pending">The lanes that need it. A guess that all need has none.</param>
/// <param name="Estimates">The estimates, which become the results.</param>
internal sealed record SolverLoop(
    Repetition Repetition,
    IReadOnlyList<Stage> Step,
    Column? Pending,
    IReadOnlyList<Column> Estimates
)
{
    /// <summary>For a loop with rows: the number that says where the first is.</summary>
    public Slot? FirstRow { get; init; }
}

/// <summary>Nodes that are computed or skipped together.</summary>
internal sealed record Group(Guard Guard, IReadOnlyList<Node> Nodes);

/// <summary>When work is needed. The default is always.</summary>
/// <param name="Slopes">Only if one of these slopes, each a bit, is asked for.</param>
/// <param name="Inputs">Only for a block's first vector, unless one of these inputs varies.</param>
/// <param name="Taken">Only if a lane of this mask is set.</param>
internal readonly record struct Guard(long Slopes, long Inputs, Node? Taken);
