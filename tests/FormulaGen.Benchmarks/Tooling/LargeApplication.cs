using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FormulaGen.Benchmarks.Tooling;

/// <summary>
/// A generated project with a formula call in every tenth method, built by the real SDK with its default analyzers.
/// </summary>
internal static partial class LargeApplication
{
    private const int LinesPerMethod = 20;
    private const int Builds = 4;

    /// <summary>The assemblies that the compiler loads.</summary>
    public static string Components { get; } =
        string.Join(
            ";",
            new[] { "Compiler", "Roslyn", "Generator", "Analyzers" }.Select(name =>
                $"{AppContext.BaseDirectory}FormulaGen.{name}.dll"
            )
        );

    /// <summary>
    /// The seconds that the compiler reports for FormulaGen's analyzers, and those of the whole build with and without
    /// them. The best of a few.
    /// </summary>
    public static (double Analyzers, double With, double Without) Measure(int lines) =>
        Measure(folder => Write(folder, lines));

    /// <summary>The same for methods that hand a value down to a formula, one to the next.</summary>
    public static (double Analyzers, double With, double Without) MeasureChain(int depth) =>
        Measure(folder =>
        {
            var links = Enumerable
                .Range(0, depth)
                .Select(k => $"    static double H{k}(double re) => H{k + 1}(re) + {k};\n");
            Write(folder, 0);
            File.WriteAllText(
                Path.Combine(folder, "Chain.cs"),
                $"namespace Large;\npublic static class Chain\n{{\n    public static double Top() => "
                    + $"H0(3e4);\n{string.Concat(links)}"
                    + $"    static double H{depth}(double re) => FormulaGen.PipeFlow.Friction.Blasius(re);\n}}"
            );
        });

    private static (double Analyzers, double With, double Without) Measure(Action<string> write)
    {
        var folder = Directory.CreateTempSubdirectory("formulagen-build").FullName;
        try
        {
            write(folder);
            var runs = Enumerable
                .Range(0, Builds)
                .Select(_ => (With: Build(folder, true), Without: Build(folder, false)))
                .ToList();
            return (
                runs.Min(run => run.With.Analyzers),
                runs.Min(run => run.With.Build),
                runs.Min(run => run.Without.Build)
            );
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>The output of a command that must succeed.</summary>
    public static string Dotnet(string folder, string arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        (start.Environment["DOTNET_CLI_UI_LANGUAGE"], start.Environment["LC_ALL"]) = ("en", "C");
        using var process = Process.Start(start);
        var log = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? log : throw new InvalidOperationException(log);
    }

    private static (double Analyzers, double Build) Build(string folder, bool analyse)
    {
        var started = Stopwatch.GetTimestamp();
        var log = Dotnet(
            folder,
            $"build --no-incremental -v:d -p:Analyse={analyse} -p:ReportAnalyzer=true -warnaserror"
        );
        return (
            analyse ? double.Parse(AnalyzerTime().Match(log).Groups[1].Value, CultureInfo.InvariantCulture) : 0,
            Stopwatch.GetElapsedTime(started).TotalSeconds
        );
    }

    private static void Write(string folder, int lines)
    {
        var own = AppContext.BaseDirectory;
        File.WriteAllText(
            Path.Combine(folder, "Large.csproj"),
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework>
              <ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
              <ItemGroup>
                <Reference Include="{own}FormulaGen.dll;{own}FormulaGen.PipeFlow.dll" />
                <Analyzer Condition="$(Analyse)" Include="{Components}" />
              </ItemGroup>
            </Project>
            """
        );
        var methods = Enumerable
            .Range(0, lines / LinesPerMethod)
            .Select(i =>
                $$"""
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

                    """
            );
        foreach (var (index, chunk) in methods.Chunk(25).Index())
        {
            File.WriteAllText(
                Path.Combine(folder, $"C{index}.cs"),
                "using FormulaGen.PipeFlow;\nnamespace Large;\npublic static class "
                    + $"C{index}\n{{\n{string.Join("\n", chunk)}}}"
            );
        }
    }

    [GeneratedRegex(@"([\d.]+)\s+<?\d+\s+FormulaGen\.Analyzers, Version")]
    private static partial Regex AnalyzerTime();
}
