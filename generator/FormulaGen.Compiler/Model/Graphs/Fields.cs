using System.Globalization;
using System.Text;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// Writes fields that each end in a space. A text is its length and then its characters, so nothing needs escaping.
/// </summary>
internal sealed class FieldWriter
{
    private readonly StringBuilder _text = new();

    public FieldWriter Word(string word)
    {
        _text.Append(word).Append(' ');
        return this;
    }

    public FieldWriter Count(int count) => Word(Numbers.Whole(count));

    /// <summary>The bits in hexadecimal, without trailing zeros. No runtime can read them back differently.</summary>
    public FieldWriter Number(double value) =>
        Word(
            "x"
                + (double.IsNaN(value) ? 0x7FF8L << 48 : BitConverter.DoubleToInt64Bits(value))
                    .ToString("X16", CultureInfo.InvariantCulture)
                    .TrimEnd('0')
        );

    public FieldWriter Text(string? text) => text is null ? Count(-1) : Count(text.Length).Word(text);

    public override string ToString() => _text.ToString();
}

/// <summary>Reads what <see cref="FieldWriter"/> wrote. Damage shows as a <see cref="FormatException"/>.</summary>
internal sealed class FieldReader(string text)
{
    private int _position;

    public string Word()
    {
        var end = text.IndexOf(' ', _position);
        return Take(end < 0 ? throw new FormatException() : end - _position);
    }

    public int Count() =>
        int.TryParse(Word(), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var count)
        && count >= -1
        && count <= Math.Max(text.Length, Limits.Parameters * 1000)
            ? count
            : throw new FormatException();

    public double Number() =>
        Word() is { Length: > 0 and <= 17 } word
            ? BitConverter.Int64BitsToDouble(
                long.Parse(word.Substring(1).PadRight(16, '0'), NumberStyles.HexNumber, CultureInfo.InvariantCulture)
            )
            : throw new FormatException();

    public string? OptionalText() => Count() is >= 0 and var length ? Take(length) : null;

    public string Text() => OptionalText() ?? throw new FormatException();

    public List<T> List<T>(Func<T> item) => [.. Enumerable.Range(0, Math.Max(0, Count())).Select(_ => item())];

    public T Reference<T>(IReadOnlyList<T> items) =>
        Count() is >= 0 and var index && index < items.Count ? items[index] : throw new FormatException();

    private string Take(int length)
    {
        if (_position + length >= text.Length)
        {
            throw new FormatException();
        }

        _position += length + 1;
        return text.Substring(_position - length - 1, length);
    }
}
