using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>The nodes of one loop over a block, and the solves that start when it ends.</summary>
internal sealed record Cut(List<Node> Nodes, List<Node> Solves);

/// <summary>
/// Cuts a graph into short loops. A processor overlaps the iterations of a loop only as far as it can see ahead, so
/// one long chain of dependent operations leaves it idle, while a few short ones keep it full.
/// </summary>
internal sealed class StageCutter
{
    // In cycles: about one logarithm and a little arithmetic.
    private const int LongestChain = 62;

    // The JIT stops inlining in a method that has grown too large.
    private const int HeaviestStage = 58;
    private const int DividerCycles = 5;

    private readonly Demand _demand;
    private readonly List<Node> _order;
    private readonly Dictionary<Node, int> _stageOf = [];

    private StageCutter(Demand demand) => (_demand, _order) = (demand, demand.Order);

    public static List<Cut> Cut(Demand demand, IReadOnlyList<Node> roots)
    {
        var cutter = new StageCutter(demand);
        cutter.PlaceEarliest();
        var last = roots.Select(cutter.Available).DefaultIfEmpty().Max();
        cutter.Delay([.. roots], last);
        return cutter.Split(last);
    }

    public static int Latency(Node node) =>
        node.Op switch
        {
            Op.Call => node.Function!.Latency,
            Op.Divide => 13,
            Op.Negate or Op.And or Op.Or or Op.Not or Op.Implies or Op.Iterate => 1,
            _ => 3,
        };

    // About how many operations are inlined.
    private static int Weight(Node node) => node.Function is { } function ? Math.Max(1, function.Latency * 2 / 3) : 1;

    private int Available(Node node) =>
        _stageOf.TryGetValue(node, out var stage) ? stage + (node.Op == Op.Iterate ? 1 : 0) : 0;

    private void PlaceEarliest()
    {
        var finish = new Dictionary<Node, int>();
        var tails = Tails();
        foreach (var node in _order)
        {
            var stage = _demand.Needs(node).Max(Available);
            var ready = node.Operands.Max(operand =>
                _stageOf.TryGetValue(operand, out var other) && other == stage ? finish[operand] : 0
            );

            // A short tail is not worth a loop of its own.
            var isLate = ready > LongestChain / 4 && ready + Latency(node) > LongestChain;
            var cut = node.Op != Op.Iterate && isLate && tails[node] > LongestChain / 4;
            (_stageOf[node], finish[node]) = cut ? (stage + 1, Latency(node)) : (stage, ready + Latency(node));
        }
    }

    // The longest chain from each node to a root or a solve. Nothing waits for a test, so tests do not count.
    private Dictionary<Node, int> Tails()
    {
        var tails = _order.ToDictionary(node => node, Latency);
        foreach (var node in Enumerable.Reverse(_order).Where(node => node.Op != Op.Iterate && !node.IsCondition))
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
    private void Delay(HashSet<Node> roots, int last)
    {
        var latest = _order.ToDictionary(node => node, _ => last);
        var divider = new int[last + 1];
        foreach (var node in _order.Where(node => node.Op == Op.Divide))
        {
            divider[_stageOf[node]] += DividerCycles;
        }

        foreach (var node in Enumerable.Reverse(_order))
        {
            var first = _stageOf[node];
            if (node.Op == Op.Divide)
            {
                divider[first] -= DividerCycles;
                var choices = Enumerable.Range(first, Math.Min(latest[node] - first, 8) + 1);
                _stageOf[node] = choices.Reverse().OrderBy(stage => divider[stage]).First();
                divider[_stageOf[node]] += DividerCycles;
            }
            else if (node.Op == Op.Finite || (node.Op != Op.Iterate && Weight(node) == 1 && IsAsCheapLater(node)))
            {
                _stageOf[node] = latest[node];
            }

            foreach (var operand in _demand.Needs(node).Where(latest.ContainsKey))
            {
                latest[operand] = Math.Min(latest[operand], _stageOf[node]);
            }
        }

        bool IsAsCheapLater(Node node) =>
            roots.Contains(node)
                ? node.Op == Op.Negate
                : node.Operands.Where(operand => !operand.IsConstant).Distinct().Count() == 1;
    }

    private List<Cut> Split(int last)
    {
        var cuts = new List<Cut>();
        var byStage = _order.ToLookup(node => _stageOf[node]);
        for (var index = 0; index <= last; index++)
        {
            var weight = int.MaxValue / 2;
            foreach (var node in byStage[index].Where(node => node.Op != Op.Iterate))
            {
                if ((weight += Weight(node)) > HeaviestStage)
                {
                    cuts.Add(new Cut([], []));
                    weight = Weight(node);
                }

                cuts[cuts.Count - 1].Nodes.Add(node);
            }

            if (cuts.Count == 0 || (cuts[cuts.Count - 1].Solves.Count > 0 && (index == last || byStage[index].Any())))
            {
                cuts.Add(new Cut([], []));
            }

            cuts[cuts.Count - 1].Solves.AddRange(byStage[index].Where(node => node.Op == Op.Iterate));
        }

        return cuts;
    }
}
