using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Output.Vector;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>
/// Writes the span members. Each hands its spans to the runtime, with a struct that computes a block or an element.
/// </summary>
/// <param name="formula">The declaration.</param>
/// <param name="compiled">Its code.</param>
/// <param name="inputs">The identifiers of its parameters.</param>
/// <param name="owner">The class that will hold the structs.</param>
internal sealed class SpanKernels(Declaration formula, CompiledFormula compiled, string[] inputs, string owner)
{
    private readonly List<(MemberKind Kind, string[] Outputs)> _members = [];

    public void WriteBody(CodeWriter code, MemberKind kind, string[] outputs)
    {
        _members.Add((kind, outputs));
        var spans = new NameScope([.. inputs, .. outputs, owner]).Take("spans");
        var operands = inputs
            .Select(input => $"FG::Operand.In(ref {input})")
            .Concat(outputs.Select(output => $"FG::Operand.Out(ref {output})"));
        var names = CSharp.Quote(string.Join(" ", inputs.Concat(outputs).Select(name => name.TrimStart('@'))));
        var columns = Numbers.Whole(compiled.Fast.ProgramOf(kind == MemberKind.Gradient)?.Slots ?? -1);
        code.Line($"Sys::Span<FG::Operand> {spans} = stackalloc[] {{ {CSharp.List(operands)} }};")
            .Line(
                $"FG::Sweep.Run(default({owner}.{NameOf(kind)}), {spans}, {names}, inputs: "
                    + $"{Numbers.Whole(inputs.Length)}, "
                    + $"columns: {columns}{(compiled.IsOptimized ? "" : ", optimized: false")});"
            );
    }

    public void WriteAll(CodeWriter code)
    {
        var typeParameters = formula
            .Type.Nesting.SelectMany(part => part.TypeParameters)
            .Select(name => name.Split(' ').Last());
        var vectors = new VectorMethods(new NameScope([.. inputs, .. typeParameters]).Take("TWidth"), inputs);
        foreach (var (kind, outputs) in _members)
        {
            code.Gap().Open($"internal struct {NameOf(kind)} : FG::ISpanKernel");
            vectors.WriteEntry(code, compiled.Fast.ProgramOf(kind == MemberKind.Gradient), outputs);
            WriteElement(code.Gap(), kind, outputs.Length);
            code.Close();
        }

        vectors.WriteStages(code);
    }

    private static string NameOf(MemberKind kind) => kind == MemberKind.Value ? "Values" : "Gradients";

    private void WriteElement(CodeWriter code, MemberKind kind, int outputs)
    {
        var member = CSharp.Identifier(formula.Name + GeneratedMember.SuffixOf(kind));
        var isUsers = kind == MemberKind.Value && formula.Kind == DeclarationKind.CSharpBody;
        var method = isUsers ? "Value" : $"{SourceFile.FullName(formula.Type)}.{member}";
        var cells = Enumerable
            .Range(0, inputs.Length + outputs)
            .Select(index => $"row[{Numbers.Whole(index)}]")
            .ToList();
        var results = CSharp.List(cells.Skip(inputs.Length));
        code.Line("// For a doubtful vector, or a very short span.")
            .Line(CSharp.Inline)
            .Line(
                $"public void Element(FG::Row row) => {(outputs > 1 ? $"({results})" : results)} = "
                    + $"{method}({CSharp.List(cells.Take(inputs.Length))});"
            );
    }
}
