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
    /// <summary>The name of the constant that is the length of each scratch column.</summary>
    public const string BlockLength = "BlockLength";

    private const string Entry = "Vectors";

    private readonly List<Action<CodeWriter>> _methods = [];
    private readonly Dictionary<string, string> _stages = [];
    private readonly NameScope _stageNames = new([]);

    /// <summary>The method by which the runtime hands a block to a span member.</summary>
    public string Signature => $"public long {Entry}<{width}>(ref FG::Block<{width}> block) where {width} : struct";

    /// <param name="code">Where to.</param>
    /// <param name="program">What that method does.</param>
    /// <param name="outputs">The names of the output spans.</param>
    /// <param name="anyOutput">Whether each of them may be skipped, and not only the slopes.</param>
    public void WriteEntry(CodeWriter code, VectorProgram? program, IReadOnlyList<string> outputs, bool anyOutput)
    {
        var optional = anyOutput ? outputs : [.. outputs.Skip(1)];
        if (program is null)
        {
            code.Line("// It has no vector code, or the scratch columns would not fit on the stack.")
                .Line(Signature + " => 0;");
        }
        else if (program is { Main.Stages: [var only], SpecialCases: null })
        {
            new StageMethod(only, width, inputs, outputs, optional, program.Main).Write(code, "public", Entry);
        }
        else
        {
            new Driver(this, width, inputs, outputs, optional).Write(
                code.Line(CSharp.Separate).Open(Signature),
                program
            );
            code.Close();
        }
    }

    /// <summary>Writes the stages that those methods call.</summary>
    public void WriteStages(CodeWriter code) => _methods.ForEach(method => method(code.Gap()));

    // Adds a stage, unless an identical one exists, and returns its name.
    private string Add(StageMethod stage)
    {
        var draft = new CodeWriter();
        stage.Write(draft, "", "");
        var text = draft.Finish();
        if (!_stages.TryGetValue(text, out var name))
        {
            _stages[text] = name = _stageNames.Take(stage.Name);
            _methods.Add(code => stage.Write(code, "private static", name));
        }

        return name;
    }

    /// <summary>Writes the statements that take a block through the stages.</summary>
    private sealed class Driver(
        VectorMethods methods,
        string width,
        IReadOnlyList<string> inputs,
        IReadOnlyList<string> outputs,
        IReadOnlyList<string> optional
    )
    {
        private readonly NameScope _names = new(["block", width]);

        // The variable of each loop with rows that is open, outermost first.
        private readonly List<string> _rows = [];

        public void Write(CodeWriter code, VectorProgram program)
        {
            StageList[] lists = program.SpecialCases is null ? [program.Main] : [program.Main, program.SpecialCases];

            foreach (var list in lists)
            {
                foreach (var stage in list.Stages.Take(list.Stages.Count - 1))
                {
                    Call(code, stage, list, endsStep: false);
                }

                var call = CallOf(list.Stages[list.Stages.Count - 1], list);
                _ = ReferenceEquals(list, lists[lists.Length - 1])
                    ? code.Line($"return {call};")
                    : code.If(call + " == block.Count", "return block.Count;");
            }
        }

        private string CallOf(Stage stage, StageList list)
        {
            var method = new StageMethod(stage, width, inputs, outputs, optional, list);

            return $"{methods.Add(method)}({CSharp.List(["ref block", .. method.Rows.Select(RowAt)])})";
        }

        private void Call(CodeWriter code, Stage stage, StageList list, bool endsStep)
        {
            var call = CallOf(stage, list);
            string?[] tests =
            [
                stage.Guard.Slopes == 0 ? null : $"block.Wants({CSharp.Bits(stage.Guard.Slopes)})",
                stage.Guard.Inputs == 0 ? null : $"block.Renews({CSharp.Bits(stage.Guard.Inputs)})",
                stage.Report is null || endsStep ? null : call,
            ];
            var test = string.Join(" && ", tests.OfType<string>());
            if (test.Length > 0 && stage is { Loop: null, Report: null })
            {
                code.Line($"if ({test}) {call};");
                return;
            }

            _ = test.Length > 0 ? code.Open($"if ({test})") : code;
            if (stage.Report is null)
            {
                code.Line(call + ";");
            }
            else if (endsStep)
            {
                code.If("!" + call, "break;");
            }

            if (stage.Loop is { } loop)
            {
                Repeat(code, loop, list);
            }

            _ = test.Length > 0 ? code.Close() : code;
        }

        private string RowAt(int depth) => _rows[depth - 1];

        private void Open(CodeWriter code, SolverLoop loop)
        {
            if (loop.FirstRow is { } first)
            {
                var (row, start) = (_names.Take("row"), StageMethod.IndexOf(first, RowAt));
                _rows.Add(row);
                code.Line("// One pass for each row that the call has read.")
                    .Open($"for (int {row} = block.RowAt({start}); {row} != 0; {row} = block.RowAt({row}))");
                return;
            }

            var (pass, unknown) = (_names.Take("pass"), loop.Repetition.Unknown);
            var purpose = loop.Repetition switch
            {
                Guess => $"Rough steps towards {unknown}.",
                LoopPass => "Passes of a loop, until every lane has left it.",
                _ => $"Further steps towards {unknown}, until every lane has settled or given up.",
            };
            code.Line("// " + purpose)
                .Open($"for (int {pass} = 0; {pass} < {Numbers.Whole(loop.Repetition.Steps)}; {pass}++)");
        }

        private void Repeat(CodeWriter code, SolverLoop loop, StageList list)
        {
            if (loop.Repetition.Steps == 1)
            {
                loop.Step.ToList().ForEach(stage => Call(code, stage, list, endsStep: false));
                return;
            }

            var outerRows = _rows.Count;
            Open(code.Gap(), loop);
            for (var index = 0; index < loop.Step.Count; index++)
            {
                Call(code, loop.Step[index], list, endsStep: index == loop.Step.Count - 1);
            }

            code.Close();
            _rows.RemoveRange(outerRows, _rows.Count - outerRows);
            foreach (var estimate in loop.Estimates.Where(_ => loop.Repetition is Iteration or SystemIteration))
            {
                code.Gap().Line($"FG::Simd.GiveUp(block.Count, {Scratch(loop.Pending!)}, {Scratch(estimate)});");
            }

            static string Scratch(Column column) => $"block.Scratch({Numbers.Whole(column.Slot)})";
        }
    }
}
