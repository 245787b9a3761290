using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Storage;

/// <summary>
/// A definition as it is stored in a compiled assembly. Every later release must read every version ever written:
/// a change to the layout gets a new version, and keeps the reader of the old.
/// </summary>
public static class DefinitionFormat
{
    // Version 2 adds options, several results, systems, derivatives, tables, the special functions and units. Version 3
    // adds loops, curves and grids, further functions, and the names of the formulas that one approximates. A
    // definition is written in the earliest version that can hold it.
    private const int Latest = 3;

    public static string Write(Definition definition)
    {
        var version = VersionOf(definition);
        var fields = new FieldWriter()
            .Count(version)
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

            if (version >= 2)
            {
                fields.Count((int)parameter.Role).Text(parameter.Type);
            }
        }

        List<Node> roots = [.. definition.Values];
        roots.AddRange(
            definition.Conditions.SelectMany(condition =>
                condition.Terms.Select(term => term.Value).Prepend(condition.Test)
            )
        );
        fields.Text(GraphFormat.Write(roots)).Count(definition.Values.Count).Count(definition.Conditions.Count);
        foreach (var condition in definition.Conditions)
        {
            fields.Text(condition.Text).Count(condition.Terms.Count);
            foreach (var term in condition.Terms)
            {
                fields.Text(term.Text);
            }
        }

        if (version >= 2)
        {
            fields.Count(definition.Results.Count);
            definition.Results.ToList().ForEach(result => fields.Text(result.Name).Count(result.Position ?? -1));
            fields.Count(
                definition.Units is null ? -1
                : definition.Units.IsScalable ? 1
                : 0
            );
            foreach (var units in definition.Units is { } known ? new[] { known.Parameters, known.Results } : [])
            {
                fields.Count(units.Count);
                units.ToList().ForEach(unit => fields.Text(unit));
            }
        }

        if (version >= 3)
        {
            fields.Count(definition.Approximates.Count);
            definition.Approximates.ToList().ForEach(name => fields.Text(name));
        }

        return fields.ToString();
    }

    /// <summary>The definition, or null if it is damaged or comes from a later release.</summary>
    public static Definition? TryRead(string text)
    {
        try
        {
            var fields = new FieldReader(text);
            return fields.Count() is >= 1 and <= Latest and var version ? Read(fields, version) : null;
        }
        catch (Exception exception) when (exception is FormatException or FormulaException)
        {
            return null;
        }
    }

    private static int VersionOf(Definition definition)
    {
        var nodes = Walk.Deep(definition.Values.Concat(definition.Conditions.Select(condition => condition.Test)));
        var needsSecond =
            nodes.Exists(node => node.Op is Op.Root or Op.Slope || node.Function?.Has(Traits.Recent) == true)
            || definition.Units is not null
            || definition.Results.Count > 0
            || definition.Parameters.Any(parameter => parameter.IsOption);
        var needsThird =
            definition.Approximates.Count > 0
            || definition.Parameters.Any(parameter => parameter.IsTable)
            || nodes.Exists(node => node.Op == Op.Loop || CameWithThird(node.Function));
        return needsThird ? 3
            : needsSecond ? 2
            : 1;
    }

    private static bool CameWithThird(Builtin? function) =>
        function?.Operation
            is Operation.ToSingle
                or Operation.AtLeast
                or Operation.ExpRel
                or Operation.ExpRelDerivative
                or Operation.Sinc
                or Operation.SincDerivative
                or Operation.LogMean
                or Operation.NormalCdf;

    private static Definition Read(FieldReader fields, int version)
    {
        var name = fields.Text();
        var source = fields.OptionalText();
        var parameters = fields.List(ReadParameter);
        var roots = new Queue<Node>(GraphReader.Read(fields.Text(), parameters.Count));
        var values = fields.List(NextRoot);
        var conditions = fields.List(() =>
            new Condition(fields.Text(), NextRoot(), fields.List(() => new Comparand(fields.Text(), NextRoot())))
        );
        var results =
            version < 2
                ? []
                : fields.List(() =>
                    new Result(fields.Text(), fields.Count() is >= 0 and var position ? position : null)
                );
        var units =
            version >= 2 && fields.Count() is >= 0 and var scalable
                ? new UnitSignature(
                    [.. fields.List(fields.OptionalText)],
                    [.. fields.List(fields.OptionalText)],
                    scalable == 1
                )
                : null;
        return values.Count == 0 || values.Count == Math.Max(1, results.Count)
            ? new Definition(name, parameters, values, conditions, source)
            {
                Results = results,
                Units = units,
                Approximates = version < 3 ? [] : fields.List(fields.Text),
            }
            : throw new FormatException();

        Parameter ReadParameter()
        {
            var parameter = new Parameter(fields.Text(), fields.Count() == 0 ? null : fields.Number());
            return version < 2 ? parameter : parameter with { Role = (Role)fields.Count(), Type = fields.Text() };
        }

        Node NextRoot() => roots.Count > 0 ? roots.Dequeue() : throw new FormatException();
    }
}
