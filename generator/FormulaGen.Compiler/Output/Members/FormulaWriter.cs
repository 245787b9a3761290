using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Storage;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>
/// Writes the file of one formula: the signatures and docs of its members, around bodies that others write.
/// </summary>
internal sealed class FormulaWriter
{
    private readonly Declaration _formula;
    private readonly CodeWriter _code;
    private readonly DocComments _docs;
    private readonly CompiledFormula? _compiled;
    private readonly MemberBodies? _bodies;
    private readonly string[] _inputs;

    private FormulaWriter(Declaration formula, CompiledFormula? compiled)
    {
        (_formula, _compiled) = (formula, compiled);
        _code = SourceFile.Begin(formula.Type, formula.WarningIds);
        _docs = new DocComments(_code, formula);
        _inputs = [.. formula.Parameters.Select(parameter => CSharp.Identifier(parameter.Name))];
        _bodies = compiled is null ? null : new MemberBodies(_code, formula, compiled, _inputs);
    }

    /// <param name="formula">The declaration.</param>
    /// <param name="compiled">
    /// Its code, or null to write members that only throw, so that callers draw no errors of their own.
    /// </param>
    /// <param name="taken">Members to leave out, because the type already has them.</param>
    public static string Write(Declaration formula, CompiledFormula? compiled, IReadOnlyList<Signature> taken)
    {
        var writer = new FormulaWriter(formula, compiled);
        foreach (
            var member in GeneratedMember.All.Where(member =>
                !taken.Contains(member.SignatureFor(formula.Name, formula.Parameters.Count))
            )
        )
        {
            writer.Write(member);
        }

        writer._bodies?.WriteKernel();
        return writer._code.Finish();
    }

    private void Write(GeneratedMember member)
    {
        var isOwn = member == GeneratedMember.Value;
        var implements = isOwn && _formula.PartialSignature is not null;
        if (!implements && (!_formula.HasMembers || (isOwn && _formula.Kind != DeclarationKind.FileFormula)))
        {
            return;
        }

        var outputs = Outputs(member);
        _code.Gap();
        if (_formula.HasMembers && !(implements && _formula.HasDocComment))
        {
            _docs.Write(member, outputs);
        }

        Attributes(member, implements).ToList().ForEach(attribute => _code.Line(attribute));
        var header = implements ? _formula.PartialSignature! : Header(member, outputs);
        if (_bodies is null)
        {
            _code.Line($"{header} => throw FG::Failures.NotCompiled({CSharp.Quote(_formula.Name)});");
            return;
        }

        _code.Open(header);
        _bodies.Write(member, outputs);
        _code.Close();
    }

    private string[] Outputs(GeneratedMember member)
    {
        var names = new NameScope(_inputs);
        return member switch
        {
            { TakesSpans: false } => [],
            { Kind: MemberKind.Value } => [names.Take("destination")],
            _ => [names.Take("value"), .. _formula.Parameters.Select(parameter => names.Take("d_" + parameter.Name))],
        };
    }

    // The two parts of a partial method share their attributes.
    private IEnumerable<string> Attributes(GeneratedMember member, bool implements)
    {
        var own = member.Kind switch
        {
            _ when _compiled is null || (implements && _formula.HasJitOptions) => null,
            MemberKind.Checked =>
                $"[FG::CompiledFormula({CSharp.Quote(DefinitionFormat.Write(_compiled.Definition))})]",
            MemberKind.IsValid => null,
            _ => member == GeneratedMember.Value ? _bodies!.ValueOptions : CSharp.Optimize,
        };
        return _formula.Warnings.Where(_ => !implements).Concat(own is null ? [] : [own]);
    }

    private string Header(GeneratedMember member, string[] outputs)
    {
        var type = member switch
        {
            { TakesSpans: true } => "void",
            { Kind: MemberKind.IsValid } => "bool",
            { Kind: MemberKind.Gradient } => CSharp.GradientType(_formula),
            _ => "double",
        };
        var parameters = member.TakesSpans
            ? CSharp.Spans(_inputs, outputs)
            : _formula.Parameters.Zip(_inputs, (parameter, name) =>
                $"double {name}{(parameter.Default is { } value ? " = " + CSharp.Number(value) : "")}"
            );
        return $"{_formula.Accessibility} static {type} "
            + $"{CSharp.Identifier(_formula.Name + member.Suffix)}({CSharp.List(parameters)})";
    }
}
