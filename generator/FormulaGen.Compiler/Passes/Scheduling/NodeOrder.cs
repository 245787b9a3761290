using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>Puts operations in an order in which few values are alive at once.</summary>
internal static class NodeOrder
{
    /// <summary>
    /// Goes depth first, into the longest chain first. The last user of a value comes as soon as it can, which frees
    /// that.
    /// </summary>
    /// <param name="demand">The operations, and what each needs.</param>
    /// <param name="lengthOf">What an operation adds to the length of a chain.</param>
    public static List<Node> DepthFirst(Demand demand, Func<Node, double> lengthOf)
    {
        var nodes = demand.Order;
        var needs = nodes.ToDictionary(node => node, demand.OperationsUnder);
        var users = nodes
            .SelectMany(user => needs[user].Select(operand => (operand, user)))
            .ToLookup(use => use.operand, use => use.user);
        var lengths = new Dictionary<Node, double>();
        nodes.ForEach(node =>
            lengths[node] = lengthOf(node) + needs[node].Select(operand => lengths[operand]).DefaultIfEmpty().Max()
        );

        var order = new List<Node>();
        var waiting = new HashSet<Node>(nodes);
        var usesLeft = nodes.ToDictionary(node => node, node => users[node].Count());
        var pending = new Stack<Node>(
            demand.Roots.Where(waiting.Contains).Concat(nodes.Where(node => !users.Contains(node))).Reverse()
        );
        while (pending.Count > 0)
        {
            var node = pending.Peek();
            if (
                waiting.Contains(node)
                && needs[node].Where(waiting.Contains).OrderByDescending(operand => lengths[operand]).FirstOrDefault()
                    is { } first
            )
            {
                pending.Push(first);
            }
            else if (waiting.Remove(pending.Pop()))
            {
                order.Add(node);
                needs[node].ForEach(operand => usesLeft[operand]--);
                var lastUsers = needs[node]
                    .Append(node)
                    .Where(value => usesLeft[value] == 1)
                    .SelectMany(value => users[value]);
                foreach (var user in lastUsers.Where(user => IsReady(user) && IsAlongside(user, node)).ToList())
                {
                    pending.Push(user);
                }
            }
        }

        return order;

        bool IsReady(Node node) => waiting.Contains(node) && !needs[node].Exists(waiting.Contains);

        // Operations with the same guard stay together, so that one test skips them all.
        bool IsAlongside(Node a, Node b) =>
            a.Op != Op.Iterate && demand.GuardOf(a) with { Inputs = 0 } == demand.GuardOf(b) with { Inputs = 0 };
    }
}
