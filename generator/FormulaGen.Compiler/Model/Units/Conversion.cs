using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Units;

/// <summary>From one unit to another: (x + Before) * Factor / Divisor + After, in the fewest roundings.</summary>
public sealed record Conversion(double Before, double Factor, double Divisor, double After)
{
    /// <summary>What to do to a value, as in "Divide it by 1000".</summary>
    public string Advice
    {
        get
        {
            string?[] steps =
            [
                Before == 0 ? null : Shift(Before),
                Factor == 1 ? null : "multiply it by " + Numbers.Rounded(Factor, 10),
                Divisor == 1 ? null : "divide it by " + Numbers.Rounded(Divisor, 10),
                After == 0 ? null : Shift(After),
            ];
            var text = string.Join(", then ", steps.OfType<string>());
            return text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text.Substring(1);

            static string Shift(double by) =>
                by > 0 ? $"add {Numbers.Exact(by)} to it" : $"subtract {Numbers.Exact(-by)} from it";
        }
    }

    /// <param name="from">The unit of the value.</param>
    /// <param name="to">A unit of the same dimension.</param>
    /// <param name="isDifference">Whether the zeros of temperature scales drop out.</param>
    public static Conversion Between(Unit from, Unit to, bool isDifference)
    {
        // A hertz is one turn in a second.
        var turns = from.Cycles - to.Cycles is var cycles && cycles == to.Angle - from.Angle ? cycles : 0;
        var factor = from.Scale / to.Scale * Math.Pow(2 * Math.PI, turns);
        var (before, after) = isDifference ? (0, 0) : (from.Offset, to.Offset);
        return Digits(1 / factor) < Digits(factor) || (Digits(1 / factor) == Digits(factor) && factor < 1)
            ? new(Tidy(before - (after * Tidy(1 / factor))), 1, Tidy(1 / factor), 0)
            : new(0, Tidy(factor), 1, Tidy((before * Tidy(factor)) - after));
    }

    // The factors are short decimals by definition, which arithmetic on them has blurred.
    private static double Tidy(double value) => Digits(value) <= 13 ? Numbers.Round(value, 13) : value;

    private static int Digits(double value) =>
        Enumerable
            .Range(1, 13)
            .Where(digits => Math.Abs(Numbers.Round(value, digits) - value) <= 2e-15 * Math.Abs(value))
            .DefaultIfEmpty(17)
            .First();
}
