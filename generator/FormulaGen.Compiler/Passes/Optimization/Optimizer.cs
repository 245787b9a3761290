using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>A formula as fast code computes it.</summary>
/// <param name="Graph">The graph, which later stages add to.</param>
/// <param name="Parameters">The inputs.</param>
/// <param name="Values">The results.</param>
/// <param name="Sure">
/// For each: where in the region it is the literal reading's, to rounding error. Elsewhere it must not be used.
/// </param>
/// <param name="Region">The inputs that it is compiled for.</param>
internal sealed record OptimizedFormula(
    Graph Graph,
    IReadOnlyList<Node> Parameters,
    IReadOnlyList<Node> Values,
    IReadOnlyList<Node> Sure,
    Region Region
);

/// <summary>
/// The rewrites that change rounding. They run on the value before it is differentiated, so that a formula and its
/// gradient agree on the value to the bit.
/// </summary>
internal static class Optimizer
{
    /// <summary>Optimises a formula for the region that suits it best.</summary>
    public static OptimizedFormula Optimize(NumberedFormula formula, CancellationToken cancellation)
    {
        // Outside its region, fast code computes meaningless numbers, on which a loop might never end. So a formula
        // with a loop gets no region.
        return Optimize(formula, formula.HasLoop ? Region.Everywhere : RegionChoice.For(formula, CostIn), cancellation);

        double CostIn(Region region, bool withTest)
        {
            var (g, _, values, sure, _) = Optimize(formula, region, cancellation);
            var roots = ShortDivisors.Replace(
                g,
                ProvenGuards.Drop(g, Powers.Expand(g, [.. values, .. sure], region), region)
            );
            return Costs.Of(withTest ? [.. roots, region.Test(g)] : roots).Total;
        }
    }

    /// <param name="formula">The formula.</param>
    /// <param name="region">The inputs to compile it for.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="needsTests">Which of its results need a test that they are sure. The default is all.</param>
    public static OptimizedFormula Optimize(
        NumberedFormula formula,
        Region region,
        CancellationToken cancellation,
        Func<int, bool>? needsTests = null
    )
    {
        var graph = new Graph(cancellation: cancellation);
        var parameters = graph.Parameters(formula.Names);
        var values = DeadBranches.Remove(graph, graph.Import(formula.Values, parameters, formula.Graph));
        var fast = OpenLoop.During(graph, values, open => WithTests(graph, Prepare(graph, open), region, needsTests));
        return new OptimizedFormula(
            graph,
            [.. parameters.Take(formula.Inputs)],
            [.. fast.Take(values.Length)],
            [.. fast.Skip(values.Length)],
            region
        );
    }

    // The fast values, followed by the test that each is sure.
    private static Node[] WithTests(Graph graph, Node[] written, Region region, Func<int, bool>? needsTests)
    {
        var facts = new Facts(region);
        var (values, roundings) = Regrouping.Apply(graph, written, facts, new Edges(written, facts));
        var edges = new Edges(values, facts, roundings);
        var sure = graph.Remarking(
            "Could rounding have decided anything: a branch, a sign, or the edge of a domain?",
            () =>
                values
                    .Select(
                        (value, k) =>
                            needsTests?.Invoke(k) == false
                                ? graph.Truth(true)
                                : graph.Name(ErrorBounds.Sure(graph, value, edges), "sure")
                    )
                    .ToArray()
        );
        return Simplify(graph, [.. values, .. sure], edges);
    }

    /// <summary>
    /// Optimises the residuals of equations. They have no edges to keep: the solver tests its own steps.
    /// </summary>
    public static Node[] OptimizeResiduals(Graph graph, Routine equations, IReadOnlyList<Node> arguments)
    {
        var inner = new Graph();
        var residuals = inner.Import(equations.Results, inner.Parameters(arguments.Count));
        return graph.Import(
            OpenLoop.During(inner, residuals, open => Simplify(inner, Prepare(inner, open), null)),
            arguments
        );
    }

    /// <summary>Whether an exact operation may come to round differently.</summary>
    public static bool MayRewrite(Node node) =>
        node.Op is Op.Add or Op.Subtract
            ? node.Operands.Any(term => term.Op == Op.Multiply || (term.Op == Op.Divide && term[1].IsConstant))
            : node.Op == Op.Divide && node[1].IsConstant && !IsPowerOfTwo(node[1].Value);

    private static bool IsPowerOfTwo(double x) => BitConverter.DoubleToInt64Bits(x) << 12 == 0;

    private static Node[] Prepare(Graph g, Node[] values)
    {
        var systems = new Dictionary<Node, Node[]>();
        var prepared = g.Rewrite(values, (node, x) => node.Op switch
            {
                Op.Solve => EquationRewriter.Rewrite(g, node.Equation, x, g.NameOf(node)),
                Op.Root => Roots(node.Routine, x)[((Unknown)node.Payload!).Index],

                // Fast code never takes the limit, so it needs nothing that only the limit reads.
                Op.Slope => g.Make(Op.Slope, [x[0], x[1]]),
                Op.Call when node.Function == Builtins.Pow && x[1].Is(2) => g.Square(x[0]),
                _ => null,
            });

        return ExitTests.KeepAsWritten(g, prepared);

        Node[] Roots(Routine system, Node[] operands)
        {
            var first = system.Roots(g, operands)[0];
            return systems[first] = systems.TryGetValue(first, out var known)
                ? known
                : EquationRewriter.Rewrite(g, system, operands);
        }
    }

    private static Node[] Simplify(Graph g, Node[] roots, Edges? edges)
    {
        var uses = Walk.CountUses(roots);
        var kept = new HashSet<Node>();
        var cheaper = g.Rewrite(roots, (node, x) =>
        {
            var asWritten = edges?.IsAsWritten(node) == true;
            var result = Cheapen(g, node, x, asWritten, edges, uses) ?? g.Like(node, x);
            kept.UnionWith(asWritten ? [result] : []);
            return result;
        });
        uses = Walk.CountUses(cheaper);
        return g.Rewrite(cheaper, (node, x) => kept.Contains(node) ? null : Fuse(g, node, x, uses));
    }

    private static Node? Cheapen(
        Graph g,
        Node node,
        Node[] x,
        bool asWritten,
        Edges? edges,
        Dictionary<Node, int> uses
    ) =>
        node.Op switch
        {
            Op.Slope => edges is null ? g.Select(x[0], x[1], g.Constant(double.NaN)) : x[1],
            Op.Call when edges?.IsShownPower(node) == true => g.Call(Intrinsics.ShownPow, x),

            // Where a logarithm is the result itself, it must be exact at the powers of its base: log10(1000) is 3.
            Op.Call when node.Function!.LogScale is { } scale && edges?.IsShown(node) != true => g.Multiply(
                scale,
                g.Call(Builtins.Ln, x)
            ),
            Op.Multiply when x[0].IsConstant => ScaleLogarithm(g, x[0], x[1]),
            Op.Multiply when x[1].IsConstant => ScaleLogarithm(g, x[1], x[0]),
            Op.Divide
                when x[1].IsConstant
                    && Math.Abs(x[1].Value) is > 1e-300 and < 1e300
                    && (!asWritten || IsPowerOfTwo(x[1].Value)) => ScaleLogarithm(g, g.Divide(1, x[1]), x[0])
                ?? g.Multiply(x[0], g.Divide(1, x[1])),
            Op.Divide when x[0].IsConstant && uses[node[1]] == 1 && IsModestRoot(x[1]) => g.Multiply(
                x[0],
                g.Call(Builtins.Pow, x[1][0], g.Negate(x[1][1]))
            ),
            _ => null,
        };

    // Neither such a power nor its reciprocal can overflow, so c/x^p can be computed as c*x^-p, with no division.
    private static bool IsModestRoot(Node power) =>
        power.Function == Builtins.Pow
        && power[1].IsConstant
        && Powers.NeedsLogarithm(power[1].Value)
        && Math.Abs(power[1].Value) < 0.95;

    // A logarithm is never huge or subnormal, so the constants in front of it can be merged safely.
    private static Node? ScaleLogarithm(Graph g, Node constant, Node other) =>
        other.Op == Op.Multiply
        && other[0].IsConstant
        && other[1].Function == Builtins.Ln
        && Math.Abs(constant.Value * other[0].Value) is > 1e-200 and < 1e200
            ? g.Multiply(constant.Value * other[0].Value, other[1])
            : null;

    private static Node? Fuse(Graph g, Node node, Node[] x, Dictionary<Node, int> uses)
    {
        if (node.Op is not (Op.Add or Op.Subtract))
        {
            return null;
        }

        var subtract = node.Op == Op.Subtract;
        if (x[1].Op == Op.Multiply && uses[node[1]] == 1)
        {
            return g.Fma(subtract ? g.Negate(x[1][0]) : x[1][0], x[1][1], x[0]);
        }

        return x[0].Op == Op.Multiply && uses[node[0]] == 1
            ? g.Fma(x[0][0], x[0][1], subtract ? g.Negate(x[1]) : x[1])
            : null;
    }
}
