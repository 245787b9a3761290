using FormulaGen.CodeFixes;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace FormulaGen.Tests.Ranges;

public class CodeFixTests
{
    private const string Header = "using FormulaGen.PipeFlow;\nclass C\n{\n    /// <summary>Docs.</summary>\n    ";

    [Theory]
    [InlineData(
        "Swap",
        "double M() => Friction.Haaland(1e-4, /* re */ 1e5);",
        "double M() => Friction.Haaland(1e5, /* re */ 1e-4);"
    )]
    [InlineData(
        "Swap",
        "double M() => Friction.Haaland(eD: 100000, re: 1e-4);",
        "double M() => Friction.Haaland(eD: 1e-4, re: 100000);"
    )]
    [InlineData("Call Prandtl", "double M() => Friction.Blasius(2e5);", "double M() => Friction.Prandtl(2e5);")]
    [InlineData(
        "Call Prandtl",
        "double M(bool b) => Friction.BlasiusGradient(b ? 1e4 : 2e5).d_re;",
        "double M(bool b) => Friction.PrandtlGradient(b ? 1e4 : 2e5).d_re;"
    )]
    [InlineData(
        "Call BlasiusChecked",
        "double M(double x) => Friction.Blasius(2 * x);",
        "double M(double x) => Friction.BlasiusChecked(2 * x);"
    )]
    [InlineData(
        "Add [Valid",
        "double M(double x) => Friction.Haaland(x, 0);",
        "[Valid(\"4000 <= x <= 1e8\")]\n    double M(double x) => Friction.Haaland(x, 0);"
    )]
    [InlineData(
        "Add [Valid",
        "[Valid(\"x > 0\")]\n    double M(double x) => Friction.Blasius(x);",
        "[Valid(\"4000 <= x <= 1e5\")]\n    [Valid(\"x > 0\")]\n    double M(double x) => Friction.Blasius(x);"
    )]
    [InlineData(
        "Add [Valid",
        "double M(double re) => re < 2300 ? 64 / re : Friction.Prandtl(re);",
        "[Valid(\"re < 2300 || re >= 4000\")]\n    double M(double re) => re < 2300 ? 64 / re : Friction.Prandtl(re);"
    )]
    [InlineData(
        "Add [Valid",
        "double M(double x, double y) { if (x == 0) return 0; return y > 1 ? Friction.Prandtl(x) : 1; }",
        "[Valid(\"!(y > 1) || x == 0 || x >= 4000\")]\n    "
            + "double M(double x, double y) { if (x == 0) return 0; return y > 1 ? Friction.Prandtl(x) : 1; }"
    )]
    public async Task The_fix_rewrites_the_code_and_clears_the_warning(string title, string before, string after)
    {
        var (document, fixes) = await FixesFor(before);

        var operations = await fixes
            .Single(fix => fix.Title.StartsWith(title, StringComparison.Ordinal))
            .GetOperationsAsync(default);
        var text = await operations
            .OfType<ApplyChangesOperation>()
            .Single()
            .ChangedSolution.GetDocument(document)
            .GetTextAsync();

        Assert.Equal(Build.Usings + Header + after + "\n}", text.ToString());
        Assert.Empty(Build.Of(Header + after + "\n}").Warnings(strict: true));
    }

    [Theory]
    [InlineData("double M() => Friction.Blasius(-1);", "")]
    [InlineData("double M(double x) => Friction.Blasius(x + 1);", "Checked")]
    [InlineData("double M(double re, double d, double r, double h) => Coil.MishraGupta(re, d, r, h);", "Checked Carry")]
    [InlineData("double M(double x) => Math.Sin(x) > 0 ? 1 : Friction.Prandtl(x);", "Checked")]
    [InlineData("double M() => Friction.Haaland(1000, 0);", "Churchill1977")]
    public async Task Only_fixes_that_apply_are_offered(string member, string expected) =>
        Assert.Equal(expected, string.Join(" ", (await FixesFor(member)).Fixes.Select(fix => fix.EquivalenceKey)));

    private static async Task<(DocumentId Document, List<CodeAction> Fixes)> FixesFor(string member)
    {
        var build = Build.Of(Header + member + "\n}");
        using var workspace = new AdhocWorkspace();
        var document = workspace
            .AddProject("P", LanguageNames.CSharp)
            .WithMetadataReferences(build.Output.References)
            .AddDocument("C.cs", build.Output.SyntaxTrees.First().GetText());
        var fixes = new List<CodeAction>();
        await new RangeCodeFixes().RegisterCodeFixesAsync(
            new CodeFixContext(
                document,
                Assert.Single(build.Warnings(strict: true)),
                (fix, _) => fixes.Add(fix),
                default
            )
        );
        return (document.Id, fixes);
    }
}
