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
    private readonly IReadOnlyList<string> _inputs;
    private readonly string[] _outputs;
    private readonly NameScope _names;
    private readonly Dictionary<Node, string> _locals = [];
    private readonly Dictionary<Node, string> _sources = [];
    private readonly Dictionary<Node, (string Reader, string Repeated)> _readers = [];
    private readonly string[] _targets;
    private readonly StageLayout _layout;
    private readonly ExpressionPrinter _printer;
    private readonly (string Block, string Offset, string Index, string More) _own;

    public StageMethod(Stage stage, string width, IReadOnlyList<string> inputs, IReadOnlyList<string> outputs)
    {
        (_stage, _width, _inputs, _names, _layout) = (
            stage,
            width,
            inputs,
            new NameScope([width]),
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
        _own = (_names.Take("block"), _names.Take("i"), _names.Take("at"), _names.Take("more"));
        foreach (var load in stage.Loads)
        {
            var name = _locals[load.Key];
            _sources[load.Key] = _names.Take(name + (load.Value is Column ? "In" : "Span"));
            if (load.Value is Argument)
            {
                _readers[load.Key] = (_names.Take(name + "In"), _names.Take(name + "Repeated"));
            }
        }

        _targets = [.. stage.Stores.Select(store => _names.Take(store.Column.Name + "Out"))];
        _outputs = [.. outputs.Select(output => _names.Take(output + "Out"))];
        _printer = new ExpressionPrinter(Dialect.Vector, _locals);
    }

    /// <summary>One sentence on what it is for.</summary>
    public string Purpose
    {
        get
        {
            if (_outputs.Length > 0)
            {
                var results = _outputs.Length > 1 ? "values and slopes" : "values";
                return "Computes and stores the "
                    + $"{results}{(_stage.Sure is null ? "" : ", up to any doubtful vector")}.";
            }

            List<string> made = [.. _stage.Stores.Select(store => store.Column.Name).Distinct()];
            var rest = $"{Numbers.Whole(made.Count - MostNamed + 1)} more";
            return $"Computes {Prose.List(made.Count > MostNamed ? [.. made.Take(MostNamed - 1), rest] : made)}.";
        }
    }

    /// <summary>What it takes between the block and any output spans.</summary>
    public IEnumerable<Place> Places => _stage.Loads.Values.Concat(_stage.Stores.Select(store => store.Column));

    public void Write(CodeWriter code, string accessibility, string name)
    {
        var (block, i, at, more) = _own;
        var type = _outputs.Length > 0 ? "long" : (_stage.Report is null ? "void" : "bool");
        string[] parameters =
        [
            $"FG::Block<{_width}> {block}",
            .. _stage.Loads.Select(load =>
                $"{(load.Value is Column ? $"FG::Column<{_width}>" : CSharp.ReadOnlySpan)} {_sources[load.Key]}"
            ),
            .. _targets.Select(target => $"FG::Column<{_width}> {target}"),
            .. CSharp.Spans([], _outputs),
        ];
        code.Line("// " + Purpose)
            .Line(CSharp.Separate)
            .Open($"{accessibility} static {type} {name}<{_width}>({CSharp.List(parameters)}) where {_width} : struct");
        foreach (var input in _readers)
        {
            code.Line(
                $"var {input.Value.Reader} = new FG::Input<{_width}>({_sources[input.Key]}, out var "
                    + $"{input.Value.Repeated});"
            );
        }

        Declare(code, _layout.Hoisted);
        _ = _stage.Report is null ? code : code.Line($"bool {more} = false;");
        code.Open($"for (long {i} = 0; {i} < {block}.Count; {i} += FG::Simd.Count<{_width}>())");
        _ = _readers.Count + _outputs.Length == 0 ? code : code.Line($"long {at} = {block}.At({i});");
        if (_stage.Pending is { } pending)
        {
            Load(code, [pending]).If($"!{_locals[pending]}.Any", "continue;").Gap();
        }

        string? remark = null;
        foreach (var part in _layout.Parts)
        {
            Write(code, part, ref remark);
        }

        Finish(code.Remark(null, ref remark));
        code.Close();
        _ = type == "void" ? code : code.Gap().Line(type == "bool" ? $"return {more};" : $"return {block}.End;");
        code.Close();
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
        }

        Store(code, part.Stores);
        _ = guarded ? code.Close().Gap() : code;
    }

    private void Finish(CodeWriter code)
    {
        var (block, i, at, more) = _own;
        Store(Load(code, _layout.LastLoads), _layout.LastStores);
        if (_stage.Report is { IsConstant: false } report)
        {
            code.Line($"{more} |= {_printer.Receiver(report)}.Any;");
        }

        if (_stage.Sure is { } sure)
        {
            var doubtful = sure.IsConstant ? $"{i} >= 0" : $"!{_printer.Receiver(sure)}.All";
            code.If(doubtful, $"return {block}.Stop({i});").Gap();
        }

        for (var k = 0; k < _outputs.Length; k++)
        {
            code.Line($"FG::Spans.Store<{_width}>({_outputs[k]}, {at}, {_printer.Use(_stage.Results[k])});");
        }
    }

    private CodeWriter Declare(CodeWriter code, IEnumerable<Node> nodes) =>
        nodes.Aggregate(code, (writer, node) =>
            writer.Line($"FG::{(node.IsCondition ? "Mask" : "Lanes")}<{_width}> {_locals[node]} = default;")
        );

    private CodeWriter Load(CodeWriter code, IEnumerable<Node> nodes)
    {
        foreach (var node in nodes)
        {
            var column = _sources[node] + (node.IsCondition ? $".GetMask({_own.Offset})" : $"[{_own.Offset}]");
            code.Line(
                $"var {_locals[node]} = "
                    + $"{(_readers.TryGetValue(node, out var input) ? $"{input.Reader}[{_own.Index}]" : column)};"
            );
        }

        return code;
    }

    private void Store(CodeWriter code, IEnumerable<int> stores)
    {
        foreach (var (value, target) in stores.Select(index => (_stage.Stores[index].Value, _targets[index])))
        {
            var (i, text) = (_own.Offset, _printer.Use(value));
            code.Line(value.IsCondition ? $"{target}.SetMask({i}, {text});" : $"{target}[{i}] = {text};");
        }
    }

    private string Test(Guard guard)
    {
        var needed = guard.Taken is null ? "" : _printer.Receiver(guard.Taken) + ".Any";
        if (guard.Inputs != 0)
        {
            needed =
                $"{_own.Block}.Varies({Bits(guard.Inputs)}){(needed.Length > 0 ? " && " : "")}{needed} || "
                + $"{_own.Offset} == 0";
            needed = guard.Slopes == 0 ? needed : $"({needed})";
        }

        return guard.Slopes == 0
            ? needed
            : $"{_own.Block}.Wants({Bits(guard.Slopes)}){(needed.Length > 0 ? " && " : "")}{needed}";

        static string Bits(long bits) => bits < 0 ? Numbers.Whole(bits) : "0b" + Convert.ToString(bits, 2);
    }

    private string Explain(Guard guard)
    {
        var (slopes, repeated) = (Named(guard.Slopes), Named(guard.Inputs));
        string?[] sentences =
        [
            slopes.Count == 0 ? null : $"Only for the slope in {Prose.List(slopes, "or")}.",
            guard.Taken is null ? null : "Only if a lane takes this branch.",
            repeated.Count == 0
                ? null
                : $"Only once if {Prose.List(repeated)} {(repeated.Count == 1 ? "is" : "are")} repeated.",
        ];
        return string.Join(" ", sentences.OfType<string>());

        List<string> Named(long bits) => [.. _inputs.Where((_, k) => ((bits >> k) & 1) != 0)];
    }
}
