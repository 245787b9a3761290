namespace FormulaGen.Compiler.Emit.Members;

/// <summary>Writes the XML docs of a formula's members.</summary>
internal sealed class DocComments(CodeWriter code, Declaration formula)
{
    private const int LongestText = 4000;

    /// <summary>The name of the formula, as it reads in a sentence.</summary>
    public string Subject { get; } = $"<c>{formula.Name}</c>";

    /// <summary>The user's own description, as a sentence to follow another.</summary>
    public string About { get; } = formula.Summary is null ? "" : " " + CSharp.Xml(formula.Summary);

    public void Write(string summary, IEnumerable<(string Name, string Text)> outputs, bool spans = false, params string[] more)
    {
        code.Line($"/// <summary>{summary}</summary>");
        var inputs = formula.Parameters.Select(parameter =>
            (
                parameter.Name,
                (parameter.Summary is null ? $"The value{(spans ? "s" : "")} of {parameter.Name}." : CSharp.Xml(parameter.Summary))
                    + (spans ? " One for each result, or one for all." : "")
            )
        );
        foreach (var (name, text) in inputs.Concat(outputs))
        {
            code.Line($"/// <param name=\"{name.TrimStart('@')}\">{text}</param>");
        }

        Array.ForEach(more, line => code.Line("/// " + line));
        WriteRemarks();
    }

    private void WriteRemarks()
    {
        code.Line("/// <remarks>").Line("/// <code>");
        var text = formula.Texts(ClauseKind.Body).FirstOrDefault() ?? "";
        foreach (var line in CSharp.XmlLines(text.Length > LongestText ? text.Substring(0, LongestText) + " ..." : text))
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
