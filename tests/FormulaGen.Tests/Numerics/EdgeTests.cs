using static System.Double;

namespace FormulaGen.Tests.Numerics;

/// <summary>
/// Points at which the last bit decides. Each expected value is that of the operations as written, with System.Math.
/// </summary>
public class EdgeTests
{
    private const double Degrees34 = 34 * Math.PI / 180;

    private static readonly (string Text, double X, double Y, double Expected)[] _cases =
    [
        ("331.3*sqrt(1 + x/273.15)", -273.15, 0, 0),
        ("(1 + x*y/300)^5.2561", -0.1, 3000, 0),
        ("sqrt(ln(x/49))", 49, 0, 0),
        ("ln(x/49)^0.8", 49, 0, 0),
        ("sqrt(log10(x) - 3)", 1000, 0, 0),
        ("sqrt(100 - 10^x)", 2, 0, 0),
        ("sqrt(1e5^0.8 - x^0.8)", 1e5, 0, 0),
        ("x <= 10 ? exp(-1/(1 - x/10)) : 0", 10, 0, 0),
        ("1/(1 - x/10)", 10, 0, PositiveInfinity),
        ("ln(1 - x/10)", 10, 0, NegativeInfinity),
        ("1 - x/49", 49, 0, 0),
        ("log2(x > 0.001 ? 273.15 : 0.5) - log2(273.15)", 1, 0, 0),
        ("log10(min(x, 7)) - log10(7)", 8, 0, 0),
        ("y/(log2(min(x, 273.15)) - log2(273.15))", 300, 1, PositiveInfinity),
        ("-(log2(min(x, 273.15)) - log2(273.15))", 300, 0, 0),
        (
            "acos(sin(x)*sin(y) + cos(x)*cos(y))",
            Degrees34,
            Degrees34,
            Math.Acos((Math.Sin(Degrees34) * Math.Sin(Degrees34)) + (Math.Cos(Degrees34) * Math.Cos(Degrees34)))
        ),
        ("log10(x) - log10(y) >= 3 ? 1 : 0", 1000, 1, 1),
        ("ln(x) >= ln(10) ? 1 : 0", 10, 0, 1),
        ("cbrt(x) >= cbrt(10) && log2(x) <= log2(10) && asinh(x) == asinh(10) ? 1 : 0", 10, 0, 1),
        ("x^-2 <= 0.01 ? 1 : 0", 10, 0, 1),
        ("floor(ln(x)/ln(10))", 100, 0, 2),
        ("floor(2^x + 2^y)", 3, 3, 16),
        ("floor(x^0.2)", 32768, 0, 8),
        ("rem(10^x, 100)", 3, 0, 0),
        ("exp(1e20*(ln(x) - ln(7)))", 7, 0, 1),
        ("sqrt(ln(ln(ln(x)/y)/ln(2)))", 1e6, Math.Log(1e6) / 2, 0),
        ("(-2)^(3*log10(x))", 10, 0, -8),
        ("x^y", 3, 1, 3),
        ("x^y", 123456789012345, 1, 123456789012345),
        ("x^y", 1e22, 0.5, 1e11),
        ("x^0.2", 32, 0, 2),
        ("3*10^x + y", 22, 0, 3e22),
        ("10^x", 2, 0, 100),
        ("2^x", 1024, 0, PositiveInfinity),
        ("0.5^x", -40, 0, 1099511627776),
        ("y - sign(x)*cosh(abs(x)) + 274 + (x - y)/0", 2, 1, PositiveInfinity),
        ("1/((ln(x) - ln(7))^2 + y)", 7, 0, PositiveInfinity),
        ("((x + y)*ln(x + y) - x*ln(x))/y - sin(x)", 0.7, 0, NaN),
        ("((x + y)*ln(x + y) - x*ln(x))*(1/y) - sin(x)", 0.7, 0, NaN),
        ("solve q in [0, 10]: q^2 = 1 - x/101325", 101325, 0, 0),
        ("solve p in [2e-5, 200]: 20*log10(p/2e-5) = y", 0, 140, 200),
        ("solve r: (x/10 <= 0.3 ? r : 2*r) = 1", 3, 0, 1),
        ("solve r: (ln(x) >= ln(10) ? r : 2*r) = 1", 10, 0, 1),
        ("solve r: r^2 = x; floor(r)", 49, 0, 7),
        ("solve r in [0, 10]: r = x", 10.000000000001, 0, NaN),
    ];

    private static readonly Formulas _formulas = new("x, y", _cases.Select(entry => entry.Text));

    public static IEnumerable<object[]> Cases => _cases.Select((entry, index) => new object[] { index, entry.Text });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_member_gives_the_literal_reading(int index, string text)
    {
        var (_, x, y, expected) = _cases[index];
        Close.To(expected, _formulas[text].Value(x, y), 0);
        Close.To(expected, _formulas[text].Among([x, y], row => [1.3 + row, 1.5])[0], 0);
    }

    [Fact]
    public void A_CSharp_body_keeps_its_edges_in_the_generated_members()
    {
        var type = Build
            .OfMembers(
                """
                [Formula] public static double A(double x) => Math.Sqrt(Math.Log(x / 49));
                [Formula] public static double B(double x) => 1 / double.SinPi(x / 49) + Math.Log(8, x - 48);
                """
            )
            .Load();
        Close.To(0, new Members(type, "A").Among([49], row => [50.0 + row])[0], 0);
        Close.To(NaN, new Members(type, "B").Among([49], row => [50.0 + row])[0], 0);
    }

    [Theory]
    [InlineData("x^1.852")]
    [InlineData("20*log10(x/2e-5)")]
    [InlineData("x + exp(x/700)*x^0.3")]
    [InlineData("1/(1 + 3/x)^2.5")]
    [InlineData("atan(x/3) + x^3/7")]
    public void A_root_at_an_end_of_the_bounds_is_found(string rising)
    {
        var type = Build
            .OfFile(
                $"class F; formula Rising(x) {{ {rising} }} formula Inverse(y, a, b) {{ solve x in [a, b]: "
                    + $"Rising(x) = y }}"
            )
            .Load();
        var (forward, random) = (new Members(type, "Rising"), new Random(1));
        var ends = Enumerable
            .Range(0, 300)
            .Select(_ =>
                (Low: Math.Pow(10, -3 * random.NextDouble()), High: Math.Round(2 + (5000 * random.NextDouble()), 1))
            )
            .ToList();
        double[][] rows =
        [
            .. ends.Select((end, k) => new[] { forward.Value(k % 2 == 0 ? end.High : end.Low), end.Low, end.High }),
        ];
        Assert.Equal(
            ends.Select((end, k) => k % 2 == 0 ? end.High : end.Low),
            new Members(type, "Inverse").Consistent(rows).Select(row => row[0])
        );
    }

    [Fact]
    public void A_range_is_tested_as_written_even_where_System_Math_is_not_enough()
    {
        var members = new Members(
            Build
                .OfFile(
                    "class F; formula R(x) { solve r: "
                        + "r^2 = x } formula A(x) { valid R(x) <= 3 && log2(x) >= log2(5); x }"
                )
                .Load(),
            "A"
        );
        Assert.Equal(
            [false, true, true, false],
            new[] { 4.9999999999, 5, 9, 9.0000000001 }.Select(x => members.IsValid(x))
        );
    }
}
