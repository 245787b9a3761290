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
        foreach (var (value, index) in stage.Stores.Select((store, index) => (store.Value, index)))
        {
            var inside =
                partOf.TryGetValue(value, out var part)
                && part.Guard.Inputs == 0
                && stage.Stores[index].Column.Owner == value;
            (inside ? part!.Stores : LastStores).Add(index);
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
        var stored = new HashSet<Node>(
            stage.Stores.Select(store => store.Value).Concat(stage.Results.Select(result => result.Value))
        );
        var order = Parts.SelectMany(part => part.Nodes).ToList();
        var locals = ExpressionPrinter.ChooseLocals(order, node =>
            stored.Contains(node)
            || users[node].Count() != 1
            || users[node].First() != partOf[node]
            || stage.Graph.NameOf(node) is not null
        );
        Locals = [.. order.Where(locals.Contains)];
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

    /// <summary>Those that keep their value from one vector to the next.</summary>
    public List<Node> Hoisted { get; } = [];

    public List<Node> LastLoads { get; } = [];

    /// <summary>Indexes into the stage's stores.</summary>
    public List<int> LastStores { get; } = [];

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

        public List<int> Stores { get; } = [];

        public List<SpanOutput> Results { get; } = [];
    }
}
