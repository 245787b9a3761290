using static System.Double;

namespace FormulaGen.Tests.Numerics;

public class ValueTests
{
    // The text, x and y, then the value and as many of the slopes as are asserted.
    private static readonly (string Text, double X, double Y, double[] Expected)[] _cases =
    [
        ("-(x)^2", 3, 0, [-9, -6]),
        ("x^3^2", 2, 0, [512, 2304]),
        ("x^-2*y", 2, 8, [2, -2, 0.25]),
        ("x**-y**2", 2, 2, [0.0625]),
        ("x^(1/3)", 27, 0, [3, 1.0 / 27]),
        ("x^3", -2, 0, [-8, 12]),
        ("x^y", -2, 3, [-8, 12]),
        ("x^0 + x^1 + x^2", 0, 0, [1, 1]),
        ("x^1.11", 0, 0, [0, 0]),
        ("x^y", 0, 2.5, [0, 0, 0]),
        ("x^y", 0, 0, [1, 0]),
        ("x^2.5", 1e-200, 0, [0, 2.5e-300]),
        ("x > 0 ? sqrt(x) : 0", -1, 0, [0, 0]),
        ("x > 0 ? sqrt(x) : 0", 0, 0, [0, 0]),
        ("a = ln(x); x > 0 ? a*y : y", -1, 2, [2, 0, 1]),
        ("sqrt(max(0, x^2 - y^2))", 1, 2, [0, 0, 0]),
        ("sqrt(x^2 - y^2)", 0.1, 0.1, [0]),
        ("sqrt(1 - x/10)", 10, 0, [0]),
        ("x/10 <= 0.3 ? 1 : 2", 3, 0, [1]),
        ("floor(log10(x))", 1000, 0, [3, 0]),
        ("10^x >= 1000 ? 1 : 0", 3, 0, [1]),
        ("sqrt(x) + 3*y", 0, 1, [3, PositiveInfinity, 3]),
        ("sqrt(x*y)", 1, 0, [0, 0, PositiveInfinity]),
        ("y*sqrt(x)", 0, 0, [0, 0, 0]),
        ("x*sqrt(x)", 0, 0, [0, 0]),
        ("1/(1 + 1/max(0, x))", -1, 0, [0, 0]),
        ("y/(1 + exp(x))", 800, 1, [0, 0, 0]),
        ("1/cosh(x)^2", 800, 0, [0, 0]),
        ("exp(-y/x)", 0, 1, [0, 0, 0]),
        ("x*abs(x)", 0, 0, [0, 0]),
        ("abs(x)", 0, 0, [0, 0]),
        ("hypot(x, y)", 0, 0, [0, 0, 0]),
        ("min(x, y)", 1, 1, [1, 1, 0]),
        ("max(x, y)", 1, 1, [1, 1, 0]),
        ("exp(x)", -709.5, 0, [7.38014831401258e-309]),
        ("exp(x)", -750, 0, [0]),
        ("exp(x)", 710, 0, [PositiveInfinity]),
        ("ln(x)", 5e-324, 0, [-744.4400719213812]),
        ("ln(x)", 0, 0, [NegativeInfinity]),
        ("ln(x)", -1, 0, [NaN]),
        ("tanh(x)", 30, 0, [1, 3.502604305078608e-26]),
        ("(x + y) - x", 1e16, 1, [0]),
        ("1 − 2·x²", 3, 0, [-17, -12]),
        ("x⁻¹ × 10⁵\u00a0+ π", 4, 0, [25000 + Math.PI]),
        ("0 ≤ x ≤ 1 && y ≠ 2 || !(y ≥ 0) ? 1 : 0", 1, 3, [1]),
        ("α = x + 1; β₂ = α²; β2 // the last step", 2, 0, [9, 6]),
        ("inside = 0 < x < 1; inside ? x : y;", 2, 5, [5, 0, 1]),
        ("1/3", 0, 0, [1.0 / 3, 0, 0]),
        ("extrapolate(x) + asinh(x) + acosh(y) + atanh(x)", 0, 1, [0, 3]),
    ];

    private static readonly Formulas _formulas = new("x, y", _cases.Select(entry => entry.Text));

    public static IEnumerable<object[]> Cases => _cases.Select((entry, index) => new object[] { index, entry.Text });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Holds_for_scalars_and_at_every_span_length(int index, string text)
    {
        var (_, x, y, expected) = _cases[index];
        var formula = _formulas[text];
        var gradient = formula.Gradient(x, y);

        Assert.All(expected.Index(), entry =>
            Close.To(entry.Item, gradient[entry.Index], 1e-15, $"output {entry.Index}")
        );
        Close.Identical(gradient[0], formula.Value(x, y));
        for (var length = 1; length <= 70; length++)
        {
            formula.Consistent([
                .. Enumerable
                    .Range(0, length)
                    .Select(row => row % 3 == 0 || row == length - 1 ? [x, y] : new[] { 0.3 + row, 1.5 }),
            ]);
        }
    }
}
