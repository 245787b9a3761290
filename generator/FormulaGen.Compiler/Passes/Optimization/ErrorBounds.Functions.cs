using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

// One rule for each kind of conditioning.
internal sealed partial class ErrorBounds
{
    private Bound? Call(Node call)
    {
        var function = call.Function!;
        if (function.Choice is { } choice)
        {
            Compare(call[0], call[1]);
            return Chosen(call, choice(_graph, call.Operands), call[0], call[1]);
        }

        if (call.Operands.All(operand => _bounds[operand] is null) && function != Builtins.Pow)
        {
            return function.Error == 0 ? null : new Bound(Own(call), default);
        }

        return function.Conditioning switch
        {
            Conditioning.Proportional when function.Slope is null => Sign(call),
            Conditioning.Proportional => Proportional(call, gain: 1, Own(call)),
            Conditioning.Power => call[1].IsConstant ? ConstantPower(call) : VariablePower(call),
            Conditioning.Logarithmic => Logarithm(call),
            Conditioning.Exponential => Exponential(call),
            Conditioning.Additive => new Bound(BoundOf(call[0]).Error + Own(call), Whole(call[0])),
            Conditioning.Stepped or Conditioning.Sawtooth => Jump(call),
            _ => WithinReach(call),
        };
    }

    private static double Own(Node call) => call.Function!.Error * Ulp;

    // What the error of a node is relative to.
    private Magnitude Whole(Node node) => Size(node).Plus(BoundOf(node).Extra, _graph);

    private Bound? Sign(Node call)
    {
        Relative(call[0]);
        return null;
    }

    private Bound Proportional(Node node, double gain, double own)
    {
        var parts = node.Operands.Select(operand => Relative(operand)).ToList();
        var ratio = parts.Aggregate(default(Magnitude), (sum, part) => sum.Plus(part.Ratio, _graph));
        return WithRatio(node, (gain * parts.Sum(part => part.Error)) + own, ratio, parts.Sum(part => part.Most));
    }

    private Bound ConstantPower(Node power)
    {
        var size = Math.Abs(power[1].Value);
        return Proportional(power, size, Powers.Error(power[1].Value) * Ulp);
    }

    private Bound VariablePower(Node power)
    {
        var x = Relative(power[0]);
        var y = Relative(power[1]);
        if (y.Error > 0 && _edges.RangeOf(power[0]).Low < 0)
        {
            // A negative number has a power only at whole exponents.
            Require(_graph.LessOrEqual(_graph.Constant(0), power[0]), unlessExact: [power[1]]);
        }

        var throughBase = x.Error == 0 ? default : Scaled(x.Ratio.Plus(new Magnitude(1), _graph), power[1]);
        return WithRatio(
            power,
            x.Error + (Headroom.LargestExponent * y.Error) + (Powers.Error(double.NaN) * Ulp),
            throughBase.Plus(y.Ratio, _graph)
        );
    }

    private Bound Logarithm(Node call)
    {
        var (error, ratio, _) = Relative(call[0], positive: true);
        return new Bound(
            error + Own(call),
            ratio.Plus(new Magnitude(1), _graph) * (call.Function!.Original ?? call.Function).LogScale!.Value
        );
    }

    private Bound Exponential(Node call)
    {
        var (error, extra) = BoundOf(call[0]);
        var worst = Largest(extra);
        if (!(worst <= Limit(error)))
        {
            worst = Limit(error);
            Require(AtLeast(_graph.Constant(worst), extra), unlessExact: [call[0]]);
        }

        var grown = error * (worst + Math.Min(Headroom.LargestExponent, _edges.RangeOf(call[0]).Abs().High));
        return _headroom.Allows(call, grown)
            ? new Bound(grown + Own(call), default)
            : WithRatio(call, error + Own(call), Whole(call[0]));
    }

    private Bound? Jump(Node call)
    {
        var error = BoundOf(call[0]).Error;
        var size = Whole(call[0]);
        if (call.Operands.Count > 1)
        {
            // A divisor's error counts once for each time that it goes into the dividend.
            var divisor = Relative(call[1]);
            error = error + divisor.Error;
            size = size.Plus(Scaled(divisor.Ratio, call[0]), _graph);
        }

        Require(
            AtLeast(call.Function!.Reach!(_graph, call.Operands, call, 0), size * (Safety * error)),
            unlessExact: call.Operands
        );
        return call.Function.Conditioning == Conditioning.Stepped ? null : new Bound(error, size);
    }

    private Bound WithinReach(Node call)
    {
        var (error, ratio, _) = Relative(call[0]);
        var size = Scaled(ratio.Plus(new Magnitude(1), _graph), call[0]);
        var reach = call.Function!.Reach!(_graph, call.Operands, call, 0);
        Require(AtLeast(reach, size * (1 / Limit(error))), unlessExact: [call[0]]);
        return _headroom.Allows(call, error * Limit(error)) && ratio.IsZero
            ? new Bound((error * (1 + Limit(error))) + Own(call), default)
            : WithRatio(call, error + Own(call), Over(size, reach).Plus(ratio, _graph));
    }
}
