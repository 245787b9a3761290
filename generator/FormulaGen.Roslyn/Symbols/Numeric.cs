using System.Globalization;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>C#'s numeric types and constants, as doubles.</summary>
public static class Numeric
{
    public static bool IsNumber(ITypeSymbol? type) =>
        type?.SpecialType
            is SpecialType.System_SByte
                or SpecialType.System_Byte
                or SpecialType.System_Int16
                or SpecialType.System_UInt16
                or SpecialType.System_Int32
                or SpecialType.System_UInt32
                or SpecialType.System_Int64
                or SpecialType.System_UInt64
                or SpecialType.System_Decimal
                or SpecialType.System_Single
                or SpecialType.System_Double;

    public static double? ValueOf(object? constant) =>
        constant is sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal
            ? Convert.ToDouble(constant, CultureInfo.InvariantCulture)
            : null;
}
