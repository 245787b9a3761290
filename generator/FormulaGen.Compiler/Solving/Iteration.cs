namespace FormulaGen.Compiler.Solving;

/// <summary>
/// The loop of a lowered solve, as a closed function. Each pass takes an estimate and the last good estimate, and
/// gives the next of each. The safeguarded solver takes over whatever the loop does not settle.
/// </summary>
public sealed class Iteration(
    Graph graph,
    Equation equation,
    IReadOnlyList<Node> solveOperands,
    int invariants,
    Node next,
    Node nextBackup,
    Node converged
)
{
    public const int MaxSteps = 24;

    /// <summary>An iterate node's operands: whether it is needed, the first estimate and backup, and then the invariants.</summary>
    public const int Needed = 0,
        Estimate = 1,
        Backup = 2,
        FirstInvariant = 3;

    /// <summary>The graph of the members below. Its inputs are numbered as the node's operands are.</summary>
    public Graph Graph { get; } = graph;

    public Equation Equation { get; } = equation;

    /// <summary>The operands of the original solve, each an invariant or a constant.</summary>
    public IReadOnlyList<Node> SolveOperands { get; } = solveOperands;

    public int Inputs { get; } = FirstInvariant + invariants;

    /// <summary>The next estimate. To give up, it and the next backup become NaN.</summary>
    public Node Next { get; } = next;

    public Node NextBackup { get; } = nextBackup;

    public Node Converged { get; } = converged;
}
