using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>
/// A formula with the programs of its span members, by the order of their derivatives. A program is null if its scratch
/// space would not fit on the stack.
/// </summary>
internal sealed record ScheduledFormula(LoweredFormula Formula, IReadOnlyList<VectorProgram?> ByOrder);

/// <summary>What a span member does with each block of elements.</summary>
/// <param name="Stages">The loops, in order. The last one stores the results.</param>
/// <param name="Slots">How many scratch columns are in use at once.</param>
internal sealed record VectorProgram(IReadOnlyList<Stage> Stages, int Slots);

/// <summary>Where a value lies between stages.</summary>
internal abstract class Place;

/// <summary>An input span.</summary>
internal sealed class Argument(int index) : Place
{
    public int Index { get; } = index;
}

/// <summary>A number of the call's state.</summary>
internal sealed class Slot(int index) : Place
{
    public int Index { get; } = index;
}

/// <summary>A scratch column, for as long as it holds one value.</summary>
internal sealed class Column(string name, int slot, bool holdsFloats = false) : Place
{
    public bool HoldsFloats { get; } = holdsFloats;

    public string Name { get; } = name;

    public int Slot { get; } = slot;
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
    /// <summary>
    /// For a loaded result, the slopes for which it was computed. If none is asked for, it counts as zero.
    /// </summary>
    public IReadOnlyDictionary<Node, long> Optional { get; init; } = new Dictionary<Node, long>();

    /// <summary>When the whole stage is needed, with its solves. Its columns keep what repeated inputs gave.</summary>
    public Guard Guard { get; init; }

    /// <summary>Whether it computes in floats, on two vectors at a time.</summary>
    public bool InFloats { get; init; }

    /// <summary>A loaded mask. Vectors with no lane set in it are skipped, and so are they by its solves.</summary>
    public Node? Pending { get; init; }

    /// <summary>A mask. The stage reports whether any lane of any vector was set in it.</summary>
    public Node? Report { get; init; }

    /// <summary>The solves that follow it. If it reports, they run only when it reports true.</summary>
    public IReadOnlyList<SolverLoop> Loops { get; init; } = [];

    /// <summary>For the last stage: what goes to each output span.</summary>
    public IReadOnlyList<Node> Results { get; init; } = [];

    /// <summary>For the last stage: it stops before it stores a vector in which any lane lacks this.</summary>
    public Node? Sure { get; init; }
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
);

/// <summary>Nodes that are computed or skipped together.</summary>
internal sealed record Group(Guard Guard, IReadOnlyList<Node> Nodes);

/// <summary>When work is needed. The default is always.</summary>
/// <param name="Slopes">Only if one of these slopes, each a bit, is asked for.</param>
/// <param name="Inputs">Only for a block's first vector, unless one of these inputs varies.</param>
/// <param name="Taken">Only if a lane of this mask is set.</param>
internal readonly record struct Guard(long Slopes, long Inputs, Node? Taken);
