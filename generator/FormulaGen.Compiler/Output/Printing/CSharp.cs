using System.Globalization;
using System.Text;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.Output.Printing;

/// <summary>Turns names, numbers and users' text into C# that means just that.</summary>
public static class CSharp
{
    /// <summary>How the name of each method starts that holds a table and gives its handle.</summary>
    public const string HoldTable = "FG::Table.Hold";

    // Names reach the runtime and System through aliases and '::', which nothing that a user declares can hide.
    internal const string ReadOnlySpan = "Sys::ReadOnlySpan<double>";
    internal const string Span = "Sys::Span<double>";
    internal const string Inline = "[CS::MethodImpl(FG::Jit.Inline | FG::Jit.Optimize)]";
    internal const string Optimize = "[CS::MethodImpl(FG::Jit.Optimize)]";
    internal const string Separate = "[CS::MethodImpl(FG::Jit.Separate)]";

    private static readonly HashSet<string> _keywords =
    [
        .. (
            "abstract as base bool break byte case catch char checked class const continue decimal default "
            + "delegate do double else enum event "
            + "explicit extern false finally fixed float for foreach goto if implicit in int interface internal "
            + "is lock long namespace new null "
            + "object operator out override params private protected public readonly ref return sbyte sealed "
            + "short sizeof stackalloc static "
            + "string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual "
            + "void volatile while "
            + "__arglist __makeref __reftype __refvalue await extension file partial record required scoped var"
        ).Split(' '),
    ];

    public static string Identifier(string name) => _keywords.Contains(name) ? "@" + name : name;

    public static string Dotted(string name) => string.Join(".", name.Split('.').Select(Identifier));

    public static string Number(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN"
                : value > 0 ? "double.PositiveInfinity"
                : "double.NegativeInfinity";
        }

        var text = value == 0 && 1 / value < 0 ? "-0" : Numbers.Exact(value);
        return text.IndexOfAny(['.', 'e']) < 0 ? text + ".0" : text;
    }

    internal static string Bits(long bits) => bits < 0 ? Numbers.Whole(bits) : "0b" + Convert.ToString(bits, 2);

    internal static string Float(float value) =>
        float.IsNaN(value) || float.IsInfinity(value) || value == 0
            ? Number(value).Replace("double", "float") + (value == 0 ? "f" : "")
            : value.ToString("G9", CultureInfo.InvariantCulture) + "f";

    public static string Quote(string? text)
    {
        if (text is null)
        {
            return "null";
        }

        var literal = new StringBuilder("\"");
        foreach (var c in text)
        {
            _ = c switch
            {
                '"' or '\\' => literal.Append('\\').Append(c),
                '\n' => literal.Append("\\n"),
                _ when IsInvisible(c) || char.IsSurrogate(c) => literal
                    .Append("\\u")
                    .Append(((int)c).ToString("X4", CultureInfo.InvariantCulture)),
                _ => literal.Append(c),
            };
        }

        return literal.Append('"').ToString();
    }

    /// <summary>A string that is data and not text, with nothing left to an editor's encoding.</summary>
    internal static string Packed(string data) =>
        $"\"{string.Concat(data.Select(c => "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture)))}\"";

    public static string Strings(IEnumerable<string?> texts) =>
        texts.Any() ? $"new string[] {{ {List(texts.Select(Quote))} }}" : "new string[0]";

    public static string List(IEnumerable<string> items) => string.Join(", ", items);

    internal static IEnumerable<string> Doubles(IEnumerable<string> names) => names.Select(name => "double " + name);

    /// <summary>Text for a doc comment, line by line.</summary>
    public static IEnumerable<string> XmlLines(string text) =>
        Lines(text)
            .Select(line =>
            {
                var xml = new StringBuilder();
                for (var i = 0; i < line.Length; i++)
                {
                    _ = line[i] switch
                    {
                        '&' => xml.Append("&amp;"),
                        '<' => xml.Append("&lt;"),
                        '>' => xml.Append("&gt;"),
                        _ when char.IsSurrogatePair(line, i) => xml.Append(line, i++, 2),
                        var c => xml.Append(IsInvisible(c) || char.IsSurrogate(c) ? ' ' : c),
                    };
                }

                return xml.ToString().TrimEnd();
            });

    public static string Xml(string text) =>
        string.Join(" ", XmlLines(text).Select(line => line.Trim()).Where(line => line.Length > 0));

    /// <summary>
    /// The lines of a text without their common indentation, so that an editor's line ends and tabs do not show.
    /// </summary>
    public static IReadOnlyList<string> Lines(string text)
    {
        var lines = string.Concat(
                text.Replace("\r\n", "\n").Replace("\t", "    ").Trim().Select(c => Lexer.IsLineBreak(c) ? '\n' : c)
            )
            .Split('\n')
            .Select(line => line.TrimEnd())
            .ToList();
        var indent = lines
            .Skip(1)
            .Where(line => line.Length > 0)
            .Select(line => line.Length - line.TrimStart().Length)
            .DefaultIfEmpty()
            .Min();
        return [.. lines.Select((line, index) => index == 0 || line.Length == 0 ? line : line.Substring(indent))];
    }

    private static bool IsInvisible(char c) =>
        char.IsControl(c)
        || Lexer.IsLineBreak(c)
        || c >= '\ufffe'
        || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    /// <summary>The code that holds a table.</summary>
    /// <param name="table">Its code.</param>
    /// <param name="required">Its name, if null is to throw.</param>
    public static string Hold(string table, string? required = null) =>
        $"{HoldTable}({table}{(required is null ? "" : ", " + Quote(required))})";
}
