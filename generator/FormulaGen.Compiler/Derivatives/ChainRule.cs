using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Derivatives;

/// <summary>
/// The derivative of one operation. Where zero can meet infinity, zero wins: an argument that does not move cannot
/// move the result, however steep the function. The tests for that are emitted only where it can happen.
/// </summary>
internal sealed class ChainRule(Graph graph, bool guarded)
{
    public Tangent Apply(Node operation, IReadOnlyList<Node> x, Node y, Tangent[] t) =>
        operation.Op switch
        {
            Op.Add => Sum(t[0], t[1]),
            Op.Subtract => Sum(t[0], Negate(t[1])),
            Op.Negate => Negate(t[0]),
            Op.Multiply => Product(x, t),
            Op.Fma => Sum(Product(x, t), t[2]),
            Op.Divide => Through(
                graph.Divide(1, x[1]),
                Sum(t[0], Negate(t[1].MayVanish ? Through(y, t[1], steep: false) : Scale(y, t[1], t[0]))),
                steep: false
            ),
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

        var (scale, core) = Split(t.Node);
        var tested =
            ((steep && guarded) || t.MayVanish) && !t.Node.IsConstant && !(slope.IsConstant && Doubles.IsFinite(slope.Value));
        var (slopeScale, slopeCore) = Split(slope);
        var product = tested
            ? Scaled(scale * slopeScale, graph.Select(graph.Equal(core, 0), graph.Constant(0), graph.Multiply(slopeCore, core)))
            : Times(slope, t.Node);
        return new(product, t.MayVanish, t.MayBeInfinite || steep);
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
                // An exponential tail is flatter than any pole is steep, so there a zero slope wins.
                var local = slope(graph, x, y, i);
                var flattens = guarded && function.Has(Traits.Exponential) && !t[i].Node!.IsConstant;
                total = Sum(total, flattens ? Scale(local, t[i] with { MayBeInfinite = true }, default) : Through(local, t[i], steep));
            }
        }

        return function.Has(Traits.Exponential) ? total with { MayBeInfinite = true } : total;
    }

    private Tangent Product(IReadOnlyList<Node> x, Tangent[] t) =>
        x[0] == x[1] ? Through(Scaled(2, x[0]), t[0], steep: false) : Sum(Scale(x[1], t[0], t[1]), Scale(x[0], t[1], t[0]));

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

        var vanishes = graph.And(
            graph.Equal(factor, 0),
            ofFactor.MayBeInfinite ? graph.IsFinite(ofFactor.OrZero(graph)) : graph.Truth(true)
        );
        return t with { Node = Scaled(Split(product).Scale, graph.Select(vanishes, graph.Constant(0), Split(product).Core)) };
    }

    private Tangent Choose(Node condition, Tangent a, Tangent b) =>
        a.Node is null && b.Node is null
            ? default
            : new(
                graph.Select(condition, a.OrZero(graph), b.OrZero(graph)),
                a.Node is null || b.Node is null || a.MayVanish || b.MayVanish,
                a.MayBeInfinite || b.MayBeInfinite
            );

    private Tangent Sum(Tangent a, Tangent b) =>
        a.Node is null ? b
        : b.Node is null ? a
        : new(Plus(a.Node, b.Node), a.MayVanish && b.MayVanish, a.MayBeInfinite || b.MayBeInfinite);

    private Tangent Negate(Tangent t) => t.Node is null ? t : t with { Node = Scaled(-1, t.Node) };

    // Two products stay unfused, so that equal ones cancel exactly.
    private Node Plus(Node a, Node b) =>
        a.Op == Op.Multiply && Split(b).Core.Op != Op.Multiply && b.Op != Op.Multiply ? graph.Fma(a[0], a[1], b)
        : b.Op == Op.Multiply && Split(a).Core.Op != Op.Multiply && a.Op != Op.Multiply ? graph.Fma(b[0], b[1], a)
        : a.Op == Op.Negate ? graph.Add(b, a)
        : graph.Add(a, b);

    // Constants and signs move outward, where they merge into one.
    private Node Times(Node a, Node b) => Scaled(Split(a).Scale * Split(b).Scale, graph.Multiply(Split(a).Core, Split(b).Core));

    public Node Scaled(double scale, Node node) => graph.Multiply(scale * Split(node).Scale, Split(node).Core);

    // Only modest constants move, which keeps the products that remain in range.
    private (double Scale, Node Core) Split(Node node) =>
        node.Op switch
        {
            Op.Constant when IsModest(node) => (node.Value, graph.Constant(1)),
            Op.Negate => (-1, node[0]),
            Op.Multiply when IsModest(node[0]) => (node[0].Value, node[1]),
            Op.Multiply when IsModest(node[1]) => (node[1].Value, node[0]),
            _ => (1, node),
        };

    private static bool IsModest(Node node) => node.IsConstant && Math.Abs(node.Value) is > 1e-12 and < 1e12;
}
