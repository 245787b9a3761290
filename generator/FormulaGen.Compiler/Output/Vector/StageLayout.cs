using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Scheduling;

namespace FormulaGen.Compiler.Output.Vector;

/// <summary>
/// Where in a stage's loop each variable is declared, loaded and stored: as late and as deep as it can be.
/// </summary>
internal sealed class StageLayout
{
    public StageLayout(Stage stage)
    {
        Parts = [.. stage.Groups.Select(group => new Part(group.Guard, group.Nodes))];
        var partOf = Parts
            .SelectMany(part => part.Nodes.Select(node => (node, part)))
            .ToDictionary(entry => entry.node, entry => entry.part);
        List<Node> atEnd = [.. stage.Sized, .. new[] { stage.Report }.OfType<Node>()];
        foreach (var (value, column) in stage.Stores)
        {
            var inside = partOf.TryGetValue(value, out var part) && part.Guard.Inputs == 0 && column.Owner == value;
            (inside ? part!.Stores : LastStores).Add((value, column));
            atEnd.AddRange(inside ? [] : [value]);
        }

        foreach (var result in stage.Results)
        {
            var inside =
                partOf.TryGetValue(result.Value, out var part)
                && part.Guard is { Slopes: not 0, Inputs: 0 }
                && !result.IsLast;
            (inside ? part!.Results : LastResults).Add(result);
            atEnd.AddRange(inside && !result.CanBeOpen ? [] : [result.Value]);
        }

        // A null user stands outside every group: in a guard, or at the end.
        var users = Parts
            .SelectMany(part =>
                part.Nodes.SelectMany(node => node.Operands).Select(operand => (Node: operand, User: (Part?)part))
            )
            .Concat(
                Parts
                    .Select(part => part.Guard.Taken)
                    .OfType<Node>()
                    .Concat(atEnd)
                    .Select(node => (Node: node, User: (Part?)null))
            )
            .ToLookup(use => use.Node, use => use.User);
        var stores = Parts.SelectMany(part => part.Stores).ToLookup(store => store.Value);
        var results = new HashSet<Node>(stage.Results.Select(result => result.Value));
        var order = Parts.SelectMany(part => part.Nodes).ToList();

        // A value that is only stored needs no variable, since its column has its name.
        var onlyStored = new HashSet<Node>(
            order.Where(node => stores[node].Count() == 1 && !users[node].Any() && !results.Contains(node))
        );
        var locals = ExpressionPrinter.ChooseLocals(order, node =>
            stores.Contains(node)
            || results.Contains(node)
            || users[node].Count() != 1
            || users[node].First() != partOf[node]
            || stage.Graph.NameOf(node) is not null
        );
        Locals = [.. order.Where(node => locals.Contains(node) && !onlyStored.Contains(node))];

        // What the end of the loop uses is loaded before the first store there, which may overwrite it.
        ReadInPlace =
        [
            .. stage.Loads.Keys.Where(load =>
                users[load].Count() + (load == stage.Pending ? 1 : 0) == 1
                && stage.Loads[load] is not Destination
                && (!atEnd.Contains(load) || stage.Sized.Contains(load))
            ),
        ];
        foreach (var part in Parts.Where(part => part.Guard != default))
        {
            part.Escaping.AddRange(part.Nodes.Where(node => users[node].Any(user => user != part)));
            Hoisted.AddRange(part.Guard.Inputs == 0 ? [] : part.Escaping);
        }

        foreach (var load in stage.Loads.Keys.Where(node => node != stage.Pending))
        {
            var first = Parts.Find(part => part.Guard.Taken == load || users[load].Contains(part));
            (
                first is null
                    ? LastLoads
                    : (users[load].All(user => user == first) ? first.LoadsInside : first.LoadsBefore)
            ).Add(load);
        }
    }

    public List<Part> Parts { get; }

    /// <summary>The computed nodes that get a variable.</summary>
    public List<Node> Locals { get; }

    /// <summary>The loaded nodes that are used only once, and so get no variable.</summary>
    public HashSet<Node> ReadInPlace { get; }

    /// <summary>The computed nodes that keep their value from one vector to the next.</summary>
    public List<Node> Hoisted { get; } = [];

    public List<Node> LastLoads { get; } = [];

    public List<(Node Value, Column Column)> LastStores { get; } = [];

    public List<SpanOutput> LastResults { get; } = [];

    /// <summary>A group of the stage, with what stands around and in it.</summary>
    internal sealed class Part(Guard guard, IReadOnlyList<Node> nodes)
    {
        public Guard Guard { get; } = guard;

        public IReadOnlyList<Node> Nodes { get; } = nodes;

        public List<Node> LoadsBefore { get; } = [];

        public List<Node> LoadsInside { get; } = [];

        /// <summary>The nodes that are used outside the guard, and so are declared before it.</summary>
        public List<Node> Escaping { get; } = [];

        public List<(Node Value, Column Column)> Stores { get; } = [];

        public List<SpanOutput> Results { get; } = [];
    }
}
