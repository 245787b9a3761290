using System.Globalization;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler;
using FormulaGen.Compiler.FrontEnd.Files;
using FormulaGen.Compiler.FrontEnd.Linking;
using FormulaGen.Generator;
using FormulaGen.Roslyn.Reading;
using Microsoft.CodeAnalysis.CSharp;

namespace FormulaGen.Tests.Generation;

public class IncrementalTests
{
    private const string Source =
        Build.Usings
        + """
            public static partial class F
            {
                const double K = 2;
                static int Unrelated() => 1;
                [Formula("K*x")] public static partial double A(double x);
                [Formula("A(x) + 1")] public static partial double CallsA(double x);
                [Formula] public static double Body(double x) => x * 3;
                [Formula("pi/2 + 1.570796")] [Approximates("Body(x) within 900%")]
                public static partial double Alone(double x);
                static double Plain(double x) => x - 8;
            [Formula] public static double CallsPlain(double x) => Plain(x);
            internal sealed class Spring { double _k = 1; public double Force(double x) => _k * x - 6; }
            [Formula] static double Pull(double x, Spring spring) => spring.Force(x);
            [Valid("x > 5")] public static void Ordinary(double x) { }
            }
            """;

    private const string File = "class G; formula InFile(x) { F.CallsA(x) } formula Apart(x) { x + 7 }";

    [Theory]
    [InlineData("=> 1;", "=> 1 + 22;\n\n// moved", "")]
    [InlineData("class G;", "// moved\nclass G;", "")]
    [InlineData("K = 2", "K = 4", "A CallsA InFile")]
    [InlineData("A(x) + 1", "A(x) + 2", "CallsA InFile")]
    [InlineData("x * 3", "x * 4", "Body")]
    [InlineData("x - 8", "x - 9", "CallsPlain")]
    [InlineData("x - 6", "x - 5", "Pull")]
    [InlineData("x + 7", "x + 8", "Apart")]
    [InlineData("x > 5", "x > 6", "Ordinary")]
    public void An_edit_recompiles_only_what_depends_on_it(string old, string replacement, string expected)
    {
        var (project, file) = (Projects.Create([Source]), Build.Files(File)[0]);
        var driver = CSharpGeneratorDriver
            .Create(
                [new FormulaGenerator().AsSourceGenerator()],
                [file],
                driverOptions: new(default, trackIncrementalGeneratorSteps: true)
            )
            .RunGenerators(project);
        var tree = project.SyntaxTrees[0];

        var result = driver
            .ReplaceAdditionalText(file, Build.Files(File.Replace(old, replacement, StringComparison.Ordinal))[0])
            .RunGenerators(
                project.ReplaceSyntaxTree(
                    tree,
                    CSharpSyntaxTree.ParseText(
                        Source.Replace(old, replacement, StringComparison.Ordinal),
                        path: tree.FilePath
                    )
                )
            )
            .GetRunResult()
            .Results[0];

        var recompiled = result
            .TrackedSteps["Formulas"]
            .SelectMany(step => step.Outputs)
            .Where(output => output.Reason != IncrementalStepRunReason.Cached);
        Assert.Equal(
            expected,
            string.Join(" ", recompiled.Select(output => ((CompiledUnit)output.Value).Declaration.Name))
        );
        Assert.Equal(
            expected == "",
            result
                .TrackedOutputSteps.SelectMany(steps => steps.Value)
                .SelectMany(step => step.Outputs)
                .All(output => output.Reason == IncrementalStepRunReason.Cached)
        );
    }

    [Theory]
    [InlineData("class Other { int M() => 1; }", "class Other { int M() => 2; double K = F.A(1); }", false)]
    [InlineData("class Far { public const double N = 1; }", "class Far { public const double N = 2; }", true)]
    [InlineData(
        "class Other { }",
        "partial class Other { [FormulaGen.Formula] static double B(double x) => x; }",
        true
    )]
    [InlineData("class Other { }", "partial class Other { [Marked] static double B(double x) => x; }", true)]
    [InlineData("class Other { }", "static class Math { public static double Sqrt(double x) => 3; }", true)]
    [InlineData("class Other { }", "static class Other { public static double Half(this double x) => x / 3; }", true)]
    [InlineData(
        "class Other { }",
        "global using Math = Own; static class Own { public static double Sqrt(double x) => 3; }",
        true
    )]
    [InlineData("class Other { }", "partial class F { static void AGradient(double x) { } }", true)]
    public void An_edit_elsewhere_is_planned_only_if_it_can_matter_and_never_leaves_old_code(
        string before,
        string after,
        bool matters
    )
    {
        string[] others =
        [
            "global using Marked = FormulaGen.FormulaAttribute;",
            "using System; partial class F { [FormulaGen.Formula] public static double A(double x) => Near.K * "
                + "Math.Sqrt(x.Half()); }",
            "class Near { public const double K = 2 * Far.N; } static class More { public static double "
                + "Half(this object x) => 1; }",
            before.Contains("Far", StringComparison.Ordinal) ? "" : "class Far { public const double N = 1; }",
        ];
        var project = Projects.Create([before, .. others]);
        var edited = project.ReplaceSyntaxTree(
            project.SyntaxTrees[0],
            CSharpSyntaxTree.ParseText(after, path: project.SyntaxTrees[0].FilePath)
        );
        var driver = CSharpGeneratorDriver.Create(
            [new FormulaGenerator().AsSourceGenerator()],
            driverOptions: new(default, trackIncrementalGeneratorSteps: true)
        );

        var (again, fresh) = (
            driver.RunGenerators(project).RunGenerators(edited).GetRunResult(),
            driver.RunGenerators(edited).GetRunResult()
        );

        Assert.Equal(
            matters,
            again.Results[0].TrackedSteps["Plan"][0].Outputs[0].Reason != IncrementalStepRunReason.Cached
        );
        Assert.Equal(
            fresh.GeneratedTrees.Select(tree => tree.ToString()),
            again.GeneratedTrees.Select(tree => tree.ToString())
        );
        Assert.Equal(
            fresh.Diagnostics.Select(error => error.ToString()),
            again.Diagnostics.Select(error => error.ToString())
        );
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void The_output_is_the_same_in_any_culture_and_folder(string culture)
    {
        var expected = Generate("/project");
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.Equal(expected, Generate("/some/other place"));
            Assert.Equal(
                3.1415923,
                new Members(Build.Of(Source.Replace(Build.Usings, "", StringComparison.Ordinal)).Load(), "Alone").Value(
                    0
                ),
                1e-7
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        static string[] Generate(string folder) =>
            [
                .. new Build(
                    Projects.Create([Source], withCatalogue: false, folder: folder),
                    new MemoryFile(folder + "/I.formula", Repository.Catalogue("Friction"))
                )
                    .Result.Results[0]
                    .GeneratedSources.Select(source => source.HintName + source.SourceText),
            ];
    }

    [Fact]
    public void Cancellation_stops_the_compiler()
    {
        var file = FormulaFileParser.Parse(
            "F.formula",
            Formulas.File("x", [string.Join("+", Enumerable.Range(0, 2000).Select(n => $"x^{n}"))]),
            default
        );
        var linked = new Linker(new SymbolTable(Projects.Create([]), _ => null), [file]).Link(
            file.Declarations[0],
            default
        );

        Assert.Throws<OperationCanceledException>(() =>
            FormulaCompiler.Compile(new(linked, linked.Targets, null, []), new CancellationToken(canceled: true))
        );
    }
}
