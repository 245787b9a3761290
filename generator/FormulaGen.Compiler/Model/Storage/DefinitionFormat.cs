using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Storage;

/// <summary>
/// A definition as it is stored in a compiled assembly. Every later release must read every version ever written:
/// a change to the layout gets a new version, and keeps the reader of the old.
/// </summary>
public static class DefinitionFormat
{
    private const int Version = 1;

    public static string Write(Definition definition)
    {
        var fields = new FieldWriter()
            .Count(Version)
            .Text(definition.Name)
            .Text(definition.Source)
            .Count(definition.Parameters.Count);
        foreach (var parameter in definition.Parameters)
        {
            fields.Text(parameter.Name).Count(parameter.Default is null ? 0 : 1);
            if (parameter.Default is { } value)
            {
                fields.Number(value);
            }
        }

        List<Node> roots = definition.Value is null ? [] : [definition.Value];
        var hasValue = roots.Count;
        roots.AddRange(
            definition.Conditions.SelectMany(condition =>
                condition.Terms.Select(term => term.Value).Prepend(condition.Test)
            )
        );
        fields.Text(GraphFormat.Write(roots)).Count(hasValue).Count(definition.Conditions.Count);
        foreach (var condition in definition.Conditions)
        {
            fields.Text(condition.Text).Count(condition.Terms.Count);
            foreach (var term in condition.Terms)
            {
                fields.Text(term.Text);
            }
        }

        return fields.ToString();
    }

    /// <summary>The definition, or null if it is damaged or comes from a later release.</summary>
    public static Definition? TryRead(string text)
    {
        try
        {
            var fields = new FieldReader(text);
            return fields.Count() == Version ? Read(fields) : null;
        }
        catch (Exception exception) when (exception is FormatException or FormulaException)
        {
            return null;
        }
    }

    private static Definition Read(FieldReader fields)
    {
        var (name, source) = (fields.Text(), fields.OptionalText());
        var parameters = fields.List(() => new Parameter(fields.Text(), fields.Count() == 0 ? null : fields.Number()));
        var roots = new Queue<Node>(GraphReader.Read(fields.Text(), parameters.Count));
        var value = fields.Count() == 0 ? null : NextRoot();
        var conditions = fields.List(() =>
            new Condition(fields.Text(), NextRoot(), fields.List(() => new Term(fields.Text(), NextRoot())))
        );
        return new Definition(name, parameters, value, conditions, source);

        Node NextRoot() => roots.Count > 0 ? roots.Dequeue() : throw new FormatException();
    }
}
