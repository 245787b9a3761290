using System.Globalization;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Basics.Text;

/// <summary>Writes numbers alike in every culture, and on .NET Framework as on .NET.</summary>
public static class Numbers
{
    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Exact(double value)
    {
        for (var digits = 15; digits < 17; digits++)
        {
            var text = Rounded(value, digits);
            if (TryParse(text, out var back) && back == value)
            {
                return text;
            }
        }

        return Rounded(value, 17);
    }

    public static string Rounded(double value, int digits)
    {
        if (!Doubles.IsFinite(value) || value == 0)
        {
            return double.IsNaN(value) ? "NaN"
                : value > 0 ? "infinity"
                : value < 0 ? "-infinity"
                : "0";
        }

        var parts = Math.Abs(value).ToString("e" + Whole(digits - 1), CultureInfo.InvariantCulture).Split('e');
        var figures = parts[0].Replace(".", "").TrimEnd('0');
        var exponent = int.Parse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
        return (value < 0 ? "-" : "") + Place(figures, exponent);
    }

    /// <summary>The nearest double with so many significant digits.</summary>
    public static double Round(double value, int digits) =>
        TryParse(Rounded(value, digits), out var rounded) ? rounded : value;

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Text that differs for any two doubles, the two zeros included, for use in keys.</summary>
    public static string Bits(double value) => Whole(BitConverter.DoubleToInt64Bits(value));

    public static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && Doubles.IsFinite(value);

    private static string Place(string figures, int exponent)
    {
        if (exponent < -4 || exponent > 15 || (exponent > 6 && figures.Length < exponent - 2))
        {
            return (figures.Length > 1 ? figures.Insert(1, ".") : figures) + "e" + Whole(exponent);
        }

        return exponent < 0 ? "0." + new string('0', -exponent - 1) + figures
            : figures.Length > exponent + 1 ? figures.Insert(exponent + 1, ".")
            : figures.PadRight(exponent + 1, '0');
    }
}
