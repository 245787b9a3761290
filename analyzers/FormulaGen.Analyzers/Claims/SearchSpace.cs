using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Claims;

/// <summary>A point of a search: its position in the unit cube, and the arguments there.</summary>
internal sealed record Sample(double[] Position, double[] Arguments);

/// <summary>The points at which some conditions hold, and deterministic ways to move among them.</summary>
internal sealed class SearchSpace
{
    private const double SmallestStep = 1e-9;
    private const int MostClimbSteps = 400;

    private readonly List<Axis[]> _boxes = [];
    private readonly Evaluator _conditions;
    private readonly bool[] _isWhole;

    /// <param name="parameters">The parameters.</param>
    /// <param name="tests">The conditions, over the parameters of any graph.</param>
    /// <param name="budget">Pays for the evaluations.</param>
    /// <param name="cancellation">Stops the work.</param>
    public SearchSpace(
        IReadOnlyList<Parameter> parameters,
        IReadOnlyList<Node> tests,
        WorkBudget budget,
        CancellationToken cancellation
    )
    {
        var symbols = new Symbols(cancellation);
        Node[] inputs =
        [
            .. parameters.Select(parameter =>
                symbols.Add(
                    new Symbol(
                        parameter.Role == Role.Truth
                            ? new Interval(0, 1, IsInteger: true)
                            : Interval.Unknown with
                            {
                                NaN = NaNRisk.None,
                            }
                    )
                )
            ),
        ];
        _isWhole = [.. parameters.Select(parameter => parameter.IsOption)];
        var all = symbols.Graph.All(tests.Select(test => symbols.Graph.Import(test, inputs)));
        var constants = Walk.Order([all]).Where(node => node.IsConstant).Select(node => node.Value).ToList();
        _conditions = new Evaluator([all], budget);

        // Each way that an 'or' can hold has a box of its own, so that its edges are searched too.
        Bounds =
        [
            .. new PathCondition(symbols)
                .Assume(all, true)
                .Select(path => inputs.Select(input => path.Values[input]).ToArray())
                .Take(8),
        ];
        _boxes.AddRange(Bounds.Select(box => box.Select(range => AxisOf(range, constants)).ToArray()));
    }

    /// <summary>Boxes that together hold every point.</summary>
    public List<Interval[]> Bounds { get; }

    public bool Contains(double[] arguments) =>
        !arguments.Where((value, k) => _isWhole[k] && value % 1 != 0).Any() && _conditions.Run(arguments) != 0;

    /// <summary>Whether a point lies along an open side of any parameter that counts.</summary>
    public bool IsOpenAt(double[] arguments, ISet<int> parameters) =>
        _boxes
            .Where((_, index) => Bounds[index].Select((range, k) => range.Contains(arguments[k])).All(inside => inside))
            .All(box => box.Where((axis, k) => parameters.Contains(k) && axis.IsOpenAt(arguments[k])).Any());

    /// <summary>A first look at the whole space, edges and corners included.</summary>
    public IEnumerable<Sample> Survey(int points) =>
        _boxes
            .SelectMany(
                (box, index) =>
                {
                    var free = Enumerable.Range(0, box.Length).Where(k => !box[k].IsFixed).ToArray();
                    return UnitCube
                        .Points(free.Length, points / Math.Min(4, _boxes.Count))
                        .Select(point =>
                        {
                            // The last coordinate says which box.
                            var position = new double[box.Length + 1];
                            position[box.Length] = index;
                            for (var k = 0; k < free.Length; k++)
                            {
                                position[free[k]] = point[k];
                            }

                            return At(position);
                        });
                }
            )
            .OfType<Sample>();

    /// <summary>The sample at a position, or null if the conditions do not hold there.</summary>
    public Sample? At(double[] position)
    {
        var box = _boxes[(int)position[position.Length - 1]];
        var arguments = new double[box.Length];
        for (var k = 0; k < box.Length; k++)
        {
            arguments[k] = _isWhole[k] ? Math.Round(box[k].At(position[k])) + 0.0 : box[k].At(position[k]);
        }

        return Contains(arguments) ? new Sample(position, arguments) : null;
    }

    /// <summary>A compass search for a higher score. It stops at a score of infinity, and passes over NaN.</summary>
    public (Sample Sample, double Score) Climb(Sample start, double score, Func<Sample, double> scoreAt)
    {
        var best = (Sample: start, Score: score);
        var step = 1.0 / 64;
        var steps = 0;
        while (step > SmallestStep && steps < MostClimbSteps && best.Score < double.PositiveInfinity)
        {
            var before = best.Score;
            foreach (var position in UnitCube.Neighbours(best.Sample.Position, start.Arguments.Length, step))
            {
                steps++;
                if (At(position) is { } sample && scoreAt(sample) is var candidate && candidate > best.Score)
                {
                    best = (sample, candidate);
                }
            }

            step = best.Score > before ? step : step / 3;
        }

        return best;
    }

    /// <summary>
    /// The point with the fewest digits near a point that is still in the space and still acceptable.
    /// </summary>
    public double[] Tidy(double[] arguments, Func<double[], bool> accept)
    {
        var tidy = (double[])arguments.Clone();
        for (var k = 0; k < tidy.Length; k++)
        {
            var exact = tidy[k];
            for (var digits = 1; digits <= 17; digits++)
            {
                tidy[k] = digits == 17 ? exact : Numbers.Round(exact, digits);
                if (tidy[k] == exact || (Contains(tidy) && accept(tidy)))
                {
                    break;
                }
            }
        }

        return tidy;
    }

    // A strict bound leaves the double beside it, where x - 1 and the like round to zero. Keep a little further away.
    private static Axis AxisOf(Interval range, List<double> constants)
    {
        var excludesZero = range.Low == double.Epsilon || range.High == -double.Epsilon;
        var width = Doubles.IsFinite(range.High - range.Low) ? range.High - range.Low : double.MaxValue;
        return new Axis(Inside(range.Low, 1), Inside(range.High, -1), excludesZero);

        double Inside(double bound, int direction) =>
            Math.Abs(bound) == double.Epsilon ? 0
            : !constants.Contains(bound) && constants.Any(constant => Doubles.AreAdjacent(constant, bound))
                ? bound + (direction * Math.Min(Math.Abs(bound), width) / Axis.Reach)
            : bound;
    }
}
