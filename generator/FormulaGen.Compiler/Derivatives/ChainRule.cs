namespace FormulaGen.Compiler.Derivatives;

/// <summary>
/// The derivative of one operation. Where zero can meet infinity, zero wins: an argument that does not move cannot
/// move the result, however steep the function. The tests for that are emitted only where it can happen.
/// </summary>
internal sealed class ChainRule(Graph graph, bool guarded)
{
    public Tangent Apply(Node operation, IReadOnlyList<Node> x, Node y, Tangent[] t) => operation.Op switch
    {
        Op.Add => Sum(t[0], t[1]),
        Op.Subtract => Sum(t[0], Negate(t[1])),
        Op.Negate => Negate(t[0]),
        Op.Multiply => Product(x, t),
        Op.Fma => Sum(Product(x, t), t[2]),
        Op.Divide => Through(graph.Divide(1, x[1]), Sum(t[0], Negate(Scale(y, t[1], t[0]))), steep: false),
        Op.Select => Choose(x[0], t[1], t[2]),
        _ => Call(operation.Function!, x, y, t),
    };

    /// <summary>Multiplies a derivative by the slope of the function that it passes through.</summary>
    public Tangent Through(Node slope, Tangent t, bool steep)
    {
        if (t.Node is null || slope.Is(0))
        {
            return default;
        }

        var product = Times(slope, t.Node);
        var tested = ((steep && guarded) || t.MayVanish) && !t.Node.IsConstant && !(slope.IsConstant && Math.Abs(slope.Value) <= double.MaxValue);
        return new(tested ? graph.Select(graph.Equal(t.Node, 0), graph.Constant(0), product) : product, t.MayVanish, t.MayBeInfinite || steep);
    }

    private Tangent Call(Builtin function, IReadOnlyList<Node> x, Node y, Tangent[] t)
    {
        if (function.Choice is { } choice)
        {
            return Choose(choice(graph, x), t[0], t[1]);
        }

        // A constant power is steep only below 1.
        var steep = function.Has(Traits.Steep) && !(function == Builtins.Pow && x[1].IsConstant && x[1].Value >= 1);
        Tangent total = default;
        for (var i = 0; i < t.Length; i++)
        {
            if (t[i].Node is not null && function.Slope is { } slope)
            {
                total = Sum(total, Through(slope(graph, x, y, i), t[i], steep));
            }
        }

        // A logarithm is steep only where it is infinite itself.
        return function.LogScale is null ? total : total with { MayBeInfinite = t[0].MayBeInfinite };
    }

    private Tangent Product(IReadOnlyList<Node> x, Tangent[] t) =>
        x[0] == x[1] ? Through(graph.Multiply(2, x[0]), t[0], steep: false) : Sum(Scale(x[1], t[0], t[1]), Scale(x[0], t[1], t[0]));

    // factor * t, as one term of a product. Where the factor is zero and smooth, the term's limit is zero.
    private Tangent Scale(Node factor, Tangent t, Tangent ofFactor)
    {
        if (t.Node is null || factor.Is(0))
        {
            return default;
        }

        var product = Times(factor, t.Node);
        if (!guarded || !t.MayBeInfinite || factor.IsConstant)
        {
            return t with { Node = product };
        }

        var vanishes = graph.And(graph.Equal(factor, 0), ofFactor.MayBeInfinite ? graph.IsFinite(ofFactor.OrZero(graph)) : graph.Truth(true));
        return t with { Node = graph.Select(vanishes, graph.Constant(0), product) };
    }

    private Tangent Choose(Node condition, Tangent a, Tangent b) => a.Node is null && b.Node is null ? default : new(
        graph.Select(condition, a.OrZero(graph), b.OrZero(graph)),
        a.Node is null || b.Node is null || a.MayVanish || b.MayVanish,
        a.MayBeInfinite || b.MayBeInfinite);

    private Tangent Sum(Tangent a, Tangent b) =>
        a.Node is null ? b
        : b.Node is null ? a
        : new(a.Node.Op == Op.Negate ? graph.Add(b.Node, a.Node) : graph.Add(a.Node, b.Node), a.MayVanish && b.MayVanish, a.MayBeInfinite || b.MayBeInfinite);

    private Tangent Negate(Tangent t) => t.Node is null ? t : t with { Node = graph.Negate(t.Node) };

    // Signs move outward, where a sum or another sign absorbs them.
    private Node Times(Node a, Node b) =>
        a.Op == Op.Negate ? graph.Negate(Times(a[0], b))
        : b.Op == Op.Negate ? graph.Negate(Times(a, b[0]))
        : graph.Multiply(a, b);
}
