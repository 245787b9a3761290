using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Roslyn.Bodies.Values;

/// <summary>What a body can compute with.</summary>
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

    /// <summary>An array that the body has made, and that lives in the graph. Its elements are variables.</summary>
    Array,

    /// <summary>A lambda or a method, as a delegate.</summary>
    Function,

    /// <summary>A query that has yet to run. Its items are its source, and the function of its last operator.</summary>
    Query,

    /// <summary>
    /// One of two values that no single number or object can stand for. Its items are a condition, and the values
    /// where that holds and where it does not.
    /// </summary>
    Choice,

    /// <summary>
    /// An object in an array or a list, at an index that depends on the inputs. Its items are the list and the index.
    /// Only its numbers can be used.
    /// </summary>
    Element,
    Unassigned,

    /// <summary>
    /// Something that cannot be computed, such as text made from an input. Only using it is an error.
    /// </summary>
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

    /// <summary>The static type of anything but a number or a bool, if it has one.</summary>
    public ITypeSymbol? Type { get; init; }

    public IReadOnlyList<Value> Items { get; init; } = [];

    public LocalArray? Array { get; init; }

    /// <summary>For an object that has been converted to a base type or an interface: what it was before.</summary>
    public Value? Original { get; init; }

    public Closure? Function { get; init; }

    /// <summary>For a query: the name of its last operator.</summary>
    public string? Operator { get; init; }

    /// <summary>For an element: the code that leads to it from an entry of its list.</summary>
    public string? Path { get; init; }

    /// <summary>For rows that are read as one long list: how the runtime's method for them ends.</summary>
    public string? Layout { get; init; }

    /// <summary>For a value that is lost: why.</summary>
    public FormulaException? Error { get; init; }

    /// <summary>
    /// For an array in the prelude whose length is known: what each element starts as, or null if that is no constant.
    /// </summary>
    public IReadOnlyList<double?>? Initial { get; init; }

    /// <summary>Whether it is an array in the prelude that the body has made, and so may change.</summary>
    public bool IsOwnArray { get; init; }

    /// <summary>
    /// For a choice: whether all that it chooses between is fixed, as two arrays of coefficients are.
    /// </summary>
    public bool HasFixedAlternatives { get; init; }

    /// <summary>For a struct: whether its code is the very variable that a call is to change.</summary>
    public bool IsVariable { get; init; }

    /// <summary>For an integer: the most that its size can be.</summary>
    public double Bound
    {
        get =>
            Constant is { } value ? Math.Abs(value)
            : field > 0 ? field
            : Kind == Kind.Int32 ? -(double)int.MinValue
            : -(double)long.MinValue;
        init;
    }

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

    public bool IsNumber => IsInteger || Kind is Kind.Single or Kind.Double;

    public bool IsScalar => IsNumber || Kind == Kind.Bool;

    public bool IsInteger => Kind is Kind.Int32 or Kind.Int64;

    /// <summary>Whether the graph can have it without a slot.</summary>
    public bool IsSymbolic => Expr is not null && IsScalar;

    public Value May => IsFixed ? this : Cover?.May ?? Truth(true);

    public Value Must => IsFixed ? this : Cover?.Must ?? Truth(false);

    public static Value Number(double value, Kind kind = Kind.Double)
    {
        var isInteger = kind is Kind.Int32 or Kind.Int64;
        var text = isInteger
            ? Numbers.Whole(Math.Abs(value) < long.MaxValue ? (long)value : 0) + (kind == Kind.Int64 ? "L" : "")
            : CSharp.Number(value);
        var code =
            kind == Kind.Single ? $"((float)({text}))"
            : text[0] == '-' ? $"({text})"
            : text;
        return new(kind) { Expr = new NumberExpr(default, value), Code = code };
    }

    /// <summary>An integer constant. Only the prelude can hold one that a double would round.</summary>
    public static Value Integer(long value, Kind kind = Kind.Int32)
    {
        const long LargestExact = 1L << 53;
        return value is >= -LargestExact and <= LargestExact
            ? Number(value, kind)
            : new(kind) { Code = $"({Numbers.Whole(value)}L)" };
    }

    public static Value Truth(bool value) =>
        new(Kind.Bool) { Expr = new TruthExpr(default, value), Code = value ? "true" : "false" };

    public static Value Varying(Expr expr, Kind kind = Kind.Double) => new(kind) { Expr = expr };

    /// <summary>The kind that C# converts some numbers to before it combines them.</summary>
    public static Kind Wider(params Value[] numbers) =>
        System.Array.Find([Kind.Double, Kind.Single, Kind.Int64, Kind.Int32], kind =>
            numbers.Any(each => each.Kind == kind)
        );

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
            Kind.Double => "double",
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Not a number or a bool."),
        };

    /// <summary>The value of some code. An enum or a small integer is held as an int.</summary>
    public static Value Of(string code, ITypeSymbol? type) =>
        KindOf(type) switch
        {
            Kind.Object => new(Kind.Object) { Code = code, Type = type },
            var kind => new(kind)
            {
                Code = IsHeldAsItIs(type!) ? code : $"(({Keyword(kind)}){code})",
                Bound = RangeOf(type!).Size,
            },
        };

    /// <summary>For a type that is narrower than an int: its least value, and how many values it has.</summary>
    public static (double Least, double Size) RangeOf(ITypeSymbol type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type).SpecialType switch
        {
            SpecialType.System_SByte => (sbyte.MinValue, 1 << 8),
            SpecialType.System_Byte => (0, 1 << 8),
            SpecialType.System_Int16 => (short.MinValue, 1 << 16),
            SpecialType.System_UInt16 => (0, 1 << 16),
            _ => default,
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
internal sealed class LocalArray(SyntaxNode creation, ITypeSymbol? element, int length)
{
    public SyntaxNode Creation { get; } = creation;

    public ITypeSymbol? Element { get; } = element;

    public int Length { get; } = length;
}

/// <summary>An element of such an array, as the key of a variable.</summary>
internal sealed record Cell(LocalArray Array, int Index);
