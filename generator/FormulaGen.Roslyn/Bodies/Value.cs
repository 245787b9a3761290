using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>What a body can compute with. The numbers are in the order of their implicit conversions.</summary>
internal enum Kind
{
    Bool,
    Int32,
    Int64,
    Single,
    Double,

    /// <summary>Any other type. Such a value never depends on the inputs.</summary>
    Object,
    Tuple,

    /// <summary>An array that the body has made. Its elements are variables.</summary>
    Array,
    Unassigned,

    /// <summary>An object that the inputs have chosen, which is an error only if it is used.</summary>
    Lost,
}

/// <summary>
/// A translated expression. If it depends on the inputs, it has only an <see cref="Expr"/>. If not, it is fixed: it has
/// the code by which the prelude computes it, and also an expression where it is made of constants and options alone.
/// </summary>
internal sealed record Value(Kind Kind)
{
    public Expr? Expr { get; init; }

    public string? Code { get; init; }

    /// <summary>The static type of an object, if it has one.</summary>
    public ITypeSymbol? Type { get; init; }

    public IReadOnlyList<Value> Items { get; init; } = [];

    public LocalArray? Array { get; init; }

    /// <summary>
    /// For a read-only array: what it was initialised with, or null for an element that is no constant.
    /// </summary>
    public IReadOnlyList<double?>? Initial { get; init; }

    /// <summary>
    /// For a condition on the inputs: fixed ones, that it implies and that imply it. Null says nothing.
    /// </summary>
    public (Value May, Value Must)? Cover { get; init; }

    public static Value Unassigned { get; } = new(Kind.Unassigned);

    public static Value Lost { get; } = new(Kind.Lost);

    /// <summary>The value if it is known now, as a loop's counter is. A bool is 1 or 0.</summary>
    public double? Constant =>
        Expr switch
        {
            NumberExpr number => number.Value,
            TruthExpr truth => truth.Value ? 1 : 0,
            _ => null,
        };

    public bool IsFixed => Code is not null || (Kind == Kind.Tuple && Items.All(item => item.IsFixed));

    public bool IsNumber => Kind is >= Kind.Int32 and <= Kind.Double;

    public bool IsInteger => Kind is Kind.Int32 or Kind.Int64;

    /// <summary>Whether the graph can have it without a slot.</summary>
    public bool IsSymbolic => Expr is not null && Kind <= Kind.Double;

    public Value May => IsFixed ? this : Cover?.May ?? Truth(true);

    public Value Must => IsFixed ? this : Cover?.Must ?? Truth(false);

    public static Value Number(double value, Kind kind = Kind.Double)
    {
        var whole = kind < Kind.Single && Math.Abs(value) < long.MaxValue;
        var text = whole ? Numbers.Whole((long)value) + (kind == Kind.Int64 ? "L" : "") : CSharp.Number(value);
        var code =
            kind == Kind.Single ? $"((float)({text}))"
            : text[0] == '-' ? $"({text})"
            : text;
        return new(kind) { Expr = new NumberExpr(default, value), Code = whole || kind >= Kind.Single ? code : "0" };
    }

    public static Value Truth(bool value) =>
        new(Kind.Bool) { Expr = new TruthExpr(default, value), Code = value ? "true" : "false" };

    public static Value Varying(Expr expr, Kind kind = Kind.Double) => new(kind) { Expr = expr };

    public static Kind Wider(Value a, Value b) => a.Kind > b.Kind ? a.Kind : b.Kind;

    /// <summary>Whether two are plainly one value.</summary>
    public static bool Same(Value a, Value b) =>
        ReferenceEquals(a, b)
        || (
            a.Kind == b.Kind
            && (
                a.Code is not null ? a.Code == b.Code
                : a.Array is not null ? a.Array == b.Array
                : a.Expr is NameExpr name && name.Name == (b.Expr as NameExpr)?.Name
            )
        );

    public static Kind KindOf(ITypeSymbol? type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType switch
        {
            SpecialType.System_Double => Kind.Double,
            SpecialType.System_Single => Kind.Single,
            SpecialType.System_SByte
            or SpecialType.System_Byte
            or SpecialType.System_Int16
            or SpecialType.System_UInt16
            or SpecialType.System_Int32 => Kind.Int32,
            SpecialType.System_Int64 => Kind.Int64,
            SpecialType.System_Boolean => Kind.Bool,
            _ => Kind.Object,
        };

    public static string Keyword(Kind kind) =>
        kind switch
        {
            Kind.Bool => "bool",
            Kind.Int32 => "int",
            Kind.Int64 => "long",
            Kind.Single => "float",
            _ => "double",
        };

    /// <summary>The value of some code. An enum or a small integer is held as an int.</summary>
    public static Value Of(string code, ITypeSymbol? type) =>
        KindOf(type) switch
        {
            Kind.Object => new(Kind.Object) { Code = code, Type = type },
            var kind => new(kind) { Code = IsHeldAsItIs(type!) ? code : $"(({Keyword(kind)}){code})" },
        };

    public static bool IsHeldAsItIs(ITypeSymbol type) =>
        type.SpecialType
            is SpecialType.System_Boolean
                or SpecialType.System_Int32
                or SpecialType.System_Int64
                or SpecialType.System_Single
                or SpecialType.System_Double;
}

/// <summary>An array that the body has made, with a length that is known now.</summary>
internal sealed class LocalArray(ITypeSymbol? element, int length)
{
    public ITypeSymbol? Element { get; } = element;

    public int Length { get; } = length;
}

/// <summary>An element of such an array, as the key of a variable.</summary>
internal sealed record Cell(LocalArray Array, int Index);
