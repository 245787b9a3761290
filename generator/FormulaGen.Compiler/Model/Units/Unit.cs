namespace FormulaGen.Compiler.Model.Units;

/// <summary>A product of powers of named units.</summary>
public sealed class Unit
{
    private Unit(List<(NamedUnit Unit, double Power)> parts, string? text = null)
    {
        Parts = parts;
        Text = text;
        Scale = 1;
        foreach (var (unit, power) in parts)
        {
            Dimension = Dimension.Times(unit.Dimension, power);
            Scale = power < 0 ? Scale / Math.Pow(unit.Scale, -power) : Scale * Math.Pow(unit.Scale, power);
        }
    }

    public static Unit One { get; } = new([]);

    public IReadOnlyList<(NamedUnit Unit, double Power)> Parts { get; }

    /// <summary>How the user wrote it, unless it was worked out.</summary>
    public string? Text { get; }

    public Dimension Dimension { get; }

    /// <summary>Its size in SI units.</summary>
    public double Scale { get; }

    /// <summary>In a product or a power, a degree is a difference and has none.</summary>
    public double Offset => Parts is [(var only, 1)] ? only.Offset : 0;

    /// <summary>Whether it can only be a difference of temperatures.</summary>
    public bool IsDifference => Parts is [({ Symbol: "Δ°C" or "Δ°F" }, 1)];

    /// <summary>A warning if its text, as with W/mK, is usually meant otherwise than it reads. Or else null.</summary>
    public string? Doubt =>
        Parts is [{ Unit.Symbol: "W", Power: 1 }, { Unit.Symbol: "mK", Power: -1 }]
            ? $"'{Text}' reads as watts per millikelvin. For watts per metre and kelvin, write W/(m·K). "
                + "For millikelvins, write kW/K"
            : null;

    public double Angle => Parts.Sum(part => part.Unit.Angle * part.Power);

    public double Cycles => Parts.Sum(part => part.Unit.Cycles * part.Power);

    /// <summary>False once powers have overflowed.</summary>
    public bool IsSane => Scale is > 1e-200 and < 1e200 && Parts.All(part => Math.Abs(part.Power) < 1e3);

    public static Unit Of(NamedUnit unit) => new([(unit, 1)]);

    public static bool AreClose(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(a);

    public Unit Written(string text) => new([.. Parts], text);

    public Unit Power(double power) => power == 1 ? this : One.Times(this, power);

    public Unit Times(Unit other, double power = 1)
    {
        List<(NamedUnit Unit, double Power)> parts = [.. Parts];
        foreach (var (unit, own) in other.Parts)
        {
            var index = parts.FindIndex(part => part.Unit.Symbol == unit.Symbol);
            if (index < 0)
            {
                parts.Add((unit, own * power));
            }
            else
            {
                parts[index] = (unit, parts[index].Power + (own * power));
            }
        }

        parts.RemoveAll(part => Dimension.IsNegligible(part.Power));
        return other.Parts.Count == 0 ? this : new(parts);
    }
}
