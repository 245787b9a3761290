using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Units.Checking;

/// <summary>What each operation makes of units. Formula text and C# both go by it.</summary>
/// <typeparam name="TPlace">Where an operation stands.</typeparam>
/// <param name="isCSharp">Whether numbers cannot carry units.</param>
/// <param name="report">Receives each finding.</param>
public sealed partial class UnitRules<TPlace>(bool isCSharp, Action<TPlace, string> report)
{
    /// <summary>Whether anything so far would change with the units, as a constant length does.</summary>
    public bool IsTiedToUnits { get; set; }

    public Unknowns Unknowns { get; } = new();

    public Quantity Multiply(Quantity a, Quantity b, int power = 1)
    {
        var number = power > 0 ? a.Number * b.Number : a.Number / b.Number;
        if (a.IsBare && b.IsBare)
        {
            return Quantity.Bare(number);
        }

        if ((a.Unit is null && !a.IsBare) || (b.Unit is null && !b.IsBare))
        {
            IsTiedToUnits |= (a.IsFixed && b.HasDimension) || (b.IsFixed && a.HasDimension);
            return Quantity.Unknown with { Number = number, IsFixed = a.IsFixed || b.IsFixed };
        }

        // In 0.045/d the number is a roughness.
        if (isCSharp && a is { IsBare: true, Number: not 1 } && power < 0)
        {
            return Quantity.Unknown with { Number = number };
        }

        if (a.IsBare || b.IsBare)
        {
            return (a.IsBare ? Scale(Raise(b, power), a.Number) : Scale(a, power > 0 ? b.Number : 1 / b.Number)) with
            {
                Number = number,
            };
        }

        var unit = a.Unit!.Times(b.Unit!, power);
        var hasScale = a.HasScale && b.HasScale;
        CheckRadiation(unit);

        // In v*0.05/nu the number is a diameter.
        return !unit.IsSane || (isCSharp && !hasScale)
            ? Quantity.Unknown
            : new(unit)
            {
                Number = number,
                HasScale = hasScale,
                Factor = a.Factor * Math.Pow(b.Factor, power),
                Zeros = a.Zeros == 0 || b.Zeros == 0 ? 0 : null,
                IsProduct = true,
                Grounds = a.Grounds > b.Grounds ? a.Grounds : b.Grounds,
            };
    }

    public Quantity Add(Quantity a, Quantity b, int sign, TPlace at)
    {
        var number = a.Number + (sign * b.Number);
        a = a with { ByHand = null };
        b = b with { ByHand = null };

        // A named constant such as OffsetKelvin is the zero of a scale, whatever unit its name gives it.
        if (isCSharp && (ShiftedBy(a, b, sign) ?? (sign > 0 ? ShiftedBy(b, a, sign) : null)) is { } shifted)
        {
            return shifted with { Number = number };
        }

        if (a.Unit is null || b.Unit is null)
        {
            var (known, other) = a.Unit is null ? (b, a) : (a, b);
            return (
                known.Unit is null
                    ? (a.IsBare && b.IsBare ? a : Quantity.Unknown with { IsFixed = a.IsFixed || b.IsFixed })
                    : AddToUnknown(known, other, sign, known == a, at)
            ) with
            {
                Number = number,
            };
        }

        // Beside a temperature in °C, one in K can only be a difference.
        var mixed = a.Unit.Offset != b.Unit.Offset && (sign > 0 || a.Unit.Offset != 0);
        var message = sign > 0 ? "This adds {0} and {1}" : "This subtracts {1} from {0}";
        if (!Agree(a, mixed ? b with { Zeros = null } : b, message, at))
        {
            return Quantity.Unknown;
        }

        var first = mixed
            ? a.Unit.Offset * (a.Zeros ?? 1) != 0 || b.Zeros == 0 || (b.Unit.Offset == 0 && a.Zeros != 0)
            : a.Zeros != 0;
        var (kept, dropped) = (a.HasScale == b.HasScale ? first : a.HasScale) ? (a, b) : (b, a);
        var mayBeZeroOfScale = isCSharp && mixed && dropped is { Zeros: not 0, Number: null };
        var zeros =
            !mixed || dropped.Zeros == 0 ? a.Zeros + (sign * b.Zeros)
            : sign > 0 || dropped.Zeros is null ? kept.Zeros
            : null;
        return kept with
        {
            Number = number,
            Zeros = a.HasScale == b.HasScale && !mayBeZeroOfScale ? zeros : null,
            Factor = a.Factor == 1 ? b.Factor : a.Factor,
        };
    }

    /// <summary>
    /// Two values that are compared, equated or chosen between. A bare number takes the other's unit.
    /// </summary>
    /// <param name="a">The first.</param>
    /// <param name="b">The second.</param>
    /// <param name="message">The finding, with a place for each.</param>
    /// <param name="at">Where they meet.</param>
    public Quantity Match(Quantity a, Quantity b, string message, TPlace at)
    {
        if (a.Items.Count > 0 && a.Items.Count == b.Items.Count)
        {
            return a with
            {
                Items = [.. a.Items.Zip(b.Items, (x, y) => (x.Name, Match(x.Value, y.Value, message, at)))],
            };
        }

        var (known, other) = a.Unit is null || (b.Unit is not null && !a.HasScale) ? (b, a) : (a, b);
        IsTiedToUnits |= known.HasDimension && (other.IsFixed || (other.IsBare && !other.FitsAll));
        return known.Unit is null
                ? (
                    a.IsBare && b.IsBare
                        ? Quantity.Bare(a.Number == b.Number ? a.Number : null)
                        : Quantity.Unknown with
                        {
                            IsFixed = a.IsFixed || b.IsFixed,
                        }
                )
            : Agree(a, b, message, at)
                ? known with
                {
                    Number = null,
                    ByHand = null,
                    Zeros = other.Unit is null || a.Zeros == b.Zeros ? known.Zeros : null,
                }
            : Quantity.Unknown;
    }

    /// <summary>
    /// The same for the arms of a branch. One that is unknown or converted by hand may be in any unit.
    /// </summary>
    public Quantity Choose(Quantity a, Quantity b, TPlace at)
    {
        var chosen = Match(a, b, "This chooses between {0} and {1}", at);
        return chosen.Unit is null ? chosen
            : (a.Unit is null && !a.IsBare) || (b.Unit is null && !b.IsBare) ? Quantity.Unknown
            : chosen with { HasScale = a.HasScale && b.HasScale };
    }

    /// <summary>Reports a finding of the caller's own.</summary>
    public void Report(TPlace at, string message)
    {
        IsTiedToUnits = true;
        report(at, message);
    }

    private static string Noun(Quantity value) =>
        value.Description is var text && text.StartsWith("a ", StringComparison.Ordinal) ? text : "a value " + text;

    private static Quantity Raise(Quantity value, double power) =>
        power == 1 ? value
        : value.Unit!.Power(power) is { IsSane: true } unit
            ? value with
            {
                Unit = unit,
                Factor = Math.Pow(value.Factor, power),
                ByHand = null,
                Zeros = null,
                Number = null,
            }
        : Quantity.Unknown;

    private static Quantity? ShiftedBy(Quantity temperature, Quantity constant, int sign) =>
        temperature.Unit is not null && constant is { Unit.Dimension.IsTemperature: true, Number: { } by }
            ? Converting.Shifted(temperature, sign * by)
            : null;

    private Quantity Scale(Quantity value, double? by)
    {
        // (t - 32)*5/9 comes to °C in two steps.
        if (isCSharp && value is { ByHand: { } soFar, Unit.Offset: not 0 } && by is { } next)
        {
            return Math.Abs((soFar * next * 1.8) - 1) < 1e-3
                ? Quantity.In("°C") with
                {
                    Grounds = value.Grounds,
                }
                : value with
                {
                    ByHand = soFar * next,
                };
        }

        value = value with { ByHand = null };

        // Code that knows nothing of units may divide a head by a length of 4.
        if (isCSharp && value is { Grounds: Grounds.Returned, HasDimension: true } && by is not (1 or -1))
        {
            return Quantity.Unknown;
        }

        if (by is { } plain && (plain == 0 || Converting.IsPlain(plain)))
        {
            // 2*pi*n turns revolutions into radians.
            var turns =
                value.Unit is { Angle: not 0, Scale: not 1 }
                && plain != 0
                && Math.Abs(Math.Log(Math.Abs(plain), 2) % 1) is > 1e-9 and < 1 - 1e-9;
            return value with
            {
                Factor = value.Factor * plain,
                Zeros = value.Zeros * plain,
                HasScale = value.HasScale && !turns,
            };
        }

        if (!isCSharp)
        {
            return value with { HasScale = false, Zeros = null };
        }

        // In C# it may as well be a density or an area, unless it plainly converts.
        if (value is not { HasScale: true, IsProduct: false, Grounds: not Grounds.Returned } || by is not { } factor)
        {
            return Quantity.Unknown;
        }

        var converted = value with { HasScale = false, Zeros = null };
        return Converting.IsPowerOfTen(factor) && value.Unit!.Offset == 0
                ? (value.Factor == 1 ? converted with { ByHand = factor } : Quantity.Unknown)
            : UnitNames.Find(value.Unit!.Dimension, value.Unit.Scale / factor) is not null ? converted
            : Quantity.Unknown;
    }

    private Quantity AddToUnknown(Quantity known, Quantity other, int sign, bool isFirst, TPlace at)
    {
        IsTiedToUnits |= known.HasDimension && (other.IsFixed || (other.IsBare && !other.FitsAll));
        if (other.FitsAll)
        {
            return isFirst ? known : known with { Zeros = known.Zeros * sign };
        }

        if (other.Number is { } by && (isFirst || sign > 0) && Converting.Shifted(known, sign * by) is { } shifted)
        {
            return shifted;
        }

        // 100 - x is right for a percentage, and 90 - x for degrees.
        var isOdd =
            known.HasDimension
            || (
                known.HasScale
                && !Unit.AreClose(known.Unit!.Scale, 1)
                && (known.IsProduct || other.Number is 1 or -1)
                && known.Factor == 1
            );
        if (other.IsBare && isOdd && !isCSharp && !Unknowns.AreIn(known))
        {
            var remedy =
                known is { HasDimension: true, HasScale: true, Unit.Parts: [(var inverted, -1)] }
                    ? $"Give the number that is divided its unit, as in 1 [{inverted.Symbol}]/x, "
                        + "or mark the formula empirical"
                : known.HasDimension && known.HasScale && other.Number is { } number
                    ? $"Give the number its unit, as in {Numbers.Exact(number)} [{UnitNames.Of(known.Unit!)}], "
                        + "or mark the formula empirical"
                : "Make both the same unit, or mark the formula empirical";
            Report(at, $"This {(sign > 0 ? "adds" : "subtracts")} a pure number and {Noun(known)}. {remedy}");
            return Quantity.Unknown;
        }

        return known with
        {
            Zeros = other.IsBare && sign > 0 ? known.Zeros : null,
        };
    }

    private bool Agree(Quantity a, Quantity b, string message, TPlace at)
    {
        if (Unknowns.Settle(a, b) || Mismatch.Of(a, b) is not { } mismatch)
        {
            return true;
        }

        var remedy =
            mismatch.Fix is null ? "Check both against the source"
            : isCSharp ? "Convert one of them"
            : $"Convert one of them, as in convert(x, [{UnitNames.Of(a.Unit!)}])";
        Report(at, $"{message.Replace("{0}", Noun(a)).Replace("{1}", Noun(b))}. {remedy}");
        return false;
    }
}
