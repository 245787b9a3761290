using System.Globalization;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>C#'s numeric types and constants, as doubles.</summary>
public static class Numeric
{
    public static bool IsNumber(ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    public static double? ValueOf(object? constant) =>
        constant is sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal
            ? Convert.ToDouble(constant, CultureInfo.InvariantCulture)
            : null;
}
