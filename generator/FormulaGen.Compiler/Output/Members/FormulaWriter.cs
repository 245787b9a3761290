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
    private readonly Identifiers _names;

    private FormulaWriter(Declaration formula, CompiledFormula? compiled, bool hasChecked)
    {
        _formula = formula;
        _compiled = compiled;
        _names = new Identifiers(formula);
        _code = SourceFile.Begin(
            formula.Type,
            formula.WarningIds,
            attribute: compiled is null || hasChecked ? null : Stored()
        );
        _docs = new DocComments(_code, formula);
        _bodies = compiled is null ? null : new MemberBodies(_code, formula, compiled, _names);
    }

    /// <param name="formula">The declaration.</param>
    /// <param name="compiled">
    /// Its code, or null to write members that only throw, so that callers draw no errors of their own.
    /// </param>
    /// <param name="taken">Members to leave out, because the type already has them.</param>
    public static string Write(Declaration formula, CompiledFormula? compiled, IReadOnlyList<Signature> taken)
    {
        var members = GeneratedMember
            .All.Where(member =>
                member.IsIn(formula.Members)
                && !taken.Contains(member.SignatureFor(formula.Name, formula.Parameters, formula.Results))
            )
            .ToList();
        var writer = new FormulaWriter(formula, compiled, members.Contains(GeneratedMember.Checked));
        members.ForEach(writer.Write);
        if (formula.HasMembers && TypeWriter.CanList(formula) && !formula.Members.HasFlag(MemberSet.Checks))
        {
            writer.WriteForList();
        }

        var foreign = writer._bodies?.WriteKernel();
        return writer._code.Finish() + foreign;
    }

    private void Write(GeneratedMember member)
    {
        var isOwn = member == GeneratedMember.Value;
        var implements = isOwn && _formula.PartialSignature is not null;
        if (!implements && (!_formula.HasMembers || (isOwn && _formula.Kind != DeclarationKind.FileFormula)))
        {
            return;
        }

        var outputs = _names.Outputs(member);
        _code.Gap();
        if (_formula.HasMembers && !(implements && _formula.HasDocComment))
        {
            _docs.Write(member, outputs);
        }

        Attributes(member, implements).ToList().ForEach(attribute => _code.Line(attribute));
        var name = CSharp.Identifier(_formula.Name + member.Suffix);
        Write(
            member,
            implements
                ? _formula.PartialSignature!
                : $"{Modifiers(member)} {TypeOf(member)} {name}({Parameters(member, outputs)})",
            outputs
        );
    }

    // AllFormulas tests the range of a formula that has no public member for it.
    private void WriteForList()
    {
        var member = GeneratedMember.All.First(member => member.Kind == MemberKind.IsValid);
        _code.Gap();
        Write(member, $"private static bool {TypeWriter.RangeTest(_formula)}({Parameters(member, [])})", []);
    }

    private void Write(GeneratedMember member, string header, string[] outputs)
    {
        if (_bodies is null)
        {
            _code.Line($"{header} => throw FG::Failures.NotCompiled({CSharp.Quote(_formula.Name)});");
            return;
        }

        _code.Open(header);
        _bodies.Write(member, outputs);
        _code.CloseMethod();
    }

    // The guards of a virtual method are not stored, since an override may have others. Nor is a guard that mentions no
    // parameter, since a caller cannot break it.
    private string Stored()
    {
        var definition = _compiled!.Definition.WithoutState(assumes: false);
        var conditions = definition.Conditions.Where(condition =>
            !condition.IsGuard || (_formula.Instance?.IsOverridable != true && condition.Parameters.Any())
        );
        var values = _formula.Instance?.IsOverridable == true ? [] : definition.Values;
        var stored = DefinitionFormat.Write(definition with { Values = values, Conditions = [.. conditions] });
        return $"[FG::CompiledFormula({CSharp.Quote(stored)})]";
    }

    // The two parts of a partial method share their attributes.
    private IEnumerable<string> Attributes(GeneratedMember member, bool implements)
    {
        var own = member.Kind switch
        {
            _ when _compiled is null || member.IsTest || (implements && _formula.HasJitOptions) => null,
            MemberKind.Checked => Stored(),
            _ => member == GeneratedMember.Value ? _bodies!.ValueOptions : CSharp.Optimize,
        };
        return _formula.Warnings.Where(_ => !implements).Concat(own is null ? [] : [own]);
    }

    private string Modifiers(GeneratedMember member) =>
        _formula.Accessibility
        + _formula.Instance switch
        {
            null => " static",
            { Inherited: { } inherited } when member.IsIn(inherited) => _formula.Instance.IsOverridable
                ? " override"
                : " sealed override",
            { IsOverridable: true } => " virtual",
            { IsReadOnly: true } => " readonly",
            _ => "",
        };

    private string TypeOf(GeneratedMember member) =>
        member switch
        {
            { Kind: MemberKind.IndexOfInvalid } => "int",
            { TakesSpans: true } => "void",
            { Kind: MemberKind.IsValid } => "bool",
            { Kind: MemberKind.Gradient or MemberKind.Hessian } => _names.RowsType(member.Kind),
            _ => _names.ReturnType,
        };

    private string Parameters(GeneratedMember member, string[] outputs)
    {
        var parameters = _formula.Parameters.Zip(_names.Parameters, (parameter, name) =>
        {
            var value =
                parameter.IsOption ? parameter.DefaultCode
                : parameter.Default is { } number ? CSharp.Number(number)
                : null;
            return member.TakesSpans
                ? $"{(parameter.IsOption ? parameter.Type : CSharp.ReadOnlySpan)} {name}"
                : $"{(parameter.IsParams ? "params " : "")}{parameter.Type} "
                    + $"{name}{(value is null ? "" : " = " + value)}";
        });
        var withOuts = member.WithOuts(parameters, _formula.Results, result =>
            $"{Signature.Out} {CSharp.Identifier(result.Name)}"
        );
        return CSharp.List(withOuts.Concat(outputs.Select(output => $"{CSharp.Span} {output}")));
    }
}
