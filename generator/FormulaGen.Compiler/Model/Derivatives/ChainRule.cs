using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>
/// The derivative of one operation. Where zero meets infinity it is NaN, which sends the point to the slow path. The
/// exception is a steep function of something that is constant around the point, since that can hold for whole spans.
/// </summary>
internal sealed class ChainRule(Graph graph, bool guarded, double largestScale = ChainRule.Modest)
{
    public const double Modest = 1e12;

    private readonly Dictionary<Node, bool> _hasBranches = [];

    public Tangent Apply(Node operation, IReadOnlyList<Node> x, Node y, Tangent[] t)
    {
        var tangent = operation.Op switch
        {
            Op.Add => Sum(AsTerm(t[0]), AsTerm(t[1])),
            Op.Subtract => Sum(AsTerm(t[0]), Negate(AsTerm(t[1]))),
            Op.Negate => Negate(t[0]),
            Op.Multiply => Product(x, t),
            Op.Fma => Sum(AsTerm(Product(x, t)), AsTerm(t[2])),
            Op.Divide => Through(graph.Divide(1, x[1]), Sum(t[0], Negate(Scale(y, t[1], x[0], t[0])))),
            Op.Select => Choose(x[0], t[1], t[2]),
            _ => Call(operation.Function!, x, y, t),
        };
        var divides =
            operation.Op == Op.Divide
                ? t[1].Node is not null
                : IsPower(operation.Function) && !(x[1].IsConstant && x[1].Value > 0);
        return tangent with { Shrinks = divides || t.Any(operand => operand.Shrinks) };
    }

    /// <summary>Multiplies a derivative by the slope of the function that it passes through.</summary>
    public Tangent Through(Node slope, Tangent t, bool steep = false)
    {
        if (t.Node is null || slope.Is(0))
        {
            return default;
        }

        var product = Times(slope, t.Node);
        var (scale, core) = Split(product);
        return t with
        {
            Node = steep && t.Flat is { } flat ? Scaled(scale, graph.Select(flat, graph.Constant(0), core)) : product,
        };
    }

    public static bool IsPower(Builtin? function) =>
        (function?.Original ?? function) == Builtins.Pow || function == Intrinsics.ShownPow;

    private Tangent Call(Builtin function, IReadOnlyList<Node> x, Node y, Tangent[] t)
    {
        if (function.Choice is { } choice)
        {
            return Choose(choice(graph, x), t[0], t[1]);
        }

        // With a constant exponent, a power has an infinite derivative at zero only if that exponent is below 1.
        var steep = function.Has(Traits.Steep) && !(IsPower(function) && x[1].IsConstant && x[1].Value >= 1);
        Tangent total = default;
        for (var i = 0; i < t.Length; i++)
        {
            if (t[i].Node is not null && function.Slope is { } slope)
            {
                total = Sum(total, Through(slope(graph, x, y, i), t[i], steep));
            }
        }

        return total;
    }

    private Tangent Product(IReadOnlyList<Node> x, Tangent[] t) =>
        x[0] == x[1]
            ? Through(Scaled(2, x[0]), t[0])
            : Sum(Scale(x[1], t[0], x[1], t[1]), Scale(x[0], t[1], x[0], t[0]));

    // factor * t, as one term of a product or quotient, which is constant where the other operand stays zero.
    private Tangent Scale(Node factor, Tangent t, Node other, Tangent ofOther)
    {
        var term = Through(factor, t);
        if (!guarded || term.Node is null || other.IsConstant || ofOther.FlatIn(graph).Is(0))
        {
            return term;
        }

        var flat = graph.Or(t.FlatIn(graph), graph.And(ofOther.FlatIn(graph), graph.Equal(other, 0)));
        return Flattened(term, flat) with
        {
            IsFlatByChance = (t.Flat is null || t.IsFlatByChance) && !HasBranches(other),
        };
    }

    private static Tangent AsTerm(Tangent t) => t.IsFlatByChance ? t with { Flat = null, IsFlatByChance = false } : t;

    // An expression with a branch or a step function in it can be zero over a whole range of the inputs.
    private bool HasBranches(Node root)
    {
        foreach (
            var node in Walk.Order([root], _hasBranches.ContainsKey).Where(node => !_hasBranches.ContainsKey(node))
        )
        {
            var isFlatInPlaces = node.Op == Op.Select || node.Function is { Slope: null };
            _hasBranches[node] = isFlatInPlaces || node.Operands.Any(operand => _hasBranches[operand]);
        }

        return _hasBranches[root];
    }

    private Tangent Choose(Node condition, Tangent a, Tangent b)
    {
        if (a.Node is null && b.Node is null)
        {
            return default;
        }

        var chosen = new Tangent(graph.Select(condition, a.OrZero(graph), b.OrZero(graph)));
        return guarded ? Flattened(chosen, graph.Either(condition, a.FlatIn(graph), b.FlatIn(graph))) : chosen;
    }

    private Tangent Sum(Tangent a, Tangent b)
    {
        if (a.Node is null || b.Node is null)
        {
            return a.Node is null ? b : a;
        }

        return Flattened(new Tangent(Plus(a.Node, b.Node)), graph.And(a.FlatIn(graph), b.FlatIn(graph))) with
        {
            IsFlatByChance = a.IsFlatByChance || b.IsFlatByChance,
        };
    }

    private static Tangent Flattened(Tangent t, Node flat) => t with { Flat = flat.Is(0) ? null : flat };

    private Tangent Negate(Tangent t) => t.Node is null ? t : t with { Node = Scaled(-1, t.Node) };

    // A sum of two products is not made a fused multiply-add, so that two equal products cancel exactly.
    private Node Plus(Node a, Node b) =>
        a.Op == Op.Multiply && Split(b).Core.Op != Op.Multiply && b.Op != Op.Multiply ? graph.Fma(a[0], a[1], b)
        : b.Op == Op.Multiply && Split(a).Core.Op != Op.Multiply && a.Op != Op.Multiply ? graph.Fma(b[0], b[1], a)
        : a.Op == Op.Negate ? graph.Add(b, a)
        : graph.Add(a, b);

    // Constants and signs move outward, where they merge into one.
    private Node Times(Node a, Node b) =>
        Scaled(Split(a).Scale * Split(b).Scale, graph.Multiply(Split(a).Core, Split(b).Core));

    public Node Scaled(double scale, Node node) => graph.Multiply(scale * Split(node).Scale, Split(node).Core);

    // Only constants of modest size are moved out of a product, so that what remains cannot overflow or underflow.
    private (double Scale, Node Core) Split(Node node) =>
        node.Op switch
        {
            Op.Constant when IsModest(node) => (node.Value, graph.Constant(1)),
            Op.Negate => (-1, node[0]),
            Op.Multiply when IsModest(node[0]) => (node[0].Value, node[1]),
            Op.Multiply when IsModest(node[1]) => (node[1].Value, node[0]),
            _ => (1, node),
        };

    private bool IsModest(Node node) =>
        node.IsConstant && Math.Abs(node.Value) < largestScale && Math.Abs(node.Value) > 1 / largestScale;
}
