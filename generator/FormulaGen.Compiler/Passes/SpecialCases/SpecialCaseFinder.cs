using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Optimization;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>
/// Works out at build time what a formula gives at the coincidences that its fast code leaves open, such as a flow of
/// zero. Each is a special case. What none of them settles is left to the slow path.
/// </summary>
internal sealed class SpecialCaseFinder
{
    // In operations: of a result, of its outputs, and of all its special cases.
    private const int LargestResult = 300;
    private const int MostOutputs = 64;
    private const int LargestCases = 200;

    private const int MostTried = 24;
    private const int MostCases = 8;

    // For one formula, in operations evaluated and in monomials multiplied.
    private const int TrialBudget = 400_000;
    private const int SeriesBudget = 60_000;

    private readonly NumberedFormula _formula;
    private readonly Region _region;
    private readonly Graph _graph;
    private readonly Node[] _parameters;
    private readonly Node[] _inputs;
    private readonly WorkBudget _trials;
    private readonly WorkBudget _series;

    private SpecialCaseFinder(
        NumberedFormula formula,
        Region region,
        bool withDerivatives,
        CancellationToken cancellation
    )
    {
        _formula = formula;
        _region = region;
        _graph = new Graph(cancellation: cancellation);
        _parameters = _graph.Parameters(formula.Names);
        _inputs = withDerivatives ? [.. _parameters.Take(formula.Inputs)] : [];
        _trials = new WorkBudget(TrialBudget, cancellation);
        _series = new WorkBudget(SeriesBudget, cancellation);
    }

    private Node NaN => _graph.Constant(double.NaN);

    /// <summary>
    /// A formula whose results are each value of the given one, followed by its derivatives if they are wanted. They
    /// are NaN outside the special cases. Null if there are none.
    /// </summary>
    public static NumberedFormula? Find(
        NumberedFormula formula,
        Region region,
        bool withDerivatives,
        CancellationToken cancellation
    )
    {
        if (formula.HasLoop || formula.Values.Count * (formula.Inputs + 1) > MostOutputs)
        {
            return null;
        }

        var finder = new SpecialCaseFinder(formula, region, withDerivatives, cancellation);
        Node[] outputs = [.. formula.Values.SelectMany(finder.OutputsOf)];
        return Array.TrueForAll(outputs, output => output == finder.NaN)
            ? null
            : formula with
            {
                Graph = finder._graph,
                Values = outputs,
                Conditions = [],
                Reaches = [],
            };
    }

    private Node[] OutputsOf(Node written)
    {
        var g = _graph;
        Node[] outputs = [NaN, .. _inputs.Select(_ => NaN)];
        if (Walk.Order([written]).Count > LargestResult)
        {
            return outputs;
        }

        try
        {
            var value = g.WithSquares(DeadBranches.Remove(g, g.Import([written], _parameters, _formula.Graph)))[0];
            foreach (var (coincidence, openness) in Needed(value))
            {
                var test = coincidence.Test(g);
                Node[] more =
                [
                    .. CaseOf(value, coincidence, openness).Zip(outputs, (own, others) => Before(test, own, others)),
                ];
                outputs = Walk.Order(more).Count <= LargestCases ? more : outputs;
            }
        }
        catch (Exception error) when (error is OutOfBudgetException or FormulaException)
        {
            // The cases that were found before the work grew too large are good as they are.
        }

        return outputs;
    }

    // Each takes precedence over those before it, so two coincidences at once come last.
    private List<(Coincidence, Openness)> Needed(Node value)
    {
        var edges = new Edges([value], new Facts(Region.Everywhere));
        var excludedZeros = _parameters
            .Where(parameter => !_region[parameter.Index].HasZero)
            .Select(parameter => new Coincidence([(parameter, _graph.Constant(0))]));
        var suspects = Distinct(new Suspects(_graph, edges).Of(value).Concat(excludedZeros)).Take(MostTried).ToList();
        if (suspects.Count == 0)
        {
            return [];
        }

        var trial = new Trial(
            _graph,
            value,
            _inputs,
            edges,
            _region,
            Samples.Of(_formula, 8, reach: 30).ToList(),
            _trials
        );
        var singles = Open(suspects);
        var few = singles.Count <= 3 ? singles.ConvertAll(each => each.Coincidence) : [];
        var pairs = few.SelectMany((first, k) => few.Skip(k + 1).Select(first.And)).OfType<Coincidence>();
        var all = singles.Concat(Open(Distinct(suspects.Concat(pairs)).Skip(suspects.Count)));
        return [.. all.Take(MostCases).OrderBy(each => each.Coincidence.Equalities.Count)];

        List<(Coincidence Coincidence, Openness Openness)> Open(IEnumerable<Coincidence> coincidences) =>
            [.. coincidences.Select(each => (each, trial.At(each))).Where(each => each.Item2 != Openness.Nothing)];

        static IEnumerable<Coincidence> Distinct(IEnumerable<Coincidence> coincidences) =>
            coincidences.GroupBy(each => each.Key).Select(same => same.First());
    }

    private IEnumerable<Node> CaseOf(Node value, Coincidence coincidence, Openness openness)
    {
        var g = _graph;
        var point = PointValue.Of(g, value, coincidence);
        var literal = g.Select(g.And(point[value].Assumes, point[value].IsDefined), point[value].Expression, NaN);
        var limits = new LimitDerivative(g, value, point, _series);

        // A second copy of a solve would cost more code than it is worth.
        bool IsUsable(Node output) => output != NaN && !Walk.Order([output]).Exists(node => node.IsCompound);

        // With one derivative missing, the slow path would have to run all the same.
        var derivatives = _inputs.Select(limits.In).ToList();
        return (derivatives.TrueForAll(IsUsable) ? derivatives : derivatives.Select(_ => NaN)).Prepend(
            openness == Openness.Value && IsUsable(literal) ? literal : NaN
        );
    }

    // Where a case does not hold after all, the others still may.
    private Node Before(Node test, Node own, Node others) =>
        own == NaN ? others
        : own.Op == Op.Select && own[2] == NaN ? _graph.Select(_graph.And(test, own[0]), own[1], others)
        : _graph.Select(test, own, others);
}
