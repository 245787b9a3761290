using System.Diagnostics;
using System.Text.RegularExpressions;

namespace FormulaGen.Benchmarks.Tooling;

/// <summary>What 120 of the textbook's one-line formulas add to a Release build, with no compiler server.</summary>
internal static partial class OneLiners
{
    private const int Count = 120;
    private const int Builds = 3;

    public static (double With, double Without, long Bytes) Measure()
    {
        var (own, folder) = (AppContext.BaseDirectory, Directory.CreateTempSubdirectory("formulagen-build").FullName);
        try
        {
            var textbook = Formula().Matches(File.ReadAllText(Path.Combine(own, "Subjects", "Textbook.formula")));
            var formulas = Enumerable
                .Range(0, Count)
                .Select(k => textbook[k % textbook.Count].Result($"formula ${{name}}{k}${{rest}}"));
            File.WriteAllLines(Path.Combine(folder, "F.formula"), formulas.Prepend("class F;"));
            File.WriteAllText(
                Path.Combine(folder, "F.csproj"),
                $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
                  <ItemGroup Condition="$(With)">
                    <Reference Include="{own}FormulaGen.dll" />
                    <Analyzer Include="{LargeApplication.Components}" />
                    <AdditionalFiles Include="F.formula" />
                  </ItemGroup>
                </Project>
                """
            );
            var (without, with) = (Build(folder, false), Build(folder, true));
            return (with, without, new FileInfo(Path.Combine(folder, "bin/Release/net10.0/F.dll")).Length);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static double Build(string folder, bool with) =>
        Enumerable
            .Range(0, Builds)
            .Min(_ =>
            {
                var started = Stopwatch.GetTimestamp();
                LargeApplication.Dotnet(
                    folder,
                    $"build -c Release --no-incremental -p:UseSharedCompilation=false -p:With={with}"
                );
                return Stopwatch.GetElapsedTime(started).TotalSeconds;
            });

    [GeneratedRegex(@"^formula (?<name>\w+)(?<rest>.*)$", RegexOptions.Multiline)]
    private static partial Regex Formula();
}
