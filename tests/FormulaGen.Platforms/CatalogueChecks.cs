using System.Globalization;
using FormulaGen.PipeFlow;

namespace FormulaGen.Platforms;

/// <summary>Holds the catalogue's scalar members to the reference data, and its span members to them.</summary>
internal static class CatalogueChecks
{
    public static void Run(Tally tally)
    {
        using var reader = new StreamReader(typeof(Tally).Assembly.GetManifestResourceStream("reference.csv")!);
        var formulas = new[]
        {
            ("Coil", Coil.AllFormulas),
            ("Friction", Friction.AllFormulas),
            ("Pipe", Pipe.AllFormulas),
        }
            .SelectMany(type => type.Item2.Select(formula => (Name: $"{type.Item1}.{formula.Name}", Formula: formula)))
            .ToDictionary(entry => entry.Name, entry => entry.Formula);
        var lines = reader.ReadToEnd().Trim().Split('\n').Skip(1).Select(line => line.Split(','));
        foreach (var group in lines.GroupBy(cells => cells[0]))
        {
            var formula = formulas[group.Key];
            var rows = group.Select(cells => (Arguments: Numbers(cells[1]), Value: Numbers(cells[2])[0])).ToList();
            var values = new double[rows.Count];
            formula.Evaluate(
                [.. formula.Parameters.Select((_, k) => rows.Select(row => row.Arguments[k]).ToArray())],
                values
            );
            for (var k = 0; k < rows.Count; k++)
            {
                var scalar = formula.Evaluate(rows[k].Arguments);
                tally.Near(rows[k].Value, scalar, 1e-13, group.Key);
                tally.Near(scalar, values[k], 0, "span " + group.Key);
            }
        }
    }

    private static double[] Numbers(string cell) =>
        [.. cell.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
}
