using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using FormulaGen.Analyzers;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Generator.Reporting;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FormulaGen.Tests.Documentation;

public partial class DocumentationTests
{
    private const string Recipes = "docs/recipes.md";

    private static readonly Dictionary<string, DiagnosticDescriptor> _rules = ErrorRules
        .All.Concat(new DeclarationAnalyzer().SupportedDiagnostics)
        .DistinctBy(rule => rule.Id)
        .ToDictionary(rule => rule.Id);

    // No source text can cause these.
    private static readonly string[] _withoutExample = ["FG0030", "FG0031", "FG0099", "FG2005"];

    public static TheoryData<string> Pages =>
        [
            "README.md",
            "build/package/README.md",
            .. Directory
                .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
                .Select(path => "docs/" + Path.GetFileName(path)),
        ];

    public static TheoryData<string> Ids => [.. _rules.Keys.Except(_withoutExample)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_code_on_a_page_builds_with_the_warnings_that_it_shows_and_its_links_lead_somewhere(string page)
    {
        var text = Repository.Read(page);
        Assert.All(Link().Matches(text), link =>
        {
            var (file, anchor) = (link.Groups[1].Value, link.Groups[2].Value);
            var target = Repository.Read(file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), file));
            var headings = target.Split('\n').Where(line => line.StartsWith('#')).Select(AnchorOf);
            Assert.True(anchor.Length == 0 || headings.Contains(anchor), link.Value);
        });
        if (page is not ("docs/diagnostics.md" or Recipes))
        {
            var sources = Blocks(text, "csharp").Select(AsSourceFile).ToList();
            var build = new Build(
                Projects.Create(sources, language: Projects.Latest),
                Build.Files(Blocks(text, "formula"))
            );

            Assert.Empty(build.Problems);
            Assert.Equal(
                sources.SelectMany(source => Shown().Matches(source)).Select(match => match.Groups[1].Value),
                build.Warnings().Select(warning => $"{warning.Id}: {Build.Message(warning).Split(". ")[0]}")
            );
        }
    }

    [Fact]
    public void Each_recipe_is_a_program_that_prints_what_it_says()
    {
        // A type in the global namespace hides System.Console, which other tests may be using.
        const string Surroundings = """
            global using System; global using System.Linq; global using System.Threading.Tasks;
            public static class Console
            {
                public static string Printed;
                public static void WriteLine(FormattableString line) => Printed += FormattableString.Invariant(line);
            }
            """;
        Type[] libraries =
        [
            typeof(MathNet.Numerics.Fit),
            typeof(Parallel),
            typeof(Partitioner),
            typeof(System.Numerics.Complex),
        ];
        var programs = Blocks(Repository.Read(Recipes), "csharp");

        Assert.NotEmpty(programs);
        Assert.All(programs, program =>
        {
            var project = Projects
                .Create([Surroundings, program])
                .AddReferences(libraries.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)));
            var build = new Build(
                project.WithOptions(
                    project
                        .Options.WithOutputKind(OutputKind.ConsoleApplication)
                        .WithSpecificDiagnosticOptions([new("CS1701", ReportDiagnostic.Suppress)])
                )
            );
            var console = build.Load("Console");

            console.Assembly.EntryPoint.Invoke(null, [Array.Empty<string>()]);

            Assert.Equal(program.Split("// prints: ")[1].Split('\n')[0], console.GetField("Printed").GetValue(null));
            Assert.Empty(build.Warnings());
        });
    }

    [Fact]
    public void Every_diagnostic_has_a_section_under_its_title() =>
        Assert.Equal(
            _rules.Values.Select(rule => $"{rule.Id}: {rule.Title}").Order(),
            Sections().Select(section => section.Split('\n')[0])
        );

    [Theory]
    [MemberData(nameof(Ids))]
    public void The_example_of_a_diagnostic_draws_it_alone(string id)
    {
        var section = Sections().Single(text => text.StartsWith(id, StringComparison.Ordinal));
        var build = Build.Of(
            "using FormulaGen.PipeFlow; "
                + $"public static partial class F {{ {string.Concat(Blocks(section, "csharp"))} }}",
            Blocks(section, "formula")
        );

        Assert.Equal(
            [id],
            build.Problems.Concat(build.Analyze(strict: id == "FG1003")).Select(diagnostic => diagnostic.Id)
        );
    }

    [Fact]
    public void The_language_reference_names_every_function() =>
        Assert.All(Builtins.All, function =>
            Assert.Contains($"`{function.Name}`", Repository.Read("docs/language.md"), StringComparison.Ordinal)
        );

    [Fact]
    public void The_catalogue_is_current() => Assert.All(CataloguePages.Write(), page =>
        {
            if (Environment.GetEnvironmentVariable("FORMULAGEN_UPDATE_DOCS") is not null)
            {
                File.WriteAllText(Path.Combine(Repository.Root, page.Key), page.Value);
            }

            Assert.Equal(page.Value, Repository.Read(page.Key));
        });

    private static string AnchorOf(string heading) =>
        string.Concat(
                heading
                    .TrimStart('#', ' ')
                    .Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-')
                    .Select(char.ToLowerInvariant)
            )
            .Replace(' ', '-');

    private static IEnumerable<string> Sections() => Repository.Read("docs/diagnostics.md").Split("\n## ").Skip(1);

    private static string[] Blocks(string text, string language) =>
        [
            .. Block()
                .Matches(text)
                .Where(block => block.Groups[1].Value == language)
                .Select(block => block.Groups[2].Value),
        ];

    // Loose statements go into a method.
    private static string AsSourceFile(string block, int index)
    {
        var root = CSharpSyntaxTree.ParseText(block).GetCompilationUnitRoot();
        var code = root.Members.FirstOrDefault() is GlobalStatementSyntax first
            ? $"{block[..first.FullSpan.Start]} class Block{index} {{ void Run() "
                + $"{{\n{block[first.FullSpan.Start..]} }} }}"
            : block;
        return "using System;\n#pragma warning disable CS1591\n" + code;
    }

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\(([\w./-]*)#?([\w-]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex("// warning (FG.*)")]
    private static partial Regex Shown();
}
