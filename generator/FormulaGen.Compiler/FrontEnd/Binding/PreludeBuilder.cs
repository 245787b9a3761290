using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

/// <summary>
/// Gathers what the clauses of one formula, and the formulas that they call, read once for each call.
/// </summary>
internal sealed class PreludeBuilder(Graph graph, int parameters)
{
    private readonly List<string> _lines = [];
    private readonly List<(string Name, double? Known)> _slots = [];
    private readonly List<Accessor> _accessors = [];
    private readonly Dictionary<string, int> _named = [];
    private bool _isPrivate;

    public List<Node> Reaches { get; } = [];

    public Prelude? Finish() =>
        _lines.Count == 0 ? null : new([.. _lines], [.. _slots], [.. _accessors.Distinct()], _isPrivate);

    /// <summary>The slots that another prelude will have, once it is embedded.</summary>
    public Node[] Reserve(Prelude other)
    {
        _slots.AddRange(other.Slots);
        return
        [
            .. Enumerable
                .Range(parameters + _slots.Count - other.Slots.Count, other.Slots.Count)
                .Select(graph.Parameter),
        ];
    }

    /// <param name="other">The prelude.</param>
    /// <param name="slots">What was reserved for it.</param>
    /// <param name="reaches">Its conditions, in this graph.</param>
    /// <param name="reached">Where it is reached at all.</param>
    /// <param name="option">The code of each of its options.</param>
    /// <param name="first">
    /// Whether it is the formula's own, which runs before those of the formulas that it calls.
    /// </param>
    public void Embed(
        Prelude other,
        Node[] slots,
        IReadOnlyList<Node> reaches,
        Node reached,
        Func<int, string?> option,
        bool first = false
    )
    {
        var suffix = first ? "" : "_" + Numbers.Whole(_lines.Count);
        var lines = other
            .Lines.Select(line => Prelude.Fill(line, (mark, number) => mark switch
                    {
                        Mark.Slot => Prelude.Write(mark, slots[number].Index - parameters),
                        Mark.Reach => Test(graph.And(reached, reaches[number])),
                        Mark.Option => option(number),
                        Mark.Local => suffix + Prelude.Write(mark),
                        _ => null,
                    }))
            .ToList();
        _lines.InsertRange(
            first ? 0 : _lines.Count,
            reached.Is(1) ? lines : [$"if ({Test(reached)})", "{", .. lines, "}"]
        );
        _accessors.AddRange(other.Accessors);
        _isPrivate |= other.IsPrivate;
    }

    public Node Read(StateName name, Node reached)
    {
        var isNew = !_named.TryGetValue(name.Name, out var slot);
        if (isNew)
        {
            _named[name.Name] = slot = _slots.Count;
            _slots.Add((name.Name.Split('.').Last(), name.Initial));
            _isPrivate = true;
        }

        var set = $"{Prelude.State}.Set({Prelude.Write(Mark.Slot, slot)}, {name.Code});";
        var done = $"hasRead{Numbers.Whole(slot)}{Prelude.Write(Mark.Local)}";
        _lines.AddRange(!isNew ? [] : [name.IsHarmless ? set : $"bool {done} = false;"]);
        _lines.AddRange(name.IsHarmless ? [] : [$"if (!{done} && {Test(reached)})", "{", set, done + " = true;", "}"]);
        return graph.Parameter(parameters + slot);
    }

    private string Test(Node reached)
    {
        Reaches.AddRange(reached.IsConstant || Reaches.Contains(reached) ? [] : [reached]);
        return reached.IsConstant
            ? (reached.Is(1) ? "true" : "false")
            : Prelude.Write(Mark.Reach, Reaches.IndexOf(reached));
    }
}
