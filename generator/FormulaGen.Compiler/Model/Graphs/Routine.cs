using FormulaGen.Compiler.Basics.Diagnostics;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>One of the unknowns of a system.</summary>
public sealed record Unknown(Routine System, int Index);

/// <summary>
/// A closed function: the residuals of equations, or what is differentiated. Its first parameters are its variables.
/// Whatever does not change with them is a capture, and a further parameter.
/// </summary>
public sealed class Routine : IEquatable<Routine>
{
    private readonly int _hash;

    internal Routine(IReadOnlyList<Node> results, int variables, int captures)
    {
        Results = results;
        Variables = variables;
        Captures = captures;
        foreach (var node in Walk.Deep(results).Where(node => node.IsSolved || node.Op == Op.Slope))
        {
            var inner = node.Routine;
            Solves = Math.Max(Solves, inner.Solves + (node.IsSolved ? 1 : 0));
            Slopes = Math.Max(Slopes, inner.Slopes + (node.IsSolved ? 0 : 1));
        }

        Text = GraphFormat.Write(results);
        _hash = Text.GetHashCode();
    }

    public IReadOnlyList<Node> Results { get; }

    public int Variables { get; }

    public int Captures { get; }

    /// <summary>How deep the solves in it are nested.</summary>
    public int Solves { get; }

    /// <summary>How deep the derivatives in it are nested.</summary>
    public int Slopes { get; }

    /// <summary>The serialised results, which also identify it.</summary>
    public string Text { get; }

    /// <summary>Closes some results over some variables of their graph, and gives the nodes that it captures.</summary>
    public static (Routine Routine, List<Node> Captures) Close(
        IReadOnlyList<Node> results,
        IReadOnlyList<Node> variables
    )
    {
        var dependents = Walk.Dependents(results, variables);
        if (dependents.Select(node => node.Payload).OfType<LoopBody>().Any(body => body.ReadsRows))
        {
            throw new FormulaException(
                ErrorCode.UnsupportedCSharp,
                "Neither an equation nor a diff can hold a loop whose count is an option or state. Give the loop a "
                    + "constant count."
            );
        }

        var inner = new Graph();
        var captures = new List<Node>();
        var copies = new Dictionary<Node, Node>();
        foreach (var node in Walk.Order(results, IsCapture))
        {
            captures.AddRange(IsCapture(node) ? [node] : []);
            copies[node] =
                node.IsInput && variables.ToList().IndexOf(node) is >= 0 and var position ? inner.Parameter(position)
                : IsCapture(node) ? inner.Parameter(variables.Count + captures.Count - 1)
                : inner.Like(node, [.. node.Operands.Select(operand => copies[operand])]);
        }

        return (new Routine([.. results.Select(result => copies[result])], variables.Count, captures.Count), captures);

        bool IsCapture(Node node) => !dependents.Contains(node) && !node.IsConstant && !node.IsCondition;
    }

    /// <summary>Makes the nodes that solve residuals = 0.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="unknowns">Variables of the graph.</param>
    /// <param name="residuals">As many expressions in them.</param>
    /// <param name="ranges">The starts, the lower bounds and the upper bounds.</param>
    public static Node[] Solve(
        Graph graph,
        IReadOnlyList<Node> unknowns,
        IReadOnlyList<Node> residuals,
        IEnumerable<Node> ranges
    )
    {
        var (system, captures) = Close(residuals, unknowns);
        return system.AsEquations().Roots(graph, [.. ranges, .. captures]);
    }

    /// <summary>The node of each unknown.</summary>
    public Node[] Roots(Graph graph, IReadOnlyList<Node> operands) =>
        [.. Enumerable.Range(0, Variables).Select(k => graph.Make(Op.Root, [.. operands], new Unknown(this, k)))];

    /// <summary>Its arguments for some values of the unknowns, given the operands of a root.</summary>
    public T[] Arguments<T>(IEnumerable<T> unknowns, IEnumerable<T> operands) =>
        [.. unknowns, .. operands.Skip(Equation.FirstCapture * Variables)];

    public bool Equals(Routine? other) => other is not null && Variables == other.Variables && Text == other.Text;

    public override bool Equals(object? obj) => Equals(obj as Routine);

    public override int GetHashCode() => _hash;

    internal Routine AsEquations() =>
        Solves < Limits.SolveDepth
            ? this
            : throw Limits.Exceeded(
                "The depth of solves within solves",
                Limits.SolveDepth,
                "Solve the outer equation in C#, with the generated gradient."
            );
}
