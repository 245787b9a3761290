namespace FormulaGen.Compiler.Model.Units.Checking;

/// <summary>A value that is not in the unit that is wanted of it.</summary>
public sealed record Mismatch(Quantity Found, Quantity Wanted)
{
    /// <summary>Whether the unit is wanted only to go with the other arguments.</summary>
    public bool IsRelative { get; init; }

    /// <summary>What would mend it, where only the scale differs.</summary>
    public Conversion? Fix =>
        Found.HasScale
        && Wanted.HasScale
        && Found.Unit!.Dimension.Is(Wanted.Unit!.Dimension)
        && Converting.Doubt(Found, Wanted.Unit) is null
        && !Found.IsGauge
        && !IsAmbiguous(Found, Wanted)
        && !IsTemperatureForDifference(Found, Wanted)
            ? Conversion.Between(Found.Unit, Wanted.Unit, Found.Zeros == 0 || Wanted.Zeros == 0)
            : null;

    /// <summary>Null unless both are known to differ.</summary>
    public static Mismatch? Of(Quantity found, Quantity wanted) =>
        found.Unit is { } a
        && wanted.Unit is { } b
        && (
            found.ByHand is { } factor && a.Offset == 0
                ? IsWronglyConverted(a, factor, wanted)
                : !a.Dimension.Is(b.Dimension)
                    || (
                        found.HasScale
                        && wanted.HasScale
                        && (DifferInScale(found, wanted) || IsTemperatureForDifference(found, wanted))
                    )
        )
            ? new(found, wanted)
            : null;

    /// <summary>Words it for a call, as in "HeadLoss takes d in m, but diameterMm is in mm".</summary>
    public string AtCall(string callee, string parameter, string argument)
    {
        var subject = IsRelative ? $"Beside these other arguments, {callee}" : callee;
        var wanted = (Wanted.Description.StartsWith("a ", StringComparison.Ordinal) ? "as " : "") + Wanted.Description;
        return $"{subject} takes {parameter} {wanted}, but {argument} is {Found.Description}";
    }

    // A kelvin is a temperature and a difference alike, so it does not tell which of the two the value is.
    private static bool IsAmbiguous(Quantity found, Quantity wanted) =>
        found.MayBeDifference && found.Zeros == 1 && wanted.Unit!.Offset == 0;

    private static bool IsTemperatureForDifference(Quantity found, Quantity wanted) =>
        wanted is { Unit.IsDifference: true, Zeros: 0 }
        && found is { Zeros: 1, MayBeDifference: false, Unit.Offset: not 0 };

    // The factor may convert, or count, or be a quantity such as a density of 1000. All three readings must fail.
    private static bool IsWronglyConverted(Unit from, double factor, Quantity wanted) =>
        wanted.HasScale
        && from.Dimension.Is(wanted.Unit!.Dimension)
        && from.Scale / wanted.Unit.Scale is var needed
        && !Unit.AreClose(needed, 1)
        && Math.Abs((factor / needed) - 1) > 0.03;

    private static bool DifferInScale(Quantity found, Quantity wanted)
    {
        var a = found.Unit!;
        var b = wanted.Unit!;
        var ratio = a.Scale / b.Scale;
        if (Unit.AreClose(ratio, 1))
        {
            // A hertz is not a radian in a second, though each is 1/s.
            var mixesTurns =
                a.Text is not null
                && b.Text is not null
                && found.Factor == 1
                && wanted.Factor == 1
                && ((a.Cycles * b.Angle) + (a.Angle * b.Cycles)) != 0;
            return mixesTurns
                || (found.Zeros == 1 && wanted.Zeros == 1 && a.Offset != b.Offset && !IsAmbiguous(found, wanted));
        }

        // A number of turns may be a pure number, and a length in yards times 3 is one in feet.
        return !Unit.AreClose(ratio, Math.Pow(2 * Math.PI, a.Angle - b.Angle))
            && !Unit.AreClose(ratio, Math.Abs(found.Factor / wanted.Factor));
    }
}
