using FormulaGen.PipeFlow;
using static System.Double;

namespace FormulaGen.Tests.Numerics;

/// <summary>Points at which the chain rule fails. Each expected slope is a limit worked out by hand.</summary>
public class SlopeTests
{
    private const string Loss = "FormulaGen.PipeFlow.Pipe.HeadLoss";
    private const string Churchill =
        "a = (-2.457*ln((7/x)^0.9 + 0.27*y))^16; b = (37530/x)^16; 8*((8/x)^12 + (a + b)^-1.5)^(1/12)";

    // Hagen-Poiseuille: 128 nu l / (pi g d^4).
    private const double LaminarSlope = 128 * 1e-6 * 100 / (Math.PI * 9.80665 * 1e-4);

    // The text, x and y, then as many of the slopes as are asserted.
    private static readonly (string Text, double X, double Y, double[] Slopes)[] _cases =
    [
        // Smooth functions with parts that are not.
        ("sign(x)*(3*abs(x) + 2*x^2)", 0, 0, [3]),
        ("copysign(3*abs(x) + 2*x^2, x)", 0, 0, [3]),
        ("(x > 0 ? 1 : x < 0 ? -1 : 0)*(3*abs(x) + 2*x^2)", 0, 0, [3]),
        ($"sign(x)*{Loss}(abs(x), 0.1, 100, 1e-4, 1e-6)", 0, 0, [LaminarSlope]),
        ("sign(x - y)*tanh(abs(x - y))", 5, 5, [1, -1]),
        ("max(x, 0) + min(x, 0)", 0, 0, [1]),
        ("floor(x) + rem(x, 1)", 3, 0, [1]),
        ("1/x > 0 ? abs(x) : -abs(x)", 0, 0, [1]),
        ("sign(x^-1)*abs(x)", 0, 0, [1]),
        ("(1/x > 0 ? x : 0) + (x <= 0 ? x : 0)", 0, 0, [1]),
        ("sign(x)*hypot(x, y)", 0, 0, [1, 0]),
        ("cbrt(x^3)", 0, 0, [1]),
        ("cbrt(max(x^3, -1))", 0, 0, [1]),
        ("sign(atan2(x, y))*tan(abs(atan2(x, y)))", 0, -1, [-1]),
        ("rem(3, y) < 5 ? 2*x : 3*x", 1, 0, [3]),
        // Removable singularities.
        ("x == y ? x : (x - y)/ln(x/y)", 10, 10, [0.5, 0.5]),
        ("x == 0 ? 1 : (exp(x) - 1)/x", 0, 0, [0.5]),
        ("x == 0 ? 1 : x/expm1(x)", 0, 0, [-0.5]),
        ("x == 0 ? 0 : 1/tanh(x) - 1/x", 0, 0, [1.0 / 3]),
        ("x == 0 ? 0 : (sin(x) - x*cos(x))/x^2", 0, 0, [1.0 / 3]),
        ("x == 0 ? ln(y) : (y^x - 1)/x", 0, 3, [Math.Log(3) * Math.Log(3) / 2, 1.0 / 3]),
        ("x == 1 ? y/(1 + y) : (1 - exp(-y*(1 - x)))/(1 - x*exp(-y*(1 - x)))", 1, 2, [-2.0 / 9, 1.0 / 9]),
        ("x == 0 ? exp(1) : (1 + x)^(1/x)", 0, 0, [-Math.E / 2]),
        ("x == 0 ? 0 : x^2*sin(1/x) + 2*x", 0, 0, [2]),
        ("x == 0 ? 0 : x^2*ln(x)", 0, 0, [0]),
        ("x == 0 ? 0 : x*ln(x)", 0, 0, [NegativeInfinity]),
        // Zero times infinity, overflow and underflow.
        ("1/(1/x + 1/y)", 0, 5, [1, 0]),
        ("1/(1 + (1 - x)/x*(2.5/800)^(2/3))", 0, 0, [Math.Pow(320, 2.0 / 3)]),
        ("(x^0.8)^1.25", 0, 0, [1]),
        ("x^0.5*x^0.8", 0, 0, [0]),
        ("sin(asin(x))", 1, 0, [1]),
        ("acos(1 - x)^2", 0, 0, [2]),
        ("1/(1 + (2/x)^2)", 0, 0, [0]),
        ("1/(1 + (2/x)^2)", 1e-110, 0, [5e-111]),
        ("ln(x/y)", 1, 1e-160, [1, -1e160]),
        ("ln(x/y)", 1, 1e170, [1, -1e-170]),
        (Churchill, 1e-14, 1e-4, [-6.4e29]),
        ("FormulaGen.PipeFlow.Friction.Churchill1977(x, y)", 1e-14, 1e-4, [-6.4e29]),
        // Roots.
        ("solve r: (r - x)^3 = 0", 2.5, 0, [1]),
        ("solve r: (r - 2*x)^3 = 0", 0, 0, [2]),
        ("solve r: sign(r)*(2*abs(r) + r^2) = x", 0, 0, [0.5]),
        ("solve r: r*abs(r) = x", 0, 0, [PositiveInfinity]),
        ("solve r in [0, 10]: sqrt(r) = x", 0, 0, [0]),
        ($"solve q: sign(q)*{Loss}(abs(q), 0.1, 100, 1e-4, 1e-6) = x", 0, 0, [1 / LaminarSlope]),
        ("solve w: w*exp(w) = x; x == 0 ? 1 : w/x", 0, 0, [-1]),
        // A NaN value.
        ("solve r in [0, 10]: sqrt(r) = x", -1, 0, [NaN, NaN]),
        ("ln(x) + y", -1, 0, [NaN, NaN]),
        ("x + y", NaN, 0, [NaN, NaN]),
        // True kinks and jumps keep their conventions.
        ("abs(x) + 2*x", 0, 0, [2]),
        ("sqrt(x^2)", 0, 0, [0]),
        ("sqrt(abs(x))", 0, 0, [0]),
        ("min(x, y)", 1, 1, [1, 0]),
        ("max(ln(x), ln(y))", 10, 10, [0.1, 0]),
        ("x <= 2 ? 3*x : x^2", 2, 0, [3]),
        ("x < 2 ? 2*x : x^2", 2, 0, [4]),
        ("1/x >= x/x ? -x : x", 0, 0, [1]),
        ("sin(x)/x < 2 ? 2*x : 3*x", 0, 0, [2]),
        ("x - floor(x) + sign(y)", 2, 0, [1, 0]),
    ];

    private static readonly Type _type = Build
        .OfFile("using FormulaGen.PipeFlow;" + Formulas.File("x, y", _cases.Select(entry => entry.Text)))
        .Load();

    public static IEnumerable<object[]> Cases => _cases.Select((entry, index) => new object[] { index, entry.Text });

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_slope_is_the_limit(int index, string text)
    {
        var (_, x, y, slopes) = _cases[index];
        var gradient = new Members(_type, $"F{index}").Among([x, y], row => [0.3 + row, 1.5]);
        Assert.All(slopes.Index(), slope =>
            Close.To(slope.Item, gradient[1 + slope.Index], 1e-9, $"{text}, slope {slope.Index}")
        );
    }

    [Fact]
    public void Churchill_is_laminar_down_to_the_smallest_Reynolds_numbers() =>
        Close.To(6.4e26, Friction.Churchill1977(1e-25, 1e-4), 1e-15);
}
