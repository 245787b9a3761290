using System.Globalization;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Writes the XML docs of a formula's members.</summary>
internal sealed class DocComments(CodeWriter code, Declaration formula)
{
    private const int LongestText = 4000;

    public void Write(GeneratedMember member, IReadOnlyList<string> outputs)
    {
        var about = formula.Summary is null ? "" : CSharp.Xml(formula.Summary);
        var summary =
            member == GeneratedMember.Value && about.Length > 0
                ? about
                : string.Format(
                    CultureInfo.InvariantCulture,
                    member.Summary,
                    $"<c>{formula.Name}</c>",
                    about.Length > 0 ? " " + about : ""
                );
        code.Line($"/// <summary>{summary}</summary>");
        foreach (var (name, _, own, _) in formula.Parameters)
        {
            var text = own is null ? $"The value{(member.TakesSpans ? "s" : "")} of {name}." : CSharp.Xml(own);
            WriteParameter(name, text + (member.TakesSpans ? " One for each result, or one for all." : ""));
        }

        for (var k = 0; k < outputs.Count; k++)
        {
            WriteParameter(
                outputs[k],
                k == 0
                    ? "Receives the values."
                    : $"Receives the derivatives in {formula.Parameters[k - 1].Name}, unless it is empty."
            );
        }

        foreach (var (type, when) in member.Exceptions)
        {
            code.Line($"/// <exception cref=\"Sys::{type}\">{when}</exception>");
        }

        WriteRemarks();
    }

    private void WriteParameter(string name, string text) =>
        code.Line($"/// <param name=\"{name.TrimStart('@')}\">{text}</param>");

    private void WriteRemarks()
    {
        code.Line("/// <remarks>").Line("/// <code>");
        var text = formula.Texts(ClauseKind.Body).FirstOrDefault() ?? "";
        foreach (
            var line in CSharp.XmlLines(text.Length > LongestText ? text.Substring(0, LongestText) + " ..." : text)
        )
        {
            code.Line(("/// " + line).TrimEnd());
        }

        code.Line("/// </code>");
        Paragraphs("Valid for <c>{0}</c>.", formula.Texts(ClauseKind.Valid));
        Paragraphs("Approximates <c>{0}</c>.", formula.Texts(ClauseKind.Approximates));
        Paragraphs("Example: <c>{0}</c>.", formula.Texts(ClauseKind.Example));
        Paragraphs("Source: {0}", formula.Source is null ? [] : [formula.Source]);
        code.Line("/// </remarks>");
    }

    private void Paragraphs(string pattern, IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            code.Line($"/// <para>{pattern.Replace("{0}", CSharp.Xml(text))}</para>");
        }
    }
}
