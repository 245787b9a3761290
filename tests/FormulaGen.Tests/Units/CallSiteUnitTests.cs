using FormulaGen.CodeFixes;

namespace FormulaGen.Tests.Units;

public class CallSiteUnitTests
{
    private const string Types = """
        using System.Linq; using UnitsNet; using FormulaGen.PipeFlow;
        public record Spec([Unit("mm")] double Bore) { [Unit("m")] public double Run { get; init; } }
        public partial class C
        {
            [Unit("mm")] public double _bore = 1;
            [Unit("m")] public double Size { get; set; }
            [return: Unit("ft")] double Feet() => 1;
            static void Take([Unit("m")] double d) { }
            static void Heat([Unit("K")] double t) { }
            static double Loss(double d) => d;
            [Formula] [return: Unit("m^2")] static double Square([Unit("m")] double d) => d * d;
            [Formula] [return: Unit("m")] static double Fall([Unit("s")] double t) => 4.905 * t * t;
        """;

    private const string Parameters = """
        double diameterMm, [Unit("m")] double d, [Unit("°C")] double t, [Unit("ft/s")] double vFeet, [Unit("ft")]
            double dFeet, [Unit("ft^2/s")] double nuFeet,
        [Unit("m/s")] double v, [Unit("Pa*s")] double mu, [Unit("mm")] double[] bores, Spec spec, Length length,
            double x, bool b
        """;

    // The value at fault stands between « and ».
    private static readonly string[] _cases =
    [
        "Pipe.HeadLoss(x, «diameterMm», x, 0, x);",
        "Pipe.HeadLoss(x, diameterMm / 1000, x, 0, x); Take(diameterMm * 1e-3);",
        "var r = diameterMm / 2; Pipe.HeadLossChecked(x, «2 * r», x, 0, x);",
        "Pipe.HeadLossGradient(nu: «mu», q: x, d: d, l: d, eps: 0);",
        "Pipe.HeadLoss([x], «bores», [d], [0], [x], new double[2]);",
        "Pipe.HeadLoss([x], [«diameterMm»], [d], [0], [x], new double[1]);",
        "Pipe.HeadLoss([x], [d], [d], [0], [x], «bores»);",
        "Take(«_bore»); Take(«spec.Bore»); Take(«Feet()»); Take(«bores[0]»); Take(spec.Run);",
        "Size = «diameterMm»; _bore = «Size»; Size += «_bore»;",
        "_ = new Spec(«d») { Run = «diameterMm» } with { Bore = «d» };",
        "foreach (var bore in bores) Take(«bore»);",
        "Take(«length.Millimeters»); Take(length.Meters); _ = Length.FromMeters(«diameterMm»); _ = "
            + "Length.FromMillimeters(diameterMm);",
        "Heat(«t»); Heat(t + 273.15); Heat(t - t); Heat(«Temperature.FromKelvins(1).DegreesCelsius»); "
            + "Heat(TemperatureDelta.FromKelvins(1).DegreesCelsius);",
        "Water.Density(«t», 1e5);",
        "diameterMm /= 1000; Take(diameterMm);",
        "var e = diameterMm; e = e * 0.001; Take(e);",
        "var e = diameterMm; if (b) e /= 1000; Take(e);",
        "var e = diameterMm; if (b) e = _bore; Take(«e»);",
        "var e = diameterMm; for (var k = 0; k < 2; k++) { if (k > 0) Take(e); e = d; }",
        "var e = diameterMm; Action convert = () => e /= 1000; convert(); Take(e);",
        "Action use = () => Take(«diameterMm»);",
        "Take(diameterMm * x); Take(Loss(diameterMm)); Take(d + 0.5); Take(Math.Max(d, 1)); "
            + "Take(«Math.Abs(diameterMm)»); Take(«Math.Sqrt(_bore * _bore)»);",
        "Take(«v * 3.6»);",
        "Friction.Prandtl(Pipe.HeadLoss(x, x, x, 0, x) / 4);",
        "Scale(bores); Take(bores[0]); void Scale(double[] all) => all[0] /= 1000;",
        "Friction.Prandtl(v * d / 1e-6); Friction.Prandtl(v * 0.05 / 1e-6);",
        "Friction.Haaland(x, «diameterMm / d»);",
        "Pipe.Reynolds(vFeet, dFeet, nuFeet); Pipe.Reynolds(vFeet, dFeet, x); Pipe.Reynolds(x, «diameterMm», x);",
        "double flowM3h = x; Pipe.HeadLoss(«flowM3h», x, x, 0, x); Pipe.HeadLoss(flowM3h / 3600, x, x, 0, x);",
        "const double OffsetKelvin = 273.15; Water.Density(t + OffsetKelvin, 1e5); Heat(OffsetKelvin + t);",
        "double offsetKelvin = x; Water.Density(t + offsetKelvin, 1e5);",
        "double superheatCelsius = x, approachTempC = x; Heat(superheatCelsius); Heat(approachTempC);",
        "double boilerCelsius = x, inletCelsius = x; Water.Density(«boilerCelsius», 1e5); Heat(«inletCelsius»);",
        "Rise(«t»); Rise(t - t); void Rise([Unit(\"deltaC\")] double by) { }",
        "Pipe.ReynoldsDynamic(v, diameterMm, 998, DynamicViscosity.FromPascalSeconds(x).Centipoise);",
        "double velocityMps = x, viscosityCp = x; Pipe.ReynoldsDynamic(velocityMps, diameterMm, 998, viscosityCp);",
        "Friction.Haaland(1e5, 0.045 / diameterMm); Friction.Haaland(1e5, 2 / diameterMm);",
        "double massFlowKgPerSec = x; Pipe.HeadLoss(massFlowKgPerSec / 998, d, d, 0, x);",
        "double massFlowKgPerSec = x; Pipe.HeadLoss(massFlowKgPerSec / 1000, d, d, 0, x);",
        "double pressureBar = x; Take(pressureBar * 10.2); Take(pressureBar * 10); Take(d * 10);",
        "Take(«diameterMm * 1000»); Pipe.Reynolds(x, «diameterMm * 1000», x); Square(diameterMm / 10);",
        "double pressureBar = x; Water.Density(x, «pressureBar * 1e3»); Water.Density(x, pressureBar * 1e5);",
        "double tempF = x; Heat(«(tempF - 32) / 1.8»); Heat(«(tempF - 32) * 5 / 9»);",
        "double tempF = x; Heat((tempF - 32) / 1.8 + 273.15);",
        "double pressureBarg = x; Water.Density(x, «pressureBarg»); Water.Density(x, (pressureBarg + 1.013) * 1e5);",
        "Pipe.Reynolds(vFeet, «d», nuFeet);",
        "Pipe.Reynolds(v, «diameterMm», 1e-6); Pipe.Reynolds(v, d, «mu»);",
        "Take(«Math.Sqrt(Square(diameterMm))»); Take(Math.Sqrt(Square(d)));",
        "double durationMinutes = x; Fall(«durationMinutes»);",
        "Take(«Water.Properties(x, x).density»); var (h, slope, _, _, _, _) = Pipe.HeadLossGradient(x, d, d, "
            + "0, x); Take(h); Take(«slope»);",
        "Take(Pipe.HeadLossGradient(x, d, d, 0, x).Value); Take(«Pipe.HeadLossGradient(x, d, d, 0, x).d_q»);",
        "Pipe.Reynolds(Pipe.Discharge(x, x, x, 0, x) / 0.0314, x, x);",
        "double widthCm = «diameterMm»; double heightCm = diameterMm / 10; double toolBar = x, pressurePa = toolBar;",
        "[return: Unit(\"m\")] double Local() => «diameterMm»; Local();",
    ];

    [Fact]
    public void Each_slip_is_found_and_nothing_else()
    {
        var source =
            Types
            + string.Concat(
                _cases.Select((body, k) => $"\nvoid M{k}({Parameters.ReplaceLineEndings(" ")}) {{ {body} }}")
            )
            + "\n}";
        var project = Projects.Create(
            [
                Build.Usings
                    + source.Replace("«", "", StringComparison.Ordinal).Replace("»", "", StringComparison.Ordinal),
            ],
            language: Projects.Latest
        );
        var build = new Build(
            project.AddReferences(MetadataReference.CreateFromFile(typeof(UnitsNet.Length).Assembly.Location))
        );

        var found = build
            .Warnings()
            .Where(warning => warning.Id == "FG3002")
            .ToLookup(warning => warning.Location.GetLineSpan().StartLinePosition.Line);

        var first = (Build.Usings + Types).Count(c => c == '\n') + 1;
        Assert.All(_cases.Index(), each =>
            Assert.Equal(
                each.Item.Split('«').Skip(1).Select(part => part.Split('»')[0]),
                found[first + each.Index].Select(build.TextAt)
            )
        );
    }

    [Fact]
    public void Units_reach_other_assemblies()
    {
        var library = Build.Of(
            """public static class Tank { [Unit("L")] public static double Volume => 1; public static void Fill([Unit("m^3")] double v) { } }""",
            "class F; formula Head(p [Pa]) -> [m] { p / 9810 [N/m^3] } formula Twice(d [m]) -> [m] { 2*d }"
        );

        var user = library.Consumer(
            "class C { void M(double pressureBar, double dMm) { Tank.Fill(Tank.Volume); F.Head(pressureBar); "
                + "F.Twice(dMm); } }",
            "class G; formula A(p [psi]) { F.Head(p) }"
        );

        Assert.Equal(
            ["Tank.Volume", "p", "pressureBar"],
            user.Warnings().Select(user.TextAt).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void A_bad_unit_in_an_attribute_is_an_error_inside_its_string()
    {
        var build = Build.OfMembers("""[Formula("x")] public static partial double A([Unit("Kg/s")] double x);""");

        var error = Assert.Single(build.Warnings());
        Assert.Equal(("FG0014", "Kg"), (error.Id, build.TextAt(error)));
    }

    [Theory]
    [InlineData(
        "double diameterMm",
        "diameterMm",
        "m",
        "diameterMm / 1000",
        "Take takes d in m, but diameterMm is in mm. Divide it by 1000"
    )]
    [InlineData("int diameterMm", "diameterMm + 1", "m", "(diameterMm + 1) / 1000.0", "Divide it by 1000")]
    [InlineData("double pressureBar", "pressureBar", "Pa", "pressureBar * 100000", "Multiply it by 100000")]
    [InlineData("double tDegF", "tDegF", "°C", "(tDegF - 32) / 1.8", "Subtract 32 from it, then divide it by 1.8")]
    [InlineData("double tDegC", "tDegC", "K", "tDegC + 273.15", "Add 273.15 to it")]
    public async Task The_fix_converts_the_value(
        string parameter,
        string before,
        string unit,
        string after,
        string message
    )
    {
        var build = Build.Of(Source(before));
        var warning = Assert.Single(build.Warnings());

        Assert.EndsWith(message, Build.Message(warning), StringComparison.Ordinal);
        Assert.Equal(Build.Usings + Source(after), Assert.Single(await Fixes.Apply(new UnitCodeFix(), build, warning)));
        Assert.Empty(Build.Of(Source(after)).Warnings());

        string Source(string argument) =>
            $"class C {{ void Take([Unit(\"{unit}\")] double d) {{ }} void M({parameter}) => Take({argument}); }}";
    }
}
