using static System.Double;

namespace FormulaGen.Tests.Numerics;

/// <summary>
/// Spans in which many elements are zeros, ties, rows of a table, missing or without a root. Each expected gradient is
/// worked out by hand.
/// </summary>
public class MessyDataTests
{
    private const double LaminarSlope = 128 * 1e-6 * 100 / (Math.PI * 9.80665 * 1e-4);

    // The text, x and y, then the value and as many of its derivatives as are asserted.
    private static readonly (string Text, double X, double Y, double[] Gradient)[] _cases =
    [
        // Zeros.
        ("sign(x)*abs(x)^1.852/y^4.87", 0, 0.2, [0, 0, 0]),
        ("sign(x)*sqrt(2*abs(x)/y)", 0, 998, [0, PositiveInfinity, 0]),
        ("y*max(x, 0)^1.6", 0, 3, [0, 0, 0]),
        ("y*max(x, 0)^1.6", -2, 3, [0, 0, 0]),
        ("3*x*abs(x)^(y - 1)", 0, 1.8, [0, 0, 0]),
        ("x^y", 0, 1, [0, 1, 0]),
        ("x^y", 0, 0.5, [0, PositiveInfinity, 0]),
        ("x^2.5/(y^2.5 + x^2.5)", 0, 2, [0, 0, 0]),
        ("x/(1 + y/x)", 0, 2, [0, 0, 0]),
        ("y/(1 + y/x)", 0, 2, [0, 1, 0]),
        ("x*hypot(x, y)", 0, 0, [0, 0, 0]),
        ("FormulaGen.PipeFlow.Pipe.HeadLoss(x, y, 100, 1e-4, 1e-6)", 0, 0.1, [0, LaminarSlope, 0]),
        // Ties and rows of a table.
        ("y*(x^4 - y^4)", 3, 3, [0, 324, -324]),
        ("sign(x - y)*abs(x - y)^1.25", 4, 4, [0, 0, 0]),
        ("max(x, y)*x", 2, 2, [4, 4, 0]),
        ("y*interpolate(x, [(0, 0), (10, 5), (20, 25)])", 10, 2, [10, 4, 5]),
        ("x^y", 3, 4, [81, 108, 81 * 1.0986122886681098]),
        // Removable singularities.
        ("x == y ? x : (x - y)/ln(x/y)", 17, 17, [17, 0.5, 0.5]),
        ("x == 0 ? y : sin(x*y)/x", 0, 3, [3, 0, 1]),
        ("x == 0 ? y : (exp(x*y) - 1)/x", 0, 3, [3, 4.5, 1]),
        // A missing input, which spoils nothing that does not use it.
        ("x*y", NaN, 2, [NaN, NaN, NaN]),
        ("FormulaGen.PipeFlow.Friction.Colebrook(x*1e5, y/1e3)", 1, NaN, [NaN, NaN, NaN]),
        ("x < 0 ? 2*x : y", -1, NaN, [-2, 2, 0]),
        ("y < 0 ? y : 2*x", 1, NaN, [2, 2]),
        ("FormulaGen.PipeFlow.Pipe.HeadLoss(x/10, 0.1, 100, y/1e4, 1e-6)", 1, NaN, [NaN, NaN, NaN]),
        (
            "FormulaGen.PipeFlow.Pipe.HeadLoss(x/10, 0.1, 100, y/1e4, 1e-6)",
            1e-4,
            NaN,
            [LaminarSlope * 1e-5, LaminarSlope / 10, 0]
        ),
        ("x < 1 ? ln(x)/ln(10) + 1 : ln(y) - 1", 0.1, NaN, [2.220446049250313e-16]),
        ("x^y", 1, NaN, [1]),
        ("x^y", NaN, 0, [1]),
        // No root, and a root that only just exists.
        ("FormulaGen.PipeFlow.Friction.Colebrook(x*1e5, y/1e3)", 0, 1, [NaN, NaN, NaN]),
        ("solve r from 1: r*exp(r) = x", -0.4, 0, [NaN, NaN, NaN]),
        ("solve r from 1: r*exp(r) = x", -0.5 * 0.6065306597126334, 0, [-0.5]),
        ("solve r from 1: r^2 + y*r = x", -1.001, 2, [NaN, NaN, NaN]),
        ("solve r from 1: r^2 + y*r = x", -0.9999, 2, [-0.99]),
        ("solve r in [0, 2]: tanh(r) = x/4", 3.9, 0, [NaN, NaN, NaN]),
        ("solve r from 1: ln(r) = x", 600, 0, [3.7730203009299397e260]),
    ];

    private static readonly Type _type = Build
        .OfFile("using FormulaGen.PipeFlow;" + Formulas.File("x, y", _cases.Select(entry => entry.Text)))
        .Load();

    private delegate void Gradients(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        Span<double> value,
        Span<double> dx,
        Span<double> dy
    );

    public static IEnumerable<object[]> Cases => _cases.Select((entry, index) => new object[] { index, entry.Text });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_element_is_right_whatever_its_neighbours(int index, string text)
    {
        var members = new Members(_type, $"F{index}");
        var rows = Rows(index);
        var gradient = members.Consistent(rows)[^1];
        Assert.All(_cases[index].Gradient.Index(), entry =>
            Close.To(entry.Item, gradient[entry.Index], 1e-9, $"{text}, output {entry.Index}")
        );
        members.ConsistentWhenShort(rows, repeated: 2, skipped: 2);
        members.ConsistentWhenShort([rows[^1], .. rows], repeated: 1, skipped: 1);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Outputs_may_overwrite_the_inputs(int index, string text)
    {
        var rows = Rows(index);
        double[] x = [.. rows.Select(row => row[0])];
        double[] y = [.. rows.Select(row => row[1])];
        var dy = new double[rows.Length];
        _type
            .GetMethods()
            .Single(method => method.Name == $"F{index}Gradient" && method.ReturnType == typeof(void))
            .CreateDelegate<Gradients>()(x, y, value: y, dx: x, dy);

        foreach (var (row, expected) in new Members(_type, $"F{index}").Gradients(rows).Index())
        {
            Assert.All(expected.Zip([y[row], x[row], dy[row]]), pair => Close.Identical(pair.First, pair.Second, text));
        }
    }

    [Fact]
    public void Division_by_a_short_constant_rounds_as_division_does()
    {
        double[] divisors = [3, 7, 10, 49, 100, 1700, 65535, 0.375, 2.5];
        var texts = divisors.Select(divisor => FormattableString.Invariant($"x/{divisor} - y")).ToList();
        var formulas = new Formulas("x, y", texts);
        var random = new Random(1);
        foreach (var (divisor, text) in divisors.Zip(texts))
        {
            double[] dividends =
            [
                .. Enumerable.Range(-1000, 2000).Select(k => k * divisor),
                .. Enumerable.Range(0, 20_000).Select(_ => Math.ScaleB(random.NextDouble(), random.Next(-900, 900))),
            ];
            var differences = formulas[text].Values([.. dividends.Select(x => new[] { x, x / divisor })]);
            Assert.All(differences, difference => Assert.Equal(0, difference));
        }
    }

    // Several blocks: one clean, one with a few of the case's point, and one with little else.
    private static double[][] Rows(int index)
    {
        var random = new Random(index);
        double[] point = [_cases[index].X, _cases[index].Y];
        return
        [
            .. Enumerable
                .Range(0, 1300)
                .Select(row =>
                    random.NextDouble() < (row / 512 * 0.45) - 0.3
                        ? point
                        : [0.5 + random.NextDouble(), 1 + random.NextDouble()]
                ),
            point,
        ];
    }
}
