using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Flow.States;

/// <summary>
/// Finds states that cover every pass of a loop. A trial run on unknown values shows which variables step steadily
/// and what lets the loop go round. From that come their exact first and last values, so no widening is needed.
/// </summary>
internal sealed class LoopSummary(FlowContext context, FlowState entry, List<object> written)
{
    private const int MostSeparatePasses = 16;

    private readonly List<object> _variables =
    [
        .. written.Where(variable =>
            context.Survey.Relevance.Matters(variable) && entry.Variables.ContainsKey(variable)
        ),
    ];
    private readonly Dictionary<object, Node> _trial = [];
    private readonly Dictionary<object, (Progression Values, Node Next)> _steady = [];
    private List<FlowState> _again = [];

    private Symbols Symbols => context.Symbols;

    /// <param name="iterate">
    /// Runs the body on a state, and gives the states that go round again. It discards those that leave.
    /// </param>
    public List<FlowState> Summarize(Func<FlowState, List<FlowState>> iterate)
    {
        if (_variables.Count == 0)
        {
            return [entry];
        }

        _variables.ForEach(variable => _trial[variable] = Unknown(variable, []));
        var recording = context.IsRecording;
        context.IsRecording = false;
        _again = iterate(entry with { Variables = entry.Variables.SetItems(_trial) });
        context.IsRecording = recording;
        if (_again.Count == 0)
        {
            return [entry];
        }

        // The trial run took every assigned variable for unknown. One that no pass really changes keeps its value, and
        // the trial is repeated.
        if (_variables.RemoveAll(variable => _again.All(state => After(state, variable) == _trial[variable])) > 0)
        {
            _trial.Clear();
            return Summarize(iterate);
        }

        _variables.ForEach(FindProgression);
        var count = _steady
            .Select(steady => steady.Value.Values.Count(Hull(_trial[steady.Key]), Hull(steady.Value.Next)))
            .Min();
        var provisos = count is null ? null : Provisos();
        if (provisos is null && recording && count != 0)
        {
            // If the loop cannot be summed up, its first pass is still checked, since its values are known.
            iterate(entry);
        }

        if (count is not { } last || last == 0)
        {
            return [count is null ? During(null, false) : entry];
        }

        // A later pass happens only if nothing ended the loop early, and the first regardless.
        var first = provisos is { Count: > 0 } ? 1 : 0;
        var apart =
            last <= MostSeparatePasses && provisos is not null && _steady.Keys.Any(variable => variable is not ISymbol);
        List<long> middle = [.. Passes(last).Where(pass => pass >= first)];
        List<List<long>> groups =
        [
            .. apart ? middle.Select(List<long> (pass) => [pass])
            : middle.Count > 0 ? [middle]
            : [],
            [last],
        ];
        var paths = (provisos ?? []).Aggregate<Fact, List<PathCondition>>([entry.Path], (known, fact) =>
            [.. known.SelectMany(path => path.Assume(fact.Test, fact.Holds))]
        );
        return
        [
            .. first == 1 ? [entry] : Array.Empty<FlowState>(),
            .. groups.SelectMany(passes =>
                paths.Select(path => During(passes, provisos is not null) with { Path = path })
            ),
        ];
    }

    /// <summary>Every pass of a short loop. Of a long one, both ends, and a linear and logarithmic spread.</summary>
    public static List<long> Passes(long count)
    {
        var passes = new List<long>(256);
        for (var i = 0; i < (count <= 256 ? count : 101); i++)
        {
            passes.Add(count <= 256 ? i : (count - 1) * i / 100);
            passes.Add(count <= 256 ? i : Math.Min(count, (long)Math.Pow(count, i / 100.0)) - 1);
        }

        passes.Sort();
        return [.. passes.Where((pass, k) => k == 0 || pass != passes[k - 1])];
    }

    private Node Unknown(object variable, Node[] inputs, Interval? within = null)
    {
        var symbol = new Symbol(
            ValueTypes
                .RangeOf(ValueTypes.TypeOf(variable))
                .Intersect(within ?? Interval.Unknown.WithRisk(NaNRisk.FromDomain)),
            Knowledge.Lost
        )
        {
            Inputs = inputs,
        };
        return entry.Variables[variable].IsCondition ? Symbols.AddCondition(symbol) : Symbols.Add(symbol);
    }

    private Interval Hull(Node node) => _again.Select(state => state.Path.Values[node]).Aggregate((a, b) => a.Union(b));

    // The operation by which a variable changes in one pass, and its other operand.
    private static (Op Op, Node By)? StepOf(Node before, Node? after) =>
        after?.Op switch
        {
            Op.Add or Op.Multiply or Op.Subtract or Op.Divide when after[0] == before => (after.Op, after[1]),
            Op.Add or Op.Multiply when after[1] == before => (after.Op, after[0]),
            _ => null,
        };

    private static Node? After(FlowState state, object variable) =>
        state.Variables.TryGetValue(variable, out var value) ? value : null;

    private void FindProgression(object variable)
    {
        var next = After(_again[0], variable);
        var isSingle = next?.Function == ValueTypes.ToSingle;
        if (
            _again.All(state => After(state, variable) == next)
            && StepOf(_trial[variable], isSingle ? next![0] : next) is var (op, by)
            && entry.Path.Values[by] is { IsPoint: true, IsBounded: true } step
            && entry.Path.Values[entry.Variables[variable]] is { IsPoint: true, IsBounded: true } start
            && (op is Op.Add or Op.Subtract || step.Low > 0)
        )
        {
            _steady[variable] = (new Progression(start.Low, op, step.Low, isSingle), next!);
        }
    }

    // What must hold, apart from its bounds, for the loop to go round. Null if that depends on what it computes.
    private List<Fact>? Provisos()
    {
        if (PathCondition.Collapse(_again.Select(state => state.Path)) is not [var path])
        {
            return null;
        }

        var counters = new HashSet<Node>(_steady.SelectMany(steady => new[] { _trial[steady.Key], steady.Value.Next }));
        var changing = Symbols.Roots(_trial.Values);
        var facts = path
            .Facts.Except(entry.Path.Facts)
            .Where(fact => fact.Kind != FactKind.LoopExit)
            .Reverse()
            .ToLookup(fact => changing.Overlaps(Symbols.Roots([fact.Test])));
        return facts[true].All(IsBound) ? [.. facts[false]] : null;

        bool IsBound(Fact fact) =>
            fact.Test.Op is Op.Less or Op.LessOrEqual
            && fact.Test.Operands.Count(counters.Contains) == 1
            && fact.Test.Operands.Any(side => entry.Path.Values[side].IsPoint);
    }

    // The state at the start of some passes, or with null, of any.
    private FlowState During(List<long>? passes, bool certain)
    {
        // All of a loop's variables depend on one symbol for the pass, so that a test of one can be a guard on another.
        var loop = Symbols.Add(new Symbol(Interval.Point(0), Knowledge.Shown));
        return _variables.Aggregate(entry, (state, variable) => state.With(variable, ValueOf(variable)));

        Node ValueOf(object variable)
        {
            Node[] inputs = [loop, entry.Variables[variable]];
            if (
                passes is null
                || !_steady.TryGetValue(variable, out var steady)
                || steady.Values.At(passes) is not { } values
            )
            {
                return Unknown(variable, inputs, Trend(variable));
            }

            var range = new Interval(
                values.Min(),
                values.Max(),
                IsInteger: steady.Values is { Op: not Op.Divide } progression
                    && progression.Start % 1 == 0
                    && progression.Step % 1 == 0
            );
            var limits = ValueTypes.RangeOf(ValueTypes.TypeOf(variable));
            return range.Low < limits.Low || range.High > limits.High
                ? Unknown(variable, inputs)
                : Symbols.Add(
                    new Symbol(range, certain ? Knowledge.Shown : Knowledge.Lost)
                    {
                        Inputs = inputs,
                        Samples = certain && values.Count > 1 ? (loop, values) : null,
                    }
                );
        }
    }

    // A variable that only ever moves one way stays on that side of its start.
    private Interval? Trend(object variable)
    {
        var start = entry.Path.Values[entry.Variables[variable]];
        var directions = _again
            .Where(state => After(state, variable) != _trial[variable])
            .Select(state =>
                StepOf(_trial[variable], After(state, variable)) is var (op, by)
                && state.Path.Values[by] is { NaN: NaNRisk.None, IsBounded: true } step
                    ? op switch
                    {
                        Op.Add or Op.Subtract => (
                            step.Low >= 0 ? 1
                            : step.High <= 0 ? -1
                            : 0
                        ) * (op == Op.Add ? 1 : -1),
                        _ => start.Low < 0 || step.Low <= 0
                            ? 0
                            : (
                                step.Low >= 1 ? 1
                                : step.High <= 1 ? -1
                                : 0
                            ) * (op == Op.Multiply ? 1 : -1),
                    }
                    : 0
            )
            .Distinct()
            .ToList();
        var mixesKinds =
            _again
                .Select(state => StepOf(_trial[variable], After(state, variable))?.Op is Op.Multiply or Op.Divide)
                .Distinct()
                .Count() > 1;
        return directions is [1] ? new Interval(start.Low, double.PositiveInfinity, start.NaN)
            : directions is [-1] && !mixesKinds ? new Interval(double.NegativeInfinity, start.High, start.NaN)
            : null;
    }
}
