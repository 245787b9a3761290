using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// A step of a lowered solve that is repeated, as a closed function. It is the payload of an iterate node.
/// </summary>
/// <param name="graph">The graph of the nodes. Its inputs are numbered as the iterate node's operands are.</param>
/// <param name="names">The names of those inputs.</param>
/// <param name="next">The next estimate.</param>
internal abstract class Repetition(Graph graph, IReadOnlyList<string> names, Node next)
{
    /// <summary>The first operands: whether it is needed, and the first estimate.</summary>
    public const int Needed = 0,
        Estimate = 1;

    public Graph Graph { get; } = graph;

    public IReadOnlyList<string> Names { get; } = names;

    public string Unknown => Names[Estimate];

    public Node Next { get; } = next;

    /// <summary>Where the operands begin that stay the same from step to step.</summary>
    public abstract int FirstInvariant { get; }
}

/// <summary>A fixed number of steps in floats, with no test.</summary>
internal sealed class Guess(Graph graph, IReadOnlyList<string> names, Node next, int steps)
    : Repetition(graph, names, next)
{
    public int Steps { get; } = steps;

    public override int FirstInvariant => Estimate + 1;
}

/// <summary>
/// Exact steps until one is final. Each takes an estimate and the last good estimate, and gives the next of each. To
/// give up, both become NaN. Where the loop does not settle, the result is NaN and the literal reading takes over.
/// </summary>
internal sealed class Iteration(Graph graph, IReadOnlyList<string> names, Node next, Node nextBackup, Node converged)
    : Repetition(graph, names, next)
{
    public const int MaxSteps = 24;

    /// <summary>The operand that is the first backup.</summary>
    public const int Backup = 2;

    public Node NextBackup { get; } = nextBackup;

    /// <summary>Whether the next estimate is the root.</summary>
    public Node Converged { get; } = converged;

    public override int FirstInvariant => Backup + 1;
}
