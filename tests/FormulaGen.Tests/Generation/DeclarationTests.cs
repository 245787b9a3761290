using Microsoft.CodeAnalysis.CSharp;

namespace FormulaGen.Tests.Generation;

public class DeclarationTests
{
    private const string OnTables =
        "class Loaded; formula Duty(lift, Curve head, Grid map) { solve q in [0, 9]: head(q) = map(q, lift) }";

    private const string Method =
        "[Formula(\"solve r: r^3 = x; x > 0 ? r : "
        + "ln(x^2)\")] [Valid(\"x > 0\")] public static partial double A(double x);";

    [Theory]
    [InlineData("public partial class O { public partial struct S { # } }", "O+S")]
    [InlineData(
        "public partial class G<TWidth, T> where T : class { # } public class Closed : G<int, string> { }",
        "Closed"
    )]
    [InlineData("namespace N.@class { public partial record R(int Z) { # } }", "N.class.R")]
    [InlineData("public readonly partial record struct R { # }", "R")]
    [InlineData("public ref partial struct R { # } public partial struct S { # }", "S")]
    [InlineData("public partial interface I { # }", "I")]
    [InlineData(
        "namespace M { public partial class C { # } } namespace N { public partial class C { # } public partial "
            + "class c { # } }",
        "N.c"
    )]
    [InlineData(
        "public partial class B { # } public partial class D : "
            + "B { [Formula(\"A(x)\")] protected static partial double Other(double x); }",
        "B"
    )]
    [InlineData(
        "class Math { } class Span<T> { } class Sys { } namespace N { class System { } class Scalar { } class "
            + "FormulaInfo { } public partial class C { class FG { } # } }",
        "N.C"
    )]
    public void Any_partial_type_will_do(string source, string name)
    {
        var type = Build
            .Of("#pragma warning disable CS8981\n" + source.Replace("#", Method, StringComparison.Ordinal))
            .Load(name);

        Assert.Equal(
            [2, 1.0 / 12],
            new Members(type.BaseType?.IsGenericType == true ? type.BaseType : type, "A").Consistent([
                .. Enumerable.Repeat(new[] { 8.0 }, 9),
            ])[8]
        );
    }

    [Theory]
    [InlineData("@in, value")]
    [InlineData("destination, i")]
    [InlineData("t0, t1")]
    [InlineData("Math, e")]
    [InlineData("pi, ε")]
    [InlineData("d, D")]
    [InlineData("x, d_x")]
    [InlineData("Value, result")]
    [InlineData("A, AGradient")]
    [InlineData("batch, scratch")]
    [InlineData("count, TWidth")]
    [InlineData("FG, Sys")]
    [InlineData("ComputeDestination, pass1")]
    [InlineData("solve, from")]
    [InlineData("rough, estimate")]
    [InlineData("sweep, block")]
    [InlineData("all, blocks")]
    [InlineData("at, reached")]
    [InlineData("sure, numbers")]
    [InlineData("pending, backup")]
    [InlineData("tape, Tape")]
    [InlineData("var, AKernel_2")]
    [InlineData("_, sqrt")]
    public void A_parameter_may_have_any_name(string parameters)
    {
        var (a, b) = (parameters.Split(", ")[0], parameters.Split(", ")[1]);
        var type = Build
            .OfMembers(
                $"[Formula(\"solve r: exp(r) = {a}; @int = r*{b}; "
                    + $"int\")] [Valid(\"{a} > 0\")] public static partial double A(double {a}, double {b});"
            )
            .Load();

        Assert.All(
            new Members(type, "A")
                .Consistent([.. Enumerable.Repeat(new[] { Math.E, 3 }, 9)])[8]
                .Zip([3, 3 / Math.E, 1]),
            pair => Close.To(pair.Second, pair.First, 1e-15)
        );
    }

    [Fact]
    public void Overloads_defaults_unused_parameters_and_none()
    {
        var type = Build
            .OfMembers(
                """
                [Formula("2*pi")] public static partial double A();
                [Formula("A() + A(x, 1)")] public static partial double A(double x);
                [Formula("B(x)")] internal static partial double A(double x, double unused);
                [Formula("x*k")] private static partial double B(this double x, double k = -2.5);
                [Formula("x")] public static partial double a(double x);
                public static double Defaults() => BGradient(2).d_x + BChecked(2);
                public static double Filled() { var all = new double[11]; A(all); return all[10]; }
                """
            )
            .Load();

        Assert.Equal([(2 * Math.PI) - 5, -2.5], new Members(type, "A").Gradient(2));
        Assert.Equal([-5, -2.5, 0], new Members(type, "A").Consistent([.. Enumerable.Repeat(new[] { 2.0, 7 }, 9)])[8]);
        Assert.Equal((-7.5, 2 * Math.PI), (new Members(type, "Defaults").Value(), new Members(type, "Filled").Value()));
        Assert.Null(type.GetMethod("BGradient", [typeof(double), typeof(double)]));
    }

    [Fact]
    public void Names_follow_the_scopes_of_CSharp_and_hide_built_ins()
    {
        var type = Build
            .Of(
                """
                using static N.Imported; using Alias = N.Far;
                namespace N { public static class Imported { public const float Half = 0.5f; }
                public static partial class Far { [Formula("x + 1")] public static partial double Next(double x); } }
                public class Base { protected const decimal Inherited = 100m; }
                public static partial class Outer
                {
                    private const int pi = 3;
                    public partial class F : Base
                    {
                        [Formula("-x")] private static partial double sqrt(double x);
                        [Formula("sqrt(x) + pi + Half + Inherited + Alias.Next(x) + N.Far.Next(Math.E - Math.E)")]
                        public static partial double A(double x);
                    }
                }
                """
            )
            .Load("Outer+F");

        Assert.Equal(-4 + 3 + 0.5 + 100 + 5 + 1, new Members(type, "A").Value(4));
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp9, NullableContextOptions.Enable)]
    [InlineData(LanguageVersion.Latest, NullableContextOptions.Disable)]
    [InlineData(LanguageVersion.CSharp7_3, NullableContextOptions.Disable)]
    public void Strict_and_old_projects_get_no_warning(LanguageVersion version, NullableContextOptions nullable)
    {
        var project = Projects.Create(
            [""],
            withCatalogue: false,
            new CSharpParseOptions(version, DocumentationMode.Diagnose)
        );
        var build = new Build(
            project.WithOptions(project.Options.WithOverflowChecks(true).WithNullableContextOptions(nullable)),
            Build.Files(Repository.Catalogue("Pipe"), Repository.Catalogue("Friction"), OnTables)
        );

        var flows = new Members(build.Load("FormulaGen.PipeFlow.Pipe"), "Discharge").Values([
            .. Enumerable.Repeat(new[] { 2, 0.2, 100, 1e-4, 1e-6 }, 11),
        ]);

        Assert.All(flows, flow => Assert.Equal(PipeFlow.Pipe.Discharge(2, 0.2, 100, 1e-4, 1e-6), flow));
    }

    [Fact]
    public void Users_text_stays_text()
    {
        const string Hostile = "a < b & \"c\" */ \\ </remarks>\r\n#error\u2028#error\u0085 {0} \0\ud800 \U0001F600";
        var quoted = SymbolDisplay.FormatLiteral(Hostile, true);
        var type = Build
            .OfMembers(
                $"[Formula(\"x // */ </code> \\\" \\n + 1\", Source = {quoted})] [Valid(\"x < 1 // \\\" &\\n && x "
                    + "> 0\")] public static partial double A(double x);"
            )
            .Load();

        Assert.Equal(Hostile, ((IReadOnlyList<FormulaInfo>)type.GetProperty("AllFormulas").GetValue(null))[0].Source);
    }

    [Fact]
    public void A_users_doc_comment_is_kept() =>
        Assert.Contains(
            "Mine.",
            Build
                .OfMembers("/// <summary>Mine.</summary>\n" + Method)
                .Output.GetTypeByMetadataName("F")
                .GetMembers("A")[0]
                .GetDocumentationCommentXml(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("class C { [Formula] static double A(double x) => x; }", "FG0020", "A")]
    [InlineData("class O { partial class C { [Formula] static double A(double x) => x; } }", "FG0020", "A")]
    [InlineData(
        "partial interface I<in T, out U> { [Formula(\"x\")] public static partial double A(double x); }",
        "FG0020",
        "A"
    )]
    [InlineData("file partial class C { [Formula] static double A(double x) => x; }", "FG0020", "A")]
    [InlineData("abstract partial class C { [Formula] public abstract double A(double x); }", "FG0021", "A")]
    [InlineData(
        "partial class C { [Formula(\"x\")] public static partial double A<T>(double x) where T : struct; }",
        "FG0021",
        "<T>"
    )]
    [InlineData(
        "partial class C { double M() { [Formula] static double A(double x) => x; return A(1); } }",
        "FG0021",
        "A"
    )]
    [InlineData("partial class C { [Formula(\"x\")] public static partial float A(double x); }", "FG0022", "float")]
    [InlineData("partial class C { [Formula(\"x\")] public static partial double A(ref int x); }", "FG0022", "ref int")]
    [InlineData(
        "partial class C { [Formula(\"x\")] public static partial double A(out double x); }",
        "FG0022",
        "out double"
    )]
    [InlineData(
        "partial class C { [Formula(\"x\")] public static partial double A(double x); "
            + "static bool AIsValid(double y) => true; }",
        "FG0023",
        "A"
    )]
    [InlineData(
        "partial class C { [Formula(\"x\")] public static partial double A(double x); public int AGradient { get; } }",
        "FG0023",
        "A"
    )]
    [InlineData(
        "partial class C { [Formula(\"x\")] public static partial double A(double x); "
            + "static void A(ReadOnlySpan<double> x, Span<double> y) { } }",
        "FG0023",
        "A"
    )]
    [InlineData(
        "partial class C { [Formula(\"x\")] public static partial double A(double x); public int AllFormulas => 0; }",
        "FG0023",
        "A"
    )]
    [InlineData("partial class C { [Formula] public static partial double A(double x); }", "FG0024", "A")]
    [InlineData("partial class C { [Formula(\"x\")] public static double A(double x) => x; }", "FG0024", "A")]
    [InlineData("class C { [Valid(\"name > 0\")] void A(string name) { } }", "FG0005", "name")]
    public void A_declaration_that_cannot_work_is_one_clear_error(string source, string id, string at)
    {
        var build = Build.Of(source);

        var error = Assert.Single(build.Problems);
        Assert.Equal((id, at), (error.Id, build.TextAt(error)));
        Assert.Empty(build.Analyze());
    }
}
