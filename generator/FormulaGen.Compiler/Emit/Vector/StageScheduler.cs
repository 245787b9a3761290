using FormulaGen.Compiler.Solving;

namespace FormulaGen.Compiler.Emit.Vector;

/// <summary>One loop over a block, and the solves that start when it ends.</summary>
internal sealed record Stage(List<Node> Nodes, List<Node> Solves);

/// <summary>
/// Cuts a graph into short loops. A processor overlaps the iterations of a loop only as far as it can see ahead, so
/// one long chain of dependent operations leaves it idle, while a few short ones keep it full.
/// </summary>
internal static class StageScheduler
{
    // In cycles: about one logarithm and a little arithmetic.
    private const int LongestChain = 62;

    // The JIT stops inlining in a method that has grown too large.
    private const int HeaviestStage = 58;

    private const int DividerCycles = 5;

    public static List<Stage> Schedule(IReadOnlyList<Node> roots)
    {
        var order = Walk.Order(roots).Where(node => node.Operands.Count > 0).ToList();
        var stageOf = Earliest(order);
        var last = roots.Select(root => Available(stageOf, root)).DefaultIfEmpty().Max();
        Delay(order, roots, stageOf, last);

        var stages = new List<Stage>();
        var byStage = order.ToLookup(node => stageOf[node]);
        for (var index = 0; index <= last; index++)
        {
            var weight = int.MaxValue / 2;
            foreach (var node in byStage[index].Where(node => node.Op != Op.Iterate))
            {
                if ((weight += Weight(node)) > HeaviestStage)
                {
                    stages.Add(new Stage([], []));
                    weight = Weight(node);
                }

                stages[stages.Count - 1].Nodes.Add(node);
            }

            if (stages.Count == 0 || (stages[stages.Count - 1].Solves.Count > 0 && (index == last || byStage[index].Any())))
            {
                stages.Add(new Stage([], []));
            }

            stages[stages.Count - 1].Solves.AddRange(byStage[index].Where(node => node.Op == Op.Iterate));
        }

        return stages;
    }

    /// <summary>Tells each solve which lanes need it, so that it does not struggle with those of a branch not taken.</summary>
    public static Node[] GuardSolves(Graph graph, IReadOnlyList<Node> roots, Node active)
    {
        var order = Walk.Order(roots);
        var regions = Regions.Of(roots, order);
        var copies = new Dictionary<Node, Node>();
        foreach (var node in order)
        {
            Node[] operands = [.. node.Operands.Select(operand => copies[operand])];
            if (node.Op == Op.Iterate)
            {
                operands[Iteration.Needed] = Region
                    .Path(regions[node])
                    .Aggregate(graph.And(active, operands[Iteration.Needed]), (guard, region) =>
                        graph.And(guard, region.WhenTrue ? copies[region.Condition] : graph.Not(copies[region.Condition]))
                    );
            }

            copies[node] = graph.Name(graph.Like(node, operands), graph.NameOf(node));
        }

        return [.. roots.Select(root => copies[root])];
    }

    private static int Latency(Node node) =>
        node.Op switch
        {
            Op.Call => node.Function!.Latency,
            Op.Divide => 13,
            Op.Negate or Op.And or Op.Or or Op.Not or Op.Iterate => 1,
            _ => 3,
        };

    // About how many operations are inlined. The longest functions stay calls.
    private static int Weight(Node node) =>
        node.Function?.Latency switch
        {
            null => 1,
            >= LongestChain => 4,
            { } latency => Math.Max(1, latency * 2 / 3),
        };

    private static int Available(Dictionary<Node, int> stageOf, Node node) =>
        stageOf.TryGetValue(node, out var stage) ? stage + (node.Op == Op.Iterate ? 1 : 0) : 0;

    private static Dictionary<Node, int> Earliest(List<Node> order)
    {
        var stageOf = new Dictionary<Node, int>();
        var finish = new Dictionary<Node, int>();
        var tails = Tails(order);
        foreach (var node in order)
        {
            var stage = node.Operands.Max(operand => Available(stageOf, operand));
            var ready = node.Operands.Max(operand => stageOf.TryGetValue(operand, out var other) && other == stage ? finish[operand] : 0);

            // A short tail is not worth a loop of its own.
            var cut =
                node.Op != Op.Iterate && ready > LongestChain / 4 && ready + Latency(node) > LongestChain && tails[node] > LongestChain / 4;
            (stageOf[node], finish[node]) = cut ? (stage + 1, Latency(node)) : (stage, ready + Latency(node));
        }

        return stageOf;
    }

    // The longest chain from each node to a root or a solve.
    private static Dictionary<Node, int> Tails(List<Node> order)
    {
        var tails = order.ToDictionary(node => node, Latency);
        foreach (var node in Enumerable.Reverse(order).Where(node => node.Op != Op.Iterate))
        {
            foreach (var operand in node.Operands.Where(tails.ContainsKey))
            {
                tails[operand] = Math.Max(tails[operand], tails[node] + Latency(operand));
            }
        }

        return tails;
    }

    // Divisions spread over the stages that allow them, since the divider works beside the other units. Anything
    // that one column yields as cheaply later waits for its first use, which saves storing it.
    private static void Delay(List<Node> order, IReadOnlyList<Node> roots, Dictionary<Node, int> stageOf, int last)
    {
        var latest = order.ToDictionary(node => node, _ => last);
        var divider = new int[last + 1];
        foreach (var node in order.Where(node => node.Op == Op.Divide))
        {
            divider[stageOf[node]] += DividerCycles;
        }

        foreach (var node in Enumerable.Reverse(order))
        {
            var first = stageOf[node];
            if (node.Op == Op.Divide)
            {
                divider[first] -= DividerCycles;
                stageOf[node] = Enumerable
                    .Range(first, Math.Min(latest[node] - first, 8) + 1)
                    .Reverse()
                    .OrderBy(stage => divider[stage])
                    .First();
                divider[stageOf[node]] += DividerCycles;
            }
            else if (
                node.Op != Op.Iterate
                && Weight(node) == 1
                && (
                    roots.Contains(node)
                        ? node.Op == Op.Negate
                        : node.Operands.Where(operand => !operand.IsConstant).Distinct().Count() == 1
                )
            )
            {
                stageOf[node] = latest[node];
            }

            foreach (var operand in node.Operands.Where(latest.ContainsKey))
            {
                latest[operand] = Math.Min(latest[operand], stageOf[node]);
            }
        }
    }
}
