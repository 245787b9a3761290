using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Binding;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Claims;

/// <summary>
/// Searches a formula's own range for a point where an operation leaves its domain. Intervals first clear the
/// operations that cannot. For each of the rest, the search follows its margin down from the closest point surveyed.
/// </summary>
internal sealed class DomainCheck
{
    private const int SurveyPoints = 1024;
    private const int MostFollowed = 24;

    private readonly SearchSpace _space;
    private readonly FaultTracer _tracer;
    private (double[] Point, Fault Fault)? _found;

    private DomainCheck(SearchSpace space, FaultTracer tracer)
    {
        _space = space;
        _tracer = tracer;
    }

    /// <param name="formula">A formula with one result.</param>
    /// <param name="cure">How to mend its cancellation, if it has any. A guard would then only hide the fault.</param>
    /// <param name="budget">Pays for the evaluations.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (Node Node, string Message)? Run(
        Definition formula,
        string? cure,
        WorkBudget budget,
        CancellationToken cancellation
    )
    {
        // A formula that states no range claims nothing. A search would also try numbers that an enum does not have.
        if (
            formula.Conditions.All(condition => condition.IsGuard)
            || Walk.Parameters(formula.Value!).Any(index => formula.Parameters[index].Role == Role.Enumeration)
        )
        {
            return null;
        }

        try
        {
            var space = new SearchSpace(
                formula.Parameters,
                [.. formula.Conditions.Select(condition => condition.Test)],
                budget,
                cancellation
            );
            var check = new DomainCheck(space, new FaultTracer([formula.Value!], budget));
            check.Search(formula.Value!, cancellation);
            return check._found is var (point, fault)
                ? (
                    fault.Node,
                    $"{ClaimChecker.Call(formula, point)} is in the valid range, but "
                        + $"{fault.What}{check.Operands(point, fault)}. "
                        + check.Remedy(fault.Node, cure)
                )
                : null;
        }
        catch (Exception error) when (error is OutOfBudgetException or FormulaException)
        {
            // The user has claimed no accuracy, so a search that runs out of budget has nothing to report.
            return null;
        }
    }

    private static bool IsSuspect(Node node, IntervalEvaluator ranges)
    {
        if (node.Op != Op.Divide && node.Function?.Fault is null)
        {
            return node.Function == Builtins.Tan && !ranges[node].IsBounded;
        }

        var a = ranges[node[0]];
        var b = ranges[node[node.Operands.Count - 1]];
        return (node.Function?.Has(Traits.Poles) == true && node.Operands.Count == 1 && a.Low < 0)
            || (node.Function == Builtins.Pow && a.Low < 0 && !b.IsPoint)
            || Telling(a).Any(x => Telling(b).Any(y => Arithmetic.Fault(node.Op, node.Function, x, y) is not null));

        static IEnumerable<double> Telling(Interval range) =>
            range.Contains(0) ? [range.Low, range.High, 0] : [range.Low, range.High];
    }

    private string Remedy(Node fault, string? cure)
    {
        var isZeroOverZero = fault.Op == Op.Divide && Math.Abs(_tracer.Values[fault[0]]) < 1e-12;
        var rewrite = cure ?? (isZeroOverZero ? Cures.ForZeroOverZero(fault) : null);
        var thirds = fault.Function == Builtins.Pow && fault[1].IsConstant ? 3 * fault[1].Value : 0;
        var isCubeRoot = Math.Abs(thirds - Math.Round(thirds)) < 1e-12 && Math.Round(thirds) % 3 != 0;
        var power = Math.Round(thirds) == 1 ? "" : "^" + Numbers.Exact(Math.Round(thirds));
        return isCubeRoot ? "For the real cube root of a negative number, write cbrt(x)" + power
            : fault.Function?.Column is not null
                ? "Narrow the range, extend the table, or wrap the lookup in extrapolate(...)"
            : rewrite is not null && isZeroOverZero ? rewrite
            : rewrite is not null ? "Narrow the range, or check the formula against its source"
            : "Narrow the range, guard the operation, or check the formula against its source";
    }

    private void Search(Node value, CancellationToken cancellation)
    {
        var boxes = _space
            .Bounds.Select(box =>
                IntervalSolver.Create(node => node.IsInput ? box[node.Index] : null, null, cancellation)
            )
            .ToList();
        var suspects = _tracer.Values.Order.Where(node => boxes.Any(ranges => IsSuspect(node, ranges))).ToList();
        var mayOverflow = boxes.Any(ranges => !ranges[value].IsBounded);
        if (
            suspects.Count == 0
            && !mayOverflow
            && _tracer.Values.Order.All(node => !node.IsSolved && node.Op != Op.Slope)
        )
        {
            return;
        }

        // The closest approach to zero of each margin, from above and from below.
        var closest = new Dictionary<(Node Node, int Side), (Sample Sample, double Size)>();
        foreach (var sample in _space.Survey(SurveyPoints).TakeWhile(sample => !Probe(sample.Arguments)))
        {
            foreach (var node in suspects.Take(MostFollowed).Where(node => Math.Abs(Margin(node)) > 0))
            {
                var key = (node, Math.Sign(Margin(node)));
                closest[key] =
                    closest.TryGetValue(key, out var best) && best.Size <= Math.Abs(Margin(node))
                        ? best
                        : (sample, Math.Abs(Margin(node)));
            }
        }

        foreach (var entry in closest.TakeWhile(_ => _found is null))
        {
            Follow(entry.Key.Node, entry.Key.Side, entry.Value.Sample, entry.Value.Size);
        }

        if (_found is var (point, fault) && Probe(point))
        {
            Probe(_space.Tidy(point, nearby => Counts(_tracer.Run(nearby), nearby)?.Node == fault.Node));
        }
    }

    private void Follow(Node node, int side, Sample start, double size)
    {
        Sample? across = null;
        var (nearest, _) = _space.Climb(start, -size, sample =>
        {
            if (_found is not null || Probe(sample.Arguments))
            {
                return double.PositiveInfinity;
            }

            across = side * Margin(node) < 0 ? sample : across;
            return side * Margin(node) < 0 ? double.NaN : -side * Margin(node);
        });

        // A margin that touches zero usually does so at a round number.
        for (var digits = 1; digits <= 8 && _found is null; digits++)
        {
            var round = Array.ConvertAll(nearest.Arguments, x => Numbers.Round(x, digits));
            if (_space.Contains(round))
            {
                Probe(round);
            }
        }

        // An author who tests the divisor for zero has thought of this place.
        var divisor = node[node.Op == Op.Divide ? 1 : 0];
        if (
            _found is null
            && across is not null
            && !_tracer.Values.Order.Any(test => test.Op == Op.Equal && test.Operands.Contains(divisor))
        )
        {
            Bisect(node, side, nearest.Arguments, across.Arguments, size, start.Arguments);
        }
    }

    // A divisor that changes sign has a pole between, even if no double lands on it.
    private void Bisect(Node node, int side, double[] here, double[] there, double surveyed, double[] start)
    {
        for (var step = 0; step < 200; step++)
        {
            var middle = here.Zip(there, Doubles.Middle).ToArray();
            if (!_space.Contains(middle) || Probe(middle) || double.IsNaN(Margin(node)))
            {
                return;
            }

            if (middle.SequenceEqual(here) || middle.SequenceEqual(there))
            {
                break;
            }

            (here, there) = side * Margin(node) > 0 ? (middle, there) : (here, middle);
        }

        // No double is a pole of tan, and 1/tan(x) has none at all, so only the result can show one.
        if (node.Function == Builtins.Tan)
        {
            var isPole = Math.Abs(_tracer.Values.Run(here)) > 1e6 * Math.Abs(_tracer.Values.Run(start));
            _found = isPole ? (here, new Fault(node, "passes a pole of tan there", false)) : null;
            return;
        }

        var divides =
            node.Op == Op.Divide
            || Arithmetic.Fault(node.Op, node.Function, 0, _tracer.Values[node[node.Operands.Count - 1]]) is not null;
        if (
            divides
            && node.Function?.Column is null
            && new[] { there, here }.All(point => !Probe(point) && Math.Abs(Margin(node)) <= 1e-6 * surveyed)
        )
        {
            _found = (here, new Fault(node, "divides by a number that passes through zero there", false));
        }
    }

    private bool Probe(double[] point)
    {
        var fault = Counts(_tracer.Run(point), point);
        _found = fault is null ? _found : (point, fault);
        return fault is not null;
    }

    private Fault? Counts(Fault? fault, double[] point) =>
        fault is { OfScale: true } && _space.IsOpenAt(point, Walk.Parameters(fault.Node)) ? null : fault;

    // NaN where the last run did not need the operation.
    private double Margin(Node node) =>
        !_tracer.IsLive(node)
            ? double.NaN
            : node.Function?.Margin(_tracer.Values[node[0]], _tracer.Values[node[node.Operands.Count - 1]])
                ?? _tracer.Values[node[1]];

    private string Operands(double[] point, Fault fault)
    {
        _tracer.Run(point);
        var values = fault.Node.Operands.Select(operand => Numbers.Rounded(_tracer.Values[operand], 7));
        return fault.Node.Op == Op.Divide ? $": {string.Join(" / ", values)}"
            : fault.Node.Function is { Column: null } function ? $": {function.Name}({string.Join(", ", values)})"
            : "";
    }
}
