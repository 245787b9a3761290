using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Numbering;

/// <summary>
/// A formula over plain numbers. Its graph has the inputs first, and then the state: the slots of its prelude, and its
/// options.
/// </summary>
/// <param name="Graph">The graph, with the user's names.</param>
/// <param name="Names">The names of the graph's parameters.</param>
/// <param name="Inputs">How many of them are inputs.</param>
/// <param name="Values">The results.</param>
/// <param name="Conditions">The tests of the valid range.</param>
/// <param name="Reaches">What the prelude asks about.</param>
/// <param name="Options">For each slot after the prelude's: the position of its option among the parameters.</param>
internal sealed record NumberedFormula(
    Graph Graph,
    IReadOnlyList<string> Names,
    int Inputs,
    IReadOnlyList<Node> Values,
    IReadOnlyList<Node> Conditions,
    IReadOnlyList<Node> Reaches,
    IReadOnlyList<int> Options
)
{
    public int StateSize => Names.Count - Inputs;

    public bool HasLoop { get; } = Walk.Deep([.. Values, .. Conditions]).Exists(node => node.Op == Op.Loop);

    public static NumberedFormula Of(Definition definition, Graph names, CancellationToken cancellation)
    {
        var declared = definition
            .Parameters.Select((parameter, index) => (parameter.Name, parameter.Role, Index: index))
            .ToList();
        var inputs = declared.FindAll(entry => entry.Role == Role.Input);
        var options = declared.FindAll(entry => entry.Role is not (Role.Input or Role.Opaque));
        var slots = (definition.Prelude?.Slots ?? [])
            .Select((slot, k) => (Name: slot.Name.Split('#')[0], Role: Role.Input, Index: declared.Count + k))
            .ToList();
        List<(string Name, Role, int Index)> order = [.. inputs, .. slots, .. options];

        var graph = new Graph(cancellation: cancellation) { KeepsFaults = true };
        string[] all = [.. order.Select(entry => entry.Name)];
        var arguments = new Node[declared.Count + slots.Count];
        foreach (var parameter in graph.Parameters(all))
        {
            arguments[order[parameter.Index].Index] = parameter;
        }

        return new NumberedFormula(
            graph,
            all,
            inputs.Count,
            graph.Import(definition.Values, arguments, names),
            graph.Import([.. definition.Conditions.Select(condition => condition.Test)], arguments),
            graph.Import(definition.Reaches, arguments),
            [.. options.Select(entry => entry.Index)]
        );
    }
}
