namespace FormulaGen.Compiler.Model.Units.Checking;

/// <summary>When a value can be converted, and what may be a conversion by hand.</summary>
public static class Converting
{
    private static readonly string[] _temperatures = ["K", "°C", "°R", "°F"];

    /// <summary>Why a value cannot be converted to a unit of its dimension, or null if it can.</summary>
    public static string? Doubt(Quantity value, Unit to)
    {
        var from = value.Unit!;
        var hasOffset = from.Dimension.IsTemperature && from.Parts.Any(part => part.Unit.Offset != 0);
        var turnsAway =
            from.Parts.Concat(to.Parts).Any(part => part.Unit.Angle != 0 && part.Unit.Symbol is "rev" or "rpm")
            && from.Angle + from.Cycles != to.Angle + to.Cycles;
        var hasPi = new[] { Math.PI, 2 * Math.PI }.Any(pi => Unit.AreClose(pi, Math.Abs(value.Factor)));
        return !value.HasScale
                ? "a factor in it may be a conversion by hand, so its scale is unknown. Convert before that "
                    + "factor, or give it a unit, as in 0.3 [1]"
            : hasOffset && value.Zeros is not (0 or 1) && from.Offset != to.Offset
                ? "it may be a temperature or a difference of two. Convert each temperature to K first"
            : hasPi && from.Cycles != 0 && to.Angle != 0
                ? "its factor of π may have turned it into radians already. Leave that factor out"
            : turnsAway ? "a turn may count as 1 or as 2π. Convert the speed to rad/s or Hz first"
            : null;
    }

    /// <summary>Whether a factor is one of mathematics, such as 2, 1/3 or pi/4, and so converts nothing.</summary>
    public static bool IsPlain(double factor) =>
        (
            from pis in new[] { 0, 1, -1, 2, -2, 0.5, -0.5 }
            from threes in new[] { 0, 1, -1 }
            let rational = Math.Abs(factor) / Math.Pow(Math.PI, pis)
            let twos = 2 * Math.Log(rational / Math.Pow(3, threes), 2)
            select Dimension.IsNegligible(twos - Math.Round(twos))
                && Math.Abs(Math.Log(rational, 2)) < (threes == 0 ? 7.1 : 3)
        ).Any(fits => fits);

    /// <summary>Whether a factor is one of those that change a prefix.</summary>
    public static bool IsPowerOfTen(double factor) =>
        Dimension.IsNegligible(Math.Log10(factor) - Math.Round(Math.Log10(factor)));

    /// <summary>What adding a number makes of a temperature, or null if it is not the zero of a scale.</summary>
    public static Quantity? Shifted(Quantity temperature, double by)
    {
        if (
            !temperature.Unit!.Dimension.IsTemperature
            || Math.Abs(by) is not (32 or (>= 273 and <= 273.2) or (>= 459.6 and <= 460) or (>= 491.6 and <= 492))
        )
        {
            return null;
        }

        var scales = _temperatures.Select(symbol => UnitParser.Parse(symbol));
        var shifted = scales.FirstOrDefault(scale =>
            Unit.AreClose(scale.Scale, temperature.Unit.Scale)
            && Math.Abs(temperature.Unit.Offset - by - scale.Offset) < 0.5
        );
        return shifted is not null && temperature is { HasScale: true, Zeros: 1 }
            ? new(shifted) { Grounds = temperature.Grounds }
            : temperature with
            {
                HasScale = false,
                Zeros = null,
                ByHand = by == -32 && temperature is { HasScale: true, Zeros: 1, Unit.Offset: > 459 } ? 1 : null,
            };
    }
}
