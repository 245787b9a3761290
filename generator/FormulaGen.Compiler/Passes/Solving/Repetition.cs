using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// A step of a lowered solve or loop, as a closed function. It is the payload of an iterate node.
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

    public virtual string Unknown => Names[Estimate];

    public Node Next { get; } = next;

    /// <summary>How often it is repeated at most.</summary>
    public abstract int Steps { get; }

    /// <summary>Where the operands begin that stay the same from step to step.</summary>
    public abstract int FirstInvariant { get; }
}

/// <summary>A fixed number of steps in floats, with no test.</summary>
internal sealed class Guess(Graph graph, IReadOnlyList<string> names, Node next, int steps)
    : Repetition(graph, names, next)
{
    public override int Steps { get; } = steps;

    public override int FirstInvariant => Estimate + 1;
}

/// <summary>
/// Exact steps until one is final. Each takes an estimate and the last good estimate, and gives the next of each. To
/// give up, both become NaN. Where the loop does not settle, the result is NaN and the literal reading takes over.
/// </summary>
internal sealed class Iteration(Graph graph, IReadOnlyList<string> names, Node next, Node nextBackup, Node converged)
    : Repetition(graph, names, next)
{
    public override int Steps => 24;

    /// <summary>The operand that is the first backup.</summary>
    public const int Backup = 2;

    public Node NextBackup { get; } = nextBackup;

    /// <summary>Whether the next estimate is the root.</summary>
    public Node Converged { get; } = converged;

    public override int FirstInvariant => Backup + 1;
}

/// <summary>
/// Newton's steps on a system until one is final. Its operands are whether it is needed, the estimates, the last good
/// estimates, the weights of the residuals, and how large their sum may be. A part of it is an unknown, or NaN where
/// the loop does not settle.
/// </summary>
internal sealed class SystemIteration(
    Graph graph,
    IReadOnlyList<string> names,
    IReadOnlyList<Node> state,
    Node converged
) : Repetition(graph, names, state[0])
{
    public override int Steps => 32;

    /// <summary>The next of each operand that changes.</summary>
    public IReadOnlyList<Node> State { get; } = state;

    /// <summary>Whether the next estimates are the root.</summary>
    public Node Converged { get; } = converged;

    public int Unknowns => State.Count / 3;

    public override string Unknown => Prose.List([.. Names.Skip(Estimate).Take(Unknowns)]);

    public override int FirstInvariant => Estimate + State.Count;
}

/// <summary>
/// One pass of a loop in a C# body. Its operands are whether it is needed, the carried values, the captures, and where
/// its first row is if it has rows. The numbers of the row are further inputs of its graph.
/// </summary>
internal sealed class LoopPass(Graph graph, IReadOnlyList<string> names, IReadOnlyList<Node> carried, LoopBody body)
    : Repetition(graph, names, carried[0])
{
    public override int Steps => Tape.MostPasses;

    /// <summary>The carried values after the pass.</summary>
    public IReadOnlyList<Node> Carried { get; } = carried;

    /// <inheritdoc cref="LoopBody.Exit"/>
    public int? Exit => body.Exit;

    public int RowLength { get; } = body.Row.Count();

    /// <inheritdoc cref="LoopBody.ReadsRows"/>
    public bool ReadsRows { get; } = body.ReadsRows;

    public override int FirstInvariant => Estimate + Carried.Count;
}
