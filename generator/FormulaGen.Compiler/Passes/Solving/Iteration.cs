using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// The loop of a lowered solve, as a closed function. Each pass takes an estimate and the last good estimate, and
/// gives the next of each. Where the loop does not settle, the result is NaN and the literal reading takes over.
/// </summary>
/// <param name="graph">The graph of the nodes. Its inputs are numbered as an iterate node's operands are.</param>
/// <param name="names">The names of those inputs.</param>
/// <param name="next">The next estimate. To give up, it and the next backup become NaN.</param>
/// <param name="nextBackup">The next backup.</param>
/// <param name="converged">Whether the next estimate is the root.</param>
internal sealed class Iteration(Graph graph, IReadOnlyList<string> names, Node next, Node nextBackup, Node converged)
{
    public const int MaxSteps = 24;

    /// <summary>
    /// An iterate node's operands: whether it is needed, the first estimate and backup, and then the invariants.
    /// </summary>
    public const int Needed = 0,
        Estimate = 1,
        Backup = 2,
        FirstInvariant = 3;

    public Graph Graph { get; } = graph;

    public IReadOnlyList<string> Names { get; } = names;

    public string Unknown => Names[Estimate];

    public Node Next { get; } = next;

    public Node NextBackup { get; } = nextBackup;

    public Node Converged { get; } = converged;
}
