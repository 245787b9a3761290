namespace FormulaGen.Runtime;

/// <summary>
/// Finds a second derivative where the chain rule cannot, from the series of a second difference in each direction. As
/// with <see cref="LimitSlope"/>, where they disagree it is that of the branches taken at the point.
/// </summary>
internal readonly ref struct LimitCurvature
{
    private readonly Tape _formula;
    private readonly Span<Series> _inputs;
    private readonly ReadOnlySpan<double> _arguments;
    private readonly ReadOnlySpan<double> _state;
    private readonly (int First, int Second) _in;
    private readonly Series _centre;

    private LimitCurvature(
        Tape formula,
        Span<Series> inputs,
        ReadOnlySpan<double> arguments,
        (int, int) parameters,
        ReadOnlySpan<double> state
    )
    {
        _formula = formula;
        _in = parameters;
        _inputs = inputs;
        _arguments = arguments;
        _state = state;
        _centre = At(0, 0, frozen: true);
    }

    public static double Find(
        Tape formula,
        ReadOnlySpan<double> arguments,
        int first,
        int second,
        ReadOnlySpan<double> state
    )
    {
        var borrowed = Machine<Series, SeriesArithmetic>.Borrow(arguments.Length);
        var inputs = borrowed is null ? stackalloc Series[arguments.Length] : borrowed.AsSpan(0, arguments.Length);
        NestedWork.Enter();
        var point = new LimitCurvature(formula, inputs, arguments, (first, second), state);
        var isKnown = !point._centre.IsSpecial && !point._centre.IsUnknown && NestedWork.TrySpend(LimitSlope.Cost);
        var curvature = isKnown ? point.Agreed(frozen: false) ?? point.Agreed(frozen: true) : null;
        NestedWork.Leave();
        Machine<Series, SeriesArithmetic>.GiveBack(borrowed);
        return curvature ?? double.NaN;
    }

    private static bool IsUndefined(in Series near) => near is { IsSpecial: true, Limit: double.NaN };

    private static double Linear(in Series near) =>
        near.Vanishing() is { HasTerms: true } change && change.Decay.IsLinear ? Math.Abs(change.Coefficient.Value) : 0;

    // Null if the directions disagree, and NaN if the terms cannot tell.
    private double? Agreed(bool frozen)
    {
        double? agreed = null;
        for (var direction = 0; direction < (_in.First == _in.Second ? 2 : 4); direction++)
        {
            // The two arguments move by different amounts, so that if they are equal at the point they are not equal
            // beside it.
            var a = Size(_in.First) * (direction % 2 == 0 ? 1 : -1);
            var b = Size(_in.Second) * (direction is 0 or 3 ? 0.75 : -0.75);
            var both = At(a, b, frozen);
            var one = At(a, 0, frozen);
            var other = At(0, b, frozen);
            if (IsUndefined(both) || IsUndefined(one) || IsUndefined(other))
            {
                continue;
            }

            if (both.IsUnknown || one.IsUnknown || other.IsUnknown)
            {
                return double.NaN;
            }

            var noise = 1e-11 * (Linear(one) + Linear(other));
            if (
                Jumps(both)
                || Jumps(one)
                || Jumps(other)
                || Coefficient(both.Vanishing() - one.Vanishing() - other.Vanishing(), noise) is not { } term
            )
            {
                return null;
            }

            var curvature = term / a / b;
            if (double.IsNaN(curvature))
            {
                return curvature;
            }

            if (
                agreed is { } known
                && known != curvature
                && !(
                    Math.Abs(known - curvature)
                        <= (1e-7 * Math.Min(Math.Abs(known), Math.Abs(curvature))) + Math.Abs(noise / a / b)
                    && Doubles.IsFinite(known - curvature)
                )
            )
            {
                return null;
            }

            agreed ??= curvature + 0.0;
        }

        return agreed;
    }

    // That of h², or null if the slope itself jumps.
    private static double? Coefficient(Series difference, double noise)
    {
        if (difference.HasTerms && Linear(difference) is > 0 and var left && left <= noise)
        {
            difference -= Series.Of(difference.Coefficient, difference.Decay);
        }

        return difference.Decay > Decay.Linear * 2 ? 0
            : !difference.HasTerms ? double.NaN
            : !(difference.Decay > Decay.Linear) ? null
            : difference.Decay < Decay.Linear * 2 ? difference.Sign * double.PositiveInfinity
            : difference.Coefficient.Value;
    }

    private bool Jumps(in Series near) =>
        near.IsSpecial || near.Decay.Sign < 0 || LimitSlope.Jumps(near, _centre.Constant);

    private double Size(int parameter) =>
        Math.Abs(_arguments[parameter]) is > 1e-100 and < 1e100 and var size ? size : 1;

    private Series At(double a, double b, bool frozen)
    {
        for (var k = 0; k < _inputs.Length; k++)
        {
            var move = (k == _in.First ? a : 0) + (k == _in.Second ? b : 0);
            var moves = move != 0 && Doubles.IsFinite(_arguments[k]);
            _inputs[k] = moves
                ? (Series.Of(move, Decay.Linear, Series.MostTerms) + _arguments[k]) with
                {
                    Literal = _arguments[k],
                }
                : _arguments[k];
        }

        var arithmetic = new SeriesArithmetic(Series.MostTerms, frozen);
        var near = arithmetic.Run(_formula, _inputs, _state);
        return arithmetic.HasGuessed || (!near.HasTerms && near.Decay.Sign <= 0) ? Series.Unknown : near;
    }
}
