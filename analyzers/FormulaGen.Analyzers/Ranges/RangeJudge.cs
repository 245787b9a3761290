using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Analyzers.Ranges;

public enum Verdict
{
    AlwaysOutside,
    SometimesOutside,
    NotProven,
}

/// <summary>A call that is not proven inside its range.</summary>
/// <param name="Verdict">How bad it is.</param>
/// <param name="Message">What to tell the user.</param>
/// <param name="Open">The conditions that are not proven.</param>
/// <param name="Swap">Two parameters whose arguments, swapped, would satisfy the range.</param>
/// <param name="Alternatives">Formulas of the same type and parameters that are valid here.</param>
public sealed record RangeFinding(
    Verdict Verdict,
    string Message,
    IReadOnlyList<Condition> Open,
    (int, int)? Swap,
    IReadOnlyList<string> Alternatives
);

/// <summary>Turns the ways in which a call is reached into a verdict.</summary>
public static class RangeJudge
{
    private const int MostSearched = 64;

    /// <param name="call">The call to judge.</param>
    /// <param name="calls">All the calls of its method, among which a regime switch may choose.</param>
    public static RangeFinding? Judge(RangedCall call, IReadOnlyList<RangedCall> calls)
    {
        var conditions = call.Callee.Conditions;
        if (call.Observations.All(seen => conditions.All(seen.Proves)))
        {
            return null;
        }

        var reached = call.Observations.Where(seen => seen.Path.IsConsistent).ToList();
        var open = conditions.Where(condition => !reached.All(seen => seen.Proves(condition))).ToList();
        if (open.Count == 0)
        {
            return null;
        }

        if (reached.All(seen => !seen.MayBeGuarded && open.Any(condition => Breaks(seen, condition))))
        {
            var broken = open.OrderByDescending(condition => reached.Count(seen => Breaks(seen, condition))).First();
            var values = reached.Where(seen => Breaks(seen, broken)).Select(seen => (seen, seen.Path.Values));
            return Advise(Verdict.AlwaysOutside, call, reached, open, broken, RangeWording.Found(broken, "is", values));
        }

        // A test that cannot be decided does not matter if the call gets the same arguments whichever way it goes.
        var joined = reached
            .GroupBy(seen => EquatableArray.Create<Node>([.. seen.Arguments]))
            .SelectMany(group =>
                PathCondition.Collapse(group.Select(seen => seen.Path)).Select(path => new Observation(path, group.Key))
            );
        var unproven = joined.SelectMany(seen =>
            open.Where(condition => !seen.Proves(condition)).Select(condition => (seen, condition))
        );
        foreach (var (seen, condition) in unproven.Take(MostSearched))
        {
            if (
                new WitnessSearch(seen.Path).Find(
                    seen.Test(condition),
                    Thresholds.On(seen.Path, Walk.Order([seen.Test(condition)]), call, calls)
                ) is
                { } witness
            )
            {
                return Advise(
                    Verdict.SometimesOutside,
                    call,
                    reached,
                    open,
                    condition,
                    RangeWording.Found(condition, "can be", [(seen, witness)])
                );
            }
        }

        return new RangeFinding(Verdict.NotProven, RangeWording.NotProven(call.Callee, open), open, null, []);
    }

    private static bool Breaks(Observation seen, Condition condition) =>
        seen.Path.Values.Decide(seen.Test(condition)) == false;

    private static RangeFinding Advise(
        Verdict verdict,
        RangedCall call,
        List<Observation> reached,
        List<Condition> open,
        Condition broken,
        string found
    )
    {
        var callee = call.Callee;
        var names = callee.Parameters.Select(parameter => parameter.Name).ToList();
        if (call.Route is not null)
        {
            return new(
                verdict,
                RangeWording.Outside(callee, broken, $"{found} here, through {call.Route}", null, []),
                open,
                null,
                []
            );
        }

        // To count as swapped, each of the two values must be outside its own parameter's range, and they must be of
        // one kind.
        var misplaced = open.Where(condition => condition == broken || reached.Any(seen => Breaks(seen, condition)))
            .SelectMany(condition => condition.Parameters)
            .Distinct()
            .ToList();
        var pairs = broken.Parameters.SelectMany(first =>
            misplaced
                .Where(second => second != first && AreAlike(call, first, second))
                .Select(second => (first, second))
        );

        // Nothing is known of an unknown argument, so a suggested formula may put the same conditions on it as this one
        // does.
        var tolerated = open.Where(condition => condition != broken && !reached.Any(seen => Breaks(seen, condition)))
            .ToList();
        var swap = pairs
            .Where(pair =>
                reached.All(seen => Satisfies(callee, seen, Swapped(seen, pair.first, pair.second), tolerated))
            )
            .Select(pair => ((int, int)?)(Math.Min(pair.first, pair.second), Math.Max(pair.first, pair.second)))
            .FirstOrDefault();
        var alternatives = call.Siblings()
            .Where(other =>
                other.Name != callee.Name
                && other.Conditions.Count > 0
                && other.Parameters.Select(parameter => parameter.Name).SequenceEqual(names)
            )
            .Where(other => reached.All(seen => Satisfies(other, seen, seen, tolerated)))
            .ToList();
        return new RangeFinding(
            verdict,
            RangeWording.Outside(callee, broken, found + " here", swap, alternatives.ConvertAll(other => other.Name)),
            open,
            swap,
            [.. alternatives.Where(other => ComputeTheSame(callee, other)).Select(other => other.Name)]
        );
    }

    // Having the same parameters does not show it. One must approximate the other, or both a third.
    private static bool ComputeTheSame(Definition a, Definition b) =>
        a.Approximates.Append(a.Name).Intersect(b.Approximates.Append(b.Name)).Any();

    private static bool AreAlike(RangedCall call, int first, int second) =>
        call.Types[first] == call.Types[second]
        && (
            new[] { first, second }
                .Select(k => UnitParser.TryParse(call.Callee.Units?.Parameters.ElementAtOrDefault(k)))
                .ToList()
                is not [{ } a, { } b]
            || a.Dimension.Is(b.Dimension)
        );

    private static bool Satisfies(
        Definition formula,
        Observation original,
        Observation changed,
        List<Condition> tolerated
    ) =>
        formula.Conditions.All(condition =>
            changed.Proves(condition) || tolerated.Any(same => original.Test(same) == changed.Test(condition))
        );

    private static Observation Swapped(Observation seen, int first, int second) =>
        seen with
        {
            Arguments =
            [
                .. seen.Arguments.Select(
                    (argument, index) =>
                        index == first ? seen.Arguments[second]
                        : index == second ? seen.Arguments[first]
                        : argument
                ),
            ],
        };
}
