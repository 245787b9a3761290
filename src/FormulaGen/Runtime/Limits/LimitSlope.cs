namespace FormulaGen.Runtime;

/// <summary>
/// Finds a slope where the chain rule cannot: at a tie, or where zero meets infinity. It expands the formula on each
/// side of the point. If the sides agree, or only one exists, that is the slope. If not, the point is a true kink or
/// jump, and the slope is that of the branches taken at the point.
/// </summary>
internal static class LimitSlope
{
    /// <summary>What a limit counts as in evaluations. Those of nested derivatives would multiply.</summary>
    public const int Cost = 200;

    // Two terms settle most points, and cost far less.
    private const int FewTerms = 2;

    private enum Kind
    {
        Continuous,
        Jumps,
        Undefined,
        Unknown,
    }

    public static double Find(Tape formula, ReadOnlySpan<double> arguments, int parameter, ReadOnlySpan<double> state)
    {
        NestedWork.Enter();
        try
        {
            return NestedWork.TrySpend(Cost) ? Expand(formula, arguments, parameter, state) : double.NaN;
        }
        finally
        {
            NestedWork.Leave();
        }
    }

    /// <summary>
    /// Whether a series starts away from a value. A gap as small as that between sin(pi) and zero is rounding.
    /// </summary>
    public static bool Jumps(in Series near, Wide value)
    {
        var gap = near.Constant - value;
        var change = near.Vanishing();
        return !gap.IsWithin(1e-9, value)
            && !(change.HasTerms && change.Decay.IsLinear && gap.IsWithin(1e-15, change.Coefficient));
    }

    private static double Expand(
        Tape formula,
        ReadOnlySpan<double> arguments,
        int parameter,
        ReadOnlySpan<double> state
    )
    {
        var borrowed = Machine<Series, SeriesArithmetic>.Borrow(arguments.Length);
        var inputs = borrowed is null ? stackalloc Series[arguments.Length] : borrowed.AsSpan(0, arguments.Length);
        for (var k = 0; k < arguments.Length; k++)
        {
            inputs[k] = arguments[k];
        }

        var centre = new SeriesArithmetic(FewTerms, frozen: true).Run(formula, inputs, state);
        var point = new Point(formula, inputs, state, parameter, arguments[parameter], centre.Constant);
        var slope =
            centre.IsSpecial || centre.IsUnknown ? null : point.Slope(FewTerms) ?? point.Slope(Series.MostTerms);
        Machine<Series, SeriesArithmetic>.GiveBack(borrowed);
        return slope ?? double.NaN;
    }

    private readonly ref struct Point(
        Tape formula,
        Span<Series> inputs,
        ReadOnlySpan<double> state,
        int parameter,
        double argument,
        Wide value
    )
    {
        private readonly Span<Series> _inputs = inputs;
        private readonly ReadOnlySpan<double> _state = state;

        // Null if so few terms cannot tell.
        public double? Slope(int terms)
        {
            var right = Side(1, terms, frozen: false);
            var left = Side(-1, terms, frozen: false);
            switch (right.Kind, left.Kind)
            {
                case (Kind.Unknown, _) or (_, Kind.Unknown):
                    return null;
                case (Kind.Continuous, Kind.Undefined):
                    return right.Slope;
                case (Kind.Undefined, Kind.Continuous):
                    return left.Slope;
                case (Kind.Continuous, Kind.Continuous) when Agree(right.Slope, left.Slope):
                    return right.Slope;
            }

            right = Side(1, terms, frozen: true);
            left = Side(-1, terms, frozen: true);
            return (right.Kind, left.Kind) switch
            {
                (Kind.Unknown, _) or (_, Kind.Unknown) => null,
                (Kind.Continuous, Kind.Continuous) => right.Slope == -left.Slope
                    ? 0
                    : (right.Slope / 2) + (left.Slope / 2),
                (Kind.Continuous, _) => right.Slope,
                _ => left.Slope,
            };
        }

        private static bool Agree(double a, double b) => a == b || Math.Abs((a / b) - 1) <= 1e-7;

        private (Kind Kind, double Slope) Side(int direction, int terms, bool frozen)
        {
            var arithmetic = new SeriesArithmetic(terms, frozen);
            var moved = Doubles.IsFinite(argument) ? Series.Of(direction, Decay.Linear, terms) + argument : argument;
            _inputs[parameter] = moved with { Literal = argument };
            var near = arithmetic.Run(formula, _inputs, _state);
            if (arithmetic.HasGuessed || (!near.HasTerms && near.Decay.Sign <= 0))
            {
                return (Kind.Unknown, double.NaN);
            }

            if (near.IsSpecial || near.Decay.Sign < 0 || Jumps(near, value))
            {
                return (double.IsNaN(near.Limit) ? Kind.Undefined : Kind.Jumps, double.NaN);
            }

            var change = near.Vanishing();
            if (change.Decay > Decay.Linear)
            {
                return (Kind.Continuous, 0);
            }

            var slope = change.Decay < Decay.Linear ? change.Sign * double.PositiveInfinity : change.Coefficient.Value;
            return change.HasTerms ? (Kind.Continuous, direction * slope) : (Kind.Unknown, double.NaN);
        }
    }
}
