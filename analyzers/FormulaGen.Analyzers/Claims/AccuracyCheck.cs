using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Binding;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Claims;

/// <summary>
/// Searches for the worst relative error of an approximates claim: a survey of the range, then a climb from its worst
/// points.
/// </summary>
internal sealed class AccuracyCheck
{
    private const int SurveyPoints = 4096;
    private const int Climbs = 8;

    // Two ways of writing one function differ by about this relative error, from rounding alone.
    private const double Rounding = 1e-14;

    private readonly Definition _formula;
    private readonly ApproximatesSyntax _claim;
    private readonly string _reference;
    private readonly SearchSpace _space;
    private readonly Evaluator _both;
    private readonly HashSet<int> _used;
    private double[]? _undefined;

    public AccuracyCheck(
        Graph graph,
        Definition formula,
        BoundClaim claim,
        string text,
        WorkBudget budget,
        CancellationToken cancellation
    )
    {
        _formula = formula;
        _claim = (ApproximatesSyntax)claim.Syntax;
        _reference = Prose.Brief(_claim.Reference.Extent.In(text));
        _space = new SearchSpace(
            formula.Parameters,
            [.. formula.Conditions.Concat(claim.Where).Select(condition => condition.Test)],
            budget,
            cancellation
        );
        _used = [.. Walk.Parameters(formula.Value!), .. Walk.Parameters(claim.Value)];
        _both = new Evaluator(
            [graph.Import(formula.Value!, graph.Parameters(formula.Parameters.Count)), claim.Value],
            budget
        );
    }

    /// <summary>What is wrong with the claim, or null.</summary>
    public string? Run()
    {
        var surveyed = _space
            .Survey(SurveyPoints)
            .Select(sample => (Sample: sample, Score: ErrorAt(sample.Arguments)))
            .Where(entry => entry.Score >= 0)
            .ToList();
        var worst = Peaks(surveyed)
            .Select(peak => _space.Climb(peak.Sample, peak.Score, sample => ErrorAt(sample.Arguments)))
            .OrderByDescending(entry => entry.Score)
            .FirstOrDefault();
        var allowed = _claim.Tolerance + Rounding;
        if (worst.Score > allowed)
        {
            return Refuted(
                _space.Tidy(worst.Sample.Arguments, point =>
                    ErrorAt(point) is var error && error > allowed && error >= worst.Score * (1 - 1e-5)
                )
            );
        }

        var unevaluated = $"The claim that {_formula.Name} approximates {_reference} could not be evaluated";
        return _undefined is { } point
                ? $"{unevaluated}: the reference is not a finite number at "
                    + $"{ClaimChecker.Call(_formula, _space.Tidy(point, IsUndefined))}. "
                    + "Leave such points out with 'where'"
            : surveyed.Count == 0
                ? $"{unevaluated}: no point was found where the conditions hold and both sides have a value. "
                    + "Check the range and the 'where'"
            : null;
    }

    // The worst points that are not neighbours, so that the climbs start on different hills.
    private static List<(Sample Sample, double Score)> Peaks(List<(Sample Sample, double Score)> surveyed)
    {
        var peaks = new List<(Sample Sample, double Score)>();
        foreach (var entry in surveyed.OrderByDescending(entry => entry.Score).TakeWhile(_ => peaks.Count < Climbs))
        {
            if (
                peaks.All(peak =>
                    peak.Sample.Position.Where((x, k) => Math.Abs(x - entry.Sample.Position[k]) > 0.07).Any()
                )
            )
            {
                peaks.Add(entry);
            }
        }

        return peaks;
    }

    private bool IsUndefined(double[] point) => double.IsNaN(ErrorAt(point)) && !_space.IsOpenAt(point, _used);

    // NaN where there is nothing to compare.
    private double ErrorAt(double[] point)
    {
        var value = _both.Run(point);
        var reference = _both.Result(1);
        if (
            Doubles.IsFinite(value)
            && Doubles.IsFinite(reference)
            && Math.Min(Math.Abs(value), Math.Abs(reference)) > 1e-300
        )
        {
            return Math.Abs((value - reference) / reference);
        }

        if (value == reference || _space.IsOpenAt(point, _used))
        {
            return value == reference ? 0 : double.NaN;
        }

        _undefined ??= Doubles.IsFinite(reference) ? null : (double[])point.Clone();
        return !Doubles.IsFinite(reference) ? double.NaN
            : double.IsNaN(value) ? double.PositiveInfinity
            : Math.Abs((value - reference) / reference);
    }

    private string Refuted(double[] point)
    {
        var error = ErrorAt(point);
        var digits = Enumerable
            .Range(4, 13)
            .FirstOrDefault(count => Numbers.Round(100 * error, count) > Numbers.Round(100 * _claim.Tolerance, 15));
        var figures = (int)Math.Max(7, Math.Min(17, 4 - Math.Log10(error)));
        var size = Doubles.IsFinite(error) ? $", an error of {Numbers.Rounded(100 * error, Math.Max(4, digits))}%" : "";
        return $"{_formula.Name} is not within {Numbers.Rounded(100 * _claim.Tolerance, 14)}% of {_reference}: "
            + $"{ClaimChecker.Call(_formula, point)} is "
            + $"{Numbers.Rounded(_both.Result(0), figures)} where the reference is "
            + $"{Numbers.Rounded(_both.Result(1), figures)}{size}. "
            + "Check the formula against its source, or correct the claim";
    }
}
