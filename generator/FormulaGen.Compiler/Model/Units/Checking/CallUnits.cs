namespace FormulaGen.Compiler.Model.Units.Checking;

/// <summary>Holds the arguments of a call to a signature, and gives the units of its results.</summary>
public sealed class CallUnits
{
    private static readonly double[] _times = [1, 60, 3600, 86400];

    private readonly List<Quantity> _declared;
    private readonly IReadOnlyList<Quantity> _given;

    public CallUnits(UnitSignature signature, IReadOnlyList<Quantity> arguments)
    {
        _declared = [.. signature.Parameters.Select(Quantity.In)];
        _given = arguments;
        var all = Enumerable.Range(0, Math.Min(_declared.Count, arguments.Count)).ToList();
        Mismatches = [.. all.Select(k => Mismatch.Of(arguments[k], _declared[k]))];
        Results = [.. signature.Results.Select(Quantity.In)];
        if (!signature.IsScalable)
        {
            return;
        }

        // No choice of base units changes a pure number, or moves the zero of a temperature.
        var known = all.FindAll(k =>
            _declared[k].HasDimension
            && arguments[k] is { HasScale: true, Unit: { } unit }
            && unit.Dimension.Is(_declared[k].Unit!.Dimension)
            && unit.Offset * (arguments[k].Zeros ?? 0) == 0
        );
        var odd = known.FindAll(k => Mismatches[k] is not null);
        var system = SystemOf(known) ?? (odd.Count == 0 ? new UnitSystem() : null);
        if (system is not null)
        {
            odd.ForEach(k => Mismatches[k] = null);
            Results = [.. Results.Select(result => Rescaled(result, system))];
        }
        else
        {
            Blame(known, odd);
            Results = [.. Results.Select(result => result.HasDimension ? result with { HasScale = false } : result)];
        }
    }

    /// <summary>For each argument: what is wrong with it, or null.</summary>
    public List<Mismatch?> Mismatches { get; }

    public List<Quantity> Results { get; }

    /// <summary>Whether some units could be those of one consistent system, such as feet, slugs and seconds.</summary>
    public static bool AreConsistent(IEnumerable<Unit> units)
    {
        var system = new UnitSystem();
        return units.All(unit =>
                unit.Offset == 0 && (unit.Dimension.IsNone || system.TryAdd(unit.Dimension, unit.Scale))
            ) && HasUsualTime(system);
    }

    // Metres per second and millimetres are consistent only with time in milliseconds, which nobody means.
    private static bool HasUsualTime(UnitSystem system) =>
        system.ScaleOf(Dimension.Of("s")) is not { } time || _times.Any(usual => Unit.AreClose(usual, time));

    private static Quantity Rescaled(Quantity declared, UnitSystem system) =>
        !declared.HasDimension ? declared
        : system.ScaleOf(declared.Unit!.Dimension) is not { } ratio ? declared with { HasScale = false }
        : Unit.AreClose(ratio, 1) ? declared
        : UnitNames.Find(declared.Unit.Dimension, ratio * declared.Unit.Scale) is { } unit ? new(unit)
        : declared with { HasScale = false };

    // How the units of some arguments relate to the declared ones, if they do so consistently.
    private UnitSystem? SystemOf(List<int> arguments)
    {
        var system = new UnitSystem();
        return
            arguments.TrueForAll(k =>
                system.TryAdd(_declared[k].Unit!.Dimension, _given[k].Unit!.Scale / _declared[k].Unit!.Scale)
            ) && (system.IsConfirmed || HasUsualTime(system))
            ? system
            : null;
    }

    // If one argument alone is out of step with the rest, it is the one to convert.
    private void Blame(List<int> known, List<int> odd)
    {
        var culprits =
            odd.Count < 2
                ? []
                : known
                    .Select(k => (k, Others: SystemOf([.. known.Where(other => other != k)])))
                    .Where(entry => entry.Others is not null && HasUsualTime(entry.Others));
        foreach (var (k, rest) in culprits)
        {
            if (Rescaled(_declared[k], rest!) is { HasScale: true } wanted)
            {
                odd.ForEach(other => Mismatches[other] = null);
                Mismatches[k] = new(_given[k], wanted) { IsRelative = wanted != _declared[k] };
                return;
            }
        }
    }
}
