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
    private const string Entry = "Vectors";

    private readonly List<Action<CodeWriter>> _methods = [];
    private readonly Dictionary<string, string> _stages = [];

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
        else if (program.Stages is [var only])
        {
            new StageMethod(only, width, inputs, outputs, optional).Write(code, "public", Entry);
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
            _stages[text] = name = "Stage" + Numbers.Whole(_stages.Count + 1);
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
        private readonly Dictionary<Column, string> _columns = [];

        public void Write(CodeWriter code, VectorProgram program)
        {
            foreach (var column in program.Stages.SelectMany(ColumnsOf).Distinct())
            {
                _columns[column] = _names.Take(column.Name + "Column");
                code.Line($"var {_columns[column]} = block.Scratch({Numbers.Whole(column.Slot)});");
            }

            program.Stages.ToList().ForEach(stage => Call(code, stage, endsStep: false));
        }

        private static IEnumerable<Column> ColumnsOf(Stage stage) =>
            stage
                .Stores.Select(store => store.Column)
                .Concat(stage.Loops.SelectMany(loop => loop.Step).SelectMany(ColumnsOf));

        private void Call(CodeWriter code, Stage stage, bool endsStep)
        {
            var isLast = stage.Results.Count > 0;
            var method = new StageMethod(stage, width, inputs, isLast ? outputs : [], optional);
            var arguments = method.Columns.Select(column => _columns[column]).Prepend("ref block");
            var call = $"{methods.Add(method)}({CSharp.List(arguments)})";
            string?[] tests =
            [
                stage.Guard.Slopes == 0 ? null : $"block.Wants({CSharp.Bits(stage.Guard.Slopes)})",
                stage.Guard.Inputs == 0 ? null : $"block.Renews({CSharp.Bits(stage.Guard.Inputs)})",
                stage.Report is null || endsStep ? null : call,
            ];
            var test = string.Join(" && ", tests.OfType<string>());
            code.Gap().Line("// " + method.Purpose);
            _ = test.Length > 0 ? code.Open($"if ({test})") : code;
            if (stage.Report is null)
            {
                code.Line($"{(isLast ? "return " : "")}{call};");
            }
            else if (endsStep)
            {
                code.If("!" + call, "break;");
            }

            stage.Loops.ToList().ForEach(loop => Repeat(code, loop));
            _ = test.Length > 0 ? code.Close() : code;
        }

        private void Repeat(CodeWriter code, SolverLoop loop)
        {
            var (pass, unknown, guess) = (_names.Take("pass"), loop.Repetition.Unknown, loop.Repetition as Guess);
            code.Gap()
                .Line(
                    guess is null
                        ? $"// Further steps towards {unknown}, until every lane has settled or given up."
                        : $"// Rough steps towards {unknown}."
                )
                .Open($"for (int {pass} = 0; {pass} < {Numbers.Whole(loop.Repetition.Steps)}; {pass}++)");
            for (var index = 0; index < loop.Step.Count; index++)
            {
                Call(code, loop.Step[index], endsStep: index == loop.Step.Count - 1);
            }

            code.Close();
            foreach (var estimate in loop.Estimates.Where(_ => guess is null))
            {
                code.Gap().Line($"FG::Simd.GiveUp(block.Count, {_columns[loop.Pending!]}, {_columns[estimate]});");
            }
        }
    }
}
