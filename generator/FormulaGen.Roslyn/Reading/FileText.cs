using System.Text;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Roslyn.Reading;

/// <summary>
/// The one place that deals with how a .formula file was saved. A file with no byte-order mark that is not UTF-8 is
/// Windows-1252.
/// </summary>
public static class FileText
{
    // What Windows-1252 has at 0x80 to 0x9F. Elsewhere it is Latin-1.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

    /// <summary>
    /// Marks a text that was read as Windows-1252. Latin-1 stands for it, since every framework has that.
    /// </summary>
    public static Encoding Western { get; } = Encoding.GetEncoding("iso-8859-1");

    public static SourceText? Of(AdditionalText file, CancellationToken cancellation)
    {
        var source = file.GetText(cancellation);
        var text = source?.ToString();
        return text is not null && IsMostlyUndecoded(text) && LegacyBytes(file.Path, text) is { } bytes
            ? SourceText.From(
                new string([
                    .. bytes.Select(code => code is >= 0x80 and <= 0x9F ? Windows1252[code - 0x80] : (char)code),
                ]),
                Western
            )
            : source;
    }

    // A UTF-8 file with one stray byte is still UTF-8. A legacy file forms a valid sequence only by chance.
    private static bool IsMostlyUndecoded(string text) =>
        text.Count(c => c == '\ufffd') is > 0 and var lost && lost >= text.Count(c => c > 127) - lost;

    // Off Windows the compiler replaces what is not UTF-8, so only the bytes can tell what was meant. They count only
    // if they are what the compiler read, and not an older version of a file that is being edited.
    private static byte[]? LegacyBytes(string path, string decoded)
    {
        try
        {
#pragma warning disable RS1035 // The host has no API for a file's bytes.
            var bytes = File.ReadAllBytes(path);
#pragma warning restore RS1035
            return Encoding.UTF8.GetString(bytes) == decoded && !Encoding.UTF8.GetBytes(decoded).SequenceEqual(bytes)
                ? bytes
                : null;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
