using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Units;

/// <summary>Looks the table of units up, by symbol or by name.</summary>
public static class UnitSymbols
{
    private static readonly Dictionary<string, NamedUnit> _symbols = [];
    private static readonly Dictionary<string, NamedUnit> _names = [];

    private static readonly Lazy<HashSet<string>> _usual = new(() =>
        [.. _symbols.Where(entry => UnitNames.IsUsual(entry.Value)).Select(entry => entry.Key)]
    );

    static UnitSymbols()
    {
        _symbols["kg"] = new("kg", Dimension.Of("kg"), 1);
        foreach (var row in UnitTable.Rows)
        {
            var symbols = row.Symbols.Split(' ');
            var definition =
                row.Definition.Length == 0
                    ? Unit.Of(new("", Dimension.Of(symbols[0]), 1))
                    : UnitParser.Parse(row.Definition);
            var unit = new NamedUnit(symbols[0], definition.Dimension, row.Factor * definition.Scale)
            {
                Offset = row.Offset,
                Angle = row.Angle + definition.Angle,
                Cycles = row.Cycles,
            };
            var names = row
                .Names.Split([' '], StringSplitOptions.RemoveEmptyEntries)
                .SelectMany(name => new[] { name, name + "s" })
                .ToList();
            symbols.ToList().ForEach(symbol => _symbols[symbol] = unit);
            names.ForEach(name => _names[name] = unit);
            foreach (var (prefix, word, factor) in row.TakesPrefixes ? UnitTable.Prefixes : [])
            {
                var scaled = unit with
                {
                    Symbol = (prefix == "u" ? "µ" : prefix) + unit.Symbol,
                    Scale = factor * unit.Scale,
                };
                names.ForEach(name => _names[word + name] = scaled);

                // A symbol of its own comes first: cd is no centiday, nor Pa anything but the pascal.
                foreach (
                    var symbol in symbols.Where(symbol =>
                        symbol is not ("sec" or "bara") && !_symbols.ContainsKey(prefix + symbol)
                    )
                )
                {
                    _symbols[prefix + symbol] = scaled;
                }
            }
        }
    }

    public static NamedUnit? Find(string symbol) =>
        _symbols.TryGetValue(symbol, out var unit) && Ambiguity(symbol) is null ? unit : null;

    /// <param name="name">In lower case, with hyphens between its words.</param>
    public static NamedUnit? FindByName(string name) => _names.TryGetValue(name, out var unit) ? unit : null;

    /// <summary>Every name, as <see cref="FindByName"/> takes it.</summary>
    public static IEnumerable<string> Names => _names.Keys;

    public static string? Ambiguity(string symbol) =>
        UnitTable.Ambiguous.FirstOrDefault(entry => $" {entry.Symbols} ".Contains($" {symbol} ")).Advice;

    /// <summary>What may have been meant by a symbol that is not in the table.</summary>
    internal static List<string> Similar(string symbol)
    {
        var usual = _usual.Value;
        var products = Enumerable
            .Range(1, symbol.Length - 1)
            .Reverse()
            .Select(cut => new[] { symbol.Substring(0, cut), symbol.Substring(cut) })
            .Where(halves => halves.All(usual.Contains) && halves[0].Any(char.IsUpper))
            .Select(halves => string.Join("·", halves));
        var byCase = usual.Where(other => string.Equals(other, symbol, StringComparison.OrdinalIgnoreCase));
        List<string> found = [.. products.Take(1), .. byCase];
        return found.Count > 0 ? found
            : Spelling.Closest(
                symbol,
                usual.Concat(
                    _names
                        .Where(entry => usual.Contains(entry.Value.Symbol) && !entry.Key.Contains('-'))
                        .Select(entry => entry.Key)
                )
            )
                is { } close
                ? [close]
            : [];
    }
}
