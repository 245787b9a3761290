using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Writes a long sum whose terms have known signs as its positive terms less its negative ones. Only that one
/// subtraction can cancel, so only it needs a bound on its error. Within each part, common factors are taken out.
/// </summary>
internal sealed class SumRegrouping
{
    private const int FewestTerms = 4;
    private const int MostTerms = 200;

    private readonly Graph _graph;
    private readonly Facts _facts;
    private readonly Edges _edges;
    private readonly Dictionary<Node, int> _uses;
    private readonly HashSet<Node> _partialSums;

    public SumRegrouping(Graph graph, IReadOnlyList<Node> roots, Facts facts, Edges edges)
    {
        _graph = graph;
        _facts = facts;
        _edges = edges;
        _uses = Walk.CountUses(roots);
        _partialSums = [.. _uses.Keys.Where(IsSum).SelectMany(sum => sum.Operands).Where(IsPartialSum)];
    }

    /// <summary>The regrouped sum and how many ulps it can be off, or null to leave a node as it is.</summary>
    public (Node Node, int Roundings)? Regroup(Node sum, Func<Node, Node> copyOf)
    {
        if (!IsSum(sum) || _partialSums.Contains(sum))
        {
            return null;
        }

        var terms = Terms(sum, copyOf);
        if (terms is not { Count: >= FewestTerms and <= MostTerms })
        {
            return null;
        }

        var steps = new List<Node>();
        var parts = new[] { 1, -1 }.Select(sign => Add(terms.FindAll(term => term.Sign == sign), sign, steps)).ToList();
        var result = parts is [{ } above, { } below]
            ? _graph.Subtract(above, below)
            : parts[0] ?? _graph.Negate(parts[1]!);

        // Where every term is zero, the sign of the sum would depend on their order.
        var hasTerm = parts.Exists(part => part is not null && !_facts.SizesOf(part).MayBeZero);
        return hasTerm && steps.TrueForAll(_facts.IsModerate) ? (result, terms.Count) : null;
    }

    private bool IsSum(Node node) => node.Op is Op.Add or Op.Subtract && !_edges.IsAsWritten(node);

    private bool IsPartialSum(Node node) => IsSum(node) && _uses[node] == 1;

    // Null if the sign of a term is not known.
    private List<Summand>? Terms(Node sum, Func<Node, Node> copyOf)
    {
        var terms = new List<Summand>();
        var pending = new Stack<(Node Node, int Sign)>([(sum, 1)]);
        while (pending.Count > 0)
        {
            var (node, sign) = pending.Pop();
            if (node == sum || IsPartialSum(node))
            {
                pending.Push((node[1], node.Op == Op.Add ? sign : -sign));
                pending.Push((node[0], sign));
                continue;
            }

            var product = MayOpen(node) ? new Product(node, MayOpen) : null;
            var (scale, factors) = product is { Divisors.Count: 0 } ? (product.Scale, product.Factors) : (1, [node]);
            if (!_facts.IsModerate(node) || !factors.TrueForAll(factor => _facts.SignOf(factor) != 0))
            {
                return null;
            }

            terms.Add(
                new Summand(
                    sign * scale,
                    factors.ConvertAll(factor => copyOf(factor)),
                    sign * Math.Sign(scale) * factors.Aggregate(1, (all, factor) => all * _facts.SignOf(factor))
                )
            );
        }

        return terms;
    }

    private bool MayOpen(Node node) =>
        node.Op is Op.Multiply or Op.Negate && !_edges.IsAsWritten(node) && _facts.IsModerate(node);

    // The sum of some terms times a sign. Each factor that is taken out leaves fewer, which bounds the recursion.
    private Node? Add(List<Summand> terms, int sign, List<Node> steps)
    {
        var parts = new List<Node>();
        while (terms.Count > 0)
        {
            var commonest = terms
                .SelectMany(term => term.Factors.Distinct())
                .GroupBy(factor => factor)
                .Where(uses => uses.Count() > 1 && _facts.SignOf(uses.Key) > 0)
                .OrderByDescending(uses => uses.Count())
                .FirstOrDefault()
                ?.Key;
            if (commonest is null)
            {
                parts.AddRange(
                    terms.Select(term => term.Factors.Aggregate(_graph.Constant(sign * term.Scale), Multiply))
                );
                break;
            }

            var sharing = terms.Where(term => term.Factors.Contains(commonest)).Select(term => term.Without(commonest));
            parts.Add(Multiply(commonest, Add([.. sharing], sign, steps)!));
            terms = terms.FindAll(term => !term.Factors.Contains(commonest));
        }

        steps.AddRange(parts);
        return parts.Count == 0 ? null : parts.OrderBy(part => part.Op == Op.Multiply).Aggregate(_graph.Add);

        Node Multiply(Node a, Node b)
        {
            steps.Add(_graph.Multiply(a, b));
            return steps[steps.Count - 1];
        }
    }

    private sealed record Summand(double Scale, List<Node> Factors, int Sign)
    {
        public Summand Without(Node factor) =>
            this with
            {
                Factors = [.. Factors.Where((_, index) => index != Factors.IndexOf(factor))],
            };
    }
}
