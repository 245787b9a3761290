using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Output.Vector;
using FormulaGen.Compiler.Passes.Scheduling;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>
/// Writes the span members. Each hands its spans to the runtime, with a struct that computes a block or an element.
/// </summary>
/// <param name="formula">The declaration.</param>
/// <param name="compiled">Its code.</param>
/// <param name="names">Its names.</param>
/// <param name="element">Gives the call that computes one element, from its state and its inputs.</param>
internal sealed class SpanKernels(
    Declaration formula,
    CompiledFormula compiled,
    Identifiers names,
    Func<MemberKind, string, IEnumerable<string>, string> element
)
{
    private readonly List<(MemberKind Kind, string[] Outputs)> _members = [];
    private readonly int _results = Math.Max(1, formula.Results.Count);

    public void WriteBody(CodeWriter code, MemberKind kind, string[] outputs, NameScope locals)
    {
        _members.Add((kind, outputs));
        var (spans, inputs) = (locals.Take("spans"), names.Inputs);
        var operands = inputs
            .Select(input => $"FG::Operand.In(ref {input})")
            .Concat(outputs.Select(output => $"FG::Operand.Out(ref {output})"));

        var columns = ProgramOf(kind)?.Slots ?? -1;
        string?[] arguments =
        [
            $"default({names.Kernel}.{NameOf(kind)})",
            spans,
            CSharp.Quote(string.Join(" ", inputs.Concat(outputs).Select(name => name.TrimStart('@')))),
            "inputs: " + Numbers.Whole(inputs.Length),
            "columns: " + Numbers.Whole(columns),
            columns > 0 ? $"blockLength: {names.Kernel}.{VectorMethods.BlockLength}" : null,
            compiled.IsOptimized ? null : "optimized: false",
            _results > 1 ? "anyOutput: true" : null,
            compiled.Numbered.StateSize > 0 ? $"state: FG::Operand.In(ref {names.State})" : null,
        ];
        code.Line($"Sys::Span<FG::Operand> {spans} = stackalloc[] {{ {CSharp.List(operands)} }};")
            .Line($"FG::Sweep.Run({CSharp.List(arguments.OfType<string>())});");
    }

    public void WriteAll(CodeWriter code)
    {
        var typeParameters = formula
            .Type.Nesting.SelectMany(part => part.TypeParameters)
            .Select(name => name.Split(' ').Last());
        var vectors = new VectorMethods(
            new NameScope([.. names.Inputs, .. typeParameters]).Take("TWidth"),
            names.Inputs
        );
        if (_members.Count > 0 && compiled.Fast.ByOrder.Any(program => program?.Slots > 0))
        {
            code.Line($"internal const int {VectorMethods.BlockLength} = {Numbers.Whole(compiled.Fast.BlockLength)};");
        }

        foreach (var (kind, outputs) in _members)
        {
            code.Gap().Open($"internal struct {NameOf(kind)} : FG::ISpanKernel");
            vectors.WriteEntry(code, ProgramOf(kind), outputs, _results > 1);
            WriteElement(code.Gap(), kind, outputs.Length);
            code.Close();
        }

        vectors.WriteStages(code);
    }

    private static string NameOf(MemberKind kind) => kind + "s";

    private VectorProgram? ProgramOf(MemberKind kind) => compiled.Fast.ByOrder[GeneratedMember.OrderOf(kind)];

    private static List<string> Cells(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(index => $"row[{Numbers.Whole(index)}]")];

    private void WriteElement(CodeWriter code, MemberKind kind, int outputs)
    {
        var (inputs, each) = (names.Inputs.Length, outputs / _results);
        var targets = Identifiers.Group([
            .. Enumerable.Range(0, _results).Select(k => Identifiers.Group(Cells(inputs + (k * each), each))),
        ]);
        code.Line("// For an element that vector code has left open, or a very short span.")
            .Line(CSharp.Inline)
            .Line($"public void Element(FG::Row row) => {targets} = {element(kind, "row.State", Cells(0, inputs))};");
    }
}
