using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Scheduling;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Vector;

/// <summary>Writes the SIMD methods behind a formula's span members. They are generic in the vector width.</summary>
/// <param name="width">The name of the type parameter.</param>
/// <param name="inputs">The names of the formula's parameters.</param>
internal sealed class VectorMethods(string width, IReadOnlyList<string> inputs)
{
    private readonly List<Action<CodeWriter>> _methods = [];
    private readonly Dictionary<string, string> _stages = [];

    /// <summary>Adds the method that runs a span member at one width, and returns the spans that it takes.</summary>
    public IEnumerable<string> Add(string name, VectorProgram program, IReadOnlyList<string> outputs)
    {
        if (program.Stages is [var only])
        {
            var method = new StageMethod(only, width, inputs, outputs);
            _methods.Add(code => method.Write(code, "internal", name));
            return method.Places.Select(place => inputs[((Argument)place).Index]).Concat(outputs);
        }

        new Driver(this, width, inputs, outputs).Add(name, program);
        return inputs.Concat(outputs);
    }

    public void WriteAll(CodeWriter code) => _methods.ForEach(method => method(code.Gap()));

    // Adds a stage, unless an identical one exists, and returns its name.
    private string Add(StageMethod stage)
    {
        var draft = new CodeWriter();
        stage.Write(draft, "", "");
        var text = draft.Finish();
        if (!_stages.TryGetValue(text, out var name))
        {
            _stages[text] = name = "Stage" + Numbers.Whole(_stages.Count + 1);
            _methods.Add(code => stage.Write(code, "private", name));
        }

        return name;
    }

    /// <summary>Writes the method that takes each block through the stages.</summary>
    private sealed class Driver(
        VectorMethods methods,
        string width,
        IReadOnlyList<string> inputs,
        IReadOnlyList<string> outputs
    )
    {
        private readonly NameScope _names = new(["all", "block", "blocks", "scratch", "reached", width]);
        private readonly Dictionary<Column, string> _columns = [];
        private readonly List<Action<CodeWriter>> _statements = [];
        private string[] _spans = [];

        public void Add(string name, VectorProgram program)
        {
            _spans = [.. inputs.Concat(outputs).Select(Take)];
            var (position, slots) = (methods._methods.Count, Numbers.Whole(Math.Max(1, program.Slots)));
            program.Stages.ToList().ForEach(stage => Call(stage, endsStep: false));
            methods._methods.Insert(position, code =>
            {
                var parameters = CSharp
                    .Spans(_spans.Take(inputs.Count), _spans.Skip(inputs.Count))
                    .Prepend($"FG::Block<{width}> all");
                code.Line(CSharp.Separate)
                    .Open($"internal static long {name}<{width}>({CSharp.List(parameters)}) where {width} : struct")
                    .Line($"{CSharp.Span} scratch = stackalloc double[all.ScratchSize({slots})];")
                    .Line($"var blocks = new FG::Blocks<{width}>(all, {slots}, scratch);");
                foreach (var column in _columns)
                {
                    code.Line($"var {column.Value} = blocks.Scratch({Numbers.Whole(column.Key.Slot)});");
                }

                code.Open("while (blocks.MoveNext(out var block))");
                _statements.ForEach(statement => statement(code));
                code.Close().Gap().Line("return all.End;").Close();
            });
        }

        // The driver calls its stages by their simple names.
        private string Take(string wish) =>
            _names.Take(wish.StartsWith("Stage", StringComparison.Ordinal) ? "_" + wish : wish);

        private string NameOf(Place place) =>
            place switch
            {
                Column column when _columns.TryGetValue(column, out var name) => name,
                Column column => _columns[column] = Take(column.Name + "Column"),
                _ => _spans[((Argument)place).Index],
            };

        private void Call(Stage stage, bool endsStep)
        {
            var isLast = stage.Results.Count > 0;
            var method = new StageMethod(stage, width, inputs, isLast ? outputs : []);
            var arguments = method
                .Places.Select(NameOf)
                .Concat(isLast ? _spans.Skip(inputs.Count) : [])
                .Prepend("block");
            var call = $"{methods.Add(method)}({CSharp.List(arguments)})";
            var guardsLoops = stage.Report is not null && !endsStep;
            _statements.Add(code => code.Gap().Line("// " + method.Purpose));
            _statements.Add(code =>
                _ = stage switch
                {
                    _ when isLast => code.Line($"long reached = {call};").If("reached < block.End", "return reached;"),
                    _ when endsStep => code.If("!" + call, "break;"),
                    _ => guardsLoops ? code.Open($"if ({call})") : code.Line(call + ";"),
                }
            );
            stage.Loops.ToList().ForEach(Repeat);
            _statements.AddRange(guardsLoops ? [code => code.Close()] : []);
        }

        private void Repeat(SolverLoop loop)
        {
            var pass = _names.Take("pass");
            _statements.Add(code =>
                code.Gap()
                    .Line(
                        $"// Further steps towards {loop.Iteration.Unknown}, until every lane has settled or given up."
                    )
                    .Open($"for (int {pass} = 0; {pass} < {Numbers.Whole(Iteration.MaxSteps)}; {pass}++)")
            );
            for (var index = 0; index < loop.Step.Count; index++)
            {
                Call(loop.Step[index], endsStep: index == loop.Step.Count - 1);
            }

            var giveUp = $"FG::Simd.GiveUp(block.Count, {NameOf(loop.Pending)}, {NameOf(loop.Estimate)});";
            _statements.Add(code => code.Close().Gap().Line(giveUp));
        }
    }
}
