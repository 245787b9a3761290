namespace FormulaGen.Tests.Units;

public class FormulaUnitTests
{
    private const string Others = """
        using FormulaGen.PipeFlow; class F;
        const g = 9.80665 [m/s^2];
        const loose = 9.81;
        const curve = [(0 [m^3/s], 40 [m]), (1, 35), (2, 20)];
        const powers = [(0, 1.5), (1, 2.5), (2, 0.1)];
        formula Area(d [m]) { pi/4 * d^2 }
        formula Antoine(t [°C]) -> [mmHg] { empirical; 10^(8.07131 - 1730.63/(233.426 + t)) }
        formula Both(v [m/s], d [mm]) -> (q [L/s], area [m^2]) { a = pi/4 * convert(d, [m])^2;
            (convert(v*a, [L/s]), a) }
        """;

    private const string Header =
        "(d [m], e [mm], v [m/s], p [Pa], rho [kg/m^3], t [°C], T [K], a [deg], q [m^3/s], nu [m^2/s], x)";

    private static readonly (string Text, string Id, string At, string Says)[] _wrong =
    [
        ("{ d + e }", "FG3001", "+", "a value in m and a value in mm"),
        ("{ 1 + d }", "FG3001", "+", "1 [m]"),
        ("{ s = rho*v^2/2; s - d }", "FG3001", "-", "a value in Pa"),
        ("{ d < v ? 1 : 2 }", "FG3001", "<", "in m/s"),
        ("{ x > 0 ? d : v }", "FG3001", ":", "chooses"),
        ("{ max(d, e) }", "FG3001", "max", "mm"),
        ("{ t < T ? 1 : 2 }", "FG3001", "<", "°C"),
        ("{ ln(d) }", "FG3001", "ln", "in m"),
        ("{ exp(e/d) }", "FG3001", "exp", "mm/m"),
        ("{ 2^d }", "FG3001", "^", "exponent"),
        ("{ sin(2*a) }", "FG3001", "sin", "[rad]"),
        ("-> [m] { p/rho }", "FG3001", "p/rho", "J/kg"),
        ("-> [m] { e }", "FG3001", "e", "in mm"),
        ("-> [m] { q*3.6 }", "FG3001", "q*3.6", "m³/s"),
        ("-> [K] { t }", "FG3001", "t", "°C"),
        ("-> (u [m], w [s]) { (d, v) }", "FG3001", "v", "result w"),
        ("-> [m] { solve u: rho*u^2 = p }", "FG3001", "u", "in m/s"),
        ("{ solve u: u + d = v }", "FG3001", "=", "equates"),
        ("-> (u [m], w [m]) { solve b, c: b*c = q, b = v }", "FG3001", "b", "in m/s"),
        ("-> [m] { diff(rho*v^2, v) }", "FG3001", "diff(rho*v^2, v)", "kg/(m²·s)"),
        ("{ interpolate(d, curve) }", "FG3001", "interpolate", "m^3/s"),
        ("-> [Pa] { pchip(q, curve) }", "FG3001", "pchip(q, curve)", "in m"),
        ("{ sum(d^k for k in 1..3) }", "FG3001", "sum", "m²"),
        ("{ Area(d) + d }", "FG3001", "+", "m²"),
        ("{ Both(v, e).q + q }", "FG3001", "+", "L/s"),
        ("{ valid d < v; d }", "FG3001", "<", "compares"),
        ("{ Antoine(T) }", "FG3002", "T", "convert(T, [°C])"),
        ("{ Pipe.HeadLoss(q, e, d, 0, nu) }", "FG3002", "e", "takes d in m"),
        ("{ Friction.Haaland(1e5, extrapolate(e/d)) }", "FG3002", "extrapolate(e/d)", "mm/m"),
        ("{ Pipe.Reynolds(v, d, rho*nu) }", "FG3002", "rho*nu", "Pa·s"),
    ];

    private static readonly string[] _right =
    [
        "-> [m] { p/(rho*g) + v^2/(2*g) + 0 }",
        "-> [m] { d + e/1000 + x + 0.5 [m] }",
        "-> [m] { p/(rho*loose) }",
        "-> [m] { valid 0.01 < d < 2; d > 1 ? 1 : clamp(d, 0.1, 0.5) }",
        "-> [Pa] { 10^5 [Pa] + hypot(p, p) + sqrt(p*p) }",
        "-> [m/s] { 21.22*q/e^2 }",
        "-> [K] { t + 273.15 }",
        "-> [K] { T + (t - t) }",
        "-> [°C] { t + 5 [K] }",
        "-> [°F] { 1.8*t + 32 }",
        "-> [1] { sin(a*pi/180) + cos(radians(a)) + tan(convert(a, [rad])) + atan2(d, d) }",
        "-> [1] { solve f from 0.02: 1/sqrt(f) = -2*log10(convert(e, [m])/(3.7*d) + 2.51*nu/(v*d*sqrt(f))) }",
        "-> [m^3/s] { solve u from 0.1: pchip(u, curve) = Pipe.HeadLoss(u, d, d, 0, nu) }",
        "-> [m] { sum(n*d^i for (i, n) in powers) }",
        "-> [m^3] { product(d for k in 1..3) }",
        "-> [m/s] { 0.849 [m^0.37/s] * d^0.63 }",
        "-> [m] { empirical; ln(d) + v }",
        "-> [mm^2] { Area(e) }",
        "{ empirical = d; empirical; }",
    ];

    [Fact]
    public void Each_slip_is_one_warning_at_its_operator()
    {
        var build = Build.Of(
            "",
            [
                Others,
                .. _wrong.Select(
                    (row, k) => $"using FormulaGen.PipeFlow; class F; formula W{k}{Header} {Lean(row.Text)}"
                ),
            ]
        );
        var found = build
            .Warnings()
            .Where(warning => warning.Id[2] == '3')
            .ToLookup(warning => warning.Location.GetLineSpan().Path);

        Assert.All(_wrong.Index(), each =>
        {
            var warning = found[$"/project/File{each.Index + 1}.formula"].First();
            Assert.Equal((each.Item.Id, each.Item.At), (warning.Id, build.TextAt(warning)));
            Assert.Contains(each.Item.Says, Build.Message(warning), StringComparison.Ordinal);
            Assert.True(
                found[warning.Location.GetLineSpan().Path].Count() == 1
                    || each.Item.Text.Contains("b*c", StringComparison.Ordinal)
            );
        });
    }

    [Fact]
    public void Right_units_and_no_units_are_silent()
    {
        var build = Build.OfFile(
            Others
                + string.Concat(_right.Select((text, k) => $"formula R{k}{Header} {Lean(text)}\n"))
                + "formula Plain(q) { ln(Pipe.HeadLoss(q, 0.2, 100, 0, 1e-6)) + 1 + sin(degrees(q)) }"
        );

        Assert.Empty(build.Warnings().Where(warning => warning.Id[2] == '3').Select(warning => warning.ToString()));
    }

    [Fact]
    public void Attributes_and_bodies_are_checked_as_files_are()
    {
        var build = Build.OfMembers(
            """
            [Unit("m/s^2")] const double G = 9.80665;
            [Unit("kg/m^3")] static double Density { get; set; }
            [Formula("p/(Density*G) + d")] [return:
                Unit("m")] public static partial double A([Unit("Pa")] double p, [Unit("mm")] double d);
            [Formula] [return: Unit("m")] public static double B([Unit("Pa")] double p, [Unit("mm")] double d) {
                var h = p / (Density * G); return h - d; }
            [Formula] [return: Unit("m")] public static double C([Unit("Pa")] double p) => p / Density;
            [Formula] public static double D([Unit("m")] double d) => Math.Log(d);
            [Formula] [return: Unit("m")] public static double E([Unit("Pa")] double p, [Unit("m")] double d) =>
                d > 2 ? p / (Density * 9.81) + 1 : d + 1;
            [Formula(Empirical = true)] [return:
                Unit("m")] public static double H([Unit("Pa")] double p) => Math.Log(p);
            """
        );

        Assert.Equal(
            ["FG3001 +", "FG3001 -", "FG3001 p / Density", "FG3001 Math.Log"],
            build.Warnings().Select(warning => $"{warning.Id} {build.TextAt(warning)}")
        );
    }

    [Fact]
    public void Convert_gives_the_defined_numbers() =>
        Script.Run(
            "",
            """
            Same(0.123, F.Metres(123));
            Same(25.4, F.Millimetres(1));
            Same((0.0, 100.0, -40.0), (F.Celsius(32), F.Celsius(212), F.Celsius(-40)));
            Same((273.15, 68.0), (F.Kelvin(0), F.Fahrenheit(20)));
            Same((18.0, 288.15), (F.Rise(30, 20), F.Mean(10, 20)));
            Same(2.0, F.Hertz(120));
            Near(4 * Math.PI, F.Omega(2));
            Same(1.8, F.FahrenheitGradient(5).d_t);
            Same("°C °F", string.Join(" ", F.AllFormulas[4].ParameterUnits.Concat(F.AllFormulas[4].ResultUnits)));
            """,
            """
            class F;
            formula Metres(d [mm]) { convert(d, [m]) }
            formula Millimetres(d [in]) { convert(d, [mm]) }
            formula Celsius(t [°F]) { convert(t, [degC]) }
            formula Kelvin(t [°C]) { convert(t, [K]) }
            formula Fahrenheit(t [°C]) -> [°F] { example Fahrenheit(convert(373.15 [K], [°C])) = 212.0 [°F];
                convert(t, [°F]) }
            formula Rise(a [°C], b [°C]) { convert(a - b, [°F]) }
            formula Mean(a [°C], b [°C]) { convert((a + b)/2, [K]) }
            formula Hertz(n [rpm]) { convert(n, [Hz]) }
            formula Omega(f [Hz]) { convert(f, [rad/s]) }
            """
        );

    [Theory]
    [InlineData("(x) { convert(x, [m]) }", "FG0015", "convert(x, [m])")]
    [InlineData("(x [s]) { convert(x, [m]) }", "FG0015", "convert(x, [m])")]
    [InlineData("(x [mm]) { convert(x/1000, [m]) }", "FG0015", "convert(x/1000, [m])")]
    [InlineData("(x [°C]) { convert(x + x, [K]) }", "FG0015", "convert(x + x, [K])")]
    [InlineData("(x [rpm]) { convert(x, [1/s]) }", "FG0015", "convert(x, [1/s])")]
    [InlineData("(x [m/secs]) { x }", "FG0014", "secs")]
    [InlineData("(x) { x * 2 [Kg] }", "FG0014", "Kg")]
    [InlineData("(x) { x [m] }", "FG0001", "[")]
    public void What_could_give_a_wrong_number_is_an_error(string formula, string id, string at)
    {
        var build = Build.OfFile("class F; formula A" + formula);

        var error = Assert.Single(build.Problems);
        Assert.Equal((id, at), (error.Id, build.TextAt(error)));
    }

    [Fact]
    public void Units_change_no_generated_arithmetic()
    {
        const string Text =
            "class F; const g = 9.80665 [m/s^2]; formula A(p [bar], rho [kg/m^3], d [mm]) -> [m] { valid d > 1 "
            + "[mm]; solve h from 1 [m]: rho*g*h*(1 + d/h) = 1e5*p }";

        var (with, without) = (
            Code(Text),
            Code(System.Text.RegularExpressions.Regex.Replace(Text, @"( ->)? \[[^]]+\]", ""))
        );

        Assert.Equal(without, with);
        Assert.InRange(with.Count, 100, 2000);

        static List<string> Code(string file) =>
            [
                .. Build
                    .OfFile(file)
                    .Generated("F.A")
                    .Split('\n')
                    .Where(line =>
                        !line.Contains("///", StringComparison.Ordinal)
                        && !line.Contains("d > 1", StringComparison.Ordinal)
                    ),
            ];
    }

    private static string Lean(string text) => text.Replace("{ ", "{ members none; ", StringComparison.Ordinal);
}
