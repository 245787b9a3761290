using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>A node of a differentiated expression.</summary>
/// <param name="Value">The node, or for an equation its copy in the formula's graph.</param>
/// <param name="Tangents">Its derivative in each variable.</param>
internal sealed record Trace(Node Value, Tangent[] Tangents)
{
    /// <summary>For a solve: the kinks of its equation, whose last variables are the unknowns.</summary>
    public Kinks? Inside { get; init; }
}

/// <summary>
/// Finds the points at which the chain rule can give a finite but wrong slope: where a part has a kink, a jump or a
/// tie between branches, which the whole may not have.
/// </summary>
internal sealed class Kinks(Graph graph, IReadOnlyList<Node> roots, Dictionary<Node, Trace> traces)
{
    // Past this, the slope of a quotient can underflow long before the quotient does.
    private const double LargestArgument = 1e60;

    private List<(Node Node, Region? Region)>? _places;

    /// <summary>The condition that the chain rule holds for a variable.</summary>
    public Node Smooth(int variable, Node argument)
    {
        var magnified = traces.Keys.Any(node => Magnifies(node, variable));
        return graph.And(
            Smooth(variable),
            magnified ? graph.Less(graph.Abs(argument), graph.Constant(LargestArgument)) : graph.Truth(true)
        );
    }

    private Node Smooth(int variable)
    {
        if (_places is null)
        {
            var order = Walk.Order(roots);
            var regions = Regions.Of(roots, order, shortCircuit: true);
            _places = [.. order.Where(CanKink).Select(node => (node, regions[node]))];
        }

        var tests = _places.Select(place => (place.Region, Smooth(place.Node, variable)));
        return Regions.AllTaken(graph, tests, condition => traces[condition].Value);
    }

    private bool CanKink(Node node) =>
        (node.IsComparison && node[0] != node[1])
        || node.Function?.Kink is not null
        || node.Op == Op.Slope
        || traces[node].Inside is not null;

    // Whether a slope that may have underflowed is divided by something that may be as small.
    private bool Magnifies(Node node, int variable) =>
        (node.Op == Op.Divide || node.Function?.Fault is not null || node.Function?.Has(Traits.Steep) == true)
        && traces[node[node.Op == Op.Divide ? 1 : 0]].Tangents[variable].Shrinks;

    private Node Smooth(Node node, int variable)
    {
        var trace = traces[node];
        if (trace.Inside is { } equation)
        {
            var moves = node
                .Operands.Skip(node.FirstCapture)
                .Any(capture => traces[capture].Tangents[variable].Node is not null);
            var variables = Enumerable.Range(trace.Tangents.Length, node.Routine.Variables).Prepend(variable);
            return moves ? graph.All(variables.Select(equation.Smooth)) : graph.Truth(true);
        }

        if (node.Op == Op.Slope)
        {
            return traces[node[0]].Value;
        }

        Node[] x = [.. node.Operands.Select(operand => traces[operand].Value)];
        var tests = node.Operands.Select(
            (operand, i) =>
            {
                var flat = traces[operand].Tangents[variable].FlatIn(graph);
                return flat.Is(1)
                    ? flat
                    : graph.Or(
                        flat,
                        node.Function is { } function
                            ? graph.Not(function.Kink!(graph, x, trace.Value, i))
                            : Apart(x[0], x[1])
                    );
            }
        );
        return graph.All(tests.Distinct());
    }

    // A comparison with NaN counts as a tie, since the NaN may be at this point alone.
    private Node Apart(Node a, Node b) => graph.Or(graph.Less(a, b), graph.Less(b, a));
}
