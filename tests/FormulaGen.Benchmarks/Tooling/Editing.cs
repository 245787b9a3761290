using System.Diagnostics;
using FormulaGen.Generator;
using FormulaGen.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FormulaGen.Benchmarks.Tooling;

/// <summary>What the generator takes after a keystroke in a file that has nothing to do with formulas.</summary>
internal static class Editing
{
    private const int MethodsPerFile = 20;
    private const int Edits = 41;

    /// <summary>
    /// The median seconds for an edit, of FormulaGen and of a generator that only looks for an attribute.
    /// </summary>
    public static (double Ours, double Idle) Measure(int methods)
    {
        var formulas = Enumerable
            .Range(0, 10)
            .Select(file =>
                $"using FormulaGen; namespace Large; public static partial class F{file} {{ const double K = "
                + "2; static double Half(double x) => x / 2; "
                + string.Concat(
                    Enumerable
                        .Range(0, 5)
                        .Select(k =>
                            $"[Formula(\"K*x^{k}.5\")] [Valid(\"x > 0\")] public static partial double "
                            + $"A{k}(double x); [Formula] public static double B{k}(double x) => Half(x) * "
                            + $"System.Math.Log(x + {k}); "
                        )
                )
                + "}"
            );
        var project = Projects.Create(
            Enumerable.Range(0, methods / MethodsPerFile).Select(file => Plain(file, 0)).Concat(formulas)
        );
        return (Median(new FormulaGenerator(), project), Median(new IdleGenerator(), project));
    }

    private static string Plain(int file, int edit) =>
        $"namespace Large; public class C{file} {{ "
        + string.Concat(
            Enumerable
                .Range(0, MethodsPerFile)
                .Select(k => $"public double M{k}(double x) {{ var y = x * {k + edit}; return y > 1 ? y : -y; }}\n")
        )
        + (edit % 2 == 0 ? "}" : $"int Added{edit}; }}");

    private static double Median(IIncrementalGenerator generator, Compilation project)
    {
        var (driver, times) = (CSharpGeneratorDriver.Create(generator).RunGenerators(project), new List<double>());
        for (var edit = 1; edit <= Edits; edit++)
        {
            var old = project.SyntaxTrees.First();
            project = project.ReplaceSyntaxTree(old, CSharpSyntaxTree.ParseText(Plain(0, edit), path: old.FilePath));
            var started = Stopwatch.GetTimestamp();
            driver = driver.RunGenerators(project);
            times.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return driver.GetRunResult().Diagnostics is [var error, ..]
            ? throw new InvalidOperationException(error.ToString())
            : times.Order().ElementAt(Edits / 2);
    }

    private sealed class IdleGenerator : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context) =>
            context.RegisterSourceOutput(
                context
                    .SyntaxProvider.ForAttributeWithMetadataName(
                        "FormulaGen.FormulaAttribute",
                        (_, _) => true,
                        (_, _) => 0
                    )
                    .Collect(),
                (_, _) => { }
            );
    }
}
