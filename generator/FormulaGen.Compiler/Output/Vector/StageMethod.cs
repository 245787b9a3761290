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
    private readonly IReadOnlyList<string> _inputs;
    private readonly IReadOnlyList<string> _optional;
    private readonly string[] _outputs;
    private readonly NameScope _names;
    private readonly Dictionary<Node, string> _locals = [];
    private readonly Dictionary<Node, string> _sources = [];
    private readonly string[] _targets;
    private readonly StageLayout _layout;
    private readonly ExpressionPrinter _printer;
    private readonly (string Block, string Offset, string Partner, string More) _own;

    public StageMethod(
        Stage stage,
        string width,
        IReadOnlyList<string> inputs,
        IReadOnlyList<string> outputs,
        IReadOnlyList<string> optional
    )
    {
        _optional = optional;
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
        _count = _names.Take("count");
        _own = (_names.Take("block"), _names.Take("i"), _names.Take("j"), _names.Take("more"));
        var state = stage.Loads.Values.Any(place => place is Slot) ? _names.Take("state") : null;
        foreach (var load in stage.Loads)
        {
            _sources[load.Key] = load.Value is Slot ? state! : _names.Take(_locals[load.Key] + "In");
        }

        _targets = [.. stage.Stores.Select(store => _names.Take(store.Column.Name + "Out"))];
        _outputs = [.. outputs.Select(output => _names.Take(output + "Out"))];
        _printer = new ExpressionPrinter(stage.InFloats ? Dialect.VectorFloats : Dialect.Vector, _locals);
    }

    /// <summary>One sentence on what it is for.</summary>
    public string Purpose
    {
        get
        {
            if (_outputs.Length > 0)
            {
                var results = _outputs.Length > 1 ? "results" : "values";
                return "Computes and stores the "
                    + $"{results}{(_stage.Sure is null ? "" : ", up to any doubtful vector")}.";
            }

            List<string> made = [.. _stage.Stores.Select(store => store.Column.Name).Distinct()];
            var rest = $"{Numbers.Whole(made.Count - MostNamed + 1)} more";
            var names = Prose.List(made.Count > MostNamed ? [.. made.Take(MostNamed - 1), rest] : made);
            return $"Computes {names}{(_stage.InFloats ? ", in floats" : "")}.";
        }
    }

    /// <summary>The scratch columns that it takes after the block.</summary>
    public IEnumerable<Column> Columns =>
        _stage.Loads.Values.OfType<Column>().Concat(_stage.Stores.Select(store => store.Column));

    /// <param name="code">Where to.</param>
    /// <param name="modifiers">What comes before the return type.</param>
    /// <param name="name">The method's name.</param>
    public void Write(CodeWriter code, string modifiers, string name)
    {
        var ((block, i, j, more), count) = (_own, _count);
        var type = _outputs.Length > 0 ? "long" : (_stage.Report is null ? "void" : "bool");
        var parameters = _stage
            .Loads.Where(load => load.Value is Column)
            .Select(load => _sources[load.Key])
            .Concat(_targets)
            .Select(column => $"FG::Column<{_width}> {column}")
            .Prepend($"ref FG::Block<{_width}> {block}");
        code.Line("// " + Purpose)
            .Line(CSharp.Separate)
            .Open($"{modifiers} {type} {name}<{_width}>({CSharp.List(parameters)}) where {_width} : struct");
        foreach (var load in _stage.Loads.Where(load => load.Value is Argument))
        {
            code.Line($"var {_sources[load.Key]} = {block}.Input({Numbers.Whole(((Argument)load.Value).Index)});");
        }

        foreach (var load in _stage.Loads.Where(load => load.Value is Slot).Take(1))
        {
            code.Line($"var {_sources[load.Key]} = {block}.State;");
        }

        for (var k = 0; k < _outputs.Length; k++)
        {
            code.Line($"var {_outputs[k]} = {block}.Output({Numbers.Whole(k)});");
        }

        Declare(code, _layout.Hoisted);
        _ = _stage.Report is null ? code : code.Line($"bool {more} = false;");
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

        Finish(code.Remark(null, ref remark));
        code.Close().Line($"while (({i} += {(_stage.InFloats ? "2 * " : "")}FG::Simd.Count<{_width}>()) < {count});");
        _ = type == "void" ? code : code.Gap().Line(type == "bool" ? $"return {more};" : $"return {count};");
        code.Close();
    }

    private void Skip(CodeWriter code, Node pending)
    {
        var (_, i, j, _) = _own;
        if (_stage.InFloats)
        {
            code.Open($"if (!({_sources[pending]}.GetMask({i}) | {_sources[pending]}.GetMask({j})).Any)");
        }
        else
        {
            Load(code, [pending]).Open($"if (!{_locals[pending]}.Any)");
        }

        foreach (var store in _stage.Stores.Zip(_targets, (store, target) => (store.Column, Target: target)))
        {
            _ = _stage.Loops.Any(loop => loop.Pending == store.Column)
                ? code.Line($"{store.Target}.SetMask({i}, false);")
                : code;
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
        }

        Store(code, part.Stores);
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

        if (_stage.Sure is { } sure)
        {
            var doubtful = sure.IsConstant ? $"{i} >= 0" : $"!{_printer.Receiver(sure)}.All";
            code.If(doubtful, $"return {i};").Gap();
        }

        for (var k = 0; k < _outputs.Length; k++)
        {
            code.Line($"{_outputs[k]}[{i}] = {_printer.Use(_stage.Results[k])};");
        }
    }

    private CodeWriter Declare(CodeWriter code, IEnumerable<Node> nodes) =>
        nodes.Aggregate(code, (writer, node) =>
            writer.Line($"FG::{(node.IsCondition ? "Mask" : "Lanes")}<{_width}> {_locals[node]} = default;")
        );

    private CodeWriter Load(CodeWriter code, IEnumerable<Node> nodes)
    {
        var (_, i, j, _) = _own;
        foreach (var node in nodes)
        {
            var column = _sources[node];
            var read = _stage.Loads[node] switch
            {
                Slot slot => $"{column}.Repeat{(_stage.InFloats ? "Single" : "")}({Numbers.Whole(slot.Index)})",
                _ when node.IsCondition => $"{column}.GetMask({i})",
                _ when _stage.Optional.TryGetValue(node, out var slopes) && slopes != 0 =>
                    $"{_own.Block}.Wants({CSharp.Bits(slopes)}) ? {column}[{i}] : default",
                Column { HoldsFloats: true } => $"{column}.GetSingles({i})",
                _ => _stage.InFloats ? $"FG::Floats.Narrow({column}, {i}, {j})" : $"{column}[{i}]",
            };
            code.Line($"var {_locals[node]} = {read};");
        }

        return code;
    }

    private void Store(CodeWriter code, IEnumerable<int> stores)
    {
        var (_, i, j, _) = _own;
        foreach (var index in stores)
        {
            var ((value, column), target) = (_stage.Stores[index], _targets[index]);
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
