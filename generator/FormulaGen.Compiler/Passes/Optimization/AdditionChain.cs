using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Builds the whole powers of one base, each as a product of two that are needed anyway, where there are such.
/// </summary>
internal sealed class AdditionChain
{
    // Each exponent, after the two that add up to it.
    private readonly List<(int Exponent, int Part)> _plan = [];
    private readonly SortedSet<int> _planned = [1];
    private readonly Dictionary<int, Node> _built = [];

    /// <summary>
    /// The ladder for each base and sign of exponent. The powers of a value are planned before those of its
    /// derivatives, so adding a derivative never changes its bits.
    /// </summary>
    public static Dictionary<(Node Base, int Sign), AdditionChain> Plan(
        IReadOnlyList<Node> roots,
        Func<Node, bool> isWholePower
    )
    {
        var ladders = new Dictionary<(Node, int), AdditionChain>();
        var seen = new HashSet<Node>();
        foreach (var root in roots)
        {
            var order = Walk.Order([root], seen.Contains);
            seen.UnionWith(order);
            foreach (var power in order.Where(isWholePower).OrderBy(power => Math.Abs(power[1].Value)))
            {
                var key = (power[0], Math.Sign(power[1].Value));
                (ladders[key] = ladders.TryGetValue(key, out var known) ? known : new AdditionChain()).Add(
                    (int)Math.Abs(power[1].Value)
                );
            }
        }

        return ladders;
    }

    public Node Power(Graph graph, Node x, int exponent)
    {
        _built[1] = x;
        while (!_built.ContainsKey(exponent))
        {
            var (next, part) = _plan[_built.Count - 1];
            _built[next] = graph.Multiply(_built[part], _built[next - part]);
        }

        return _built[exponent];
    }

    // Splitting the exponent as evenly as possible gives the shortest chain of multiplications.
    private void Add(int exponent)
    {
        if (_planned.Contains(exponent))
        {
            return;
        }

        var part = _planned.FirstOrDefault(known => 2 * known >= exponent && _planned.Contains(exponent - known));
        if (part == 0)
        {
            var below = _planned.Last(known => known < exponent);
            part =
                2 * below > exponent ? below
                : exponent % 2 == 0 ? exponent / 2
                : exponent - 1;
            Add(part);
            Add(exponent - part);
        }

        _planned.Add(exponent);
        _plan.Add((exponent, part));
    }
}
