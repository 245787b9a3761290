using System.Diagnostics;
using FormulaGen.Analyzers;
using FormulaGen.Generator;
using FormulaGen.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Benchmarks.Tooling;

/// <summary>What the generator and analyzers add to a build, in a warm process, as the compiler server is.</summary>
internal static class BuildCosts
{
    private const string Header = "| work | seconds | beside | seconds | ratio |\n|---|--:|---|--:|--:|";

    private static readonly string[] _texts =
    [
        "0.316 / re^0.25 + {0}*eD",
        "1 / (1.8*log10((eD/3.7)^1.11 + {0}.9/re))^2",
        "a = log10(eD/3.7 + {0}3/re); re < 1e5 ? 0.25/a^2 : 0.25 / log10(eD/3.7 - 5.02*a/re)^2",
        "solve x from 8: x = -2*log10(eD/3.7 + 2.5{0}*x/re); 1/x^2",
    ];

    public static void Report()
    {
        Console.WriteLine(Header);
        var (few, many) = (Generating(500), Generating(5000));
        Row("generating 5,000 formulas", many, "generating 500", few);

        var (with, without, bytes) = OneLiners.Measure();
        Row($"a cold build of 120 one-line formulas, {bytes / 1000} kB", with, "of an empty project", without);

        var files = Directory
            .GetFiles(Path.Combine(AppContext.BaseDirectory, "Catalogue"))
            .Select(AdditionalText (path) => new MemoryFile(path, File.ReadAllText(path)))
            .ToArray();
        CSharpGeneratorDriver
            .Create(new FormulaGenerator())
            .AddAdditionalTexts([.. files])
            .RunGeneratorsAndUpdateCompilation(Projects.Create([], withCatalogue: false), out var catalogue, out _);
        var shared = new DeclarationAnalyzer();
        Row(
            "checking the catalogue's claims",
            Analysing(catalogue.Clone, () => [new DeclarationAnalyzer()], files),
            "again after an edit",
            Analysing(catalogue.Clone, () => [shared], files)
        );
    }

    public static void ReportAnalyzers()
    {
        Console.WriteLine(Header);
        var (small, large) = (LargeApplication.Measure(10_000), LargeApplication.Measure(100_000));
        Row("building 100,000 lines", large.With, "without FormulaGen's analyzers", large.Without);
        var (shallow, deep) = (LargeApplication.MeasureChain(100), LargeApplication.MeasureChain(1000));
        Row("analyzers on a chain of 1,000 helpers", deep.Analyzers, "building it without them", deep.Without);
        Row("the same", deep.Analyzers, "on a chain of 100", shallow.Analyzers);
        Row("analyzers on 100,000 lines", large.Analyzers, "on 10,000 lines", small.Analyzers);
    }

    public static void ReportEditing()
    {
        Console.WriteLine(Header);
        Editing.Measure(4000);
        var (small, large) = (Editing.Measure(4000), Editing.Measure(40_000));
        Row("an unrelated edit among 40,000 methods", large.Ours, "among 4,000", small.Ours);
        Row("the same", large.Ours, "a generator that only looks for the attribute", large.Idle);
    }

    private static void Row(string work, double time, string other, double otherTime) =>
        Console.WriteLine($"| {work} | {time:G3} | {other} | {otherTime:G3} | {time / otherTime:F3} |");

    private static double Best(int runs, Action work) => Enumerable.Range(0, runs).Min(_ => Time(work));

    private static double Time(Action work)
    {
        GC.Collect();
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    private static double Generating(int count)
    {
        var methods = Enumerable
            .Range(0, count)
            .Select(i =>
                $"[Formula(\"{_texts[i % _texts.Length].Replace("{0}", $"{i}", StringComparison.Ordinal)}\")] "
                + $"[Valid(\"re >= 4000 && 0 <= eD <= 0.05\")] public static partial double F{i}(double re, double eD);"
            );
        var compilation = Projects.Create(
            methods
                .Chunk(50)
                .Select(
                    (chunk, i) => $"using FormulaGen; public static partial class C{i} {{ {string.Join("\n", chunk)} }}"
                )
        );
        return Best(count > 500 ? 2 : 6, () =>
        {
            var result = CSharpGeneratorDriver
                .Create(new FormulaGenerator())
                .RunGenerators(compilation.Clone())
                .GetRunResult();
            if (!result.Diagnostics.IsEmpty || result.GeneratedTrees.Length <= count)
            {
                throw new InvalidOperationException("Generation failed.");
            }
        });
    }

    // The time that the analyzers' own callbacks take, which includes the binding that they ask for.
    private static double Analysing(
        Func<Compilation> project,
        Func<DiagnosticAnalyzer[]> create,
        params AdditionalText[] files
    ) =>
        Enumerable
            .Range(0, 4)
            .Min(_ =>
            {
                GC.Collect();
                var options = new CompilationWithAnalyzersOptions(
                    new AnalyzerOptions([.. files]),
                    null,
                    concurrentAnalysis: false,
                    logAnalyzerExecutionTime: true
                );
                var result = project()
                    .WithAnalyzers([.. create()], options)
                    .GetAnalysisResultAsync(CancellationToken.None)
                    .GetAwaiter()
                    .GetResult();
                return result.GetAllDiagnostics() is [var unexpected, ..]
                    ? throw new InvalidOperationException(unexpected.ToString())
                    : result.AnalyzerTelemetryInfo.Values.Sum(info => info.ExecutionTime.TotalSeconds);
            });
}
