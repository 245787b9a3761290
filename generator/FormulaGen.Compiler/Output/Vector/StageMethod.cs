using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Scheduling;

namespace FormulaGen.Compiler.Output.Vector;

/// <summary>Writes one stage as a method: a loop that loads, computes and stores.</summary>
internal sealed class StageMethod
{
    private const int MostNamed = 4;

    private readonly CodeWriter _code = new();
    private readonly Stage _stage;
    private readonly StageList _list;
    private readonly SpanMember _span;
    private readonly StageLayout _layout;
    private readonly StageVariables _names;
    private readonly ExpressionPrinter _printer;

    // The names of what it stores.
    private readonly List<string> _made;

    public StageMethod(Stage stage, StageList list, SpanMember span)
    {
        _stage = stage;
        _list = list;
        _span = span;
        _layout = new StageLayout(stage);
        _names = new StageVariables(stage, _layout, span);
        _printer = new ExpressionPrinter(stage.InFloats ? Dialect.VectorFloats : Dialect.Vector, _names.Values)
        {
            HeldColumns = (handle, column) =>
                _names.HeldColumns.TryGetValue((handle, column), out var name) ? name : null,
        };
        _made =
        [
            .. stage
                .Results.Select(result => span.Outputs[result.Index].TrimStart('@'))
                .Concat(stage.Stores.Select(store => store.Column.Name.TrimStart('@')))
                .Distinct(),
        ];
    }

    /// <summary>A name for the method, from what it does or else from the last value that it stores.</summary>
    public string Name =>
        _list.AreSpecialCases ? "TrySpecialCases"
        : IsLast ? (_span.Outputs.Count == 1 ? "ComputeValues" : "ComputeOutputs")
        : _stage.Report is not null ? (_stage.Loop is null ? "FinishPass" : "StartPasses")
        : "Compute" + ValueNames.Capital(_made.LastOrDefault());

    /// <summary>The depths of the loops whose rows it reads. It has a parameter for each.</summary>
    public IEnumerable<int> Rows => _names.Rows.Keys;

    // The last stage of a list returns what the runtime is to be told.
    private bool IsLast => ReferenceEquals(_stage, _list.Stages[_list.Stages.Count - 1]);

    private bool Watches => _stage.Results.Any(result => result.CanBeOpen);

    /// <summary>Where a number lies in the state, given the name of the row at each depth.</summary>
    public static string IndexOf(Slot slot, Func<int, string> rowAt) =>
        (slot.Depth == 0 ? "" : rowAt(slot.Depth) + " + ") + Numbers.Whole(slot.Index);

    public MethodText Write()
    {
        string?[] sums = [Watches ? _names.Total : null, _stage.Sized.Count > 0 ? _names.Sizes : null];
        _code.Declare("const int", _names.Starts).Declare($"FG::Column<{_span.Width}>", _names.Columns);
        foreach (var held in _names.HeldColumns)
        {
            _code.Line(
                $"var {held.Value} = {ExpressionPrinter.FindColumn(_names.Read(held.Key.Handle), held.Key.Column)};"
            );
        }

        Declare(_layout.Hoisted, sums.OfType<string>());
        _code.LineIfAny(_stage.Report is null ? null : $"bool {_names.More} = false;");
        WriteLoop();
        _code.LineIfAny(Watches && !IsLast ? $"{_names.Block}.Total += {_names.Total};" : null);
        var (type, result) =
            IsLast ? ("long", Ending())
            : _stage.Report is null ? ("void", null)
            : ("bool", _names.More);
        _code.LineIfAny(result is null ? null : $"return {result};");
        var parameters = _names.Rows.Values.Select(row => "int " + row);
        return new MethodText(
            Purpose(),
            type,
            _span.Width,
            CSharp.List([$"ref FG::Block<{_span.Width}> {_names.Block}", .. parameters]),
            _code.Finish()
        );
    }

    // An ordinary stage needs no comment, since its columns are named.
    private string? Purpose()
    {
        var rest = $"{Numbers.Whole(_made.Count - MostNamed + 1)} more";
        var made = Prose.List(_made.Count > MostNamed ? [.. _made.Take(MostNamed - 1), rest] : _made);
        return _stage.InFloats ? $"Computes {made} in floats, for two vectors at a time."
            : _list.AreSpecialCases ? $"Computes {made} in special cases."
            : null;
    }

    private void WriteLoop()
    {
        var i = _names.Offset;
        var step = $"{(_stage.InFloats ? "2 * " : "")}FG::Simd.Count<{_span.Width}>()";
        _code
            .Open($"for (long {i} = 0, {_names.Count} = {_names.Block}.Count; {i} < {_names.Count}; {i} += {step})")
            .LineIfAny(_stage.InFloats ? $"long {_names.Partner} = {_names.Block}.Partner({i});" : null);
        if (_stage.Pending is { } pending)
        {
            SkipSettled(pending);
        }

        Declare(_layout.Parts.SelectMany(part => part.Escaping).Except(_layout.Hoisted), []);
        _layout.Parts.ForEach(Write);
        Load(_layout.LastLoads);
        _layout.LastStores.ForEach(store =>
            _code.Line(_names.Store(store.Column, store.Value, _printer.Use(store.Value)))
        );
        if (_stage.Report is { IsConstant: false } report)
        {
            _code.Line($"{_names.More} |= {_printer.Receiver(report)}.Any;");
        }

        foreach (var input in _stage.Sized)
        {
            _code.Line($"{_names.Sizes} = FG::Simd.NoteSize({_names.Sizes}, {_printer.Use(input)});");
        }

        _layout.LastResults.ForEach(Store);
        Watch();
        _code.Close();
    }

    private string Ending()
    {
        var block = _names.Block;
        var earlier = _list
            .Stages.Take(_list.Stages.Count - 1)
            .Any(stage => stage.Results.Any(result => result.CanBeOpen));
        var total =
            Watches && earlier ? $"{block}.Total + {_names.Total}"
            : Watches ? _names.Total
            : $"{block}.Total";
        var needed = _list.Needed is { } bits ? ", needed: " + CSharp.Bits(bits) : "";
        var finish = _list.AreSpecialCases ? "FinishSpecialCases" : "Finish";
        var ending = !Watches && !earlier ? block + ".Count" : $"FG::Doubts.{finish}(ref {block}, {total}{needed})";
        var sized = _stage.Sized.Aggregate(0L, (all, input) => all | (1L << input.Index));
        return sized == 0
            ? ending
            : $"FG::Doubts.CheckSizes(ref {block}, {_names.Sizes}, {CSharp.Bits(sized)}, {ending})";
    }

    private void SkipSettled(Node pending)
    {
        if (!_stage.InFloats)
        {
            Load([pending]);
        }

        var lanes = _stage.InFloats ? _names.MaskOfPair(pending) : _printer.Receiver(pending);
        var clearing = _stage
            .Stores.Where(store => store.Column == _stage.Loop?.Pending)
            .Select(store => _names.Store(store.Column, pending, "false") + " ")
            .ToList();
        _code.If($"!{lanes}.Any", clearing.Count == 0 ? "continue;" : $"{{ {string.Concat(clearing)}continue; }}");
    }

    private void Write(StageLayout.Part part)
    {
        var isGuarded = part.Guard != default;
        Load(part.LoadsBefore);
        if (isGuarded)
        {
            _code.Open($"if ({Test(part.Guard)})");
        }

        Load(part.LoadsInside);
        foreach (var node in part.Nodes)
        {
            if (_names.Values.TryGetValue(node, out var name))
            {
                _code.Line($"{(part.Escaping.Contains(node) ? "" : "var ")}{name} = {_printer.Define(node)};");
            }

            foreach (var (value, column) in part.Stores.Where(store => store.Value == node))
            {
                _code.Line(_names.Store(column, value, _printer.Use(value)));
            }
        }

        part.Results.ForEach(Store);
        if (isGuarded)
        {
            _code.CloseBranch();
        }
    }

    private void Store(SpanOutput result) =>
        _code.Line($"{_names.Outputs[result.Index]}[{_names.Offset}] = {_printer.Use(result.Value)};");

    // One sum shows whether any output is open. After the special cases an infinity stands, so there the sum is of
    // sizes, which cannot cancel to NaN.
    private void Watch()
    {
        var watched = _stage
            .Results.Where(result => result.CanBeOpen)
            .Select(result => result.Value)
            .Distinct()
            .ToList();
        if (watched.Count > 0)
        {
            var sizes = watched.Select(value => $"FG::Simd.Abs<{_span.Width}>({_printer.Use(value)})");
            var sum = _list.AreSpecialCases ? string.Join(" + ", sizes) : _printer.Total(watched);
            _code.Line($"{_names.Total} += {sum};");
        }
    }

    private void Declare(IEnumerable<Node> nodes, IEnumerable<string> otherNumbers)
    {
        var byType = nodes.ToLookup(node => node.IsCondition, node => _names.Values[node]);
        _code
            .Declare(
                $"FG::Lanes<{_span.Width}>",
                byType[false].Concat(otherNumbers).Select(name => name + " = default")
            )
            .Declare($"FG::Mask<{_span.Width}>", byType[true].Select(name => name + " = default"));
    }

    private void Load(IEnumerable<Node> nodes)
    {
        foreach (var node in nodes.Where(node => !_layout.ReadInPlace.Contains(node)))
        {
            _code.Line($"var {_names.Values[node]} = {_names.Read(node)};");
        }
    }

    private string Test(Guard guard)
    {
        var test = guard.Taken is null ? null : _printer.Receiver(guard.Taken) + ".Any";
        if (guard.Inputs != 0)
        {
            var varies = $"{_names.Block}.Varies({Explained(guard.Inputs, _span.Inputs)})";
            test = $"{Both(varies, test)} || {_names.Offset} == 0";
            test = guard.Slopes == 0 ? test : $"({test})";
        }

        return guard.Slopes == 0
            ? test!
            : Both($"{_names.Block}.Wants({Explained(guard.Slopes, _span.Optional)})", test);

        static string Both(string first, string? second) => second is null ? first : $"{first} && {second}";
    }

    /// <summary>A set of spans as bits, with a comment that names them.</summary>
    public static string Explained(long bits, IReadOnlyList<string> spans)
    {
        var names = spans.Take(Demand.MostOptional).Where((_, k) => ((bits >> k) & 1) != 0);
        return $"{CSharp.Bits(bits)} /* {CSharp.List(names)} */";
    }
}
