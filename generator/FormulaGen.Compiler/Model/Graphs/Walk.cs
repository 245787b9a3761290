namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>Traversals. None recurses, because a long sum is a deep graph.</summary>
public static class Walk
{
    /// <summary>
    /// Every node under the roots, once, after its operands. The condition of a select comes before its branches.
    /// </summary>
    public static List<Node> Order(IEnumerable<Node> roots, Func<Node, bool>? isLeaf = null)
    {
        var order = new List<Node>();
        var seen = new HashSet<Node>();
        var pending = new Stack<(Node Node, int Next)>();
        foreach (var root in roots.Where(seen.Add))
        {
            pending.Push((root, 0));
            while (pending.Count > 0)
            {
                var (node, next) = pending.Pop();
                if (next == node.Operands.Count || (next == 0 && isLeaf?.Invoke(node) == true))
                {
                    order.Add(node);
                    continue;
                }

                pending.Push((node, next + 1));
                if (seen.Add(node[next]))
                {
                    pending.Push((node[next], 0));
                }
            }
        }

        return order;
    }

    /// <summary>Every node under the roots, and in the bodies of their loops, equations and derivatives.</summary>
    public static List<Node> Deep(IEnumerable<Node> roots)
    {
        var nodes = Order(roots);
        var seen = new HashSet<IReadOnlyList<Node>>();
        for (var i = 0; i < nodes.Count; i++)
        {
            var inner = nodes[i].Payload switch
            {
                LoopBody body => body.Next,
                Equation or Unknown or Routine => nodes[i].Routine.Results,
                _ => null,
            };
            nodes.AddRange(inner is not null && seen.Add(inner) ? Order(inner) : []);
        }

        return nodes;
    }

    /// <summary>Computes something for each node from what was computed for its operands.</summary>
    public static Dictionary<Node, T> Fold<T>(IEnumerable<Node> roots, Func<Node, T[], T> rule)
    {
        var results = new Dictionary<Node, T>();
        foreach (var node in Order(roots))
        {
            var operands = new T[node.Operands.Count];
            for (var i = 0; i < operands.Length; i++)
            {
                operands[i] = results[node[i]];
            }

            results[node] = rule(node, operands);
        }

        return results;
    }

    /// <summary>The same, keeping only the results of the roots.</summary>
    public static T[] Map<T>(IReadOnlyList<Node> roots, Func<Node, T[], T> rule)
    {
        var results = Fold(roots, rule);
        return [.. roots.Select(root => results[root])];
    }

    /// <summary>The nodes under a root that change with a variable.</summary>
    public static HashSet<Node> Dependents(Node root, Node variable) => Dependents([root], [variable]);

    public static HashSet<Node> Dependents(IEnumerable<Node> roots, IReadOnlyList<Node> variables)
    {
        var dependents = new HashSet<Node>();
        foreach (
            var node in Order(roots).Where(node => variables.Contains(node) || node.Operands.Any(dependents.Contains))
        )
        {
            dependents.Add(node);
        }

        return dependents;
    }

    /// <summary>The inputs under some roots, in the order of their first use.</summary>
    public static IEnumerable<Node> Inputs(IEnumerable<Node> roots) => Order(roots).Where(node => node.IsInput);

    /// <summary>The indexes of the parameters under some roots.</summary>
    public static HashSet<int> Parameters(params Node[] roots) => [.. Inputs(roots).Select(node => node.Index)];

    /// <summary>How often each node is an operand or a root.</summary>
    public static Dictionary<Node, int> CountUses(IReadOnlyList<Node> roots)
    {
        var order = Order(roots);
        var uses = order.ToDictionary(node => node, _ => 0);
        foreach (var used in order.SelectMany(node => node.Operands).Concat(roots))
        {
            uses[used]++;
        }

        return uses;
    }

    /// <summary>The conditions that a condition joins with &amp;&amp;.</summary>
    public static IEnumerable<Node> Conjuncts(Node condition) =>
        Order([condition], node => node.Op != Op.And).Where(node => node.Op != Op.And);
}
