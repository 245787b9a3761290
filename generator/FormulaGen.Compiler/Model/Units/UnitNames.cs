using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Units;

/// <summary>Prints units as an engineer would write them.</summary>
public static class UnitNames
{
    private const string Usual =
        "m mm cm km µm nm in ft m² m³ L mL kg g mg lb s ms min h K A mol kmol m/s km/h m/s² m²/s m³/s L/s m³/h "
        + "L/min gpm kg/s kg/h kg/m³ "
        + "m³/kg N kN lbf Pa mPa hPa kPa MPa GPa bar mbar psi Pa·s mPa·s cP cSt Pa/m J kJ MJ kWh W mW kW MW "
        + "J/kg kJ/kg J/(kg·K) kJ/(kg·K) J/K J/mol J/(mol·K) "
        + "W/m² W/m W/K K/W W/(m·K) W/(m²·K) N/m V mV kV Ω kΩ";

    private static readonly Lazy<List<Unit>> _usual = new(() =>
        [.. Usual.Split(' ').Select(text => UnitParser.Parse(text))]
    );

    // The masses, lengths and times of the consistent systems in use.
    private static readonly string[][] _bases =
    [
        ["kg", "g", "lb", "slug", "t"],
        ["m", "mm", "cm", "km", "ft", "in"],
        ["s", "min", "h"],
        ["K", "°R"],
    ];

    /// <summary>The text reads back as the same unit.</summary>
    public static string Of(Unit unit)
    {
        if (unit.Text is not null || unit.Parts is [] or [(_, 1)])
        {
            return unit.Text ?? Spell(unit);
        }

        var usual = _usual.Value.Find(other => Has(other, unit.Dimension, unit.Scale));
        var simple = Find(unit.Dimension, unit.Scale);
        return unit.Angle != 0
            ? Spell(unit)
            : usual?.Text ?? Spell(simple?.Parts.Count < unit.Parts.Count ? simple : unit);
    }

    /// <summary>The SI unit of a dimension.</summary>
    public static string Of(Dimension dimension) => Of(Find(dimension, 1)!);

    /// <summary>A product of base units, in SI or another system, with such a size.</summary>
    public static Unit? Find(Dimension dimension, double scale)
    {
        IEnumerable<Unit> products = [Unit.One];
        foreach (var k in Enumerable.Range(0, Dimension.Bases.Count).Where(k => !Dimension.IsNegligible(dimension[k])))
        {
            var choices = _bases.ElementAtOrDefault(k) ?? [Dimension.Bases[k]];
            products = products.SelectMany(product =>
                choices.Select(symbol => product.Times(Unit.Of(UnitSymbols.Find(symbol)!), dimension[k]))
            );
        }

        return products.FirstOrDefault(product => Unit.AreClose(product.Scale, scale));
    }

    internal static bool IsUsual(NamedUnit unit) =>
        $" {Usual} ".Contains($" {unit.Symbol} ")
        || UnitTable.Rows.Any(row => row.Symbols.Split(' ')[0] == unit.Symbol);

    private static bool Has(Unit unit, Dimension dimension, double scale) =>
        Unit.AreClose(unit.Scale, scale) && unit.Dimension.Is(dimension);

    private static string Spell(Unit unit)
    {
        var above = Side(1);
        var below = Side(-1);
        var top = above.Count == 0 ? "1" : string.Join("·", above);
        return below.Count == 0 ? top
            : below.Count == 1 ? $"{top}/{below[0]}"
            : $"{top}/({string.Join("·", below)})";

        List<string> Side(int sign) =>
            [
                .. unit
                    .Parts.Where(part => sign * part.Power > 0)
                    .Select(part => part.Unit.Symbol + Exponent(Numbers.Round(sign * part.Power, 11))),
            ];
    }

    private static string Exponent(double power) =>
        power == 1 ? ""
        : power % 1 == 0 && power < 10 ? "⁰¹²³⁴⁵⁶⁷⁸⁹".Substring((int)power, 1)
        : Numbers.Round(power, 4) != power
        && Enumerable.Range(3, 10).FirstOrDefault(n => Dimension.IsNegligible((n * power) - Math.Round(n * power)))
            is > 0
                and var parts
            ? $"^({Numbers.Exact(Math.Round(parts * power))}/{Numbers.Whole(parts)})"
        : "^" + Numbers.Exact(power);
}
