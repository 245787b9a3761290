using FormulaGen.Compiler.Basics.Diagnostics;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// The equation of a solve, as a closed function: parameter 0 is the unknown, and the others are the captures.
/// Whatever does not change with the unknown is a capture, so it is computed once, outside every iteration.
/// </summary>
public sealed class Equation : IEquatable<Equation>
{
    /// <summary>How many operands of a solve come before its captures: the start and the two bounds.</summary>
    public const int FirstCapture = 3;

    internal Equation(Routine routine) => Routine = routine.AsEquations();

    public Routine Routine { get; }

    /// <summary>The left side minus the right side.</summary>
    public Node Residual => Routine.Results[0];

    public int Captures => Routine.Captures;

    /// <summary>1, plus the depth of the solves inside.</summary>
    public int Depth => 1 + Routine.Solves;

    /// <summary>Makes the node that solves residual = 0 for an unknown of the graph.</summary>
    public static Node Solve(Graph graph, Node unknown, Node residual, Node start, Node low, Node high)
    {
        var (routine, captures) = Routine.Close([residual], [unknown]);
        return graph.Make(Op.Solve, [start, low, high, .. captures], new Equation(routine));
    }

    /// <summary>The arguments of the residual for a value of the unknown, given the operands of the solve.</summary>
    public static T[] Arguments<T>(T unknown, IEnumerable<T> operands) => [unknown, .. operands.Skip(FirstCapture)];

    public bool Equals(Equation? other) => Routine.Equals(other?.Routine);

    public override bool Equals(object? obj) => Equals(obj as Equation);

    public override int GetHashCode() => Routine.GetHashCode();
}
