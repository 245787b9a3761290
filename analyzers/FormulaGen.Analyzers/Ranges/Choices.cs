using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>Some nodes that vary together, and the rows of values to try for them.</summary>
internal sealed record Choice(IReadOnlyList<Node> Nodes, IReadOnlyList<double[]> Rows);

internal static class Choices
{
    private static readonly double[] _plain = [1, 0, 2, -1, 0.5, 1e3, 1e-3, 1e6, 1e-6, 1e9, 1e-9, -1e3, -1e6];

    /// <summary>
    /// Values worth trying in a range: its ends, round numbers, and those beside the constants in play.
    /// </summary>
    public static Choice Within(IReadOnlyList<Node> nodes, Interval range, IEnumerable<Node> tests)
    {
        var constants = Walk.Order(tests)
            .Where(node => node.Op == Op.Constant)
            .Select(node => node.Value)
            .Take(12)
            .ToList();
        double[] ends =
        [
            range.Low,
            range.High,
            (range.Low / 2) + (range.High / 2),
            Math.Sqrt(range.Low) * Math.Sqrt(range.High),
        ];
        var values = ends.Concat(
                constants.SelectMany(value =>
                    new[] { value * 2, value / 2, value + 1, value - 1, value * 1.001, value * 0.999, value }
                )
            )
            .Concat(_plain);

        // Next to an excluded zero, or at the end of the doubles, any arithmetic underflows or overflows.
        var usable = values.Where(value =>
            range.Contains(value)
            && (value == 0 || Math.Abs(value) is > 1e-100 and < 1e100)
            && (!range.IsInteger || value % 1 == 0)
        );
        return new Choice(nodes, [.. usable.Distinct().Select(value => nodes.Select(_ => value).ToArray())]);
    }

    /// <summary>Every combination if there are few, and otherwise a fixed scatter of them.</summary>
    public static IEnumerable<Dictionary<Node, double>> Combine(IReadOnlyList<Choice> choices, int most)
    {
        var total = choices.Aggregate(1.0, (product, choice) => product * choice.Rows.Count);
        var seed = 1u;
        for (var attempt = 0; attempt < Math.Min(total, most) && Doubles.IsFinite(total); attempt++)
        {
            var values = new Dictionary<Node, double>();
            var rest = attempt;
            foreach (var choice in choices)
            {
                seed = unchecked((seed * 1664525) + 1013904223);

                // Half of the random points use only the ends of each range, which are the first rows.
                var row = choice.Rows[
                    total <= most
                        ? rest % choice.Rows.Count
                        : (int)(seed >> 8) % (attempt % 2 == 0 ? Math.Min(2, choice.Rows.Count) : choice.Rows.Count)
                ];
                rest /= choice.Rows.Count;
                for (var i = 0; i < row.Length; i++)
                {
                    values[choice.Nodes[i]] = row[i];
                }
            }

            yield return values;
        }
    }
}
