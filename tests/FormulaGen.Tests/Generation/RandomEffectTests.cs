using System.Reflection;
using System.Text.RegularExpressions;
using CsCheck;
using Microsoft.CodeAnalysis;
using static FormulaGen.Tests.Generation.RandomText;

namespace FormulaGen.Tests.Generation;

/// <summary>
/// Random C# bodies with side effects, aliases, structs, enums, integer types, collections and getters. Each must be
/// refused, or agree with its generated members. Generated code must always compile.
/// </summary>
public partial class RandomEffectTests
{
    private const int BatchSize = 40;

    private const string Members = """
        using System.Linq;
        [Flags] public enum Mode : byte { A = 1, B = 2, C = 200 }
        public struct Tally { public double Sum; public double Add(double u) => Sum += u;
            public void Halve() { Sum /= 2; }
            public int Ticks; public int Next => ++Ticks; public readonly double Of(double u) => Sum * u; }
        public sealed class Part(double size) { public double Size = size; public double Grow() => Size += 0.25;
            public double Of(double u) => u > Size ? u - Size : u * u; }
        public partial class P
        {
            const uint Mask = 6; static readonly double[] Low = [1, 2, 3], High = [0.5, -1];
            public int count; double cache; Tally kept; Part part = new(0.5), none; double? most = 0.8;
            double[] table = [0.3, -0.2, 0.9]; List<double> list = [2, 0.5, 1]; double nan = double.NaN;
            int Next => ++count; double Cached { get { if (cache == 0) cache = 4; return cache; } }
            protected virtual void Load() { cache += 1; }
            static double Step(in double u, ref double v) { v += 1; v *= 0.5 * u; return u; }
            static int Bump(ref int i) => i = (i + 1) % 3;
            static double Twice(Func<double, double> f, double u) => f(u) + f(0.5);
            static T First<T>(bool first, T p, T q) => first ? p : q;
            static void Need(bool holds, string why) { if (!holds) throw new ArgumentException(why); }
            static double Horner(ReadOnlySpan<double> c, double u) { var s = 0.0; foreach (var e in c) s = s * u + e;
                return s; }
        """;

    private const string Locals = """
        double a = x, b = 0.5; int i = 0, m = n; long big = n; uint u = 3; byte small = 250; var kind = mode;
        var p = new double[3]; var w = new[] { 3.0, 1, 2 }; var q = p; Tally s = default, t = default;
        var l = new List<double> { 1, 2 }; var e = list.GetEnumerator(); var o = new Part(1); var c = Low;
            double? z = most;
        """;

    // In a pattern, $D is a double, $I an int, $B a bool, $S some statements, and $L a name that is new at its depth.
    private static readonly Dictionary<char, (string[] Leaves, string[] Patterns)> _grammar = new()
    {
        ['D'] = (
            Split(
                "x|x|a|a|b|0.7|p[i]|q[0]|w[1]|w[i]|s.Sum|t.Sum|kept.Sum|Cached|cache|part.Size|o.Size|l[0]|"
                    + "l.Count|e.Current|"
                    + "c[0]|c[^1]|table[i]|list[0]|(z ?? 2)|small|u % 7|big % 9|w.Sum()|l.Sum()|(int)kind|"
                    + "s.Add(1)|t.Next|o.Grow()"
            ),
            Split(
                "($D + $D)|($D * Math.Tanh($D))|($B ? $D : $D)|(a = $D)|(b += $D)|a++|p[Bump(ref i)]|"
                    + "(p[i++ % 3] += $D)|($I % 5)|"
                    + "Step(in a, ref a)|Step(b, ref b)|Step($D, ref p[i])|s.Of($D)|kept.Add(0.5)|o.Of($D)|"
                    + "Horner(c, Math.Sin($D))|"
                    + "Horner(p, 0.5)|Twice(v => v * b, $D)|First($B, $D * 1.0, $D)|table.Sum(v => v * a)|"
                    + "(z * $D ?? 1)|"
                    + "(float)Math.Sin($D)|($B ? part : o).Of($D)|Convert.ToDouble($I % 3)|"
                    + "(double.IsNaN(nan) ? 1 : (double)(decimal)nan)"
            )
        ),
        ['I'] = (
            Split("n|m|i|2|Next|count|l.Count|c.Length|s.Next|(int)small|(int)kind|(int)(x * 3.1)|(int)big|(int)u"),
            Split(
                "($I + $I)|($I * $I)|(m - int.MaxValue)|-$I|($I / 3)|($I & 5)|($I << 20)|($I >> 1)|~$I|m++|"
                    + "(m *= $I)|unchecked((byte)$I)|"
                    + "($B ? $I : $I)|(int)(~Mask >> 28)|(int)(u -= 4)|(small += 7)|(int)(big *= n)|"
                    + "Math.Max((int)$I, 1)|First($B, m, 2)"
            )
        ),
        ['B'] = (
            [
                .. Split(
                    "x < 0.3137|x > -1.1|a > 0.6173|on|n > 5|kind.Equals(Mode.B)|kind.HasFlag(Mode.A)|x > z|"
                        + "z is null|cache == 0"
                ),
                .. Split("e.MoveNext()|l.Contains(2)|kind is Mode.A or Mode.C|(object)kind is Mode|p == q|Next > 1"),
            ],
            ["($B && $B)", "($B || $B)", "!($B)", "(($B) & ($B))", "($I > $I)", "($D > $D + 0.0137)"]
        ),
        ['S'] = (
            Split(
                "s = t;|t = s;|t = kept;|s.Halve();|kept.Halve();|Load();|l.Add(3);|l.Sort();|list.Reverse();|"
                    + "Array.Sort(w);|"
                    + "w.AsSpan().Fill(2);|q = w;|c = High;|c = table;|o = part;|kind = ~kind;|kind ^= Mode.B;|"
                    + "z = null;|i = 2;|"
                    + "(a, b) = (b, a);|u <<= 30;|small++;|if (x > 9) a = none.Size;|Need(x < 1.9, $\"{x} {Next}\");"
            ),
            Split(
                "a = $D;|b += $D;|m = $I;|z = $D;|p[i] = $D;|q[Bump(ref i)] += $D;|w[i] = $I % 4;|"
                    + "(p[i], i, b) = ($D, 1, $D);|"
                    + "if ($B) return a + m % 3;|if ($B) { $S }|if ($B) { $S } else { $S }|"
                    + "c = $B ? Low : table;|$S $S|$S $S|"
                    + "for (var $L = 0; $L < 2; $L++) { $S }|for (var $L = 0; $L < n % 4; $L++) { $S }|"
                    + "foreach (var $L in table) { if (x < $L) break; $S }|foreach (var $L in c) { a += $L; $S }|"
                    + "for (var $L = 0; $L < table.Length; $L++) { if (x < table[$L + 1]) break; $S }"
            )
        ),
    };

    private static readonly double[] _points = [-1.71, -0.43, 0.17, 0.59, 0.83, 1.37, 2.21];

    [Fact]
    public void Each_body_is_refused_or_agrees_with_its_members()
    {
        var failures = new List<string>();
        var accepted = 0;
        var batches = Effort.Batches();
        for (var batch = 1; batch <= batches; batch++)
        {
            var bodies = Generate(Expand("$S $S $S return $D + a + b + p[0] + m % 7 + s.Sum;", 3), batch, BatchSize);
            var type = Compile(bodies);
            foreach (var (index, body) in bodies.Index())
            {
                var failure = Record.Exception(() => accepted += Compare(type, index, body) ? 1 : 0);
                failures.AddRange(failure is null ? [] : [$"Batch {batch}: {body}\n{failure.Message}"]);
            }
        }

        Assert.True(failures.Count == 0, $"Of {accepted} accepted:\n" + string.Join("\n\n", failures));
        Assert.InRange(accepted, batches * BatchSize / 2, batches * BatchSize);
    }

    private static string[] Split(string choices) => choices.Split('|');

    private static Gen<string> Expand(string pattern, int depth)
    {
        var holes = Hole().Matches(pattern);
        var count = 0;
        var numbered = Hole().Replace(pattern, _ => $"@{count++}").Replace("$L", $"k{depth}", StringComparison.Ordinal);
        return Fill(numbered, [.. holes.Select(hole => Any(hole.Value[1], depth))]);
    }

    private static Gen<string> Any(char kind, int depth) =>
        Gen.Int[0, 3]
            .SelectMany(draw =>
                depth == 0 || draw == 0
                    ? Pick(_grammar[kind].Leaves)
                    : Pick(_grammar[kind].Patterns).SelectMany(pattern => Expand(pattern, depth - 1))
            )
            .Select(text => kind is 'S' ? text : $"({text})");

    private static Type Compile(List<string> bodies)
    {
        var methods = bodies.Select(
            (body, k) =>
                $$"""
                    [Formula] public double F{{k}}(double x, bool on, int n, Mode mode) { {{Locals}} {{body}} }
                    public double[] Span{{k}}(double[] x, bool on, int n, Mode mode) { var all = new double[x.Length];
                        F{{k}}(x, on, n, mode, all); return all; }
                    """
        );
        var build = Build.Of(Members + string.Join("\n", methods) + "}");
        var unexpected = build.Problems.Where(problem =>
            problem.Id != "FG0025"
            && (
                problem.Severity == DiagnosticSeverity.Error
                || problem.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) != false
            )
        );
        if (unexpected.FirstOrDefault() is { Location: var at } first)
        {
            Assert.Fail($"{first}\n{at.SourceTree?.GetText().Lines[at.GetLineSpan().StartLinePosition.Line]}");
        }

        using var image = new MemoryStream();
        Assert.True(build.Output.Emit(image).Success);
        return Assembly.Load(image.ToArray()).GetType("P");
    }

    // False if it has been refused.
    private static bool Compare(Type type, int index, string body)
    {
        foreach (var (on, n, mode) in new[] { (true, 3, 2), (false, 70_001, 200), (true, 0, 1) })
        {
            var expected = _points.Select(x => Call($"F{index}", x)).ToList();
            var span = Call($"Span{index}", _points);
            if (
                span.Result is InvalidOperationException { Message: var message }
                && message.Contains("FG0", StringComparison.Ordinal)
            )
            {
                return false;
            }

            // Where the body throws, the members give NaN, or else throw as it does.
            Assert.True(
                span.Result is double[] || expected.Exists(each => each.Result.GetType() == span.Result.GetType()),
                $"{span.Result}"
            );
            foreach (var (k, (result, count)) in expected.Index())
            {
                var gradient = Call($"F{index}Gradient", _points[k]);
                var value = gradient.Result is ValueTuple<double, double> pair ? pair.Item1 : double.NaN;
                var wanted = result is double number ? number : double.NaN;
                Assert.True(gradient.Result is not Exception || result is Exception, $"{gradient.Result}");
                Assert.Equal(wanted, value, 1e-9 * (1 + Math.Abs(double.IsFinite(wanted) ? wanted : 0)));
                Assert.Equal(value, span.Result is double[] all ? all[k] : value);

                // Only a loop that the inputs can leave may run more of the body's calls than the body does.
                Assert.True(
                    count == gradient.Count || result is Exception || body.Contains("for", StringComparison.Ordinal),
                    "It counts otherwise."
                );
            }

            (object Result, int Count) Call(string name, object x)
            {
                var instance = Activator.CreateInstance(type);
                var method = type.GetMethods()
                    .First(each => each.Name == name && each.GetParameters()[0].ParameterType == x.GetType());
                object result = null;
                var thrown = Record.Exception(() =>
                    result = method.Invoke(
                        instance,
                        BindingFlags.DoNotWrapExceptions,
                        null,
                        [x, on, n, Enum.ToObject(type.Assembly.GetType("Mode"), mode)],
                        null
                    )
                );
                return (thrown ?? result, (int)type.GetField("count").GetValue(instance));
            }
        }

        return true;
    }

    [GeneratedRegex(@"\$[DIBS]")]
    private static partial Regex Hole();
}
