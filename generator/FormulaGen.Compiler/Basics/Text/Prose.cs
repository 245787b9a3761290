using System.Text;

namespace FormulaGen.Compiler.Basics.Text;

/// <summary>Fits users' text into one-line messages.</summary>
public static class Prose
{
    /// <summary>Turns each run of white space, line breaks included, into one space.</summary>
    public static string OneLine(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (var c in text.Trim())
        {
            var blank = char.IsWhiteSpace(c) || char.IsControl(c);
            if (!blank || line.Length == 0 || line[line.Length - 1] != ' ')
            {
                line.Append(blank ? ' ' : c);
            }
        }

        return line.ToString();
    }

    public static string Brief(string text) =>
        text.Length <= 80 ? OneLine(text) : OneLine(text.Substring(0, 77)) + "...";

    public static string List(IReadOnlyList<string> items, string conjunction = "and") =>
        items.Count < 2
            ? string.Concat(items)
            : $"{string.Join(", ", items.Take(items.Count - 1))} {conjunction} {items[items.Count - 1]}";

    public static string Count(int count, string noun) => $"{Numbers.Whole(count)} {noun}{(count == 1 ? "" : "s")}";
}
