using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Flow.States;

/// <summary>
/// Joins the states that reach a block. Paths stay apart, so that two tests of one flag agree, until there are too
/// many. What is merged then stays sound, and stops being evidence.
/// </summary>
internal static class StateJoin
{
    private const int MostStates = 32;

    public static List<FlowState> Join(List<FlowState> states, ISet<object> feedingCalls)
    {
        if (states.Count < 2)
        {
            return states;
        }

        states =
        [
            .. Groups(states, _ => true)
                .SelectMany(group =>
                    PathCondition
                        .Collapse(group.Select(state => state.Path))
                        .Select(path => group[0] with { Path = path })
                ),
        ];
        states = states.Count > MostStates ? [.. Groups(states, feedingCalls.Contains).Select(Merge)] : states;
        return states.Count > MostStates ? [Merge(states)] : states;
    }

    private static List<List<FlowState>> Groups(List<FlowState> states, Func<object, bool> counts)
    {
        var groups = new List<List<FlowState>>();
        foreach (var state in states)
        {
            var group = groups.Find(candidate => Covers(candidate[0], state) && Covers(state, candidate[0]));
            if (group is null)
            {
                groups.Add(group = []);
            }

            group.Add(state);
        }

        return groups;

        bool Covers(FlowState a, FlowState b) =>
            a.Variables == b.Variables
            || a.Variables.All(entry =>
                !counts(entry.Key) || (b.Variables.TryGetValue(entry.Key, out var other) && other == entry.Value)
            );
    }

    private static FlowState Merge(List<FlowState> states)
    {
        if (states.Count == 1)
        {
            return states[0];
        }

        var merged = new FlowState(
            ImmutableDictionary<object, Node>.Empty,
            Merge(PathCondition.Collapse(states.Select(state => state.Path)))
        );
        foreach (var variable in states.SelectMany(state => state.Variables.Keys).Distinct())
        {
            var values = states
                .Select(state => state.Variables.TryGetValue(variable, out var value) ? value : null)
                .ToList();
            var known = values.OfType<Node>().ToList();
            merged = merged.With(
                variable,
                known.Count == states.Count && known.Distinct().Count() == 1
                    ? known[0]
                    : merged.Lost(
                        known[0],
                        states
                            .Zip(values, (state, value) => value is null ? Interval.Unknown : state.Path.Values[value])
                            .Aggregate((a, b) => a.Union(b)),
                        [.. known]
                    )
            );
        }

        return merged;
    }

    // The facts that hold on every path are kept. The others are replaced by one unknown condition, so that a later
    // test of the same values is not taken for new information.
    private static PathCondition Merge(List<PathCondition> paths)
    {
        if (paths.Count == 1)
        {
            return paths[0];
        }

        var shared = paths.Select(path => path.Facts).Aggregate((a, b) => a.Intersect(b).ToList()).Reverse().ToList();
        var common = shared.Aggregate(paths[0].Ancestry.Last(), (known, fact) =>
            known.Assume(fact.Test, fact.Holds, fact.Kind) is [var only] ? only : known
        );
        var doubt = common.Symbols.AddCondition(
            new Symbol(default)
            {
                Inputs = [.. paths.SelectMany(path => path.Facts).Except(shared).Select(fact => fact.Test)],
            }
        );
        return common.Assume(doubt, true)[0];
    }
}
