using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Units.Checking;

public sealed partial class UnitRules<TPlace>
{
    // The last temperature in °C or °F that was raised to the fourth power, if any.
    private (Quantity Temperature, TPlace At)[] _fourthPower = [];

    /// <summary>A built-in function. Unless it is listed here, it takes and gives pure numbers.</summary>
    public Quantity Call(Builtin function, IReadOnlyList<Quantity> x, TPlace at)
    {
        double? number =
            x.Count == function.Arity
            && x.All(argument => argument.Number is not null)
            && new Graph() is var graph
            && graph.Call(function, [.. x.Select(argument => graph.Constant(argument.Number!.Value))])
                is { IsConstant: true } folded
                ? folded.Value
                : null;
        if (x.Count == 0 || x.All(argument => argument.IsBare))
        {
            return Quantity.Bare(number);
        }

        var alike = $"{function.Name} takes {{0}} and {{1}}";
        var result = (function.Name, x.Count) switch
        {
            ("abs", _) or ("copysign", _) => x[0],
            ("sign", _) => x[0].Unit is null ? Quantity.Unknown : Quantity.Pure,
            ("min" or "max" or "clamp" or "hypot" or "logmean" or "rem", _) => x.Aggregate(
                (a, b) => Match(a, b, alike, at)
            ),
            ("atan2", 2) => Match(x[0], x[1], alike, at).Unit is null ? Quantity.Unknown : Quantity.Pure,
            ("floor" or "ceil" or "trunc" or "round", _) => Stepped(x[0]),
            ("sqrt", _) => Power(x[0], Quantity.Bare(0.5), at),
            ("cbrt", _) => Power(x[0], Quantity.Bare(1.0 / 3), at),
            ("pow", 2) => Power(x[0], x[1], at),
            ("radians", _) => Angle(function.Name, x[0], "deg", "rad", at),
            ("degrees", _) => Angle(function.Name, x[0], "rad", "deg", at),
            _ => NeedPure(function.Name + " takes", x[0], at),
        };
        return result with { Number = number };
    }

    private Quantity Stepped(Quantity value)
    {
        IsTiedToUnits |= value.HasDimension;
        return value;
    }

    private Quantity Angle(string function, Quantity value, string from, string to, TPlace at)
    {
        // A pure number may be a count of degrees.
        if (value.Unit?.Parts.Count > 0 && !Unknowns.AreIn(value) && Mismatch.Of(value, Quantity.In(from)) is not null)
        {
            Report(
                at,
                $"{function} takes an angle in {from}, but this is {value.Description}. Check it against the source"
            );
        }

        return value.Unit is null ? Quantity.Unknown : Quantity.In(to) with { Grounds = value.Grounds };
    }

    private Quantity Power(Quantity value, Quantity exponent, TPlace at)
    {
        var pure = NeedPure("An exponent is", exponent, at);
        if (value.Unit is null)
        {
            return value.IsBare ? pure : Quantity.Unknown with { IsFixed = value.IsFixed };
        }

        var isOffset = value is { HasScale: true, Zeros: 1, MayBeDifference: false, Unit.Offset: not 0 };
        _fourthPower = isOffset && exponent.Number == 4 ? [(value, at)] : _fourthPower;
        if (isOffset && exponent.Number % 1 is < 0 or > 0)
        {
            NeedAbsolute("A root", value, at);
            return Quantity.Unknown;
        }

        IsTiedToUnits |= exponent.Number is null && value.HasDimension;
        return exponent.Number is { } power ? Raise(value, power)
            : value.HasDimension || Unknowns.AreIn(value) ? Quantity.Unknown
            : Quantity.Pure with
            {
                HasScale = value.HasScale && Unit.AreClose(value.Unit.Scale, 1),
                Grounds = value.Grounds,
            };
    }

    // A polynomial in °C may have a fourth power too. What marks radiation is a power in watts per K^4.
    private void CheckRadiation(Unit product)
    {
        if (
            _fourthPower is [var (temperature, at)]
            && product.Parts.Any(part => part is { Unit.Offset: not 0, Power: 4 })
            && product.Parts.Any(part => part is { Unit: { Offset: 0, Dimension.IsTemperature: true }, Power: -4 })
            && product.Parts.Any(part => part.Unit.Symbol is "W" or "Btu")
        )
        {
            _fourthPower = [];
            NeedAbsolute("Radiation", temperature, at);
        }
    }

    private void NeedAbsolute(string subject, Quantity temperature, TPlace at) =>
        Report(
            at,
            $"{subject} needs an absolute temperature, but this is {temperature.Description}. "
                + "Convert it to K or °R first"
        );

    private Quantity NeedPure(string subject, Quantity value, TPlace at)
    {
        if (Unknowns.Settle(value, Quantity.Pure) || Mismatch.Of(value, Quantity.Pure) is not { } mismatch)
        {
            return value.Unit is null
                ? Quantity.Unknown with
                {
                    IsFixed = value.IsFixed,
                }
                : Quantity.Pure with
                {
                    Grounds = value.Grounds,
                };
        }

        var remedy =
            mismatch.Fix is not { } fix ? "Divide it by a reference value, or mark the formula empirical"
            : isCSharp ? fix.Advice
            : $"Write convert(x, [{(value.Unit!.Angle == 0 ? "1" : "rad")}])";
        Report(at, $"{subject} a pure number, but this is {value.Description}. {remedy}");
        return Quantity.Unknown;
    }
}
