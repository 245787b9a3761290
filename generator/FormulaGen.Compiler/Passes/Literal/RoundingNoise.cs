using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>
/// A running bound on the rounding error of a residual, in units of 2^-53. With it the solver can tell a residual
/// that is zero but for rounding from one that jumps across zero, at any scale.
/// </summary>
internal sealed class RoundingNoise
{
    // The error of an underflow, in units of 2^-53.
    private const double Floor = 2e-292;

    // Beside a pole the first-order bound exceeds the value, and would pass the pole as a root.
    private const double MostRelative = 1 << 30;

    private readonly Graph _graph;
    private readonly Dictionary<Node, Trace> _traces;
    private readonly Node[] _unknowns;

    private RoundingNoise(Graph graph, Node[] residuals, Node[] unknowns)
    {
        _graph = graph;
        _unknowns = unknowns;
        _traces = new Differentiator(graph).Trace(residuals, unknowns);
    }

    /// <summary>The residual of an equation, its slope and its noise, over the equation's parameters.</summary>
    public static Node[] Probe(Graph graph, Equation equation)
    {
        var parts = Probe(graph, equation.Routine);
        return [parts[0], parts[2], parts[1]];
    }

    /// <summary>The residuals of a system, their noise, and the Jacobian by rows.</summary>
    public static Node[] Probe(Graph graph, Routine system)
    {
        var parameters = graph.Parameters(system.Captures + system.Variables);
        var residuals = graph.Import(system.Results, parameters);
        var rules = new RoundingNoise(graph, residuals, [.. parameters.Take(system.Variables)]);
        var noise = Walk.Map<Node?>(residuals, rules.Of).Select(each => each ?? graph.Constant(0));
        var jacobian = residuals.SelectMany(residual =>
            rules._traces[residual].Tangents.Select(tangent => tangent.OrZero(graph))
        );
        return WrittenDerivative.Plain(graph, [.. residuals, .. noise, .. jacobian]);
    }

    // Null stands for an exact value.
    private Node? Of(Node node, Node?[] noise)
    {
        if (node.Operands.Count == 0 || _traces[node].Tangents.All(tangent => tangent.Node is null))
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
            Op.Solve or Op.Root or Op.Part => g.Multiply(
                8,
                Sum([
                    g.Abs(node),
                    .. _traces[node]
                        .Tangents.Zip(_unknowns, (tangent, x) =>
                            tangent.Node is null ? null : g.Abs(g.Multiply(tangent.Node, x))
                        ),
                ])!
            ),
            Op.Slope => noise[1],
            _ when node.Function!.Choice is { } choice => Choose(choice(g, node.Operands), noise[0], noise[1]),
            // Generated code computes a power through a logarithm, with a larger error. The other side of the equation
            // may be such a result.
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
