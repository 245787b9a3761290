using System.Runtime.CompilerServices;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Model.Storage;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Generator.Reporting;
using PublicApiGenerator;

namespace FormulaGen.Tests.Snapshots;

/// <summary>
/// A changed snapshot of an API is a promise to users broken or added to. Read the difference before accepting it.
/// </summary>
public class SnapshotTests
{
    private static readonly ApiGeneratorOptions _api = new()
    {
        IncludeAssemblyAttributes = false,
        ExcludeAttributes =
        [
            "FormulaGen.Runtime.CompiledFormulaAttribute",
            "System.Runtime.CompilerServices.IsReadOnlyAttribute",
        ],
    };

    private static readonly Build _sample = Build.OfFile(
        """
        namespace Plant;
        class Flow;

        /// Darcy friction factor in either regime.
        formula Factor(
            /// Reynolds number.
            re,
            /// Relative roughness.
            eD) {
            source "Haaland (1983)";
            valid re > 0 && 0 <= eD <= 0.05;
            example Factor(640, 0) = 0.1;
            inverseRoot = 1.8*log10((eD/3.7)^1.11 + 6.9/re);
            re < 2300 ? 64/re : 1/inverseRoot^2
        }

        formula LambertW(z) { solve w: w*exp(w) = z }

        formula Mistyped(re) { members none; 64/Re }
        """
    );

    [ModuleInitializer]
    internal static void TeachVerifyAboutGenerators() => VerifySourceGenerators.Initialize();

    [Fact]
    public void The_architecture_quotes_the_generated_code()
    {
        var snapshot = _sample.Generated("Flow.Factor");
        var page = File.ReadAllLines(Path.Combine(Repository.Root, "docs/architecture.md"));
        var excerpts = page.Skip(1).Where((_, line) => page[line] == "```generated").ToList();
        Assert.NotEmpty(excerpts);
        Assert.All(excerpts, excerpt => Assert.Contains(excerpt, snapshot, StringComparison.Ordinal));
    }

    [Fact]
    public Task Runtime_API() => Verify(typeof(FormulaInfo).Assembly.GeneratePublicApi(_api));

    [Fact]
    public Task Catalogue_API() => Verify(typeof(PipeFlow.Friction).Assembly.GeneratePublicApi(_api));

    [Fact]
    public Task Diagnostics() =>
        Verify(
            string.Join(
                "\n",
                ErrorRules
                    .All.Concat(Rules.All)
                    .Select(rule => $"{rule.Id} {rule.DefaultSeverity} {rule.Title}")
                    .Order(StringComparer.Ordinal)
            )
        );

    // Each generated file has a snapshot of its own, and so have the diagnostics.
    [Fact]
    public Task Generator() => Verify(_sample.Driver);

    // What assemblies built with format 1 hold. This text must never be regenerated.
    [Fact]
    public void Stored_format_1_still_opens_whole()
    {
        var definition = DefinitionFormat.TryRead(
            Repository.Read("tests/FormulaGen.Tests/Snapshots/format-1.txt").TrimEnd('\n') + " "
        );
        var evaluator = new Evaluator(
            [definition.Value, .. definition.Conditions.Select(condition => condition.Test)],
            new WorkBudget(1_000_000)
        );

        Assert.Equal(("Stored", "A source"), (definition.Name, definition.Source));
        Assert.Equal([new("x"), new("k", 2.5)], definition.Parameters);
        Assert.Equal(
            [("0 < x/k <= 100", "x/k"), ("k != 3 || x == 1", "k x")],
            definition.Conditions.Select(condition =>
                (condition.Text, string.Join(" ", condition.Terms.Select(term => term.Text)))
            )
        );
        Assert.Equal((-3 + Math.Log(9), 1, 1), (evaluator.Run([9, 2]), evaluator.Result(1), evaluator.Result(2)));
        Assert.Equal((0, 0), (evaluator.Run([-1, 3]) is -2 ? evaluator.Result(1) : -1, evaluator.Result(2)));
    }

    [Theory]
    [InlineData("2 a later layout")]
    [InlineData("1 1 A -1 0 9 1 sqrt 7 ")]
    public void A_definition_that_cannot_be_read_is_an_error_at_the_call(string stored)
    {
        var library = Build.Of(
            $$"""
            public static class L {
                public static double A() => 1;
                [FormulaGen.Runtime.CompiledFormula("{{stored}}")] public static double AChecked() => 1;
            }
            """
        );

        Assert.Equal("FG0031", Assert.Single(library.Consumer("", "class F; formula B() { L.A() }").Problems).Id);
    }
}
