using FormulaGen.Compiler.Optimization;

namespace FormulaGen.Compiler.Solving;

/// <summary>
/// Turns each solve into two rough steps and an exact one, in line, and a loop of exact steps for what is left. From
/// any fair start the rough steps leave six digits, so the exact one is the last and the loop does not run.
/// </summary>
public sealed class SolveLowering(CancellationToken cancellation)
{
    private const int RoughSteps = 2;
    private const int LargestInLine = 150;

    // Value and gradient lower the same solves, and share their code.
    private readonly Dictionary<(Equation, string), Iteration> _iterations = [];

    /// <summary>Lowers the solves and the powers under the roots.</summary>
    public Node[] Lower(Graph graph, IReadOnlyList<Node> roots) =>
        Powers.Expand(graph, graph.Rewrite(roots, (node, operands) => node.Op == Op.Solve ? Lower(graph, node.Equation, operands) : null));

    // A step that crosses a bound goes half way to it instead.
    private static Node KeepInside(Graph g, Node next, Node from, Node low, Node high)
    {
        var above = high.Is(double.PositiveInfinity) ? next : g.Select(g.Less(high, next), Middle(g, from, high), next);
        return low.Is(double.NegativeInfinity) ? above : g.Select(g.Less(next, low), Middle(g, from, low), above);
    }

    private static Node Middle(Graph g, Node a, Node b) => g.Multiply(0.5, b.Is(0) ? a : g.Add(a, b));

    private static Node Between(Graph g, Node x, Node low, Node high) =>
        g.And(
            low.Is(double.NegativeInfinity) ? g.Truth(true) : g.LessOrEqual(low, x),
            high.Is(double.PositiveInfinity) ? g.Truth(true) : g.LessOrEqual(x, high)
        );

    private Node Lower(Graph graph, Equation equation, Node[] operands)
    {
        var (start, low, high) = (operands[0], operands[1], operands[2]);
        var (needed, estimate) = (graph.Truth(true), start);
        if (equation.Depth == 1 && Walk.Order([equation.Residual]).Count <= LargestInLine)
        {
            var (stepped, final) = InLine(graph, equation, operands);
            (needed, estimate) = (
                graph.Name(graph.Not(graph.And(final, Between(graph, stepped, low, high))), "unsettled"),
                graph.Name(stepped, "estimate")
            );
        }

        var key = (
            equation,
            string.Join(
                " ",
                operands.Select(operand => operand.IsConstant ? Numbers.Bits(operand.Value) : "_")
            )
        );
        if (!_iterations.TryGetValue(key, out var iteration))
        {
            _iterations[key] = iteration = Loop(equation, operands);
        }

        return graph.Make(Op.Iterate, [needed, estimate, start, .. operands.Where(operand => !operand.IsConstant)], iteration);
    }

    private (Node Stepped, Node Final) InLine(Graph graph, Equation equation, Node[] operands)
    {
        var template = new Graph(cancellation: cancellation);
        var halley = new HalleyStep(template, equation, template.Parameters(equation.Captures + 1));
        var rough = halley.Rough();
        var estimate = operands[0];
        for (var i = 0; i < RoughSteps; i++)
        {
            estimate = graph.Name(graph.Import([rough], Equation.Arguments(estimate, operands), template)[0], "rough");
        }

        var (next, final) = halley.Exact(holdsSolve: false, damped: false);
        var exact = graph.Import([next, final], Equation.Arguments(estimate, operands), template);
        return (exact[0], exact[1]);
    }

    private Iteration Loop(Equation equation, Node[] outer)
    {
        var g = new Graph(cancellation: cancellation);
        var invariants = 0;
        Node[] operands =
        [
            .. outer.Select(operand =>
                operand.IsConstant ? g.Constant(operand.Value) : g.Parameter(Iteration.FirstInvariant + invariants++)
            ),
        ];
        var (x, backup, low, high) = (g.Parameter(Iteration.Estimate), g.Parameter(Iteration.Backup), operands[1], operands[2]);
        var (stepped, final) = new HalleyStep(g, equation, Equation.Arguments(x, operands)).Exact(
            holdsSolve: equation.Depth > 1,
            damped: true
        );

        // Outside the domain go half way back, and from a lost estimate all the way. With nowhere to go, give up.
        var usable = g.Name(g.And(g.IsFinite(x), Between(g, x, low, high)), "usable");
        var defined = g.Name(g.And(usable, g.IsFinite(stepped)), "defined");
        var retreat = g.Select(g.Equal(x, backup), g.Constant(double.NaN), g.Select(usable, Middle(g, x, backup), backup));
        var next = g.Select(defined, KeepInside(g, stepped, x, low, high), retreat);
        var converged = g.And(g.And(defined, final), Between(g, stepped, low, high));
        var lowered = Lower(
            g,
            [
                g.Name(next, "next"),
                g.Select(defined, x, g.Select(g.Equal(x, backup), g.Constant(double.NaN), backup)),
                g.Name(converged, "converged"),
            ]
        );
        return new Iteration(g, equation, operands, invariants, lowered[0], lowered[1], lowered[2]);
    }
}
