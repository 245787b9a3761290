using static System.Double;

namespace FormulaGen.Tests.Numerics;

public class EquationTests
{
    private const string Colebrook = "1/sqrt(f) = -2*log10(1e-4/3.7 + 2.51/(y*sqrt(f)))";

    private static readonly string[] _colebrook =
    [
        $"solve f from 0.1: {Colebrook}",
        $"solve f in [0, 1]: {Colebrook}",
        $"solve f: {Colebrook}",
        $"solve f from 0: {Colebrook}",
        $"solve f from 0.1: 0*f + {Colebrook}",
        $"solve f in [0, 1]: 0*f + {Colebrook}",
    ];

    // The text, y, the root, and its slope in y where that is asserted.
    private static readonly (string Text, double Y, double Root, double? Slope)[] _cases =
    [
        ("solve x from 3: atan(x) = y", 0, 0, 1),
        ("solve x from 0: x^3 - 2*x + 2 = y", 0, -1.7692923542386314, null),
        ("solve x from 1: x^2 = y", -1, NaN, null),
        ("solve x from 1: x^2 = y", -1e-30, NaN, null),
        ("solve x from 1: x^2 = y", 1e-20, 1e-10, 5e9),
        ("solve x from 1: x^2 = y", 1e20, 1e10, 5e-11),
        ("solve x from 1: x^2 = y", 1e300, 1e150, null),
        ("solve x from 1: x^2 = y", 1e-300, 1e-150, null),
        ("solve x from 1: x^2 = y", 0, 0, null),
        ("solve x from -1: x^2 = y", 4, -2, -0.25),
        ("solve x from 0: x^3 = y", 8, 2, 1.0 / 12),
        ("solve x from 3: (x - 1)^2 = y", 0, 1, null),
        ("solve x in [-1, 2]: 1/x = y", 0, NaN, null),
        ("solve x in [-1, 2]: 1/x = y", 4, 0.25, null),
        ("solve x in [0, 2]: 1/(x^2 - 2) = y", 0, NaN, null),
        ("solve x in [0, 3]: tan(x) = y", 1, Math.PI / 4, 0.5),
        ("solve x in [1, 2]: tan(x) = y", 0, NaN, null),
        ("solve x from pi/2: tan(x) = y; abs(tan(x) - y) < 1e-9 ? 1 : 0", 1, 1, null),
        ("solve x in [0, 1]: ln(x) = y", -600, 2.6503965530043108e-261, 2.6503965530043108e-261),
        ("solve x in [0, 1]: x*ln(x) + 1/(1 - x) = y + 1.6534264097200273", 0, 0.5, null),
        ("solve x in [5, 1]: x^2 = y", 4, 2, null),
        ("solve x in [3, 5]: x^2 = y", 4, NaN, null),
        ("solve x in [2, 5]: x^2 = y", 4, 2, null),
        ("solve x in [-5, 0] from 3: x^2 = y", 4, -2, null),
        ("solve x: exp(x) = y", 0, NaN, null),
        ("solve x: exp(x) = y", 1e300, 690.7755278982137, 1e-300),
        ("solve x: exp(-x^2) = y", 0, NaN, null),
        ("solve x from 10: tanh(x) = y", 1, NaN, null),
        ("solve x: 1/x = y", 0, NaN, null),
        ("solve x: atan(x) = y", 2, NaN, null),
        ("solve x: sign(x) = y", 0.5, NaN, null),
        ("solve x: (x < 2 ? x : x + 1) = y", 2.5, NaN, null),
        ("solve x: (x < 2 ? x : x + 1e-7) = y", 2.00000005, NaN, null),
        ("solve x from 1.9999999: (x < 2 ? x : 2*x - 2) = y", 2.0000002, 2.0000001, 0.5),
        ("solve x: atan(1/(x - 3)) = y", 0, NaN, null),
        ("solve x: ln(x - 5) = y", 0, 6, 1),
        ("solve x: sqrt(x) = y", 0, 0, null),
        ("solve x: sqrt(x) = y", -1, NaN, null),
        ("solve x: sqrt(-x) = y", 3, -9, -6),
        ("solve x: sqrt(x - 1) + 1 = y", 0, NaN, null),
        ("solve x: 1/sqrt(x) = y", 0, NaN, null),
        ("solve x in [4, 9]: sqrt(x) = y", 3, 9, null),
        ("solve x: cbrt(x - 7) = y", 0, 7, null),
        ("solve x: log1p(x) + x = y", 1e-200, 5e-201, 0.5),
        ("solve x from 5.00001: atan(1e7*(x - 5)) = y", 0, 5, 1e-7),
        ("solve x from 0.1: x*ln(x) = y", 0, 1, 1),
        ("solve x: (y > 0 ? x*ln(y) : x) = 2", -1, 2, 0),
        ("solve a: a^3 = y; solve b: b^2 = a; b", 64, 2, 1.0 / 192),
        ("solve x: F0(x) = y", 1, Math.PI / 4, 0.5),
        ("y > 0 ? F0(y) : F0(y/100)", 0.5, 0.5463024898437905, null),
    ];

    private static readonly Formulas _formulas = new(
        "y",
        _cases.Select(entry => entry.Text).Concat(_colebrook).Append("solve x: (1e8 + x) - 1e8 = y")
    );

    public static IEnumerable<object[]> Cases => _cases.Select((entry, index) => new object[] { index, entry.Text });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Finds_the_root_or_NaN(int index, string text)
    {
        var (_, y, root, slope) = _cases[index];
        var gradient = _formulas[text].Gradient(y);

        Close.To(root, gradient[0], Math.Abs(y) == 600 ? 1e-13 : 2e-15, $"at {y}");
        if (slope is not null || IsNaN(root))
        {
            Close.To(slope ?? NaN, gradient[1], 1e-12, $"at {y}");
        }

        foreach (var length in new[] { 1, 2, 3, 4, 7, 8, 9, 17, 70 })
        {
            _formulas[text]
                .Consistent([
                    .. Enumerable
                        .Range(0, length)
                        .Select(row =>
                            new[]
                            {
                                row % 3 == 0 ? y
                                : row == 4 ? NaN
                                : 0.01 * row,
                            }
                        ),
                ]);
        }
    }

    [Fact]
    public void Colebrook_converges_however_it_is_started()
    {
        double[][] rows = [.. Enumerable.Range(0, 70).Select(row => new[] { Math.Pow(10, 4 + (4 * row / 69.0)) })];
        foreach (var text in _colebrook)
        {
            foreach (var (row, gradient) in rows.Zip(_formulas[text].Consistent(rows)))
            {
                var x = 1 / Math.Sqrt(gradient[0]);
                Close.To(x, -2 * Math.Log10((1e-4 / 3.7) + (2.51 * x / row[0])), 1e-15, text);
            }
        }
    }

    [Fact]
    public void A_residual_that_rounding_has_made_a_staircase_still_has_a_root() =>
        Assert.Equal(0.3, _formulas["solve x: (1e8 + x) - 1e8 = y"].Value(0.3), 2e-8);
}
