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
    private const int LongestChain = 54;

    // The JIT stops inlining in a method with too many locals, .NET 8 soonest.
    private const int HeaviestStage = 58;
    private const int DividerCycles = 5;

    // The weight from which an operation is a function, and not arithmetic.
    private const int LeastFunction = 14;

    private readonly Demand _demand;
    private readonly List<Node> _order;
    private readonly Dictionary<Node, int> _stageOf = [];

    private StageCutter(Demand demand, List<Node> order) => (_demand, _order) = (demand, order);

    public static List<Cut> Cut(Demand demand, IReadOnlyList<Node> roots)
    {
        // Much work on slopes goes after the value, slope by slope, so that whole loops can be skipped.
        var turns = Turns(demand);
        var late = demand.Order.Where(node => turns[node] > 0).OrderBy(node => turns[node]).ToList();
        if (late.Sum(Weight) <= HeaviestStage || late.Exists(node => node.Op == Op.Iterate))
        {
            return new StageCutter(demand, demand.Order).Cut(roots);
        }

        var value = new StageCutter(demand, [.. demand.Order.Except(late)]);
        var cuts = value.Cut([.. late.SelectMany(demand.Needs).Concat(roots).Where(node => !late.Contains(node))]);

        // A result that nothing else needs is finished where it is stored.
        var needed = new HashSet<Node>(late.Except(roots).SelectMany(demand.Needs));
        var ends = late.Where(node => turns[node] == int.MaxValue || (roots.Contains(node) && !needed.Contains(node)))
            .ToList();
        foreach (var turn in late.Except(ends).GroupBy(node => turns[node]))
        {
            cuts.AddRange(Even([.. turn]));
        }

        return [.. cuts, new Cut(ends, [])];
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

    // 0 for the value's work, 1 for what several slopes share, then one for each slope, and last what joins them all.
    private static Dictionary<Node, int> Turns(Demand demand)
    {
        var turns = new Dictionary<Node, int>();
        foreach (var node in demand.Order)
        {
            var slopes = demand.GuardOf(node).Slopes;
            var own =
                slopes == 0 ? 0
                : (slopes & (slopes - 1)) != 0 ? 1
                : 2 + Enumerable.Range(0, 64).First(k => slopes == 1L << k);
            var before = demand.Needs(node).Max(operand => turns.TryGetValue(operand, out var turn) ? turn : 0);
            turns[node] = node.Op == Op.Finite && before > 0 ? int.MaxValue : Math.Max(own, before);
        }

        return turns;
    }

    // As few stages as will hold some nodes, of about one weight.
    private static List<Cut> Even(List<Node> nodes)
    {
        var total = nodes.Sum(Weight);
        var share = (total / (((total - 1) / HeaviestStage) + 1)) + 1;
        var (cuts, weight) = (new List<Cut>(), 0);
        foreach (var node in nodes)
        {
            if (cuts.Count == 0 || weight >= share || weight + Weight(node) > HeaviestStage)
            {
                cuts.Add(new Cut([], []));
                weight = 0;
            }

            weight += Weight(node);
            cuts[cuts.Count - 1].Nodes.Add(node);
        }

        return cuts;
    }

    private List<Cut> Cut(IReadOnlyList<Node> roots)
    {
        PlaceEarliest();
        var last = roots.Select(Available).DefaultIfEmpty().Max();
        Delay([.. roots], last);
        var byDelay = Split(last);

        // Much cheap arithmetic, such as a long sum, is held up by its columns and not by its chains.
        var isArithmetic =
            byDelay.Count > 2 && _order.TrueForAll(node => node.Op != Op.Iterate && Weight(node) < LeastFunction);
        var inOrder = isArithmetic ? Even(Frugal.Order(_order, _demand.Needs)) : byDelay;
        return 4 * Traffic(inOrder) < 3 * Traffic(byDelay) ? inOrder : byDelay;
    }

    // How many loads and stores pass values between some stages.
    private int Traffic(List<Cut> cuts)
    {
        var loads = cuts.SelectMany(cut => cut.Nodes.SelectMany(_demand.Needs).Except(cut.Nodes))
            .Where(node => !node.IsConstant)
            .ToList();
        return loads.Count + loads.Distinct().Count();
    }

    private int Available(Node node) =>
        node.Op == Op.Part ? Available(node[0])
        : _stageOf.TryGetValue(node, out var stage) ? stage + (node.Op == Op.Iterate ? 1 : 0)
        : 0;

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
        var livesUntil = _order.ToDictionary(node => node, node => roots.Contains(node) ? last : 0);
        _order.ForEach(Use);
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

            Use(node);
        }

        void Use(Node user)
        {
            foreach (var operand in _demand.Needs(user).Where(livesUntil.ContainsKey))
            {
                livesUntil[operand] = Math.Max(livesUntil[operand], _stageOf[user]);
            }
        }

        bool IsAsCheapLater(Node node) =>
            roots.Contains(node)
                ? node.Op == Op.Negate
                : node.Operands.Distinct()
                    .Count(operand => livesUntil.TryGetValue(operand, out var end) && end < latest[node]) <= 1;
    }

    private List<Cut> Split(int last)
    {
        var cuts = new List<Cut>();
        var byStage = _order.ToLookup(node => _stageOf[node]);
        for (var index = 0; index <= last; index++)
        {
            cuts.AddRange(Even([.. byStage[index].Where(node => node.Op != Op.Iterate)]));
            if (cuts.Count == 0 || (cuts[cuts.Count - 1].Solves.Count > 0 && (index == last || byStage[index].Any())))
            {
                cuts.Add(new Cut([], []));
            }

            cuts[cuts.Count - 1].Solves.AddRange(byStage[index].Where(node => node.Op == Op.Iterate));
        }

        return cuts;
    }
}
