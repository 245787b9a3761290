using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Files;

namespace FormulaGen.Roslyn.Reading;

/// <summary>Reads .formula files.</summary>
public static class FileReader
{
    public static bool IsFormulaFile(AdditionalText file) =>
        file.Path.EndsWith(FormulaFile.Extension, StringComparison.OrdinalIgnoreCase);

    public static FormulaFile Read(AdditionalText file, CancellationToken cancellation)
    {
        var source = FileText.Of(file, cancellation);
        var text = source?.ToString();
        if (text is null || text.IndexOf('\0') >= 0)
        {
            var message = "The file could not be read as text. Save it as UTF-8, or as UTF-16 with a byte-order mark.";
            return new FormulaFile(
                file.Path,
                [],
                [],
                [new Problem(ErrorCode.UnreadableFile, message, Spot.InDeclaration(default))]
            );
        }

        return FormulaFileParser.Parse(file.Path, text, cancellation) with
        {
            Garbled = Garbling.Find(text, source!.Encoding),
        };
    }

    /// <summary>
    /// The files once each, in an order that does not depend on how the project lists them or where it lies.
    /// </summary>
    public static List<FormulaFile> Distinct(IEnumerable<FormulaFile> files) =>
        [
            .. files
                .GroupBy(file => Normalize(file.Path))
                .OrderBy(group => group.Key, StringComparer.Ordinal)
                .Select(group => group.First()),
        ];

    private static string Normalize(string path)
    {
        var parts = new Stack<string>();
        foreach (var part in path.Split('/', '\\').Where(part => part is not ("." or "")))
        {
            if (part == ".." && parts.Count > 0)
            {
                parts.Pop();
            }
            else
            {
                parts.Push(part);
            }
        }

        return string.Join("/", parts.Reverse());
    }
}
