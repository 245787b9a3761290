using FormulaGen.Analyzers;
using FormulaGen.Analyzers.Ranges;

namespace FormulaGen.Tests.Ranges;

public class ReachTests
{
    [Theory]
    [InlineData(
        "Blasius(2.5e5);",
        "Blasius is valid for 4000 <= re <= 1e5, but re is 250000 here. Prandtl is valid there. Source: Blasius (1913)"
    )]
    [InlineData("Blasius(Pipe.Reynolds(3, 0.5, 1e-6));", "but re is 1500000 here")]
    [InlineData("Haaland(1e-4, 1e5);", "Swapping the arguments for re and eD would satisfy the range")]
    [InlineData("Pipe.ShearVelocity(p, 1e-4, 1e5);", "Swapping the arguments for re and eD")]
    [InlineData("Pipe.HeadLoss(p, 1e-4, 100, 0.2, 1e-6);", "Swapping the arguments for d and eps")]
    [InlineData("Haaland(1000, q);", "here. AllRegimes and Churchill1977 are valid there")]
    [InlineData("if (p > 2e5) Blasius(p);", "but re is above 200000 here")]
    [InlineData("Blasius(Math.Clamp(p, 2e5, 3e5));", "but re is between 200000 and 300000 here")]
    [InlineData("for (var re = 1e4; re <= 1e6; re *= 10) Blasius(re);", "but re can be 1000000 here")]
    [InlineData("_ = p < 2e5 ? Blasius(p) : Prandtl(p);", "but re can be just under 200000 here")]
    [InlineData(
        "Coil.MishraGupta(5e4, 0.02, 20, 0.1);",
        "valid for 6.7 < 2*CurvatureRadius(r, h)/d < 346, but 2*CurvatureRadius(r, h)/d is 2000.00126"
    )]
    public void The_message_says_what_is_wrong_and_what_would_be_right(string program, string expected) =>
        Assert.Contains(
            expected,
            Build.Message(Assert.Single(FlowTests.Program(program).Warnings())),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("class C { double f = Blasius(1); }")]
    [InlineData("class C { double P { get; } = Blasius(1); }")]
    [InlineData("class C { double P => Blasius(1); }")]
    [InlineData("class C { double this[int i] { get { return Blasius(1); } } }")]
    [InlineData("class C { C(double x) { } C() : this(Blasius(1)) { } }")]
    [InlineData("class C(double x) : Exception($\"{Blasius(1)}{x}\");")]
    [InlineData(
        "class C { async System.Threading.Tasks.Task M() { await System.Threading.Tasks.Task.Yield(); "
            + "using var d = (IDisposable)null; lock (this) Blasius(1); } }"
    )]
    [InlineData("class C { IEnumerable<double> M() { yield return Blasius(1); } }")]
    [InlineData(
        "static class C { [Valid(\"x > 0\")] static T E<T>(this T t, float x) => t; "
            + "static void M(string s) => s?.E(0); }"
    )]
    [InlineData("interface I { [Valid(\"x > 0\")] void A(long x); } class C { void M(I i) => i.A(0); }")]
    [InlineData(
        "class B { [Valid(\"x > 0\")] public virtual void A(double x) { } } class D : "
            + "B { public override void A(double x) { } void M() => A(0); }"
    )]
    [InlineData("partial class C { [Formula] [Valid(\"1 < x < 2\")] static double A(double x) => Blasius(x); }")]
    public void Calls_are_found_in_every_kind_of_body(string source) =>
        Assert.Equal(
            "FG1001",
            Assert.Single(Build.Of("using static FormulaGen.PipeFlow.Friction;" + source).Warnings()).Id
        );

    [Theory]
    [InlineData("Blasius(2e5)", "FG1001")]
    [InlineData("extrapolate(1 + Blasius(2e5))", null)]
    [InlineData("solve f in [Blasius(1e9), 1] from Blasius(1): f = re", null)]
    [InlineData("solve f: f = Blasius(1)", "FG1001")]
    [InlineData("Blasius(re)", null)]
    [InlineData("valid re >= 4000; Blasius(re)", "FG1002")]
    [InlineData("valid re >= 4000; re <= 1e5 ? Blasius(re) : Prandtl(re)", null)]
    [InlineData("valid re >= 4000; smooth = Blasius(re); re <= 1e5 ? smooth : 0", null)]
    [InlineData("valid re >= 4000; re <= 1e5 ? Blasius(re) : extrapolate(Blasius(re)) + 1", null)]
    [InlineData("valid re > 2e5; Blasius(re)", "FG1001")]
    [InlineData("re < 2e5 ? Blasius(re) : Prandtl(re)", "FG1002")]
    [InlineData("Blasius(re < 1 ? 1e4 : 2e5)", "FG1002")]
    [InlineData("valid re > 0; Pipe.Reynolds(1, re/2, re^2)", null)]
    public void Calls_in_formula_text_are_checked(string body, string? id)
    {
        var build = Build.OfFile(
            $"using FormulaGen.PipeFlow; using static FormulaGen.PipeFlow.Friction; class F; formula A(re) {{ {body} }}"
        );

        Assert.Equal(
            id is null ? [] : [(id, "Blasius(")],
            build.Warnings().Select(warning => (warning.Id, build.TextAt(warning)[..8]))
        );
    }

    [Fact]
    public void A_body_that_encloses_other_members_does_not_hide_them()
    {
        const string Source = """
            using static FormulaGen.PipeFlow.Friction;
            Blasius(1);
            Blasius(2);
            class B(double x) { public double X = x; }
            class C(double x) : B(Blasius(3)) { double M() => Blasius(4) + x; }
            """;
        var project = Projects.Create([Source]);

        Assert.Equal(
            4,
            new Build(project.WithOptions(project.Options.WithOutputKind(OutputKind.ConsoleApplication)))
                .Warnings()
                .Count
        );
    }

    [Fact]
    public void Ranges_cross_assemblies_with_their_private_constants()
    {
        var library = Build.Of(
            """
            public partial class L
            {
                private const double Most = 10;
                [Valid("0 < x <= Most")] public void Ordinary(string label, int x) { }
                [Formula("x")] [Valid("x <= Most")] public static partial double A(double x);
            }
            """
        );
        var consumer = library.Consumer(
            """
            partial class C
            {
                void Inside(L l) { l.Ordinary("", 10); L.A(10); }
                void Outside(L l) { l.Ordinary("", 11); L.A(11); }
                [Valid("0 < x < 20")] void Wider(L l, int x) => l.Ordinary("", x);
                [Formula("L.A(11)")] private static partial double InText();
            }
            """
        );

        Assert.Equal(
            [
                ("FG1001", "l.Ordinary(\"\", 11)"),
                ("FG1001", "L.A(11)"),
                ("FG1002", "l.Ordinary(\"\", x)"),
                ("FG1001", "L.A(11)"),
            ],
            consumer.Warnings().Select(warning => (warning.Id, consumer.TextAt(warning)))
        );
    }

    [Fact]
    public void SuppressMessage_works_on_calls_and_on_claims() =>
        Assert.Empty(
            Build
                .Of(
                    """
                    using System.Diagnostics.CodeAnalysis;
                    partial class C
                    {
                        [SuppressMessage("FormulaGen", "FG1001")] double M() => FormulaGen.PipeFlow.Friction.Blasius(1);
                        [SuppressMessage("FormulaGen", "FG2001")] [Formula("1")] [Example("A() = 5")]
                        private static partial double A();
                    }
                    """
                )
                .Warnings()
        );

    [Fact]
    public void A_method_that_calls_nothing_with_a_range_costs_no_flow_analysis()
    {
        var analyzer = new CallAnalyzer();

        Build
            .Of(
                """
                using FormulaGen.PipeFlow;
                class C
                {
                    double Ranged(double x) => Friction.Blasius(x) + Friction.Prandtl(x);
                    double Unranged(double x)
                    => Pipe.Fanning(x) + (Friction.BlasiusIsValid(x) ? Blasius(x) : 0); // Blasius(1)
                    double Blasius(double x) => Math.Sqrt(x);
                }
                """
            )
            .Warnings(strict: false, analyzer);

        Assert.Equal(1, analyzer.BodiesAnalysed);
    }

    [Fact]
    public void Deep_and_long_methods_are_still_checked()
    {
        var loops = string.Concat(Enumerable.Range(0, 25).Select(i => $"for (var i{i} = 0; i{i} < n; i{i}++) "));
        var sum = string.Join(" + ", Enumerable.Repeat("p", 3000));

        Assert.Equal(["FG1001"], FlowTests.Program($"{loops} Blasius(2e5);").Warnings().Select(warning => warning.Id));
        Assert.Equal(["FG1001"], FlowTests.Program($"Haaland({sum}, 1);").Warnings().Select(warning => warning.Id));
    }
}
