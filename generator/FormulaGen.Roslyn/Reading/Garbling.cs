using System.Text;
using System.Text.RegularExpressions;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Roslyn.Reading;

/// <summary>Recognises text that was saved in another encoding than the one in which it was read.</summary>
internal static class Garbling
{
    private const string Letter = "[À-ÖØ-öø-ÿŠšŒœŽžŸ]";
    private const string Rare = "[‚ƒ†‡ˆ‰‹›¢¤¦¨¬¯´¸¶]";

    // Any character that is not ASCII, nor a space, a quote or a dash.
    private const string High = @"[^\x00-\x7F\xA0«»“”„‘’…–—]";

    // What Western prose and formulas do not have, and Cyrillic and East Asian text read as Western nearly always does.
    private static readonly Regex _notWestern = new(
        string.Join(
            "|",
            @"[\x80-\x9F]",
            $"(?<![A-Za-z]|{Letter}){Letter}{{3,}}|{Letter}{{4,}}",
            $"(?={High}{{0,3}}{Letter}){High}{{4,}}",
            $@"(?<![\w]|{High})(?={High}?{Letter}){High}{{2,3}}(?![\w]|{High})",
            $@"{Rare}\S?{Rare}"
        )
    );

    /// <summary>The first such text, and what to tell the user.</summary>
    public static (Extent Extent, string Message)? Find(string text, Encoding? encoding)
    {
        const string Remedy = "Save the file as UTF-8, or set CodePage in the project";
        var isWestern = encoding?.CodePage == FileText.Western.CodePage || encoding?.CodePage == 1252;
        if (isWestern && _notWestern.Match(text) is { Success: true } match)
        {
            var message =
                "The file is not UTF-8, so it was read as Windows-1252, in which this text is "
                + $"'{Prose.Brief(match.Value)}'. {Remedy}";
            return (new Extent(match.Index, match.Length), message);
        }

        var lost = text.IndexOf('\ufffd');
        var name = (encoding ?? Encoding.UTF8).WebName.ToUpperInvariant();
        return lost < 0
            ? null
            : (new Extent(lost, 1), $"The file was read as {name}, in which a byte here has no meaning. {Remedy}");
    }
}
