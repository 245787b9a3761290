using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Units;

/// <summary>How firmly a value is known to have its unit.</summary>
public enum Grounds
{
    Declared,

    /// <summary>Its name says so.</summary>
    Named,

    /// <summary>A library returned it, to code that may know nothing of units.</summary>
    Returned,
}

/// <summary>What is known of what a value measures.</summary>
/// <param name="Unit">Null if the unit is unknown, or if it is a bare number.</param>
public sealed record Quantity(Unit? Unit)
{
    public static Quantity Unknown { get; } = new(Unit: null);

    /// <summary>A field or a const that has no unit, though it may measure something.</summary>
    public static Quantity Fixed { get; } = new(Unit: null) { IsFixed = true };

    public static Quantity Pure { get; } = new(Unit.One);

    /// <summary>False where a factor may have converted it by hand. Its unit then gives only the dimension.</summary>
    public bool HasScale { get; init; } = true;

    /// <summary>Its value, if that is constant.</summary>
    public double? Number { get; init; }

    /// <summary>Whether it is made only of numbers that are written out with no unit.</summary>
    public bool IsBare { get; init; }

    public bool IsFixed { get; init; }

    /// <summary>The product of the plain factors in it, such as 3, which may yet have converted it.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>
    /// How often the zero of its scale is in it: 1 in a temperature, 0 in a difference, or null if unknown.
    /// </summary>
    public double? Zeros { get; init; } = 1;

    /// <summary>Whether only a name says that it is in °C or °F, and that name could be one of a difference.</summary>
    public bool MayBeDifference { get; init; }

    /// <summary>Whether it is a pressure above that of the atmosphere, which no factor makes absolute.</summary>
    public bool IsGauge { get; init; }

    /// <summary>
    /// In C#: the factor by which a value that was known in this unit has just been multiplied. A power of ten may have
    /// converted it. So may 5/9, once 32 has been taken from a temperature in °F.
    /// </summary>
    public double? ByHand { get; init; }

    /// <summary>Whether several quantities were multiplied to make it.</summary>
    public bool IsProduct { get; init; }

    public Grounds Grounds { get; init; }

    /// <summary>The parts of a tuple, or the columns of a table.</summary>
    public IReadOnlyList<(string Name, Quantity Value)> Items { get; init; } = [];

    /// <summary>Whether any unit has this value: 0, infinity or NaN.</summary>
    public bool FitsAll => IsBare && Number is { } number && (number == 0 || !Doubles.IsFinite(number));

    public bool HasDimension => Unit?.Dimension.IsNone == false;

    /// <summary>For a message: "in mm", or "a pure number".</summary>
    public string Description =>
        Unit is null || (Unit.Dimension.IsNone && (!HasScale || UnitNames.Of(Unit) == "1")) ? "a pure number"
        : HasScale ? "in " + UnitNames.Of(Unit)
        : ByHand is { } factor ? $"in {UnitNames.Of(Unit)} times {Numbers.Rounded(factor, 7)}"
        : "in a multiple of " + UnitNames.Of(Unit.Dimension);

    public static Quantity Bare(double? number) => new(Unit: null) { IsBare = true, Number = number };

    public static Quantity In(string? unit) => In(UnitParser.TryParse(unit));

    public static Quantity In(Unit? unit) => new(unit) { Zeros = unit?.IsDifference == true ? 0 : 1 };

    /// <summary>The part of a tuple with a name, which may be Item1 and so on.</summary>
    public Quantity Item(string name) =>
        Items
            .Where((item, index) => item.Name == name || name == "Item" + Numbers.Whole(index + 1))
            .Select(item => item.Value)
            .FirstOrDefault()
        ?? Unknown;
}
