using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Analyzers.Units;

/// <summary>Reads the unit that a name ends in, where it can mean nothing else.</summary>
public static class NamedUnits
{
    // These suffixes are a unit at the end of any name.
    private const string Sure =
        "mm=mm cm=cm km=km kpa=kPa mpa=MPa hpa=hPa gpa=GPa mbar=mbar psia=psi gpm=gpm cfm=cfm cfs=cfs lpm=lpm "
        + "psig=psi barg=bar kpag=kPa k-pag=kPa "
        + "lps=L/s mph=mph kph=kph kmh=km/h m3h=m3/h m3s=m3/s mm2=mm2 cm2=cm2 cm3=cm3 ft2=ft2 ft3=ft3 "
        + "kg=kg lbs=lb lbf=lbf kw=kW kwh=kWh kj=kJ btu=Btu rpm=rpm hz=Hz khz=kHz mm-hg=mmHg mmhg=mmHg "
        + "k-pa=kPa m-pa=MPa h-pa=hPa k-w=kW k-wh=kWh k-j=kJ deg-c=°C deg-f=°F degc=°C degf=°F";

    // A unit only in a name that also says what it measures: pressureBar, but not toolBar.
    private static readonly (string Quantities, string Units)[] _doubtful =
    [
        ("pressure dp", "bar=bar bars=bar pa=Pa psi=psi atm=atm"),
        (
            "length diameter radius roughness height width depth thickness distance elevation altitude head",
            "m=m ft=ft um=µm feet=ft"
        ),
        ("temperature temp", "c=°C f=°F k=K"),
        ("area", "m2=m2"),
        ("volume", "m3=m3 ml=mL gal=gal"),
        ("velocity speed", "mps=m/s knots=kn"),
        ("viscosity visc mu nu", "cst=cSt c-st=cSt cp=cP c-p=cP pa-s=Pa*s"),
        ("angle", "deg=deg rad=rad degrees=deg radians=rad"),
        ("mass", "lb=lb"),
        ("time duration period", "ms=ms sec=s seconds=s minutes=min hours=h"),
    ];

    // Names that are also ordinary words are left out: a second, a bar, a degree.
    private const string Spelled =
        "meters metres inches miles liters litres gallons grams pascals kelvin celsius fahrenheit newtons joules watts";

    // After these the unit is not that of the value: pixelsPerMm, FromMm, MmToInches.
    private static readonly HashSet<string> _relations =
    [
        .. (
            "per from at by for of with over under above below each every and or x times to 2 inv inverse "
            + "squared square sq cubic cu"
        ).Split(' '),
    ];

    // And these make it a power, a rate or a factor: sqrtDiameterMm, areaMm.
    private static readonly HashSet<string> _operations =
    [
        .. (
            "per sqrt log ln exp inv inverse sq sqr squared square cubic area volume variance factor ratio "
            + "scale coefficient coeff rate gradient slope"
        ).Split(' '),
    ];

    // A name that has only these words beside its unit is one of a temperature. Superheat or approach would not be.
    private static readonly HashSet<string> _ofTemperatures =
    [
        .. "t temp temperature deg degrees inlet outlet ambient water air wall fluid bulk supply return".Split(' '),
    ];

    private static readonly string[] _ofDifferences = ["delta", "diff", "rise", "drop", "change", "step"];

    private static readonly Dictionary<string, (string[]? Needs, string Unit)> _endings = Endings();
    private static readonly bool[,] _letters = Letters();

    /// <summary>
    /// A quick test of a word in a text, which allocates nothing. It never misses a name that has a unit.
    /// </summary>
    public static bool MayHave(string text, int start, int end)
    {
        var last = end - 1;
        while (last > start && !char.IsUpper(text[last]) && text[last - 1] != '_')
        {
            last--;
        }

        return last > start && (char.IsUpper(text[end - 1]) || _letters[text[last] & 31, text[end - 1] & 31]);
    }

    /// <summary>What a name says of its value: the unit, and whether it is a difference or a gauge pressure.</summary>
    public static Quantity QuantityOf(string name)
    {
        if (Of(name) is not { } unit)
        {
            return Quantity.Unknown;
        }

        var words = Words(name);
        var isDifference =
            _ofDifferences.Any(word => name.IndexOf(word, StringComparison.OrdinalIgnoreCase) >= 0)
            || name.StartsWith("dt", StringComparison.OrdinalIgnoreCase);
        return new(unit)
        {
            Grounds = Grounds.Named,
            Zeros = isDifference ? 0 : 1,
            MayBeDifference = unit.Offset != 0 && !words.Take(words.Count - 1).All(_ofTemperatures.Contains),
            IsGauge =
                unit.Dimension.Is(UnitParser.Parse("Pa").Dimension)
                && words.Exists(word => word is "psig" or "barg" or "kpag" or "pag" or "gauge" or "gage"),
        };
    }

    public static Unit? Of(string name)
    {
        var words = Words(name);
        var per = words.IndexOf("per");

        // The longest ending wins, and something must be left to name.
        foreach (var start in Enumerable.Range(1, Math.Max(0, (per < 0 ? words.Count : per) - 1)).Skip(words.Count - 8))
        {
            var stem = words.Take(start).ToList();
            var ending = words.Skip(start).ToList();
            var unit =
                _endings.TryGetValue(string.Join("-", ending), out var entry)
                && entry.Needs?.Intersect(stem).Any() != false
                    ? UnitParser.Parse(entry.Unit)
                : ending.Count > 1 && (per > 0 || ending[0] is "square" or "cubic" or "degrees")
                    ? SpelledOut(ending, allowsSymbols: true)
                : null;
            if (unit is not null)
            {
                var before = stem[stem.Count - 1];
                var isLength = unit.Dimension.Is(Dimension.Of("m"));
                var isRelated = (_relations.Contains(before) && stem is not ["to"]) || stem[0] == "from";
                var isOperated = stem.Exists(word =>
                    _operations.Contains(word) && (isLength || word is not ("area" or "volume" or "rate" or "gradient"))
                );

                // In torqueNewtonMeters or flowM3Kg, the ending is only part of the unit.
                // In Frequency400kHz the unit is that of the number.
                var isLabel = before.Length != 2 && before.Any(char.IsDigit);

                // And in pressureGPa the letter is a prefix.
                var isPrefix = before.Length == 1 && (stem.Count > 1 || ending is ["hz"]) && before != "f";
                var isPart =
                    isLabel
                    || isPrefix
                    || before == "nautical"
                    || UnitSymbols.FindByName(before) is not null
                    || _endings.ContainsKey(before)
                    || before is "n" or "kn";
                return isRelated || isOperated || isPart ? null : unit;
            }
        }

        return null;
    }

    /// <summary>A unit that is all of a name, as UnitsNet has them: CubicMetersPerHour.</summary>
    public static Unit? SpelledOut(string name) =>
        name switch
        {
            "DecimalFractions" => Unit.One,

            // In UnitsNet these names do not mean what their words say, and its calorie is sometimes the thermochemical
            // one and sometimes not.
            "FootPounds" or "DegreesNewton" or "BtusPerSquareFootDegreeFahrenheit" => null,
            _ when name.Contains("alorie") && name.Contains("Per") => null,
            _ => SpelledOut(Words(name), allowsSymbols: false),
        };

    private static Unit? SpelledOut(List<string> words, bool allowsSymbols)
    {
        var unit = Unit.One;
        var sign = 1;
        var power = 1;
        for (var k = 0; k < words.Count; k++)
        {
            if (words[k] is "per" or "square" or "cubic")
            {
                (sign, power) = words[k] == "per" ? (-1, 1) : (sign, words[k] == "square" ? 2 : 3);
                continue;
            }

            var (part, length) = Enumerable
                .Range(1, Math.Min(4, words.Count - k))
                .Reverse()
                .Select(count => (Unit: Find(string.Join("-", words.Skip(k).Take(count)), allowsSymbols), count))
                .FirstOrDefault(found => found.Unit is not null);
            if (part is null)
            {
                return null;
            }

            k += length - 1;
            var after = words.ElementAtOrDefault(k + 1) switch
            {
                "squared" => 2,
                "cubed" => 3,
                _ => 1,
            };
            unit = unit.Times(part, sign * power * after);
            power = 1;
            k = after > 1 ? k + 1 : k;
        }

        return words.LastOrDefault() is null or "per" or "square" or "cubic" ? null : unit;
    }

    private static Unit? Find(string word, bool allowsSymbols) =>
        UnitSymbols.FindByName(word) is { } named ? Unit.Of(named)
        : allowsSymbols
        && word is "m" or "m2" or "m3" or "mm" or "km" or "ft" or "kg" or "s" or "sec" or "min" or "h" or "hr"
            ? UnitParser.Parse(word)
        : null;

    // flow_gpm, FlowGPM and FLOW_GPM are all "flow", "gpm".
    private static List<string> Words(string name)
    {
        var words = new List<string>();
        var start = 0;
        for (var k = 1; k <= name.Length; k++)
        {
            var ends =
                k == name.Length
                || name[k] == '_'
                || name[k - 1] == '_'
                || (
                    char.IsUpper(name[k])
                    && (!char.IsUpper(name[k - 1]) || (k + 1 < name.Length && char.IsLower(name[k + 1])))
                );
            if (ends)
            {
                words.Add(name.Substring(start, k - start).ToLowerInvariant());
                start = k;
            }
        }

        words.RemoveAll(word => word == "_");
        return words;
    }

    private static Dictionary<string, (string[]? Needs, string Unit)> Endings()
    {
        var endings = new Dictionary<string, (string[]?, string)>();
        foreach (var (quantities, units) in _doubtful.Append((null!, Sure)))
        {
            units
                .Split(' ')
                .Select(entry => entry.Split('='))
                .ToList()
                .ForEach(entry => endings[entry[0]] = (quantities?.Split(' '), entry[1]));
        }

        foreach (
            var name in Spelled
                .Split(' ')
                .SelectMany(word => new[] { word, "milli" + word, "centi" + word, "kilo" + word, "mega" + word })
        )
        {
            if (UnitSymbols.FindByName(name) is { } unit)
            {
                endings[name] = (null, unit.Symbol);
            }
        }

        return endings;
    }

    // The first and last letters of the words that can end a unit.
    private static bool[,] Letters()
    {
        var letters = new bool[32, 32];
        foreach (
            var word in _endings
                .Keys.Select(ending => ending.Split('-').Last())
                .Concat("second minute hour day meter metre foot inch liter kilogram squared s h hr min m3".Split(' '))
        )
        {
            letters[word[0] & 31, word[word.Length - 1] & 31] = true;
        }

        return letters;
    }
}
