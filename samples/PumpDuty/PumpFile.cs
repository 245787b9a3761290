using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using FormulaGen.Tables;

namespace PumpDuty;

/// <summary>Reads a vendor's curve: a header, and then a row for each flow in m³/h with its head in metres.</summary>
public static class PumpFile
{
    /// <exception cref="InvalidDataException">The file cannot be used. The message says why, and in which
    /// row.</exception>
    public static Curve Read(string path)
    {
        var text = ReadText(path);

        // Where decimals have commas, a spreadsheet puts semicolons or tabs between the columns.
        var delimiter = text.TrimStart().Split('\n')[0].FirstOrDefault(letter => letter is ';' or '\t', ',');
        var rows = Split(text, delimiter.ToString());
        if (rows.Count == 0)
        {
            throw new InvalidDataException("The file is empty.");
        }

        var flows = Column(rows, "flow", ["m³/h", "m3/h", "m^3/h"], delimiter != ',');
        var heads = Column(rows, "head", ["m"], delimiter != ',');
        try
        {
            return Curve.Pchip(flows, heads);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"The flows, here called x, do not make a curve. {error.Message}", error);
        }
    }

    private static string ReadText(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "This is a folder, not a file."
                : File.Exists(path) ? error.Message
                : "There is no such file.";
            throw new InvalidDataException(cause, error);
        }
    }

    // A stray quote is left in its field, to be reported as no number.
    private static List<string[]> Split(string text, string delimiter)
    {
        var format = new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = delimiter, BadDataFound = null };
        using var parser = new CsvParser(new StringReader(text), format);
        var rows = new List<string[]>();
        while (parser.Read())
        {
            if (parser.Record is { } fields && !fields.All(string.IsNullOrWhiteSpace))
            {
                rows.Add(fields);
            }
        }

        return rows;
    }

    private static double[] Column(List<string[]> rows, string name, string[] units, bool mayHaveDecimalCommas)
    {
        var header = rows[0];
        var column = Array.FindIndex(header, title =>
            title.Trim().StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );
        if (column < 0)
        {
            throw new InvalidDataException($"The first row has no column whose title starts with '{name}'.");
        }

        return header[column].Split('(', ')', '[', ']') is [_, var unit, ..] && !units.Contains(unit.Trim())
            ? throw new InvalidDataException($"The header gives the {name} in {unit}. Convert it to {units[0]}.")
            : [.. rows.Index().Skip(1).Select(row => Number(row.Index, row.Item))];

        double Number(int row, string[] fields)
        {
            if (fields.Length != header.Length)
            {
                throw new InvalidDataException(
                    $"In row {row} below the header, there are {fields.Length} columns, but the header has "
                        + $"{header.Length}. With decimal commas, put semicolons between the columns."
                );
            }

            var digits = mayHaveDecimalCommas ? fields[column].Replace(',', '.') : fields[column];
            return
                double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number)
                && number >= 0
                ? number
                : throw new InvalidDataException(
                    $"In row {row} below the header, the {name} is '{fields[column]}', "
                        + "but must be a number of 0 or more."
                );
        }
    }
}
