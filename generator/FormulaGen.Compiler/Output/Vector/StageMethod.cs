using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Scheduling;

namespace FormulaGen.Compiler.Output.Vector;

/// <summary>Writes one stage as a method: a loop that loads, computes and stores.</summary>
internal sealed class StageMethod
{
    private const int MostNamed = 4;

    private readonly Stage _stage;
    private readonly string _width;
    private readonly string _count;
    private readonly string _watcher;
    private readonly string _sizes;
    private readonly List<string> _made;
    private readonly IReadOnlyList<string> _inputs;
    private readonly IReadOnlyList<string> _optional;
    private readonly Dictionary<int, string> _outputs;
    private readonly StageList _list;
    private readonly NameScope _names;
    private readonly Dictionary<Node, string> _locals = [];
    private readonly Dictionary<Node, string> _sources = [];
    private readonly SortedDictionary<int, string> _rows;
    private readonly string _scratch;
    private readonly StageLayout _layout;
    private readonly ExpressionPrinter _printer;
    private readonly (string Block, string Offset, string Partner, string More) _own;

    public StageMethod(
        Stage stage,
        string width,
        IReadOnlyList<string> inputs,
        IReadOnlyList<string> outputs,
        IReadOnlyList<string> optional,
        StageList list
    )
    {
        _optional = optional;
        _list = list;
        (_stage, _width, _inputs, _names, _layout) = (
            stage,
            width,
            inputs,
            new NameScope([width, VectorMethods.BlockLength]),
            new StageLayout(stage)
        );
        foreach (var load in stage.Loads)
        {
            _locals[load.Key] =
                load.Key.IsInput || load.Value is not Column column
                    ? _names.For(load.Key, stage.Graph)
                    : _names.Take(column.Name);
        }

        _layout.Locals.ForEach(node => _locals[node] = _names.For(node, stage.Graph));
        _count = _names.Take("count");
        _own = (_names.Take("block"), _names.Take("i"), _names.Take("j"), _names.Take("more"));
        _watcher = _names.Take("total");
        _sizes = _names.Take("sizes");
        var state = stage.Loads.Values.Any(place => place is Slot) ? _names.Take("state") : null;
        foreach (var load in stage.Loads.Where(load => load.Value is not Column))
        {
            _sources[load.Key] = load.Value is Slot ? state! : _names.Take(_locals[load.Key] + "In");
        }

        _rows = new(
            stage
                .Loads.Values.OfType<Slot>()
                .Select(slot => slot.Depth)
                .Where(depth => depth > 0)
                .Distinct()
                .ToDictionary(depth => depth, _ => _names.Take("row"))
        );
        _scratch = _names.Take("scratch");
        _outputs = stage.Results.ToDictionary(
            result => result.Index,
            result => _names.Take(outputs[result.Index] + "Out")
        );
        _made =
        [
            .. stage
                .Results.Select(result => outputs[result.Index])
                .Concat(stage.Stores.Select(store => store.Column.Name))
                .Distinct(),
        ];
        _printer = new ExpressionPrinter(stage.InFloats ? Dialect.VectorFloats : Dialect.Vector, _locals);
    }

    /// <summary>A name for the method, from the last value that it stores.</summary>
    public string Name => "Compute" + ValueNames.Capital(_made.LastOrDefault()?.TrimStart('@'));

    private string Purpose
    {
        get
        {
            var rest = $"{Numbers.Whole(_made.Count - MostNamed + 1)} more";
            var names = Prose.List(_made.Count > MostNamed ? [.. _made.Take(MostNamed - 1), rest] : _made);
            var manner =
                _stage.InFloats ? ", in floats"
                : _list.AreSpecialCases ? ", in special cases"
                : "";
            return $"Computes {names}{manner}.";
        }
    }

    /// <summary>Whether it ends its list, and returns what the runtime is to be told.</summary>
    public bool IsLast => ReferenceEquals(_stage, _list.Stages[_list.Stages.Count - 1]);

    /// <summary>The depths of the loops whose rows it reads. It has a parameter for each.</summary>
    public IEnumerable<int> Rows => _rows.Keys;

    private bool Watches => _stage.Results.Any(result => result.CanBeOpen);

    /// <param name="code">Where to.</param>
    /// <param name="modifiers">What comes before the return type.</param>
    /// <param name="name">The method's name.</param>
    public void Write(CodeWriter code, string modifiers, string name)
    {
        var ((block, i, j, more), count) = (_own, _count);
        var type = IsLast ? "long" : (_stage.Report is null ? "void" : "bool");

        var parameters = CSharp.List([$"ref FG::Block<{_width}> {block}", .. _rows.Values.Select(row => "int " + row)]);
        if (_made.Count > 1 || _stage.InFloats || _list.AreSpecialCases)
        {
            code.Line("// " + Purpose);
        }

        code.Line(CSharp.Separate).Open($"{modifiers} {type} {name}<{_width}>({parameters}) where {_width} : struct");
        if (_stage.Stores.Count > 0 || _stage.Loads.Values.Any(place => place is Column))
        {
            code.Line($"var {_scratch} = {block}.Scratch(0);");
        }

        foreach (var load in _stage.Loads.Where(load => load.Value is Argument))
        {
            code.Line($"var {_sources[load.Key]} = {block}.Input({Numbers.Whole(((Argument)load.Value).Index)});");
        }

        foreach (var load in _stage.Loads.Where(load => load.Value is Destination))
        {
            code.Line($"var {_sources[load.Key]} = {block}.Output({Numbers.Whole(((Destination)load.Value).Index)});");
        }

        foreach (var load in _stage.Loads.Where(load => load.Value is Slot).Take(1))
        {
            code.Line($"var {_sources[load.Key]} = {block}.State;");
        }

        foreach (var output in _outputs)
        {
            code.Line($"var {output.Value} = {block}.Output({Numbers.Whole(output.Key)});");
        }

        Declare(code, _layout.Hoisted);
        _ = _stage.Report is null ? code : code.Line($"bool {more} = false;");
        if (Watches)
        {
            code.Line($"FG::Lanes<{_width}> {_watcher} = default;");
        }

        if (_stage.Sized.Count > 0)
        {
            code.Line($"FG::Lanes<{_width}> {_sizes} = default;");
        }

        code.Line($"long {i} = 0, {count} = {block}.Count;").Open("do");
        _ = _stage.InFloats ? code.Line($"long {j} = {block}.Partner({i});") : code;
        if (_stage.Pending is { } pending)
        {
            Skip(code, pending);
        }

        string? remark = null;
        foreach (var part in _layout.Parts)
        {
            Write(code, part, ref remark);
        }

        Finish(code);
        code.Close().Line($"while (({i} += {(_stage.InFloats ? "2 * " : "")}FG::Simd.Count<{_width}>()) < {count});");
        if (Watches && !IsLast)
        {
            code.Gap().Line($"{block}.Total += {_watcher};");
        }

        _ = type == "void" ? code : code.Gap().Line(type == "bool" ? $"return {more};" : $"return {Ending()};");
        code.Close();
    }

    /// <summary>Where a number lies in the state, given the name of the row at each depth.</summary>
    public static string IndexOf(Slot slot, Func<int, string> rowAt) =>
        (slot.Depth == 0 ? "" : rowAt(slot.Depth) + " + ") + Numbers.Whole(slot.Index);

    private string Ending()
    {
        var earlier = _list
            .Stages.Take(_list.Stages.Count - 1)
            .Any(stage => stage.Results.Any(result => result.CanBeOpen));
        var total =
            Watches && earlier ? $"{_own.Block}.Total + {_watcher}"
            : Watches ? _watcher
            : $"{_own.Block}.Total";
        var needed = _list.Needed is { } bits ? ", needed: " + CSharp.Bits(bits) : "";
        var finish = _list.AreSpecialCases ? "FinishSpecialCases" : "Finish";
        var ending = !Watches && !earlier ? _count : $"FG::Doubts.{finish}(ref {_own.Block}, {total}{needed})";
        var sized = _stage.Sized.Aggregate(0L, (all, input) => all | (1L << input.Index));
        return sized == 0
            ? ending
            : $"FG::Doubts.CheckSizes(ref {_own.Block}, {_sizes}, {CSharp.Bits(sized)}, {ending})";
    }

    private void Skip(CodeWriter code, Node pending)
    {
        var (_, i, j, _) = _own;
        if (_stage.InFloats)
        {
            var masks = _stage.Loads[pending];
            code.Open($"if (!({_scratch}.GetMask({At(masks, i)}) | {_scratch}.GetMask({At(masks, j)})).Any)");
        }
        else
        {
            Load(code, [pending]).Open($"if (!{_locals[pending]}.Any)");
        }

        foreach (var (_, column) in _stage.Stores.Where(store => store.Column == _stage.Loop?.Pending))
        {
            code.Line($"{_scratch}.SetMask({At(column, i)}, false);");
        }

        code.Line("continue;").Close().Gap();
    }

    private void Write(CodeWriter code, StageLayout.Part part, ref string? remark)
    {
        var guarded = part.Guard != default;
        Load(code, part.LoadsBefore);
        if (guarded)
        {
            Declare(code.Gap().Line("// " + Explain(part.Guard)), part.Escaping.Except(_layout.Hoisted))
                .Open($"if ({Test(part.Guard)})");
        }

        Load(code, part.LoadsInside);
        foreach (var node in part.Nodes.Where(_locals.ContainsKey))
        {
            code.Remark(_stage.Graph.RemarkOn(node), ref remark);
            code.Line($"{(part.Escaping.Contains(node) ? "" : "var ")}{_locals[node]} = {_printer.Define(node)};");
            Store(code, part.Stores.Where(index => _stage.Stores[index].Value == node));
        }

        Store(code, part.Results);
        _ = guarded ? code.Close().Gap() : code;
    }

    private void Finish(CodeWriter code)
    {
        var (_, i, _, more) = _own;
        Store(Load(code, _layout.LastLoads), _layout.LastStores);
        if (_stage.Report is { IsConstant: false } report)
        {
            code.Line($"{more} |= {_printer.Receiver(report)}.Any;");
        }

        foreach (var input in _stage.Sized)
        {
            code.Line($"{_sizes} = FG::Simd.NoteSize({_sizes}, {_locals[input]});");
        }

        Store(code, _layout.LastResults);
        Watch(code);
    }

    private void Store(CodeWriter code, List<SpanOutput> results) =>
        results.ForEach(result =>
            code.Line($"{_outputs[result.Index]}[{_own.Offset}] = {_printer.Use(result.Value)};")
        );

    // After the special cases an infinity stands, so there only sizes are added, which cannot make a NaN.
    private void Watch(CodeWriter code)
    {
        var watched = _stage
            .Results.Where(result => result.CanBeOpen)
            .Select(result => result.Value)
            .Distinct()
            .ToList();
        var sizes = watched.Select(value => $"FG::Simd.Abs<{_width}>({_printer.Use(value)})");
        if (watched.Count > 0)
        {
            code.Line(
                $"{_watcher} += {(_list.AreSpecialCases ? string.Join(" + ", sizes) : _printer.Total(watched))};"
            );
        }
    }

    private CodeWriter Declare(CodeWriter code, IEnumerable<Node> nodes) =>
        nodes.Aggregate(code, (writer, node) =>
            writer.Line($"FG::{(node.IsCondition ? "Mask" : "Lanes")}<{_width}> {_locals[node]} = default;")
        );

    // All columns hang on one address, which spares the loop its registers.
    private static string At(Place place, string offset) =>
        place is Column { Slot: > 0 } column
            ? $"{offset} + {Numbers.Whole(column.Slot)} * {VectorMethods.BlockLength}"
            : offset;

    private CodeWriter Load(CodeWriter code, IEnumerable<Node> nodes)
    {
        foreach (var node in nodes)
        {
            var place = _stage.Loads[node];
            var column = place is Column ? _scratch : _sources[node];
            var (i, j) = (At(place, _own.Offset), At(place, _own.Partner));
            var read = place switch
            {
                Slot slot =>
                    $"{column}.Repeat{(_stage.InFloats ? "Single" : "")}({IndexOf(slot, depth => _rows[depth])})",
                _ when node.IsCondition => $"{column}.GetMask({i})",

                Column { HoldsFloats: true } => $"{column}.GetSingles({i})",
                _ => _stage.InFloats ? $"FG::Floats.Narrow({column}, {i}, {j})" : $"{column}[{i}]",
            };
            code.Line($"var {_locals[node]} = {read};");
        }

        return code;
    }

    private void Store(CodeWriter code, IEnumerable<int> stores)
    {
        foreach (var index in stores)
        {
            var ((value, column), target) = (_stage.Stores[index], _scratch);
            var (i, j) = (At(column, _own.Offset), At(column, _own.Partner));
            var text = _printer.Use(value);
            code.Line(
                column switch
                {
                    _ when value.IsCondition => $"{target}.SetMask({i}, {text});",
                    { HoldsFloats: true } => $"{target}.SetSingles({i}, {text});",
                    _ => _stage.InFloats
                        ? $"FG::Floats.Widen({target}, {i}, {j}, {text});"
                        : $"{target}[{i}] = {text};",
                }
            );
        }
    }

    private string Test(Guard guard)
    {
        var needed = guard.Taken is null ? "" : _printer.Receiver(guard.Taken) + ".Any";
        if (guard.Inputs != 0)
        {
            needed =
                $"{_own.Block}.Varies({CSharp.Bits(guard.Inputs)}){(needed.Length > 0 ? " && " : "")}{needed} || "
                + $"{_own.Offset} == 0";
            needed = guard.Slopes == 0 ? needed : $"({needed})";
        }

        return guard.Slopes == 0
            ? needed
            : $"{_own.Block}.Wants({CSharp.Bits(guard.Slopes)}){(needed.Length > 0 ? " && " : "")}{needed}";
    }

    private string Explain(Guard guard)
    {
        var (slopes, repeated) = (Named(_optional, guard.Slopes), Named(_inputs, guard.Inputs));
        string?[] sentences =
        [
            slopes.Count == 0 ? null : $"Only for {Prose.List(slopes, "or")}.",
            guard.Taken is null ? null : "Only if a lane takes this branch.",
            repeated.Count == 0
                ? null
                : $"Only once if {Prose.List(repeated)} {(repeated.Count == 1 ? "is" : "are")} repeated.",
        ];
        return string.Join(" ", sentences.OfType<string>());

        static List<string> Named(IReadOnlyList<string> names, long bits) =>
            [.. names.Take(Demand.MostOptional).Where((_, k) => ((bits >> k) & 1) != 0)];
    }
}
