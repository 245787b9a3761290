using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>The messages of the range warnings.</summary>
internal static class RangeWording
{
    private const int MostNamed = 8;

    public static string Outside(
        Definition callee,
        Condition broken,
        string found,
        (int First, int Second)? swap,
        List<string> alternatives
    )
    {
        List<string> sentences = [$"{callee.Name} is valid for {broken.Text}, but {found}"];
        if (swap is var (first, second))
        {
            sentences.Add(
                $"Swapping the arguments for {callee.Parameters[first].Name} and {callee.Parameters[second].Name} "
                    + "would satisfy the range"
            );
        }

        if (alternatives.Count > 0)
        {
            List<string> named =
            [
                .. alternatives.Take(MostNamed),
                .. alternatives.Count > MostNamed
                    ? [Numbers.Whole(alternatives.Count - MostNamed) + " more"]
                    : Array.Empty<string>(),
            ];
            sentences.Add($"{Prose.List(named)} {(named.Count == 1 ? "is" : "are")} valid there");
        }

        return WithSource(sentences, callee);
    }

    public static string NotProven(Definition callee, IEnumerable<Condition> open) =>
        WithSource(
            [
                $"{callee.Name} is valid for {string.Join(" && ", open.Select(condition => condition.Text))}, "
                    + "which is not proven here",
                callee.Value is null
                    ? "Guard the call, or state the range with [Valid]"
                    : $"Guard the call with {callee.Name}IsValid, call {callee.Name}Checked, or state the range "
                        + "with [Valid]",
            ],
            callee
        );

    /// <summary>What the terms of a condition are, such as "re is 250000".</summary>
    public static string Found(
        Condition condition,
        string verb,
        IEnumerable<(Observation Seen, IntervalEvaluator Values)> cases
    )
    {
        var bounds = Walk.Order([condition.Test]).Where(node => node.IsConstant).Select(node => node.Value).ToList();
        var parts = condition
            .Terms.Select(term =>
                (
                    term.Text,
                    Ranges: cases.Select(entry => entry.Values[entry.Seen.Import([term.Value])[0]]).Distinct().ToList()
                )
            )
            .Select(term =>
                (
                    term.Text,
                    Values: (term.Ranges.Count > 3 ? [term.Ranges.Aggregate((a, b) => a.Union(b))] : term.Ranges)
                        .Select(range => Describe(range, bounds))
                        .Distinct()
                        .ToList()
                )
            )
            .Where(term => !term.Values.Contains(null))
            .Select(term => $"{term.Text} {verb} {Prose.List(term.Values!, "or")}")
            .ToList();
        return parts.Count > 0 ? Prose.List(parts) : "that does not hold";
    }

    private static string WithSource(List<string> sentences, Definition callee) =>
        string.Join(
            ". ",
            callee.Source is null ? sentences : sentences.Append("Source: " + Prose.OneLine(callee.Source))
        );

    private static string? Describe(Interval range, List<double> bounds)
    {
        if (!range.HasNumbers)
        {
            return "NaN";
        }

        var low = Tidy(range.Low);
        var high = Tidy(range.High);
        var from = Numbers.Exact(low);
        var to = Numbers.Exact(high);
        return (Doubles.IsFinite(low), Doubles.IsFinite(high)) switch
        {
            _ when range.IsPoint && IsBeside(range.Low) => $"just {(range.Low < low ? "under" : "over")} {from}",
            _ when low == high => bounds.Contains(low) ? Numbers.Exact(range.Low) : from,
            (true, true) => $"between {from} and {to}",
            (true, false) => $"{(IsBeside(range.Low) ? "above" : "at least")} {from}",
            (false, true) => $"{(IsBeside(range.High) ? "below" : "at most")} {to}",
            _ => null,
        };

        // A strict comparison leaves the double beside its bound.
        bool IsBeside(double value) =>
            Tidy(value) != value
            && Doubles.AreAdjacent(value, Tidy(value))
            && (!range.IsPoint || bounds.Contains(Tidy(value)) || value < Tidy(value));

        static double Tidy(double value) => Math.Abs(value) == double.Epsilon ? 0 : Numbers.Round(value, 11);
    }
}
