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
    // The C# compiler recurses along a chain of calls.
    private const int LongestChain = 32;

    private readonly List<(MemberKind Kind, string[] Outputs)> _members = [];
    private readonly int _results = Math.Max(1, formula.Results.Count);

    public void WriteBody(CodeWriter code, MemberKind kind, string[] outputs, NameScope locals)
    {
        _members.Add((kind, outputs));
        var spans = locals.Take("spans");
        var inputs = names.Inputs;
        List<string> links =
        [
            .. inputs.Select(input => $".In(in {input})"),
            .. outputs.Select(output => $".Out(in {output})"),
            .. compiled.Numbered.StateSize > 0 ? [$".WithState(in {names.State})"] : Array.Empty<string>(),
        ];
        code.Line(
            $"Sys::Span<FG::Operand> {spans} = stackalloc FG::Operand[{Numbers.Whole(inputs.Length + outputs.Length)}];"
        );
        var call = $"new FG::SpanCall({spans})";
        for (; links.Count > LongestChain; links.RemoveRange(0, LongestChain))
        {
            var partial = locals.Take("call");
            code.Line($"var {partial} = {call}{string.Concat(links.Take(LongestChain))};");
            call = partial;
        }

        string?[] arguments =
        [
            CSharp.Quote(string.Join(" ", inputs.Concat(outputs).Select(name => name.TrimStart('@')))),
            "columns: " + Numbers.Whole(ProgramOf(kind)?.Slots ?? -1),
            "blockLength: " + Numbers.Whole(compiled.Fast.BlockLength),
            compiled.IsOptimized ? null : "optimized: false",
            _results > 1 ? "anyOutput: true" : null,
        ];
        var kernel = $"{names.Kernel}.{NameOf(kind)}";
        code.Line($"{call}{string.Concat(links)}.Run<{kernel}>({CSharp.List(arguments.OfType<string>())});");
    }

    public void WriteAll(CodeWriter code)
    {
        var typeParameters = formula
            .Type.Nesting.SelectMany(part => part.TypeParameters)
            .Select(name => name.Split(' ').Last());
        var vectors = new VectorMethods(
            new NameScope([.. names.Inputs, .. typeParameters]).Take("TWidth"),
            names.Inputs,
            compiled.Fast.BlockLength
        );

        var entries = vectors.Entries(
            [.. _members.Select(member => (ProgramOf(member.Kind), member.Outputs))],
            _results > 1
        );

        foreach (var ((kind, outputs), entry) in _members.Zip(entries, (member, entry) => (member, entry)))
        {
            code.Gap().Open($"internal struct {NameOf(kind)} : FG::ISpanKernel").Lines(entry);
            WriteElement(code, kind, outputs.Length);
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
        var inputs = names.Inputs.Length;
        var each = outputs / _results;
        var call = element(kind, "row.State", Cells(0, inputs));
        var targets = Identifiers.Group([
            .. Enumerable.Range(0, _results).Select(k => Identifiers.Group(Cells(inputs + (k * each), each))),
        ]);
        code.Line(CSharp.Inline).Line($"public void Element(FG::Row row) => {targets} = {call};");
    }
}
