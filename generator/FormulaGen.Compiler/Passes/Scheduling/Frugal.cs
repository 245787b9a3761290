using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>Orders nodes so that few values are alive at once.</summary>
internal static class Frugal
{
    /// <summary>
    /// Depth first, into the longer sum first. The last user of a value comes as soon as it can, which frees that.
    /// </summary>
    /// <param name="nodes">The nodes, each after what it needs.</param>
    /// <param name="needs">What a node needs.</param>
    public static List<Node> Order(List<Node> nodes, Func<Node, IEnumerable<Node>> needs)
    {
        var users = nodes
            .SelectMany(user => needs(user).Distinct().Select(operand => (operand, user)))
            .ToLookup(use => use.operand, use => use.user);
        var sizes = new Dictionary<Node, double>();
        nodes.ForEach(node =>
            sizes[node] =
                (node.Op is Op.Add or Op.Subtract or Op.Fma ? 100 : 1)
                + needs(node).Max(operand => sizes.TryGetValue(operand, out var size) ? size : 0)
        );
        var (order, waiting) = (new List<Node>(), new HashSet<Node>(nodes));
        var left = users.ToDictionary(group => group.Key, group => group.Count());
        var pending = new Stack<Node>(nodes.Where(node => !users.Contains(node)).Reverse());
        while (pending.Count > 0)
        {
            var node = pending.Peek();
            if (
                waiting.Contains(node)
                && needs(node).Where(waiting.Contains).OrderByDescending(operand => sizes[operand]).FirstOrDefault()
                    is { } first
            )
            {
                pending.Push(first);
            }
            else if (waiting.Remove(pending.Pop()))
            {
                order.Add(node);
                foreach (
                    var value in needs(node)
                        .Distinct()
                        .Where(value => --left[value] == 1)
                        .Append(node)
                        .Where(value => !value.IsConstant && left.TryGetValue(value, out var count) && count == 1)
                        .ToList()
                )
                {
                    users[value]
                        .Where(user => waiting.Contains(user) && !needs(user).Any(waiting.Contains))
                        .ToList()
                        .ForEach(pending.Push);
                }
            }
        }

        return order;
    }
}
