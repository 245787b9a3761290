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

    private readonly int _hash;

    internal Equation(Node residual, int captures)
    {
        Residual = residual;
        Captures = captures;
        Depth = 1 + Walk.Order([residual]).Max(node => node.Op == Op.Solve ? node.Equation.Depth : 0);
        if (Depth > Limits.SolveDepth)
        {
            throw Limits.Exceeded(
                "The depth of solves within solves",
                Limits.SolveDepth,
                "Solve the outer equation in C#, with the generated gradient."
            );
        }

        Text = GraphFormat.Write([residual]);
        _hash = Text.GetHashCode();
    }

    /// <summary>The left side minus the right side.</summary>
    public Node Residual { get; }

    public int Captures { get; }

    /// <summary>1, plus the depth of the solves inside.</summary>
    public int Depth { get; }

    /// <summary>The serialised residual, which also identifies the equation.</summary>
    public string Text { get; }

    /// <summary>Makes the node that solves residual = 0 for an unknown of the graph.</summary>
    public static Node Solve(Graph graph, Node unknown, Node residual, Node start, Node low, Node high)
    {
        var dependents = Walk.Dependents(residual, unknown);
        if (dependents.Any(node => node.Op == Op.Loop))
        {
            throw new FormulaException(
                ErrorCode.UnsupportedCSharp,
                "An equation cannot hold a loop whose count is known only at run time. Give the loop a constant count."
            );
        }

        var inner = new Graph();
        var copies = new Dictionary<Node, Node>();
        var captures = new List<Node>();
        foreach (var node in Walk.Order([residual], IsCapture))
        {
            if (IsCapture(node))
            {
                captures.Add(node);
            }

            copies[node] =
                node == unknown ? inner.Parameter(0)
                : IsCapture(node) ? inner.Parameter(captures.Count)
                : inner.Like(node, [.. node.Operands.Select(operand => copies[operand])]);
        }

        return graph.Make(Op.Solve, [start, low, high, .. captures], new Equation(copies[residual], captures.Count));

        bool IsCapture(Node node) => !dependents.Contains(node) && !node.IsConstant && !node.IsCondition;
    }

    /// <summary>The arguments of the residual for a value of the unknown, given the operands of the solve.</summary>
    public static T[] Arguments<T>(T unknown, IEnumerable<T> operands) => [unknown, .. operands.Skip(FirstCapture)];

    public bool Equals(Equation? other) => other is not null && Text == other.Text;

    public override bool Equals(object? obj) => Equals(obj as Equation);

    public override int GetHashCode() => _hash;
}
