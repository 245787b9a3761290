using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// A size in an error bound: a constant, times a node that is not negative if it has one. The default is zero.
/// </summary>
internal readonly record struct Magnitude(double Scale, Node? Node = null)
{
    public bool IsZero => Scale == 0;

    public static Magnitude operator *(Magnitude size, double factor) =>
        size.IsZero ? size : size with { Scale = size.Scale * Math.Abs(factor) };

    public Node In(Graph graph) => Node is null || IsZero ? graph.Constant(Scale) : graph.Multiply(Scale, Node);

    public Magnitude Times(Magnitude other, Graph graph)
    {
        if (IsZero || other.IsZero)
        {
            return default;
        }

        return new(
            Scale * other.Scale,
            Node is null || other.Node is null ? Node ?? other.Node : graph.Multiply(Node, other.Node)
        );
    }

    public Magnitude Plus(Magnitude other, Graph graph)
    {
        if (IsZero || other.IsZero)
        {
            return IsZero ? other : this;
        }

        if (Node == other.Node)
        {
            return this with { Scale = Scale + other.Scale };
        }

        // The scale stays outside, where it merges with the next one.
        var (outer, inner) = Node is null ? (other, this) : (this, other);
        return inner.Scale / outer.Scale is > 1e-100 and < 1e100 and var ratio
            ? outer with
            {
                Node = graph.Add(outer.Node!, (inner with { Scale = ratio }).In(graph)),
            }
            : new(1, graph.Add(In(graph), other.In(graph)));
    }
}
