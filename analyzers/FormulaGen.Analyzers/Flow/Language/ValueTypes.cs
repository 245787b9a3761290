using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Language;

/// <summary>What C#'s types mean for values that the analysis holds as doubles.</summary>
internal static class ValueTypes
{
    /// <summary>Rounds to float.</summary>
    public static Builtin ToSingle { get; } =
        new("single", 1, "") { Evaluate = (x, _) => (float)x, Range = (x, _) => x.Map(value => (float)value) };

    public static bool IsBool(ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    /// <summary>
    /// Whether it is a binary floating-point type, an integer or an enum. Decimal rounds otherwise, and is left alone.
    /// </summary>
    public static bool IsArithmetic(ITypeSymbol? type) =>
        type?.SpecialType is SpecialType.System_Double or SpecialType.System_Single || RangeOf(type).IsInteger;

    public static Interval RangeOf(ITypeSymbol? type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType switch
        {
            SpecialType.System_SByte => Integers(sbyte.MinValue, sbyte.MaxValue),
            SpecialType.System_Byte => Integers(0, byte.MaxValue),
            SpecialType.System_Int16 => Integers(short.MinValue, short.MaxValue),
            SpecialType.System_UInt16 or SpecialType.System_Char => Integers(0, ushort.MaxValue),
            SpecialType.System_Int32 => Integers(int.MinValue, int.MaxValue),
            SpecialType.System_UInt32 => Integers(0, uint.MaxValue),
            SpecialType.System_Int64 => Integers(long.MinValue, long.MaxValue),
            SpecialType.System_UInt64 => Integers(0, ulong.MaxValue),
            _ => Interval.Unknown,
        };

    /// <summary>The values that an enum declares. A path that needs any other is no evidence.</summary>
    public static List<double> MembersOf(ITypeSymbol? type) =>
        type?.TypeKind == TypeKind.Enum
            ?
            [
                .. type.GetMembers()
                    .OfType<IFieldSymbol>()
                    .Select(member => Numeric.ValueOf(member.ConstantValue))
                    .OfType<double>(),
            ]
            : [];

    public static ITypeSymbol? TypeOf(object variable) =>
        (variable as ILocalSymbol)?.Type
        ?? (variable as IParameterSymbol)?.Type
        ?? (variable as IFieldSymbol)?.Type
        ?? (variable as IPropertySymbol)?.Type;

    private static Interval Integers(double low, double high) => new(low, high, IsInteger: true);
}
