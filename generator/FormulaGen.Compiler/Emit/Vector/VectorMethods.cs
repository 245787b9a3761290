using FormulaGen.Compiler.Emit.Scalar;
using FormulaGen.Compiler.Solving;

namespace FormulaGen.Compiler.Emit.Vector;

/// <summary>Writes the SIMD methods behind a formula's span members. They are generic in the vector width.</summary>
internal sealed class VectorMethods(string width, SolverMethods solvers)
{
    // Past this many values alive at once, the scratch space would be too large for the stack.
    private const int MostColumns = 1024;

    private readonly List<Action<CodeWriter>> _methods = [];
    private readonly Dictionary<string, string> _stages = [];
    private readonly Dictionary<Iteration, string> _rescues = [];
    private int _loops;

    /// <summary>The name of the type parameter.</summary>
    public string Width => width;

    /// <summary>Adds the method that runs a span member at one width.</summary>
    /// <returns>False if the formula is too wide for that, and the member must loop over scalars.</returns>
    public bool TryAddDriver(
        string name,
        Graph graph,
        IReadOnlyList<Node> results,
        IReadOnlyList<string> inputNames,
        IReadOnlyList<string> outputNames
    )
    {
        var names = new NameScope(["batch", "scratch", width]);
        var (inputs, outputs) = (inputNames.Select(Rename).ToList(), outputNames.Select(Rename).ToList());
        var blocks = inputs.Concat(outputs).Select(span => names.Take(span + "Block")).ToList();
        var scratch = new ScratchColumns();
        var slots = blocks.Select(_ => Numbers.Whole(scratch.Take())).ToList();
        var statements = new List<Action<CodeWriter>>();
        var position = _methods.Count;
        new BlockProgram(this, scratch, statements, graph, inputNames).Write(
            blocks,
            [.. results.Select((result, k) => new Transfer(result, blocks[inputs.Count + k], outputNames[k]))],
            graph.Truth(true)
        );
        if (scratch.Count > MostColumns)
        {
            return false;
        }

        var size = $"{outputs[0]}.Length, {Numbers.Whole(scratch.Count)}";
        var used = Walk.Parameters([.. results]);
        _methods.Insert(position, code =>
        {
            var parameters = inputs.Select(span => $"{CSharp.ReadOnlySpan} {span}").Concat(outputs.Select(span => $"{CSharp.Span} {span}"));
            code.Line(CSharp.Separate)
                .Open($"internal static void {name}<{width}>({CSharp.List(parameters)}) where {width} : struct")
                .Line($"{CSharp.Span} scratch = stackalloc double[FG::Spans.ScratchSize({size})];")
                .Line($"var batch = new FG::Batch<{width}>({size}, scratch);")
                .Open("while (batch.MoveNext())");
            foreach (
                var (span, k) in inputs
                    .Concat(outputs)
                    .Select((span, k) => (span, k))
                    .Where(entry => entry.k >= inputs.Count || used.Contains(entry.k))
            )
            {
                code.Line($"var {blocks[k]} = batch.{(k < inputs.Count ? "Read" : "Write")}({span}, {slots[k]});");
            }

            statements.ForEach(statement => statement(code));
            foreach (var (span, k) in outputs.Select((span, k) => (span, k)))
            {
                code.Line($"batch.Flush({span}, {slots[inputs.Count + k]});");
            }

            code.Close().Close();
        });
        return true;

        // The driver calls its stages by their simple names, and numbers its loop variables.
        string Rename(string span) =>
            names.Take(
                span.StartsWith("Stage", StringComparison.Ordinal)
                || span.StartsWith("Rescue", StringComparison.Ordinal)
                || span.StartsWith("pass", StringComparison.Ordinal)
                    ? "_" + span
                    : span
            );
    }

    /// <summary>Adds a stage, unless an identical one exists, and returns its call.</summary>
    public string Stage(StageMethod stage, Func<Node, string> nameOf)
    {
        var draft = new CodeWriter();
        stage.Write(draft, "", width, nameOf);
        var text = draft.Finish();
        if (!_stages.TryGetValue(text, out var name))
        {
            _stages[text] = name = "Stage" + Numbers.Whole(_stages.Count + 1);
            _methods.Add(code => stage.Write(code, name, width, nameOf));
        }

        return stage.Call(name, width);
    }

    /// <summary>Adds the method that hands an iteration's unsettled lanes to the safeguarded solver, and returns its call.</summary>
    public string Rescue(Iteration iteration, IReadOnlyList<string> columns)
    {
        if (!_rescues.TryGetValue(iteration, out var name))
        {
            _rescues[iteration] = name = "Rescue" + Numbers.Whole(_rescues.Count + 1);
            var inputs = SolverMethods.InputNames(iteration);
            var root = solvers.Fallback(iteration, [.. inputs.Select(input => input + "[i][lane]")]);
            var parameters = inputs.Where((_, k) => k != Iteration.Backup).Select(input => $"FG::Column<{width}> {input}");
            _methods.Add(code =>
                code.Line(CSharp.Separate)
                    .Open($"private static void {name}<{width}>(long count, {CSharp.List(parameters)}) where {width} : struct")
                    .Open($"for (long i = 0; i < count; i += FG::Simd.Count<{width}>())")
                    .Open($"for (int lane = 0; pending.GetMask(i).Any && lane < FG::Simd.Count<{width}>(); lane++)")
                    .If("pending.GetMask(i)[lane]", $"x[i] = x[i].With(lane, {root});")
                    .Close()
                    .Close()
                    .Close()
            );
        }

        return $"{name}<{width}>(batch.Count, {CSharp.List(columns.Where((_, k) => k != Iteration.Backup))})";
    }

    public string LoopVariable() => "pass" + Numbers.Whole(++_loops);

    public void WriteAll(CodeWriter code) => _methods.ForEach(method => method(code.Gap()));
}
