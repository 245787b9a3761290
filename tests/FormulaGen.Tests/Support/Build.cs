using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using FormulaGen.Analyzers;
using FormulaGen.Generator;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Tests.Support;

/// <summary>A project taken through the generator, the C# compiler and the analyzers, as a build would.</summary>
internal sealed class Build
{
    public const string Usings =
        "using System; using System.Collections.Generic; using FormulaGen;\n#pragma warning disable CS1591, CS8019\n";

    private readonly ImmutableArray<AdditionalText> _files;
    private readonly ImmutableArray<Diagnostic> _fromGenerator;

    public Build(Compilation project, params AdditionalText[] files)
    {
        _files = [.. files];
        var language = (CSharpParseOptions)project.SyntaxTrees.FirstOrDefault()?.Options ?? Projects.Latest;
        Driver = CSharpGeneratorDriver
            .Create([new FormulaGenerator().AsSourceGenerator()], files, language)
            .RunGeneratorsAndUpdateCompilation(project, out var output, out _fromGenerator);
        Result = Driver.GetRunResult();
        Output = output;
    }

    public Compilation Output { get; }

    public GeneratorDriver Driver { get; }

    public GeneratorDriverRunResult Result { get; }

    /// <summary>Every error and warning of the generator and the C# compiler.</summary>
    public List<Diagnostic> Problems =>
        [
            .. _fromGenerator
                .Concat(Output.GetDiagnostics())
                .Where(problem => problem.Severity >= DiagnosticSeverity.Warning),
        ];

    public static Build Of(string source, params string[] files) =>
        new(
            Projects.Create(
                [Usings + source],
                withCatalogue: source.Contains("PipeFlow", StringComparison.Ordinal)
                    || files.Any(file => file.Contains("using FormulaGen.PipeFlow", StringComparison.Ordinal)),
                Projects.Latest
            ),
            Files(files)
        );

    /// <summary>Members of a static partial class F.</summary>
    public static Build OfMembers(string members, params string[] files) =>
        Of($"public static partial class F {{\n{members}\n}}", files);

    public static Build OfFile(string file) => Of("", file);

    public static AdditionalText[] Files(params string[] texts) =>
        [.. texts.Select((text, index) => new MemoryFile($"/project/File{index}.formula", text))];

    public static string Message(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    /// <summary>The characters that a diagnostic points at.</summary>
    public string TextAt(Diagnostic diagnostic) =>
        (
            diagnostic.Location.SourceTree?.GetText()
            ?? _files.First(file => file.Path == diagnostic.Location.GetLineSpan().Path).GetText()
        ).ToString(diagnostic.Location.SourceSpan);

    public string Generated(string name) =>
        Result
            .Results[0]
            .GeneratedSources.Single(source => source.HintName.StartsWith(name + ".", StringComparison.Ordinal))
            .SourceText.ToString();

    /// <summary>The analyzers' warnings, in the order of the text, for a project that must compile.</summary>
    public List<Diagnostic> Warnings(bool strict = false, params DiagnosticAnalyzer[] analyzers)
    {
        Assert.DoesNotContain(Problems, problem => problem.Severity == DiagnosticSeverity.Error);
        return Analyze(strict, analyzers);
    }

    /// <summary>The same, whether or not it compiles.</summary>
    public List<Diagnostic> Analyze(bool strict = false, params DiagnosticAnalyzer[] analyzers)
    {
        var project = strict
            ? Output.WithOptions(Output.Options.WithSpecificDiagnosticOptions([new("FG1003", ReportDiagnostic.Warn)]))
            : Output;
        var found = project
            .WithAnalyzers(
                analyzers.Length > 0
                    ? [.. analyzers]
                    : [new CallAnalyzer(), new DeclarationAnalyzer(), new OverrideAnalyzer(), new UnitAnalyzer()],
                new AnalyzerOptions(_files)
            )
            .GetAnalyzerDiagnosticsAsync()
            .GetAwaiter()
            .GetResult();
        Assert.Empty(
            found
                .Where(diagnostic => diagnostic.Id == "AD0001")
                .Select(diagnostic => diagnostic.Descriptor.Description.ToString(CultureInfo.InvariantCulture))
        );
        return [.. found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)];
    }

    /// <summary>The assembly of a project that must compile with no warning.</summary>
    public byte[] Emit(bool referenceOnly = false)
    {
        var problems = Problems;
        Assert.True(problems.Count == 0, string.Join("\n", problems));
        using var image = new MemoryStream();
        Assert.True(
            Output.Emit(image, options: new(metadataOnly: referenceOnly, includePrivateMembers: !referenceOnly)).Success
        );
        return image.ToArray();
    }

    public Type Load(string type = "F") => Assembly.Load(Emit()).GetType(type, throwOnError: true);

    /// <summary>A project that references this one, through its reference assembly.</summary>
    public Build Consumer(string source, params string[] files) =>
        new(
            Projects
                .Create([Usings + source], withCatalogue: false, Projects.Latest)
                .AddReferences(MetadataReference.CreateFromImage(Emit(referenceOnly: true))),
            Files(files)
        );
}
