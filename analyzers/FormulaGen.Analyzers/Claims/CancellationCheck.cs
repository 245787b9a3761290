using FormulaGen.Analyzers.Precision;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Claims;

/// <summary>A point at which rounding spoils a formula.</summary>
/// <param name="Culprit">The operation that loses the digits.</param>
/// <param name="Evidence">The call, what it gives, and what it should give.</param>
/// <param name="Cure">How to rewrite it.</param>
internal sealed record Cancellation(Node Culprit, string Evidence, string Cure);

/// <summary>
/// Searches for a point where a formula is wrong as written, though its exact value hardly depends on the last bits of
/// its inputs. An estimate of the rounding error picks the points, and a run in high precision decides.
/// </summary>
internal sealed class CancellationCheck
{
    private const int SurveyPoints = 256;
    private const int MostPlaces = 16;
    private const int MostPreciseRuns = 160;
    private const int MostPreciseRunsInGroup = 20;

    // An error counts if it is this share of the exact value, which shows in the fourth digit, and also the second
    // share of the formula's typical size.
    private const double FourthDigit = 5e-4;
    private const double Noticeable = 1e-9;

    // The last bits of the inputs may move a well-conditioned result by at most this share.
    private const double WellConditioned = 1e-8;

    // Each operation of a precise run costs about so many in doubles.
    private const int PreciseCost = 100;

    private readonly Definition _formula;
    private readonly SearchSpace _space;
    private readonly RoundingTrace _trace;
    private readonly WorkBudget _budget;
    private readonly bool _hasRange;
    private readonly List<double[]> _samples;
    private readonly double _typical;
    private int _preciseRuns;

    private CancellationCheck(Definition formula, WorkBudget budget, CancellationToken cancellation)
    {
        _formula = formula;
        _budget = budget;
        _hasRange = HasRange(formula);
        _trace = new(formula.Value!, budget);
        _space = new(
            formula.Parameters,
            [.. formula.Conditions.Select(condition => condition.Test)],
            budget,
            cancellation
        );
        var survey = _hasRange ? _space.Survey(SurveyPoints).Select(sample => sample.Arguments) : [];
        _samples = [.. EverydayPoints().Where(_space.Contains), .. survey];
        _typical = TypicalSize(_samples);
    }

    public static Cancellation? Run(Definition formula, WorkBudget budget, CancellationToken cancellation)
    {
        // A search would try numbers that an enum does not have.
        var nodes = Walk.Order([formula.Value!]);
        if (
            !nodes.Exists(node => HasRange(formula) ? node.Op is Op.Add or Op.Subtract or Op.Call : IsGuard(node))
            || nodes.Exists(node => node.IsInput && formula.Parameters[node.Index].Role == Role.Enumeration)
        )
        {
            return null;
        }

        try
        {
            var check = new CancellationCheck(formula, budget, cancellation);
            return check.Groups().Select(check.Examine).FirstOrDefault(found => found is not null);
        }
        catch (Exception error) when (error is OutOfBudgetException or FormulaException)
        {
            return null;
        }
    }

    private static bool HasRange(Definition formula) => formula.Conditions.Any(condition => !condition.IsGuard);

    private static bool IsGuard(Node node) => node.Op == Op.Equal && node[0] != node[1];

    // Sizes from 0.3 to 30, and options of 1. Evidence at such a point is the easiest to read.
    private IEnumerable<double[]> EverydayPoints() =>
        Enumerable
            .Range(1, 12)
            .Select(n =>
                _formula
                    .Parameters.Select(
                        (parameter, k) =>
                            parameter.IsOption
                                ? n % 2
                                : Numbers.Round(0.3 * Math.Pow(100, n * Math.Sqrt(2 + (3.7 * k)) % 1), 2)
                    )
                    .ToArray()
            );

    // The upper quartile. Half of a logarithmic survey may lie where the formula has all but vanished.
    private double TypicalSize(IEnumerable<double[]> points)
    {
        List<double> sizes =
        [
            .. points.Select(point => Math.Abs(_trace.Values.Run(point))).Where(Doubles.IsFinite).OrderBy(size => size),
        ];
        return sizes.Count == 0 ? 0 : sizes[sizes.Count * 3 / 4];
    }

    // Points are examined in groups: those beside one zero, and then the survey's.
    private IEnumerable<IEnumerable<double[]>> Groups()
    {
        var nodes = _trace.Values.Order;
        var divisors = Walk.Order(nodes.Where(node => node.Op == Op.Divide).Select(node => node[1]));
        var zeros = divisors
            .Concat(nodes)
            .Where(node => _hasRange && (node.IsInput || node.Op is Op.Add or Op.Subtract));
        List<double[]> starts =
        [
            .. new[] { 0, 1, _samples.Count * 5 / 8 }
                .Distinct()
                .Where(k => k < _samples.Count)
                .Select(k => _samples[k]),
        ];
        var beside =
            from place in nodes.Where(IsGuard).Concat(zeros).Distinct().Take(MostPlaces)
            from start in starts
            from points in Neighbourhoods.Of(place, start, _formula.Parameters, _budget)
            select points.Where(_space.Contains);
        return _hasRange ? beside.Append(_samples) : beside;
    }

    private Cancellation? Examine(IEnumerable<double[]> points)
    {
        // Half the runs are kept for the survey.
        var runs =
            points == _samples
                ? MostPreciseRuns / 2
                : Math.Min(MostPreciseRunsInGroup, (MostPreciseRuns / 2) - _preciseRuns);
        var suspects = points
            .Where(point => runs > 0 && IsSpoilt(_trace.Run(point), _trace.ErrorOf(_trace.Result), _typical))
            .ToList();
        var tried = suspects.Where((_, k) => k * runs % suspects.Count < runs).ToList();
        _preciseRuns += tried.Count;
        var worst = tried
            .Select(point => (Point: point, Error: Measure(point)?.Error ?? 0))
            .Where(each => each.Error > 0)
            .OrderByDescending(each => each.Error)
            .Take(4)
            .Select(each => (each.Point, each.Error, Found: Confirm(each.Point)))
            .FirstOrDefault(each => each.Found is not null);
        return worst.Found is null
            ? null
            : Confirm(_space.Tidy(worst.Point, point => Measure(point)?.Error > worst.Error / 2)) ?? worst.Found;
    }

    private static bool IsSpoilt(double value, double error, double typical) =>
        error > FourthDigit * Math.Abs(value) && error > Noticeable * typical;

    // Null unless the error counts. An exact zero has no digits to lose.
    private (PreciseRun Run, double Exact, double Error)? Measure(double[] point)
    {
        var written = _trace.Run(point);
        _budget.Spend(PreciseCost * _trace.Values.Order.Count);
        return
            PreciseRun.Of(_trace) is { } run
            && run.Result.ToDouble() is var exact and not 0
            && IsSpoilt(exact, Math.Abs(written - exact), _typical)
            ? (run, exact, Math.Abs(written - exact))
            : null;
    }

    private Cancellation? Confirm(double[] point)
    {
        // Where one input scales the whole formula, its typical size is that along each axis through the point.
        var typical = Enumerable
            .Range(0, point.Length)
            .Select(k =>
                _samples
                    .Where((_, n) => n % (1 + (_samples.Count / 24)) == 0)
                    .Select(sample => Neighbourhoods.With(point, k, sample[k]))
            )
            .Select(line => TypicalSize(line.Where(_space.Contains)))
            .Append(0)
            .Max();
        if (
            Measure(point) is not var (run, exact, error)
            || !IsSpoilt(exact, error, typical)
            || !(
                run.Uncertainty(node => node.IsInput && _formula.Parameters[node.Index].IsOption)
                <= WellConditioned * Math.Abs(exact)
            )
            || run.Culprit() is not (var culprit, > 100)
        )
        {
            return null;
        }

        var isSum = culprit.Op is Op.Add or Op.Subtract;
        var underflows =
            !isSum
            && culprit.Function?.LogScale is null
            && culprit.Function?.Name != "acos"
            && Math.Abs(_trace.Values[culprit]) < 1e-300;
        var cure = underflows
            ? Cures.ForUnderflow(culprit, _trace.Values.Order)
            : Cures.ForCancellation(culprit, _trace.Values.Order);
        var evidence =
            $"{ClaimChecker.Call(_formula, point)} gives {Numbers.Rounded(_trace.Values.Result(0), 7)}, "
            + $"but the exact value is {Numbers.Rounded(exact, 7)}. Rounding takes the digits in {Written(culprit)}";
        return cure is null ? null : new(culprit, evidence, cure);
    }

    private string Written(Node operation)
    {
        var x = operation.Operands.Select(operand => Numbers.Exact(_trace.Values[operand])).ToList();
        return operation.Op switch
        {
            Op.Add => $"the sum {x[0]} + {x[1]}",
            Op.Subtract => $"the subtraction {x[0]} - {x[1]}",
            Op.Multiply => $"the product {x[0]} * {x[1]}",
            Op.Divide => $"the division {x[0]} / {x[1]}",
            _ => $"{operation.Function?.Name}({string.Join(", ", x)})",
        };
    }
}
