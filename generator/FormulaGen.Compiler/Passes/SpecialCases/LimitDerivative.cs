using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>
/// The derivative at a coincidence, as an expression. It is chosen from the two sides as the runtime's slow path
/// chooses: what they agree on, or the one that exists, or else that of the branches taken at the point.
/// </summary>
internal sealed class LimitDerivative(Graph g, Node value, Dictionary<Node, PointValue> point, WorkBudget budget)
{
    // Two terms settle most points, and cost far less.
    private static readonly int[] _capacities = [2, 5];

    private Node NaN => g.Constant(double.NaN);

    /// <summary>The derivative in an input. It is NaN where the expansions cannot tell.</summary>
    public Node In(Node input) =>
        _capacities.Select(capacity => In(input, capacity)).FirstOrDefault(derivative => derivative != NaN) ?? NaN;

    private Node In(Node input, int capacity)
    {
        var right = From(input, 1, capacity, isFrozen: false);
        var left = From(input, -1, capacity, isFrozen: false);
        var holds = g.All(Walk.Conjuncts(g.And(right.Holds, left.Holds)));
        if (holds.Is(0))
        {
            return NaN;
        }

        var isSettled = g.And(
            g.And(
                right.IsUndefined ? g.Truth(true) : right.IsContinuous,
                left.IsUndefined ? g.Truth(true) : left.IsContinuous
            ),
            right.IsUndefined || left.IsUndefined
                ? g.Truth(right.IsUndefined != left.IsUndefined)
                : Agree(right.Slope, left.Slope)
        );
        var settled = right.IsUndefined ? left.Slope : right.Slope;
        if (isSettled.Is(1))
        {
            return g.Select(holds, settled, NaN);
        }

        // Where no branch is at stake, as in sqrt(x^2), the convention is the mean, which is right if they agree too.
        var frozenRight = From(input, 1, capacity, isFrozen: true);
        var frozenLeft = From(input, -1, capacity, isFrozen: true);
        var isMean = right == frozenRight && left == frozenLeft && right.IsContinuous.Is(1) && left.IsContinuous.Is(1);
        var conventional = ByConvention(frozenRight, frozenLeft, right, left);
        return g.Select(
            holds,
            isMean ? Mean(right.Slope, left.Slope) : g.Select(isSettled, settled, conventional),
            NaN
        );
    }

    private Node Mean(Node a, Node b) =>
        a == b ? a
        : (Polynomial.Of(a) + Polynomial.Of(b)).IsZero ? g.Constant(0)
        : g.Select(g.Equal(a, g.Negate(b)), g.Constant(0), g.Add(g.Multiply(0.5, a), g.Multiply(0.5, b)));

    private Node ByConvention(OneSided right, OneSided left, OneSided freeRight, OneSided freeLeft)
    {
        var mean = Mean(right.Slope, left.Slope);
        var slope = g.Select(
            right.IsContinuous,
            g.Select(left.IsContinuous, mean, right.Slope),
            g.Select(left.IsContinuous, left.Slope, NaN)
        );

        // Sides that differ only because one is not known are no kink.
        var areKnown = new[] { freeRight, freeLeft }.Select(side =>
            g.Or(g.Not(side.IsContinuous), g.IsNumber(side.Slope))
        );
        return g.Select(g.All(Walk.Conjuncts(g.All([right.Holds, left.Holds, .. areKnown]))), slope, NaN);
    }

    private Node Agree(Node a, Node b) =>
        a == b ? g.Truth(true) : g.Or(g.Equal(a, b), g.Less(g.Abs(g.Subtract(a, b)), g.Multiply(1e-7, g.Abs(b))));

    private OneSided From(Node input, int direction, int capacity, bool isFrozen)
    {
        var side = new Side(g, point, capacity, isFrozen, budget);
        var series = side.Expand(value, input, direction);
        if (series.IsUndefined || series.Holds.Is(0))
        {
            return new(series.Holds, series.IsUndefined, g.Truth(false), NaN);
        }

        if (series.Limit is not { } limit)
        {
            var grows =
                series.Leading is var (order, size) && order.Dominates(Order.None)
                    ? side.Algebra.IsNotZero(size)
                    : g.Truth(false);
            return new(g.And(series.Holds, grows), false, g.Truth(false), NaN);
        }

        var centre = point[value].Folded(g);
        var gap = limit - Polynomial.Of(centre);
        var isContinuous =
            !series.Departs || gap.IsZero
                ? g.Truth(true)
                : g.LessOrEqual(g.Abs(gap.In(g)), g.Multiply(1e-9, g.Abs(centre)));
        var slope = Slope(side, [.. series.Vanishing], direction);
        var holds = series.Departs ? g.And(series.Holds, point[value].Assumes) : series.Holds;
        return new(slope == NaN && !isContinuous.Is(0) ? g.Truth(false) : holds, false, isContinuous, slope);
    }

    // The limit of some terms over h. A term that is infinite hides those that it dominates.
    private Node Slope(Side side, List<SeriesTerm> terms, int direction)
    {
        if (terms.Count == 0)
        {
            return g.Constant(0);
        }

        var (order, coefficient) = terms[0];
        var rest = Slope(side, [.. terms.Skip(1)], direction);
        var power =
            order.Multiple == 0
                ? g.Constant(order.Power - 1)
                : g.Add(order.Power - 1, g.Multiply(order.Multiple, side.Exponent!));
        var isAbove = order is { Power: >= 1, Multiple: > 0 } ? g.Truth(true) : g.Less(g.Constant(0), power);
        var isLevel = g.Equal(power, 0);
        var vanishes = order.Logarithmic > 0 ? g.Or(isAbove, isLevel) : isAbove;
        if (coefficient is null || vanishes.Is(1))
        {
            return g.Select(vanishes, rest, NaN);
        }

        var signed = coefficient * Polynomial.Of(direction);
        var term = signed.AsMonomial(g);
        var infinite = g.Multiply(
            (term with { Scale = Builtins.Sign.Evaluate(term.Scale, 0) }).In(g),
            g.Constant(double.PositiveInfinity)
        );
        var isDominant = terms.Skip(1).All(other => order.Dominates(other.Order));
        var steep = g.Select(
            side.Algebra.IsNotZero(signed),
            isDominant ? infinite : g.Add(infinite, rest),
            signed.Terms.Count == 1 ? rest : NaN
        );
        var linear = rest.Is(0) ? signed.In(g) : g.Add(signed.In(g), rest);
        return g.Select(vanishes, rest, order.Logarithmic == 0 ? g.Select(isLevel, linear, steep) : steep);
    }

    /// <summary>What the formula does on one side.</summary>
    private sealed record OneSided(Node Holds, bool IsUndefined, Node IsContinuous, Node Slope);
}
