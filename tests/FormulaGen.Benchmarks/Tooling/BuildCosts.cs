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
    private const int LinesPerMethod = 20;

    private static readonly string[] _texts =
    [
        "0.316 / re^0.25 + {0}*eD",
        "1 / (1.8*log10((eD/3.7)^1.11 + {0}.9/re))^2",
        "a = log10(eD/3.7 + {0}3/re); re < 1e5 ? 0.25/a^2 : 0.25 / log10(eD/3.7 - 5.02*a/re)^2",
        "solve x from 8: x = -2*log10(eD/3.7 + 2.5{0}*x/re); 1/x^2",
    ];

    public static void Report()
    {
        Console.WriteLine("| work | seconds | beside | seconds | ratio |\n|---|--:|---|--:|--:|");
        var (few, many) = (Generating(500), Generating(5000));
        Row("generating 5,000 formulas", many, "generating 500", few);

        var (small, large) = (Application(10_000), Application(100_000));
        var analysis = Analysing(large, () => [new CallAnalyzer(), new DeclarationAnalyzer()]);
        Row("analyzers on 100,000 lines", analysis, "compiling them", Best(3, () => large().Emit(Stream.Null)));
        Row("analyzers on 100,000 lines", analysis, "on 10,000 lines", Analysing(small, () => [new CallAnalyzer(), new DeclarationAnalyzer()]));

        var files = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Catalogue")).Select(AdditionalText (path) => new MemoryFile(path, File.ReadAllText(path))).ToArray();
        CSharpGeneratorDriver.Create(new FormulaGenerator()).AddAdditionalTexts([.. files]).RunGeneratorsAndUpdateCompilation(Projects.Create([], withCatalogue: false), out var catalogue, out _);
        var shared = new DeclarationAnalyzer();
        Row("checking the catalogue's claims", Analysing(catalogue.Clone, () => [new DeclarationAnalyzer()], files), "again after an edit", Analysing(catalogue.Clone, () => [shared], files));
    }

    private static void Row(string work, double time, string other, double otherTime) => Console.WriteLine($"| {work} | {time:F3} | {other} | {otherTime:F3} | {time / otherTime:F3} |");

    private static double Best(int runs, Action work) => Enumerable.Range(0, runs).Min(_ => Time(work));

    // Processor time would count the collector's threads twice, so everything runs on one thread, by the clock.
    private static double Time(Action work)
    {
        GC.Collect();
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    private static double Generating(int count)
    {
        var methods = Enumerable.Range(0, count).Select(i =>
            $"[Formula(\"{_texts[i % _texts.Length].Replace("{0}", $"{i}", StringComparison.Ordinal)}\")] [Valid(\"re >= 4000 && 0 <= eD <= 0.05\")] public static partial double F{i}(double re, double eD);");
        var compilation = Projects.Create(methods.Chunk(50).Select((chunk, i) => $"using FormulaGen; public static partial class C{i} {{ {string.Join("\n", chunk)} }}"));
        return Best(count > 500 ? 2 : 6, () =>
        {
            var result = CSharpGeneratorDriver.Create(new FormulaGenerator()).RunGenerators(compilation.Clone()).GetRunResult();
            _ = result.Diagnostics.IsEmpty && result.GeneratedTrees.Length > count ? 0 : throw new InvalidOperationException("Generation failed.");
        });
    }

    // The time that the analyzers' own callbacks take, which includes the binding that they ask for.
    private static double Analysing(Func<Compilation> project, Func<DiagnosticAnalyzer[]> create, params AdditionalText[] files) => Enumerable.Range(0, 8).Min(_ =>
    {
        GC.Collect();
        var options = new CompilationWithAnalyzersOptions(new AnalyzerOptions([.. files]), null, concurrentAnalysis: false, logAnalyzerExecutionTime: true);
        var result = project().WithAnalyzers([.. create()], options).GetAnalysisResultAsync(CancellationToken.None).GetAwaiter().GetResult();
        return result.GetAllDiagnostics() is [var unexpected, ..]
            ? throw new InvalidOperationException(unexpected.ToString())
            : result.AnalyzerTelemetryInfo.Values.Sum(info => info.ExecutionTime.TotalSeconds);
    });

    private static Func<Compilation> Application(int lines)
    {
        var methods = Enumerable.Range(0, lines / LinesPerMethod).Select(i => $$"""
                public static double M{{i}}(double speed, double size, int count, List<double> log)
                {
                    var total = 0.0;
                    var re = speed * size / 1e-6;
                    if (re < 4000 || re > 1e8)
                    {
                        return double.NaN;
                    }

                    for (var k = 0; k < count; k++)
                    {
                        var eD = Math.Clamp(k * 1e-4, 0, 0.05);
                        total += {{(i % 10 == 0 ? "Friction.Haaland(re, eD)" : "Math.Pow(re, eD)")}} * {{i}};
                        log.Add(total > 3 ? total : -total);
                    }

                    Console.WriteLine($"{total:F3} of {log.Where(value => value > speed).Count()}");
                    return total / Math.Max(1, count);
                }

            """);
        string[] sources = [.. methods.Chunk(25).Select((chunk, i) => $"using System; using System.Collections.Generic; using System.Linq; using FormulaGen.PipeFlow;\npublic static class C{i}\n{{\n{string.Join("\n", chunk)}}}")];
        return () => Projects.Create(sources) is var project ? project.WithOptions(project.Options.WithConcurrentBuild(false)) : null;
    }
}
