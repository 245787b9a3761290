using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Scheduling;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Output.Vector;

/// <summary>The variables of a stage's method, and the text that reads and writes its columns.</summary>
internal sealed class StageVariables
{
    private readonly Stage _stage;

    private readonly string _scratch;
    private readonly string _state;

    // The constant for where each scratch column starts. All hang on one address, which spares the loop its registers.
    private readonly Dictionary<int, string> _starts = [];

    // The variable for the span that each input is read from.
    private readonly Dictionary<Node, string> _sources = [];

    public StageVariables(Stage stage, StageLayout layout, SpanMember span)
    {
        _stage = stage;

        List<Column> scratch = [.. stage.Loads.Values.OfType<Column>(), .. stage.Stores.Select(store => store.Column)];
        var names = new NameScope([span.Width]);
        foreach (var load in stage.Loads.Where(load => !layout.ReadInPlace.Contains(load.Key)))
        {
            Values[load.Key] =
                load.Value is Column column && !load.Key.IsInput
                    ? names.Take(column.Name)
                    : names.For(load.Key, stage.Graph);
        }

        layout.Locals.ForEach(node => Values[node] = names.For(node, stage.Graph));
        Block = names.Take("block");
        Count = names.Take("count");
        Offset = names.Take("i");
        Partner = names.Take("j");
        More = names.Take("more");
        Total = names.Take("total");
        Sizes = names.Take("sizes");

        _scratch = names.Take("scratch");
        _state = names.Take("state");
        foreach (var depth in stage.Loads.Values.OfType<Slot>().Select(slot => slot.Depth).Distinct().Except([0]))
        {
            Rows[depth] = names.Take("row");
        }

        foreach (var column in scratch.Where(column => !_starts.ContainsKey(column.Slot)))
        {
            _starts[column.Slot] = names.Take(ValueNames.Capital(column.Name.TrimStart('@')));
            Starts.Add($"{_starts[column.Slot]} = {Numbers.Whole(column.Slot * span.BlockLength)}");
        }

        Columns.AddRange(scratch.Take(1).Select(_ => $"{_scratch} = {Block}.Scratch(0)"));
        Columns.AddRange(stage.Loads.Values.OfType<Slot>().Take(1).Select(_ => $"{_state} = {Block}.State"));
        foreach (var load in stage.Loads)
        {
            if (load.Value is Argument argument)
            {
                _sources[load.Key] = AddColumn(span.Inputs[argument.Index] + "In", "Input", argument.Index);
            }
            else if (load.Value is Destination output)
            {
                _sources[load.Key] = AddColumn(span.Outputs[output.Index] + "In", "Output", output.Index);
            }
        }

        foreach (var result in stage.Results)
        {
            Outputs[result.Index] = AddColumn(span.Outputs[result.Index] + "Out", "Output", result.Index);
        }

        var lookups =
            from node in stage.Groups.SelectMany(part => part.Nodes)
            where
                node.Function?.HeldColumn is not null
                && stage.Loads.TryGetValue(node[1], out var place)
                && place is Slot
            select (Handle: node[1], Column: node.Function!.HeldColumn!.Value);
        foreach (var lookup in lookups.Distinct())
        {
            HeldColumns[lookup] = names.Take($"column{(TableColumn)lookup.Column}");
        }

        foreach (var load in layout.ReadInPlace)
        {
            Values[load] = Read(load);
        }

        string AddColumn(string wish, string method, int index)
        {
            var name = names.Take(wish);
            Columns.Add($"{name} = {Block}.{method}({Numbers.Whole(index)})");
            return name;
        }
    }

    /// <summary>The text of each node that is loaded or has a variable.</summary>
    public Dictionary<Node, string> Values { get; } = [];

    /// <summary>The declarators of the constants for where its scratch columns start.</summary>
    public List<string> Starts { get; } = [];

    /// <summary>The declarators of the columns that the stage reads or writes.</summary>
    public List<string> Columns { get; } = [];

    /// <summary>The column of each output that it stores.</summary>
    public Dictionary<int, string> Outputs { get; } = [];

    /// <summary>For each loop whose row it reads, by depth: the parameter that says where the row starts.</summary>
    public SortedDictionary<int, string> Rows { get; } = [];

    /// <summary>The variable for each column of a held table, which is found once, before the loop.</summary>
    public Dictionary<(Node Handle, int Column), string> HeldColumns { get; } = [];

    public string Block { get; }

    public string Count { get; }

    public string Offset { get; }

    /// <summary>In floats: the offset of the second vector.</summary>
    public string Partner { get; }

    /// <summary>Whether any lane needs another pass.</summary>
    public string More { get; }

    /// <summary>The sum of the outputs.</summary>
    public string Total { get; }

    /// <summary>What has been noted of the sizes of the inputs.</summary>
    public string Sizes { get; }

    public string Read(Node node)
    {
        var place = _stage.Loads[node];
        if (place is Slot slot)
        {
            var index = StageMethod.IndexOf(slot, depth => Rows[depth]);
            return $"{_state}.Repeat{(_stage.InFloats ? "Single" : "")}({index})";
        }

        var source = place is Column ? _scratch : _sources[node];
        var at = At(place, Offset);
        return node.IsCondition ? $"{source}.GetMask({at})"
            : place is Column { HoldsFloats: true } ? $"{source}.GetSingles({at})"
            : _stage.InFloats ? $"FG::Floats.Narrow({source}, {at}, {At(place, Partner)})"
            : $"{source}[{at}]";
    }

    /// <summary>In floats: the lanes that a mask has set in either of the two vectors.</summary>
    public string MaskOfPair(Node mask) => $"({Read(mask)} | {_scratch}.GetMask({At(_stage.Loads[mask], Partner)}))";

    public string Store(Column column, Node value, string text)
    {
        var at = At(column, Offset);
        return value.IsCondition ? $"{_scratch}.SetMask({at}, {text});"
            : column.HoldsFloats ? $"{_scratch}.SetSingles({at}, {text});"
            : _stage.InFloats ? $"FG::Floats.Widen({_scratch}, {at}, {At(column, Partner)}, {text});"
            : $"{_scratch}[{at}] = {text};";
    }

    private string At(Place place, string offset) =>
        place is Column column ? $"{offset} + {_starts[column.Slot]}" : offset;
}
