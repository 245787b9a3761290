using System.Globalization;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Writes the XML docs of a formula's members.</summary>
internal sealed class DocComments(CodeWriter code, Declaration formula)
{
    private const int LongestText = 4000;

    // Only the first member states the whole formula.
    private bool _hasStatedText;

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
        foreach (var parameter in formula.Parameters)
        {
            var isSpan = member.TakesSpans && !parameter.IsOption;
            var text = parameter.Summary is { } own
                ? CSharp.Xml(own)
                : $"The value{(isSpan ? "s" : "")} of {parameter.Name}.";
            WriteParameter(
                parameter.Name,
                text + In(parameter.Unit) + (isSpan ? " One for each result, or one for all." : "")
            );
        }

        member
            .WithOuts([], formula.Results, result => result.Name)
            .ForEach(name => WriteParameter(name, $"Receives {name}."));
        var inputs = formula.Inputs.ToList();
        var each = Math.Max(1, member.Outputs(formula.Inputs.Count(), 1));
        var derivatives = GeneratedMember.Derivatives(member.Kind, inputs.Count);
        for (var k = 0; k < outputs.Count; k++)
        {
            var of = formula.Results.Count > 1 ? " of " + formula.Results[k / each].Name : "";
            var what =
                k % each == 0
                    ? "values" + of
                    : $"derivatives{of} in "
                        + string.Join(" and then ", derivatives[(k % each) - 1].Select(input => inputs[input].Name));
            WriteParameter(
                outputs[k],
                $"Receives the {what}{(k == 0 && of.Length == 0 ? "" : ", unless it is empty")}."
                    + (k % each == 0 ? In(formula.ResultUnits.ElementAtOrDefault(k / each)) : "")
            );
        }

        var units = formula
            .ResultUnits.Select(
                (unit, k) =>
                    unit is null
                        ? null
                        : $"{formula.Results.ElementAtOrDefault(k)?.Name ?? "The value"} {Measure(unit)}"
            )
            .OfType<string>()
            .ToList();
        if (units.Count > 0 && !member.TakesSpans && !member.IsTest)
        {
            code.Line($"/// <returns>{Prose.List(units)}.</returns>");
        }

        foreach (var (type, when) in member.Exceptions)
        {
            code.Line($"/// <exception cref=\"Sys::{type}\">{when}</exception>");
        }

        if (_hasStatedText)
        {
            WriteRange();
        }
        else
        {
            WriteRemarks();
        }

        _hasStatedText = true;
    }

    private void WriteRange()
    {
        var ranges = formula.Texts(ClauseKind.Valid).Select(range => $"Valid for <c>{CSharp.Xml(range)}</c>.").ToList();
        if (ranges.Count > 0)
        {
            code.Line($"/// <remarks>{string.Join(" ", ranges)}</remarks>");
        }
    }

    private static string Measure(string unit) => unit == "1" ? "as a pure number" : "in " + CSharp.Xml(unit);

    private static string In(string? unit) =>
        unit is null ? ""
        : unit == "1" ? " A pure number."
        : $" In {CSharp.Xml(unit)}.";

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
        Paragraphs(
            "Units: {0}.",
            formula.Parameters.Any(parameter => parameter.Unit is not null)
                ?
                [
                    string.Join(
                        ", ",
                        formula
                            .Parameters.Where(parameter => parameter.Unit is not null)
                            .Select(parameter => $"{parameter.Name} [{parameter.Unit}]")
                    ),
                ]
                : []
        );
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
