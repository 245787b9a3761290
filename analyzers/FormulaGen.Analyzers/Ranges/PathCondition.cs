using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Ranges;

public enum FactKind
{
    Branch,

    /// <summary>The method's own range says so.</summary>
    Stated,

    /// <summary>A branch inside a method that is called.</summary>
    Callee,

    /// <summary>Had it gone the other way, the code would have thrown or given up.</summary>
    Guard,

    /// <summary>A loop's test let the body run. That a loop runs at all casts no doubt on its first value.</summary>
    LoopEntry,

    /// <summary>A loop's test ended it, which sooner or later it does.</summary>
    LoopExit,
}

/// <summary>A test that could have gone either way, and the way that it went.</summary>
public readonly record struct Fact(Node Test, bool Holds, FactKind Kind);

/// <summary>
/// What is known on one path through the code: its facts, and the bounds that they put on values. It is immutable.
/// </summary>
public sealed class PathCondition
{
    private const int MostSplits = 16;

    private readonly Dictionary<Node, Interval> _bounds;
    private IntervalEvaluator? _values;

    public PathCondition(Symbols symbols)
    {
        Symbols = symbols;
        _bounds = [];
    }

    private PathCondition(PathCondition parent, Fact last)
    {
        Symbols = parent.Symbols;
        Parent = parent;
        Last = last;
        Symbols.Budget?.Spend(2 + (parent._bounds.Count / 4));
        _bounds = new(parent._bounds) { [last.Test] = Interval.Point(last.Holds ? 1 : 0) };
    }

    public Symbols Symbols { get; }

    public PathCondition? Parent { get; }

    public Fact Last { get; }

    /// <summary>The facts, latest first.</summary>
    public IEnumerable<Fact> Facts => Ancestry.Where(path => path.Parent is not null).Select(path => path.Last);

    /// <summary>This path and each that it extends.</summary>
    public IEnumerable<PathCondition> Ancestry
    {
        get
        {
            for (var path = this; path is not null; path = path.Parent)
            {
                yield return path;
            }
        }
    }

    public IntervalEvaluator Values => _values ??= Evaluator(ignoreInputNaN: false);

    /// <summary>False if a later fact has turned out to contradict an earlier one.</summary>
    public bool IsConsistent =>
        Facts.All(fact => !Values[fact.Test].IsEmpty && fact.Test.Operands.All(operand => !Values[operand].IsEmpty));

    /// <summary>
    /// Whether a condition holds for every number that can reach here. A NaN that came in from outside is not counted:
    /// it passes <c>if (re &lt; 4000) throw</c>, yet everyone takes that guard to prove the bound.
    /// </summary>
    public bool Proves(Node condition) =>
        Values.Decide(condition) ?? Evaluator(ignoreInputNaN: true).Decide(condition) == true;

    /// <summary>The paths on which a condition has a value. An 'or' gives one for each way that it can hold.</summary>
    public List<PathCondition> Assume(Node condition, bool holds, FactKind kind = FactKind.Branch)
    {
        var done = new List<PathCondition>();
        var pending = new Stack<(PathCondition Path, Goal? Goals)>([(this, new Goal(condition, holds, null))]);
        while (pending.Count > 0)
        {
            Symbols.Cancellation.ThrowIfCancellationRequested();
            var (path, goal) = pending.Pop();
            if (goal is null)
            {
                done.Add(path);
                continue;
            }

            var (test, value, rest) = goal;
            if (path.Values.Decide(test) is { } decided)
            {
                PushIf(decided == value, path, rest);
            }
            else if (test.Op == Op.Not)
            {
                pending.Push((path, new Goal(test[0], !value, rest)));
            }
            else if (test.Op == (value ? Op.And : Op.Or))
            {
                pending.Push((path, new Goal(test[0], value, new Goal(test[1], value, rest))));
            }
            else if (test.Op is Op.And or Op.Or && done.Count + pending.Count < MostSplits)
            {
                pending.Push((path, new Goal(test[0], !value, new Goal(test[1], value, rest))));
                pending.Push((path, new Goal(test[0], value, rest)));
            }
            else
            {
                var next = new PathCondition(path, new Fact(test, value, kind));
                PushIf(!test.IsComparison || next.Bound(test, value), next, rest);
            }
        }

        return done;

        void PushIf(bool possible, PathCondition path, Goal? goals)
        {
            if (possible)
            {
                pending.Push((path, goals));
            }
        }
    }

    /// <summary>The paths on which all of some facts hold.</summary>
    public List<PathCondition> Assume(IEnumerable<Fact> facts) =>
        facts.Aggregate<Fact, List<PathCondition>>([this], (paths, fact) =>
            [.. paths.SelectMany(path => path.Assume(fact.Test, fact.Holds, fact.Kind)).Take(MostSplits)]
        );

    /// <summary>The facts that this path has gained since an earlier one, oldest first.</summary>
    public List<Fact> Since(PathCondition? earlier) =>
        [.. Ancestry.TakeWhile(path => path != earlier && path.Parent is not null).Select(path => path.Last).Reverse()];

    /// <summary>
    /// Joins each two paths that differ only in the outcome of their last test. Nothing is lost by that.
    /// </summary>
    public static List<PathCondition> Collapse(IEnumerable<PathCondition> paths)
    {
        var remaining = paths.Distinct().ToList();
        while (
            remaining.Count > 1
            && remaining
                .Select(path => (Path: path, Twin: remaining.Find(path.IsTwinOf)))
                .FirstOrDefault(pair => pair.Twin is not null)
                is ({ } one, { } twin)
        )
        {
            remaining = [.. remaining.Select(path => path == one || path == twin ? one.Parent! : path).Distinct()];
        }

        return remaining.Count == 1
            ? remaining
            : [.. remaining.Where(path => !path.Ancestry.Skip(1).Any(remaining.Contains))];
    }

    private bool IsTwinOf(PathCondition other) =>
        Parent is not null && Parent == other.Parent && Last.Test == other.Last.Test && Last.Holds != other.Last.Holds;

    private IntervalEvaluator Evaluator(bool ignoreInputNaN) =>
        IntervalSolver.Create(
            node => node.IsInput ? Symbols[node].Range : null,
            (node, interval) =>
            {
                Symbols.Budget?.Spend(1);
                var bounded =
                    _bounds.TryGetValue(node, out var bound) ? interval.Intersect(bound)
                    : node.IsComparison && node[0] != node[1] && !interval.IsPoint
                        ? Implied(node, ignoreInputNaN) ?? interval
                    : interval;
                return ignoreInputNaN && bounded is { NaN: NaNRisk.FromInput, HasNumbers: true }
                    ? bounded with
                    {
                        NaN = NaNRisk.None,
                    }
                    : bounded;
            },
            Symbols.Cancellation
        );

    // What another comparison of the same two values says about this one. Orders are bits: less, equal, greater,
    // unordered.
    private Interval? Implied(Node comparison, bool ordered)
    {
        var possible =
            ordered
            && Values[comparison[0]].NaN != NaNRisk.FromDomain
            && Values[comparison[1]].NaN != NaNRisk.FromDomain
                ? 7
                : 15;
        foreach (
            var fact in Facts.Where(fact =>
                fact.Test.IsComparison
                && fact.Test.Operands.Contains(comparison[0])
                && fact.Test.Operands.Contains(comparison[1])
            )
        )
        {
            possible &= fact.Holds ? Orders(fact.Test) : ~Orders(fact.Test);
        }

        return possible == 0 ? null
            : (possible & ~Orders(comparison)) == 0 ? Interval.Point(1)
            : (possible & Orders(comparison)) == 0 ? Interval.Point(0)
            : null;

        int Orders(Node test) =>
            (test.Op == Op.Less ? 0 : 2)
            | (
                test.Op == Op.Equal ? 0
                : test[0] == comparison[0] ? 1
                : 4
            );
    }

    // Returns false if nothing is left. A comparison that fails may have met a NaN, so it bounds only the numbers.
    private bool Bound(Node comparison, bool holds)
    {
        var left = comparison[0];
        var right = comparison[1];
        var a = Parent!.Values[left];
        var b = Parent.Values[right];
        var inclusive = holds == (comparison.Op == Op.LessOrEqual);
        if (left == right)
        {
            return Restrict(
                left,
                holds ? Interval.Unknown with { NaN = NaNRisk.None } : Interval.Empty.WithRisk(NaNRisk.FromDomain)
            );
        }

        if (holds)
        {
            return comparison.Op == Op.Equal
                ? Restrict(left, b with { NaN = NaNRisk.None }) && Restrict(right, a with { NaN = NaNRisk.None })
                : Restrict(left, Interval.Below(b.High, inclusive))
                    && Restrict(right, Interval.Above(a.Low, inclusive));
        }

        var (forLeft, forRight) =
            comparison.Op == Op.Equal
                ? (Without(a, b), Without(b, a))
                : (Interval.Above(b.Low, inclusive), Interval.Below(a.High, inclusive));
        return (b.NaN != NaNRisk.None || Restrict(left, forLeft.WithRisk(NaNRisk.FromDomain)))
            && (a.NaN != NaNRisk.None || Restrict(right, forRight.WithRisk(NaNRisk.FromDomain)));

        static Interval Without(Interval range, Interval point) =>
            !point.IsPoint ? Interval.Unknown
            : point.Low == range.Low ? Interval.Above(point.Low, false)
            : point.Low == range.High ? Interval.Below(point.Low, false)
            : Interval.Unknown;
    }

    private bool Restrict(Node node, Interval bound)
    {
        var narrowed = Parent!.Values[node].Intersect(bound);
        if (!node.IsConstant)
        {
            _bounds[node] = narrowed;
        }

        return !narrowed.IsEmpty
            && (
                node.Function != Builtins.Abs
                || !narrowed.HasNumbers
                || Restrict(node[0], narrowed with { Low = -narrowed.High })
            );
    }

    private sealed record Goal(Node Test, bool Holds, Goal? Rest);
}
