using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Scheduling;

namespace FormulaGen.Compiler.Output.Vector;

/// <summary>What the stages of one span member have in common.</summary>
/// <param name="Width">The type parameter that stands for the vector width.</param>
/// <param name="Inputs">The input spans.</param>
/// <param name="Outputs">The output spans.</param>
/// <param name="Optional">Those of the outputs that a caller may skip.</param>
/// <param name="BlockLength">The length of each scratch column.</param>
internal sealed record SpanMember(
    string Width,
    IReadOnlyList<string> Inputs,
    IReadOnlyList<string> Outputs,
    IReadOnlyList<string> Optional,
    int BlockLength
);

/// <summary>Writes the SIMD methods behind a formula's span members. They are generic in the vector width.</summary>
/// <param name="width">The name of the type parameter.</param>
/// <param name="inputs">The names of the formula's parameters.</param>
/// <param name="blockLength">The length of each scratch column.</param>
internal sealed class VectorMethods(string width, IReadOnlyList<string> inputs, int blockLength)
{
    // Fewer lines are not worth a method of their own.
    private const int FewestSharedLines = 6;

    private readonly NameScope _members = new([]);

    private readonly Dictionary<MethodText, string> _names = [];
    private readonly CodeWriter _methods = new();

    /// <summary>For each span member, the text of the method by which the runtime hands it a block.</summary>
    /// <param name="members">What each member does, and the names of its output spans.</param>
    /// <param name="anyOutput">Whether each output may be skipped, and not only the derivatives.</param>
    public List<string> Entries(IReadOnlyList<(VectorProgram? Program, string[] Outputs)> members, bool anyOutput)
    {
        var entries = members
            .Select(member =>
                EntryOf(
                    member.Program,
                    new(
                        width,
                        inputs,
                        member.Outputs,
                        anyOutput ? member.Outputs : [.. member.Outputs.Skip(1)],
                        blockLength
                    )
                )
            )
            .ToList();
        return entries.ConvertAll(entry =>
        {
            var isShared =
                entry.Start.Count(c => c == '\n') >= FewestSharedLines
                && entries.Count(other => other.Start == entry.Start) > 1;
            var start = isShared
                ? Add("ComputeShared", OverBlock("void", entry.Start)) + "(ref block);\n"
                : entry.Start;
            var method = entry.Method with { Body = start + entry.Method.Body };
            return method.Write(new CodeWriter(), "public", "Vectors").Finish();
        });
    }

    /// <summary>Writes the stages that the entries call.</summary>
    public void WriteStages(CodeWriter code) => code.Gap().Lines(_methods.Finish());

    // The statements before the last stage stand apart, since the members often have them in common.
    private (string Start, MethodText Method) EntryOf(VectorProgram? program, SpanMember member)
    {
        if (program is null)
        {
            const string Reason = "It is too large for vector code.";
            return ("", OverBlock("long", "return 0;\n") with { Comment = Reason });
        }

        if (program is { Main.Stages: [var only], SpecialCases: null })
        {
            return ("", new StageMethod(only, program.Main, member).Write());
        }

        var calls = new StageCalls(member, stage => Add(stage.Name, stage.Write()));
        var start = calls.AllButLast(program.Main);
        var last = calls.Last(program.Main);
        var rest = program.SpecialCases is { } special
            ? $"if ({last} == block.Count) return block.Count;\n"
                + $"{calls.AllButLast(special)}return {calls.Last(special)};\n"
            : $"return {last};\n";
        return (start, OverBlock("long", rest));
    }

    private MethodText OverBlock(string type, string body) =>
        new(null, type, width, $"ref FG::Block<{width}> block", body);

    // Adds a method, unless an identical one exists, and returns its name.
    private string Add(string wish, MethodText method)
    {
        if (!_names.TryGetValue(method, out var name))
        {
            name = _members.Take(wish);
            _names[method] = name;
            method.Write(_methods.Gap(), "private static", name);
        }

        return name;
    }
}

/// <summary>A method that is generic in the vector width, and has no name yet.</summary>
internal sealed record MethodText(string? Comment, string Type, string Width, string Parameters, string Body)
{
    public CodeWriter Write(CodeWriter code, string modifiers, string name) =>
        code.LineIfAny(Comment is null ? null : "// " + Comment)
            .Line(CSharp.Separate)
            .Open($"{modifiers} {Type} {name}<{Width}>({Parameters}) where {Width} : struct")
            .Lines(Body)
            .Close();
}
