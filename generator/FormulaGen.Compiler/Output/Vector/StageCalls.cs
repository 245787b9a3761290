using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Scheduling;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Vector;

/// <summary>Writes the statements that take a block through the stages of one span member.</summary>
/// <param name="member">The member.</param>
/// <param name="add">Adds a stage's method to the class, and gives its name.</param>
internal sealed class StageCalls(SpanMember member, Func<StageMethod, string> add)
{
    private readonly NameScope _locals = new(["block", member.Width]);

    // The variable of each open loop that has rows, outermost first.
    private readonly List<string> _rows = [];

    public string AllButLast(StageList list)
    {
        var code = new CodeWriter();
        foreach (var stage in list.Stages.Take(list.Stages.Count - 1))
        {
            Call(code, stage, list, endsStep: false);
        }

        return code.Finish();
    }

    /// <summary>The call of the last stage, whose result the runtime is told.</summary>
    public string Last(StageList list) => CallOf(list.Stages[list.Stages.Count - 1], list);

    private string CallOf(Stage stage, StageList list)
    {
        var method = new StageMethod(stage, list, member);
        return $"{add(method)}({CSharp.List(["ref block", .. method.Rows.Select(RowAt)])})";
    }

    private void Call(CodeWriter code, Stage stage, StageList list, bool endsStep)
    {
        var call = CallOf(stage, list);
        string?[] tests =
        [
            stage.Guard.Slopes == 0
                ? null
                : $"block.Wants({StageMethod.Explained(stage.Guard.Slopes, member.Optional)})",
            stage.Guard.Inputs == 0
                ? null
                : $"block.Renews({StageMethod.Explained(stage.Guard.Inputs, member.Inputs)})",
            stage.Report is null || endsStep ? null : call,
        ];
        var test = string.Join(" && ", tests.OfType<string>());
        var isGuarded = test.Length > 0;
        if (isGuarded && stage is { Loop: null, Report: null })
        {
            code.If(test, call + ";");
            return;
        }

        if (isGuarded)
        {
            code.Open($"if ({test})");
        }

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

        if (isGuarded)
        {
            code.Close();
        }
    }

    private string RowAt(int depth) => _rows[depth - 1];

    private void Open(CodeWriter code, SolverLoop loop)
    {
        if (loop.FirstRow is { } first)
        {
            var row = _locals.Take("row");
            var start = StageMethod.IndexOf(first, RowAt);
            _rows.Add(row);
            code.Line("// One pass for each row that the call has read.")
                .Open($"for (int {row} = block.RowAt({start}); {row} != 0; {row} = block.RowAt({row}))");
            return;
        }

        var pass = _locals.Take("pass");
        var purpose = loop.Repetition switch
        {
            Guess => $"Rough steps towards {loop.Repetition.Unknown}.",
            LoopPass => "Passes of a loop, until every lane has left it.",
            _ => $"Further steps towards {loop.Repetition.Unknown}, until every lane has settled or given up.",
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
            code.Line($"FG::Simd.GiveUp(block.Count, {Scratch(loop.Pending!)}, {Scratch(estimate)});");
        }

        static string Scratch(Column column) => $"block.Scratch({Numbers.Whole(column.Slot)})";
    }
}
