using FormulaGen.Compiler.Syntax;

namespace FormulaGen.Generator.Reading;

/// <summary>Reads .formula files. This is the one place that deals with how they were saved.</summary>
public static class FileReader
{
    // What Windows-1252 has at 0x80 to 0x9F, where Latin-1 has control codes.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

    public static bool IsFormulaFile(AdditionalText file) => file.Path.EndsWith(FormulaFile.Extension, StringComparison.OrdinalIgnoreCase);

    public static FormulaFile Read(AdditionalText file, CancellationToken cancellation)
    {
        var source = file.GetText(cancellation);
        var text = source?.ToString();
        if (text is null || text.IndexOf('\0') >= 0)
        {
            var message = "The file could not be read as text. Save it as UTF-8, or as UTF-16 with a byte-order mark.";
            return new FormulaFile(file.Path, [], [], [new Problem(ErrorCode.UnreadableFile, message, Spot.InDeclaration(default))]);
        }

        // A host with no Windows code pages decodes a file that is not UTF-8 as Latin-1.
        if (source!.Encoding?.CodePage == 28591)
        {
            text = string.Concat(text.Select(c => c is >= '\u0080' and <= '\u009f' ? Windows1252[c - 0x80] : c));
        }

        return FormulaFileParser.Parse(file.Path, text, cancellation);
    }

    /// <summary>The files once each, in an order that does not depend on how the project lists them or where it lies.</summary>
    public static List<FormulaFile> Distinct(IEnumerable<FormulaFile> files) =>
        [.. files.GroupBy(file => Normalize(file.Path)).OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => group.First())];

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
