using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Derivatives;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>
/// A running bound on the rounding error of a residual, in units of 2^-53. With it the solver can tell a residual
/// that is zero but for rounding from one that jumps across zero, at any scale.
/// </summary>
internal sealed class RoundingNoise
{
    // Underflow, in these units.
    private const double Floor = 2e-292;

    // Beside a pole the first-order bound exceeds the value, and would pass the pole as a root.
    private const double MostRelative = 1 << 30;

    private readonly Graph _graph;
    private readonly Dictionary<Node, Tangent> _tangents;
    private readonly Node _unknown;

    private RoundingNoise(Graph graph, Node residual, Node unknown)
    {
        (_graph, _unknown) = (graph, unknown);
        _tangents = new Differentiator(graph).Tangents(residual, unknown);
    }

    /// <summary>The residual of an equation, its slope and its noise, over the equation's parameters.</summary>
    public static Node[] Probe(Graph graph, Equation equation)
    {
        var parameters = graph.Parameters(equation.Captures + 1);
        var residual = graph.Import(equation.Residual, parameters);
        var rules = new RoundingNoise(graph, residual, parameters[0]);
        var noise = Walk.Map<Node?>([residual], rules.Of)[0];

        // The slope comes with the operations of fast code, which a tape does not have.
        return graph.Rewrite(
            [residual, rules._tangents[residual].OrZero(graph), noise ?? graph.Constant(0)],
            (node, x) =>
                node.Op switch
                {
                    Op.Fma => graph.Add(graph.Multiply(x[0], x[1]), x[2]),
                    Op.Implies => graph.Or(graph.Not(x[0]), x[1]),
                    _ => null,
                }
        );
    }

    // Null stands for an exact value.
    private Node? Of(Node node, Node?[] noise)
    {
        if (node.Operands.Count == 0 || _tangents[node].Node is not { } slope)
        {
            return null;
        }

        var g = _graph;
        return node.Op switch
        {
            Op.Negate => noise[0],
            Op.Add or Op.Subtract => Sum(noise[0], noise[1], g.Abs(node)),
            Op.Multiply => Sum(Scale(node[1], noise[0]), Scale(node[0], noise[1]), Own(node)),
            Op.Fma => Sum(Scale(node[1], noise[0]), Scale(node[0], noise[1]), noise[2], Own(node)),
            Op.Divide => Sum(
                Scale(g.Divide(1, node[1]), noise[0]),
                Capped(Scale(g.Divide(node, node[1]), noise[1]), node),
                Own(node)
            ),
            Op.Select => Choose(node[0], noise[1], noise[2]),
            Op.Solve => g.Multiply(8, g.Add(g.Abs(node), g.Abs(g.Multiply(slope, _unknown)))),
            _ when node.Function!.Choice is { } choice => Choose(choice(g, node.Operands), noise[0], noise[1]),
            // Generated code takes a power through a logarithm, and its result may come back as the other side.
            _ when node.Function == Builtins.Pow && !(node[1].IsConstant && node[1].Value % 1 == 0) => Sum(
                g.Multiply(Own(node), g.Add(1, g.Abs(g.Call(Builtins.Ln, Own(node))))),
                Passed(node, noise)
            ),
            _ => Sum(Own(node), Passed(node, noise)),
        };
    }

    private Node? Passed(Node call, Node?[] noise)
    {
        var function = call.Function!;
        var passed = Sum([
            .. noise.Select(
                (operand, i) => operand is null ? null : Scale(function.Slope!(_graph, call.Operands, call, i), operand)
            ),
        ]);
        var bounded =
            !function.Has(Traits.Poles) || (call.Operands.Count == 2 && call[1].IsConstant && call[1].Value > 0);
        return bounded ? passed : Capped(passed, _graph.Add(call.Operands.Count == 1 ? 1 : 0, _graph.Abs(call)));
    }

    private Node Own(Node node) => _graph.Add(Floor, _graph.Abs(node));

    private Node? Scale(Node factor, Node? noise) => noise is null ? null : _graph.Multiply(_graph.Abs(factor), noise);

    private Node? Capped(Node? noise, Node value) =>
        noise is null ? null : _graph.Call(Builtins.Min, noise, _graph.Multiply(MostRelative, _graph.Abs(value)));

    private Node Choose(Node condition, Node? a, Node? b) =>
        _graph.Select(condition, a ?? _graph.Constant(0), b ?? _graph.Constant(0));

    private Node? Sum(params Node?[] terms) =>
        terms.OfType<Node>().Aggregate((Node?)null, (sum, term) => sum is null ? term : _graph.Add(sum, term));
}
