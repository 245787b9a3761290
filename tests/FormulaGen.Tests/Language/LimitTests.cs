using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Diagnostics;
using Microsoft.CodeAnalysis.CSharp;

namespace FormulaGen.Tests.Language;

public class LimitTests
{
    public static TheoryData<string> Shapes =>
        [
            "brackets",
            "powers",
            "short powers",
            "signs",
            "conditionals",
            "calls",
            "doubling",
            "solves",
            "parameters",
            "derivatives",
        ];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Past_a_limit_comes_one_error(string shape)
    {
        var file = shape switch
        {
            "brackets" => One(Repeat("(", 49_000) + "x" + Repeat(")", 49_000)),
            "powers" => One("x" + Repeat("^x", 200_000)),
            "short powers" => One("x" + Repeat("^x", 20_000)),
            "signs" => One(Repeat("-", 90_000) + "x"),
            "conditionals" => One(Repeat("x<1?2:", 10_000) + "x"),
            "calls" => Chain(1100, "{0}(x)"),
            "doubling" => Chain(40, "{0}(x + 1) * {0}(sin(x))"),
            "solves" => Chain(9, "solve r: {0}(r) + r = x"),
            "parameters" =>
                $"class F; formula A({string.Join(", ", Enumerable.Range(0, 100).Select(i => $"p{i}"))}) {{ p0 }}",
            _ => $"class F; formula A({string.Join(", ", Enumerable.Range(0, 60).Select(i => $"p{i}"))}) {{ "
                + $"{Repeat("sin(", 900)}"
                + string.Join("*", Enumerable.Range(0, 60).Select(i => $"p{i}"))
                + $"{Repeat(")*p1", 900)} }}",
        };

        Assert.Equal("FG0040", Assert.Single(OnSmallStack(() => Build.OfFile(file).Result.Diagnostics)).Id);
    }

    [Fact]
    public void A_polynomial_of_500_terms_works_as_a_sum_and_in_Horners_form()
    {
        var sum = string.Join(" + ", Enumerable.Range(0, 500).Select(n => $"x^{n}"));
        var horner = Repeat("1 + x*(", 499) + "1" + Repeat(")", 499);
        var formulas = OnSmallStack(() => new Formulas("x", [sum, horner]));
        double[][] rows = [.. Enumerable.Range(0, 19).Select(i => new[] { 0.81 + (i / 100.0) })];

        foreach (
            var (x, actual) in rows.Zip(formulas[sum].Consistent(rows))
                .Concat(rows.Zip(formulas[horner].Consistent(rows)))
                .Select(pair => (pair.First[0], pair.Second))
        )
        {
            Close.To((1 - Math.Pow(x, 500)) / (1 - x), actual[0], 1e-13);
            Close.To((actual[0] - (500 * Math.Pow(x, 499))) / (1 - x), actual[1], 1e-12);
        }
    }

    [Fact]
    public void Mutated_formulas_never_break_the_generator_or_the_analyzers()
    {
        const string Alphabet = "()[]{};:,.?=<>!&|^*/+-\"\\@%01e \n²⁻π≤\0\ud800";
        string[] words =
        [
            "solve ",
            " in ",
            " from ",
            "formula ",
            "const ",
            "valid ",
            "class ",
            "///",
            " within ",
            "re",
            "Colebrook(",
            "1e308",
            "extrapolate(",
            " for ",
            "..",
            "diff(",
            "sum(",
            " [mm]",
            " [W/(m²·K)]",
            "convert(",
            " if ",
            " else ",
            "np.",
            "//",
            "°",
        ];
        var random = new Random(1);
        var originals = Repository
            .Catalogue("Friction")
            .Split("\n\n")
            .Where(part => part.Contains("formula ", StringComparison.Ordinal))
            .Select(part =>
                string.Join("\n", part.Split('\n').Where(line => !line.Contains("///", StringComparison.Ordinal)))
            )
            .ToArray();
        var bodies = PipeFlow
            .Friction.AllFormulas.Select(formula => formula.Text)
            .Concat(Enumerable.Repeat(AdditionTests.Bodies, 8).SelectMany(texts => texts))
            .ToArray();

        var scale = Effort.Size(quick: 25, thorough: 100);
        var files = Enumerable
            .Range(0, 5 * scale)
            .Select(i =>
                "using static FormulaGen.PipeFlow.Friction; "
                + $"class C{i};\n{Mutate(originals[random.Next(originals.Length)])}"
            );
        var methods = Enumerable
            .Range(0, 7 * scale)
            .Select(i =>
                $"[Formula({SymbolDisplay.FormatLiteral(Mutate(bodies[random.Next(bodies.Length)]), true)})] "
                + $"public static partial double M{i}(double re, double eD);"
            );
        var build = Build.Of(
            "using static FormulaGen.PipeFlow.Friction; "
                + $"public static partial class F {{ {string.Join("\n", methods)} }}",
            [.. files]
        );

        Assert.Null(build.Result.Results[0].Exception);
        Assert.Empty(
            build
                .Problems.Where(problem =>
                    !problem.Id.StartsWith("FG00", StringComparison.Ordinal) || problem.Id == "FG0099"
                )
                .Select(problem => problem.ToString())
        );
        Assert.Contains(build.Analyze(), diagnostic => diagnostic.Id == "FG2002");
        Assert.InRange(build.Result.Diagnostics.Length, 6 * scale, 13 * scale);

        string Mutate(string text) =>
            Enumerable
                .Range(0, random.Next(1, 4))
                .Aggregate(text, (mutated, _) => random.Next(mutated.Length + 1) is var at
                        ? random.Next(4) switch
                        {
                            0 => mutated.Remove(at, Math.Min(random.Next(1, 6), mutated.Length - at)),
                            1 => mutated.Insert(at, words[random.Next(words.Length)]),
                            2 => mutated.Insert(
                                at,
                                mutated.Substring(at, Math.Min(random.Next(12), mutated.Length - at))
                            ),
                            _ => mutated.Insert(at, Alphabet[random.Next(Alphabet.Length)].ToString()),
                        }
                        : mutated);
    }

    [Fact]
    public void The_stated_limits_are_the_real_ones()
    {
        var rows = new Dictionary<string, string>
        {
            [nameof(Limits.TextLength)] = "characters in one clause",
            [nameof(Limits.Nesting)] = "depth of nesting",
            [nameof(Limits.Parameters)] = "parameters",
            [nameof(Limits.LoopIterations)] = "passes of unrolled loops in a C# body, in all",
            [nameof(Limits.CallDepth)] = "length of a chain of calls",
            [nameof(Limits.SolveDepth)] = "depth of solves within solves",
            [nameof(Limits.DiffDepth)] = "depth of `diff` within `diff`",
            [nameof(Limits.Unknowns)] = "unknowns in one solve",
            [nameof(Limits.TableRows)] = "rows in a table in the source",
            [nameof(Limits.RowsForTable)] = "rows and terms that go into making one table from others",
            [nameof(Limits.Terms)] = "terms of sums and products in one clause",
            [nameof(Limits.TextWithTables)] = "the same, counting its tables",
            [nameof(Limits.Operations)] = "distinct operations, counting those of the formulas that it calls",
            [nameof(Limits.DerivedOperations)] =
                "the same, counting derivatives, the iterations of solves and the tests of rounding",
        };
        Assert.All(typeof(Limits).GetFields(), limit =>
            Assert.Contains(
                FormattableString.Invariant($"| {rows[limit.Name]} | {limit.GetValue(null):N0} |"),
                Repository.Read("docs/language.md"),
                StringComparison.Ordinal
            )
        );
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string One(string body) => Formulas.File("x", [body]);

    private static string Chain(int count, string body) =>
        Formulas.File(
            "x",
            Enumerable
                .Range(0, count)
                .Select(i => i == 0 ? "x^2" : body.Replace("{0}", $"F{i - 1}", StringComparison.Ordinal))
        );

    private static T OnSmallStack<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        new Thread(task.RunSynchronously, 512 * 1024).Start();
        return task.GetAwaiter().GetResult();
    }
}
