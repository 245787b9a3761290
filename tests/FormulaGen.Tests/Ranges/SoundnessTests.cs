using System.Reflection;

namespace FormulaGen.Tests.Ranges;

/// <summary>Runs random programs, and holds the analyzer's verdicts against what really happened.</summary>
public class SoundnessTests
{
    private const int Methods = 150;

    public static TheoryData<int> Seeds => Effort.IsThorough ? [1, 14, 18, 51] : [1];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_verdict_is_contradicted_by_a_run(int seed)
    {
        var writer = new ProgramWriter(new Random(seed));
        var build = Build.Of(
            "#pragma warning disable CS0162, CS0219, CS1717, CS1718\n"
                + $$"""
                public static class F
                {
                    public static readonly HashSet<(int, bool)> Seen = [];
                    [Valid("2 <= x <= 10")] static void Call(int site, double x)
                    { if (!double.IsNaN(x)) Seen.Add((site, x is >= 2 and <= 10)); }
                    static void Bump(ref double x) => x += 3;
                    {{string.Concat(Enumerable.Range(0, Methods).Select(writer.Method))}}
                }
                """
        );
        var verdicts = build
            .Warnings(strict: true)
            .ToDictionary(warning => int.Parse(build.TextAt(warning)[5..].Split(',')[0], null), warning => warning.Id);
        var type = build.Load();
        double[] inputs = [-7, -1, 0, 0.5, 1, 2, 2.5, 3, 4, 5, 6, 7.5, 9, 10, 10.5, 11, 12, 13, 40];
        foreach (
            var method in type.GetMethods(BindingFlags.Static | BindingFlags.Public)
                .Select(method => method.CreateDelegate<Action<double, double, int, bool>>())
        )
        {
            foreach (
                var (p, q, n) in inputs.SelectMany(p =>
                    inputs.SelectMany(q => Enumerable.Range(-1, 14).Append(99).Select(n => (p, q, n)))
                )
            )
            {
                method(p, q, n, true);
                method(p, q, n, false);
            }
        }

        var seen = (HashSet<(int Site, bool Inside)>)type.GetField("Seen").GetValue(null);
        Assert.All(
            seen.Where(run =>
                run.Inside ? verdicts.GetValueOrDefault(run.Site) == "FG1001" : !verdicts.ContainsKey(run.Site)
            ),
            run => Assert.Fail(writer.Explain(run.Site))
        );

        // The analyzer must take it that any call can throw, so a handler may get a warning that these runs do not bear
        // out.
        var unconfirmed = verdicts
            .Where(verdict =>
                verdict.Value == "FG1002" && seen.Contains((verdict.Key, true)) && !seen.Contains((verdict.Key, false))
            )
            .Select(verdict => writer.Explain(verdict.Key));
        Assert.All(unconfirmed.Where(program => !program.Contains("catch", StringComparison.Ordinal)), program =>
            Assert.Fail("False alarm at " + program)
        );
        Assert.All(new[] { "FG1001", "FG1002", "FG1003", null }, id =>
            Assert.InRange(seen.Count(run => verdicts.GetValueOrDefault(run.Site) == id), 10, int.MaxValue)
        );
    }

    private sealed class ProgramWriter(Random random)
    {
        private readonly List<string> _methods = [];
        private readonly List<string> _counters = [];
        private int _sites;

        public string Method(int index)
        {
            _methods.Add(
                $"public static void M{index}(double p, double q, int n, bool flag) {{ double a = {Number()}, b = "
                    + $"{Number()}; var on = flag; {Block(3)} {Block(2)} Call({_sites++}, a); }}\n"
            );
            return _methods[^1];
        }

        public string Explain(int site) =>
            $"site {site} of {_methods.First(method => method.Contains($"Call({site},", StringComparison.Ordinal))}";

        private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

        private string Number() => Pick("0", "1", "2", "2.5", "3", "5", "6", "9", "10", "11", "12");

        private string Value(int depth) =>
            (depth == 0 ? random.Next(2) : random.Next(7)) switch
            {
                0 => Number(),
                1 or 2 => Pick(["a", "a", "b", "b", "p", "q", "n", .. _counters, .. _counters]),
                3 => $"({Value(depth - 1)} {Pick("+", "-", "*")} {Value(depth - 1)})",
                4 => Pick(
                    $"({Value(depth - 1)} / 2)",
                    $"({Value(depth - 1)} % 3)",
                    $"Math.Abs({Value(depth - 1)})",
                    $"Math.Clamp({Value(depth - 1)}, 2, {Pick("10", "11")})"
                ),
                5 => $"Math.{Pick("Min", "Max")}({Value(depth - 1)}, {Value(0)})",
                _ => $"({Test(0)} ? {Value(depth - 1)} : {Value(depth - 1)})",
            };

        private string Test(int depth) =>
            random.Next(depth == 0 ? 5 : 7) switch
            {
                0 => Pick("flag", "!flag", "on"),
                1 => $"{Pick("a", "b", "p")} is {Pick(">= 2 and <= 10", "< 2 or > 10", "not 5", "> 6")}",
                < 5 =>
                    $"{Pick(["a", "b", "p", "n", .. _counters])} {Pick("<", "<=", ">", ">=", "==", "!=")} {Value(0)}",
                _ => $"({Test(depth - 1)} {Pick("&&", "||")} {Test(depth - 1)})",
            };

        private string Block(int depth) =>
            $"{{ {string.Join(" ", Enumerable.Range(0, random.Next(1, 4)).Select(_ => Statement(depth)))} }}";

        private string Statement(int depth) =>
            random.Next(depth == 0 ? 6 : 11) switch
            {
                < 3 => $"Call({_sites++}, {Value(random.Next(3))});",
                3 or 4 => $"{Pick("a", "b", "p")} {Pick("=", "=", "+=", "-=", "*=")} {Value(random.Next(2))};",
                5 => random.Next(8) == 0 ? "Bump(ref b);"
                : random.Next(4) == 0 ? $"on = {Test(0)};"
                : $"if ({Test(1)}) {(_counters.Count > 0 ? Pick("break", "continue", "return") : "return")};",
                6 => $"if ({Test(1)}) {Block(depth - 1)}",
                7 => $"if ({Test(1)}) {Block(depth - 1)} else {Block(depth - 1)}",
                8 when random.Next(3) == 0 =>
                    $"try {{ {Block(depth - 1)} if ({Test(0)} && p == 40 && q == 3) throw new Exception(); "
                        + $"{Block(0)} }} catch {Block(0)}",
                _ => _counters.Count > 1 ? Statement(0) : Loop($"i{_counters.Count}", depth),
            };

        private string Loop(string i, int depth)
        {
            var header = Pick(
                $"for (var {i} = {Number()}; {i} {Pick("<", "<=")} {Pick("5", "10", "11", "n")}; {i}++)",
                $"for (var {i} = {Pick("1.0", "2.5")}; {i} <= {Number()}; {i} *= 2)",
                $"for (double {i} = {Number()}; {i} >= 2; {i} -= 1.5)",
                $"foreach (var {i} in new double[] {{ {Number()}, {Value(0)} }})"
            );
            _counters.Add(i);
            var body = Block(depth - 1);
            _counters.Remove(i);
            return $"{header} {body}";
        }
    }
}
