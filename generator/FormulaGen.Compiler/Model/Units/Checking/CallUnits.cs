using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Units.Checking;

/// <summary>Holds the arguments of a call to a signature, and gives the units of its results.</summary>
public sealed class CallUnits
{
    private static readonly double[] _times = [1, 60, 3600, 86400];

    // The base units of the consistent systems in use.
    private static readonly string[] _systems = ["kg m s", "slug ft s", "lb ft s", "g cm s"];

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
        var unknown = all.FindAll(k =>
            _declared[k].HasDimension && arguments[k] is ({ Unit: null } or { HasScale: false }) and { FitsAll: false }
        );
        var system = odd.Count == 0 ? SystemOf(known) ?? new UnitSystem() : Excuse(known, odd, unknown);

        // Any unit may be right here, so a conversion by hand is a slip only if it goes the wrong way.
        all.FindAll(k =>
                arguments[k].ByHand is { } factor
                && Mismatches[k] is not null
                && factor > 1 == arguments[k].Unit!.Scale > _declared[k].Unit!.Scale
            )
            .ForEach(k => Mismatches[k] = null);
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
        : new(Unit.Of(new NamedUnit(Numbers.Rounded(ratio, 4), default, ratio)).Times(declared.Unit));

    // How the units of some arguments relate to the declared ones, if they do so consistently.
    private UnitSystem? SystemOf(List<int> arguments)
    {
        var system = new UnitSystem();
        return
            arguments.TrueForAll(k =>
                system.TryAdd(
                    _declared[k].Unit!.Dimension,
                    _given[k] is { HasScale: true, Unit: { } unit } ? unit.Scale / _declared[k].Unit!.Scale : 1
                )
            ) && (system.IsConfirmed || HasUsualTime(system))
            ? system
            : null;
    }

    // The system in which the odd arguments are right, if there is a likely one. The unknown arguments are either in
    // the declared units, so that the odd ones cancel, or go with the odd ones.
    private UnitSystem? Excuse(List<int> known, List<int> odd, List<int> unknown)
    {
        var asDeclared = SystemOf([.. known, .. unknown]);
        var mayGoWith =
            odd.Count > 1
            || BelongsToSystem(_given[odd[0]].Unit!)
            || unknown.TrueForAll(k => _declared[k].Unit!.Dimension.Is(_declared[odd[0]].Unit!.Dimension));
        return (mayGoWith ? SystemOf(known) : null) ?? (asDeclared?.IsConfirmed == true ? asDeclared : null);
    }

    private static bool BelongsToSystem(Unit unit) =>
        _systems.Any(bases =>
        {
            var system = new UnitSystem();
            return bases
                .Split(' ')
                .Select(symbol => UnitParser.Parse(symbol))
                .Append(unit)
                .All(each => system.TryAdd(each.Dimension, each.Scale));
        });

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
            if (
                Rescaled(_declared[k], rest!) is { HasScale: true, Unit: { } unit } wanted
                && (wanted == _declared[k] || UnitNames.Find(unit.Dimension, unit.Scale) is not null)
            )
            {
                odd.ForEach(other => Mismatches[other] = null);
                Mismatches[k] = new(_given[k], wanted) { IsRelative = wanted != _declared[k] };
                return;
            }
        }
    }
}
