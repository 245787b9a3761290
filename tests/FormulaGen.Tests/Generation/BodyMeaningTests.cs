using System.Reflection;

namespace FormulaGen.Tests.Generation;

/// <summary>
/// A body means what C# means. Each case is run as C# and through its generated members, on a new object every time.
/// </summary>
public class BodyMeaningTests
{
    private const string Shared = """
        using System.Numerics;
        #pragma warning disable CS0649, CS0169, CS0414, CS0162, CS0219
        [Flags] public enum Kind { A = 1, B = 2 }
        public enum Small : byte { A = 1, B = 200 }
        public struct Tally { public double Sum; public double Add(double u) => Sum += u;
            public void Reset() { Sum = 0; }
            public double Next => ++Sum; public double Scaled(double u) { Add(1); return Sum * u; } }
        public struct Pair { public Tally Inner; }
        public sealed class Fluid(double k) { public double K => k; public double Of(double u) => k * u * u; }
        public interface IFluid { static abstract double Mu { get; } static abstract double Of(double u); }
        public struct Oil : IFluid { public static double Mu => 4; public static double Of(double u) => u * u; }
        public abstract class Base
        {
            protected double cp; protected int count; protected Tally tally; protected Fluid none;
            protected double[] xs = [0, 1, 3], ys = [5, 6, 9]; protected List<double> list = [3, 1, 2];
            protected static readonly double[] Low = [1, 2, 3], High = [4, 5];
            protected static double[] Long = [.. Enumerable.Range(0, 100).Select(k => 0.05 * k)];
            protected double Cp => cp; protected int Next => ++count;
            protected double Cached { get { if (cp == 0) cp = 4; return cp; } }
            protected virtual void Load() { cp = 4; }
            protected void Fill() { cp = 5; }
            protected static void Step(in double a, ref double b) { b += 1; b *= a; }
            protected static void Twice(ref double a, ref double b) { a += 1; b *= 2; }
            protected static void Need(bool holds, string why) { if (!holds) throw new ArgumentException(why); }
            protected static void Need(bool holds, Func<string> why) { if (!holds) throw new ArgumentException(why()); }
            protected static void Want(bool holds, string why, params object[] items) {
                if (!holds) throw new ArgumentException(string.Format(why, items)); }
            [System.Diagnostics.Conditional("DEBUG")] protected static void Check(double u) {
                if (u < 0) throw new ArgumentException(); }
            [System.Diagnostics.Conditional("NET10_0_OR_GREATER")] protected static void Always(double u) {
                if (u < 0) throw new ArgumentException(); }
            protected static double P(double x, int n) => -1;
            protected static double P(double x, double a = 5, double b = 7) => x + a * b;
            protected static T Square<T>(T u) where T : INumber<T> => u * u + T.One + T.Abs(u) / T.CreateChecked(2);
            protected static T Larger<T>(T a, T b) where T : IComparable<T> => a.CompareTo(b) > 0 ? a : b;
            protected static double Drag<T>(double u) where T : IFluid => T.Of(u) / T.Mu;
            protected static double Mean(Func<double, double> f, double a, double b) => (f(a) + f(b)) / 2;
            protected static double Horner(double[] c, double u) { var s = 0.0;
                for (var i = c.Length - 1; i >= 0; i--) s = s * u + c[i]; return s; }
        }
        """;

    private const string Parameters = "double x, int n, Kind k, bool si, double? max, long big";

    private static readonly double[] _points = [-2.3, -0.4, 0.6, 2, 2.7, 4.1, 5.6];

    // A body, and after a bar any further members of its class.
    private static readonly string[] _accepted =
    [
        // Order of evaluation, and aliases
        "var p = new double[2]; int i = 0; p[i++] = x * i; return p[0] + 10 * i;",
        "var p = new double[2]; int i = 0; p[i++] += x; p[i--]++; return p[0] + 3 * p[1] + 10 * i;",
        "var p = new double[3]; var q = p; int i = 0; (p[i++], i, q[i]) = (x, 2, 7); p = new double[1]; "
            + "return q[0] + q[1] * i;",
        "Step(in x, ref x); return x;",
        "var a = x; Step(a, ref a); Twice(ref a, ref a); var p = new[] { x, 1 }; Twice(ref p[0], ref p[0]); "
            + "return a + p[0];",
        "var a = 1.0; var b = a + (a = x) * a++; return a * b;",
        "var p = new[] { 1.0, 2 }; var i = n % 2; Step(p[i], ref p[i]); return p[i] * x;",
        // Calls and getters
        "if (Cp == 0) Load(); return Cp * x;",
        "if (Cp == 0) Fill(); return Cp * x;",
        "return Next * x + Next;",
        "var s = 0.0; for (var i = 0; i < 3; i++) s = s * x + Next; for (var i = 0; i < n % 4; "
            + "i++) s += Next * x; return s;",
        "if (x < 0) return 0; return Next * x + Next;",
        "return x > 0 ? Cached * x : Cached;",
        "var e = list.GetEnumerator(); e.MoveNext(); var a = e.Current; e.MoveNext(); return a * x + e.Current;",
        "var e = list.GetEnumerator(); var s = 0.0; while (e.MoveNext()) s = s * x + e.Current; return s;",
        "var l = new List<double> { 3, 1 }; var a = l.Count + l[0]; l.Add(0.5); l.Sort(); "
            + "return a + l.Count * x + l[0];",
        "List<double> l = [3, 1]; l.Add(2); return l.Count * x + l[2];",
        "HashSet<int> set = [1, 1, 2]; var s = x; foreach (var e in set) s *= e + 1; return s * set.Count;",
        "return x > 0 ? Get(1) * x : Get(2) + xs[1]; | Dictionary<int, double> memo = []; "
            + "double Get(int i) { if (!memo.TryGetValue(i, out var v)) memo[i] = v = 2 * i; return v; }",
        // Arrays that C# must have
        "Span<double> w = stackalloc double[2]; w.Fill(1); return w[0] + w[1] * x;",
        "var w = new[] { 3.0, 1, 2 }; w.AsSpan().Sort(); w[1] = 7; Array.Clear(w, 2, 1); "
            + "return w[0] + w[1] * x + w[2] + w[x > 0 ? 0 : 1];",
        "var w = new[] { 3.0, 1, 2 }; var s = w.Max() + w.Select(u => u * u).Sum(); w[0] = x; return s * w[0];",
        "var w = new double[n % 3 + 2]; for (var i = 0; i < w.Length; i++) w[i] = i * 0.5; return Horner(w, x);",
        // Structs
        "var cold = new Tally(); cold.Add(1); var hot = cold; hot.Add(50); return hot.Sum * x + cold.Sum;",
        "var t = new Tally(); if (x > 0) t.Add(2); t.Add(1); return t.Next * x + t.Next;",
        "var p = new Pair(); p.Inner.Add(2); var q = p; q.Inner.Reset(); return p.Inner.Sum * x + q.Inner.Sum;",
        "var t = new Tally(); var a = t.Scaled(x); return a + t.Scaled(x) + t.Sum;",
        "var copy = tally; tally.Add(3); copy.Add(1); return tally.Sum * x + copy.Sum;",
        "var s = 0.0; foreach (var t in new Tally[2]) { t.Add(1); s += t.Sum + x; } return s;",
        // Enums and integers
        "return k.Equals(Kind.B) ? x : 10 * x;",
        "return k.HasFlag(Kind.B) ? x : k.ToString().Length * x;",
        "List<int> odd = [1, 3]; return odd.Contains(n) ? x : -x;",
        "var s = Small.B; s += 100; return x * (int)s + (int)~s + ((object)s is Small ? 1 : 0);",
        "return x * (n * n) + (n * n * n + 7) / 3;",
        "return x * (n + int.MaxValue) + -(n - int.MaxValue - 5) % 1000;",
        "const uint M = 5; return x * ~M + (M << 30) + (M - (uint)n) + M / 2;",
        "byte b = 250; b += (byte)n; short s = (short)n; s++; char c = 'a'; c++; return b * x + s + c;",
        "return x * (big * big % 1000) + (big + 1 > big ? 1 : 0) + (int)big;",
        "var h = (int)(x * 10); for (var i = 0; i < 9; i++) h = h * 31 + 77777; return h % 1000;",
        "var s = 0.0; for (var i = 1; i < 1500; i++) s += x / (i * i * i); return s;",
        "var m = (int)(x * 10); "
            + "return (m & 1) + (m & 6) * 10 + (m | 9) + (m ^ -3) + (m >> 1) + (m << 29) / 1e9 + (1 << m) / 1e9;",
        "return x * checked(n % 7 * 1000) + (n >>> 3) + (1 << n);",
        // What the compiler leaves out, and what may throw
        "Check(x); Check(x++); return x * x;",
        "Always(x); return x * x;",
        "if (double.IsNaN(nan)) return x; decimal d = (decimal)nan; return (double)d; | double nan = double.NaN;",
        "return _k * x; | readonly double _k = 1; public C#() { (_k) = 7; }",
        "return _k * x + _n + Horner(_c, x); | readonly double _k = 1; readonly int _n = 2; "
            + "readonly double[] _c = [1, 2]; public C#() { "
            + "Set(\"_k\", 7.0); Set(\"_n\", 3); Set(\"_c\", new[] { 1.0, 5, 3 }); "
            + "} void Set(string name, object to) => "
            + "GetType().GetField(name, (System.Reflection.BindingFlags)36).SetValue(this, to);",
        "var p = new double[_n]; p[1] = x; return p[1] + _c[x > 0 ? 1 : 0]; | readonly int _n = 2; "
            + "readonly double[] _c = [1, 2];",
        "if (x >= xs[^1]) return ys[^1]; for (var i = 0; i < xs.Length; "
            + "i++) if (x < xs[i + 1]) return ys[i] * x; return 0;",
        "for (var i = 0; i < list.Count; i++) if (x < list[i + 1] + 4) return i * x; return 0;",
        "var s = 0.0; foreach (var a in xs) if (x > 100) s += none.K; else s += a * x; return s;",
        "for (var i = 0; i < 100; i++) if (x < Long[i]) return Long[i] * x; return 0;",
        // Text for an exception
        "Need(x > 0, $\"x is {x:F2}\"); Need(x < 5, \"x is \" + x); return x * x;",
        "Need(x > 0, string.Format(\"{0}\", x)); Need(x < 5, () => \"x is \" + x); Want(x != 1, \"{0}\", x, n); "
            + "return x;",
        "var why = x > 0 ? \"high: \" + x.ToString(\"F1\") : $\"low: {Next}\"; Need(x < 5, why); return x;",
        // Choices between objects
        "var b = si ? new[] { 0.0, 1.0 } : new[] { 32.0, 212.0 }; return b[0] + b[1] * x;",
        "var a = x < 1 ? Low : High; return a[0] + a[^1] * x + a.Length + Horner(a, x);",
        "var a = x < 1 ? xs : High; var s = 0.0; foreach (var c in a) s = s * x + c; "
            + "return s + Horner(a, x) + a.Max();",
        "var f = x < 1 ? new Fluid(2) : x < 3 ? new Fluid(3) : null; return f == null ? 0 : f.Of(x) + f.K;",
        // Other everyday forms
        "return P(b: x, x: 2) + P(x, 1) + P(x, 1.0) + P(x);",
        "return x > max ? 1 : x <= max ? 2 * x : x != max ? 3 : 4;",
        "double? y = x + max; double? z = x; if (x > 1) z = null; z ??= 2; "
            + "return (y ?? -1) + z.Value + y.GetValueOrDefault() + (y is { } v ? v : 0);",
        "return Convert.ToDouble(x) * Convert.ToDouble(n) + Convert.ToInt32(x * 3.3) + Convert.ToDouble(\"2\");",
        "return Square(x) + Square(n % 5) + Larger(x, 1.0) + Drag<Oil>(x);",
        "var c = 2.0; Func<double, double> f = u => c * u * x; c = 3; "
            + "return f(x) + f(2) + Mean(f, 1, x) + Mean(Math.Sin, x, 1) + Mean(new Fluid(2).Of, x, 1);",
        "return xs.Sum(c => c * x) + Low.Select((c, i) => c * Math.Pow(x, i)).Sum() + new[] { x, "
            + "1 }.Sum() + list.Where(c => c < x).Sum();",
        "return xs.Zip(High, (a, b) => a * x + b).Average() + Enumerable.Range(1, "
            + "3).Sum(i => x / i) + ys.Aggregate(0.0, (s, c) => s * x + c);",
        "var h = 1L; var s = 0.0; for (var i = 1; i < 70; i++) { h *= 3; s += x * (h % 7); if (s > 1e9) break; "
            + "} return s;",
        "var s = x; for (var i = 0; i < 2; i++) s += xs.Where(c => c > i).Sum(); return s;",
    ];

    private static readonly Lazy<Assembly> _assembly = new(() =>
        Assembly.Load(Build.Of("using System.Linq;" + Shared + string.Concat(_accepted.Select(ClassOf))).Emit())
    );

    public static TheoryData<int> Indexes => [.. Enumerable.Range(0, _accepted.Length)];

    [Theory]
    [MemberData(nameof(Indexes))]
    public void The_members_agree_with_the_body(int index)
    {
        var type = _assembly.Value.GetType($"C{index}");
        object[][] options =
        [
            [3, 2, true, 2.5, 5L],
            [100_000, 1, false, null, (1L << 53) + 4],
        ];
        foreach (var option in options)
        {
            option[1] = Enum.ToObject(_assembly.Value.GetType("Kind"), option[1]);
            var span = (double[])Call("Span", _points);
            foreach (var (x, inSpan) in _points.Zip(span))
            {
                var expected = Body(x);
                var (value, derivative) = ((double, double))Call("FGradient", x);
                var slope = (Body(x + 1e-7) - Body(x - 1e-7)) / 2e-7;
                var scale = 1 + Math.Abs(double.IsNaN(expected) ? 0 : expected);
                Assert.Equal(expected, value, 1e-13 * scale);
                Assert.Equal(value, inSpan);
                Assert.True(
                    !(Math.Abs(slope - derivative) > 1e-6 * (scale + Math.Abs(slope)))
                        || Math.Abs(slope) > 1e5 * Math.Abs(derivative),
                    $"{_accepted[index]} at {x}: {derivative}, not {slope}"
                );
            }

            object Call(string name, object x) =>
                type.GetMethod(
                        name,
                        [x.GetType(), .. type.GetMethod("Span").GetParameters().Skip(1).Select(p => p.ParameterType)]
                    )
                    .Invoke(
                        Activator.CreateInstance(type),
                        BindingFlags.DoNotWrapExceptions,
                        null,
                        [x, .. option],
                        null
                    );

            double Body(double x)
            {
                try
                {
                    return (double)Call("F", x);
                }
                catch (ArgumentException)
                {
                    return double.NaN;
                }
            }
        }
    }

    [Theory]
    [InlineData("var a = x > 0 ? Next : 0; return a + Next;", "only for some inputs")]
    [InlineData("var l = new List<double>(); if (x > 0) l.Add(1); return l.Count;", "only for some inputs")]
    [InlineData("var s = 0.0; foreach (var a in xs) if (x > a) s += Next; return s;", "only for some inputs")]
    [InlineData("foreach (var a in xs) { if (x < a) break; list.Add(a); } return list.Count;", "only for some inputs")]
    [InlineData("var w = new double[2]; Array.Fill(w, 1); w[0] = x; return w[0];", "cannot hold what depends")]
    [InlineData("var c = 1.0; var q = xs.Where(a => a > c); c = 0; return x * q.Sum();", "changes after a lambda")]
    [InlineData(
        "var a = Text(x); Fill(); return a; | [Formula(\"Cp*x\")] private partial double Text(double x);",
        "a formula in text"
    )]
    [InlineData("while (x > 1) x /= Next; return x;", "give it a count")]
    [InlineData("return $\"{x}\".Length;", "only in a throw")]
    [InlineData(
        "var t = new Tally(); foreach (var a in xs) { if (x < a) break; t.Add(a); } return t.Sum;",
        "how far a loop"
    )]
    public void What_the_elements_of_a_span_cannot_share_is_refused(string body, string says)
    {
        var error = Assert.Single(Build.Of("using System.Linq;" + Shared + ClassOf(body, 0)).Problems);
        Assert.Equal("FG0025", error.Id);
        Assert.Contains(says, Build.Message(error), StringComparison.Ordinal);
    }

    [Fact]
    public void A_cast_to_float_rounds_as_it_does_in_CSharp_and_has_the_derivative_1() =>
        Script.Run(
            """
            public static partial class P
            {
                [Formula] public static double Cast(double x) => (float)x;
                [Formula] public static double Sum(double x) { float f = (float)(x * 1.1); f += 0.1f;
                    return f * f / 3; }
            }
            """,
            """
            double[] x = [.. Ramp(997, -3, 5), 0, -0.0, 1e-40, -1e-46, 1 + Math.Pow(2, -24), 1 + 3 * Math.Pow(2, -24),
                3.4028235677973366e38, 3.4028235677973362e38, -1e300, double.NaN, double.PositiveInfinity];
            var (casts, sums) = (new double[x.Length], new double[x.Length]);
            P.Cast(x, casts);
            P.Sum(x, sums);
            for (var k = 0; k < x.Length; k++) Same((P.Cast(x[k]), P.Sum(x[k])), (casts[k], sums[k]));
            Same(1.0, P.CastGradient(0.1).d_x);
            """
        );

    [Fact]
    public void A_partial_property_is_what_its_implementation_says()
    {
        var program = Script.Program(
            """
            public partial class P
            {
                partial double K { get; } = 3; partial double K { get => field * 10; }
                [Formula] public double F(double x) => K * x;
                [Formula] [Valid("x > 10")] static double Large(double x) => x;
                public double Use() => Large(K);
            }
            """,
            "Same((60.0, 30.0), new P().FGradient(2));"
        );
        var preview = Projects.Latest.WithLanguageVersion(Microsoft.CodeAnalysis.CSharp.LanguageVersion.Preview);
        var build = new Build(Projects.Create([Build.Usings + program], withCatalogue: false, preview));

        Script.Run(build);
        Assert.Empty(build.Warnings());
    }

    [Fact]
    public void A_generic_type_reads_the_static_members_of_its_type_argument() =>
        Script.Run(
            Shared
                + "public static partial class Flow<T> where T : IFluid { "
                + "[Formula] public static double Re(double v) => v / T.Mu; }",
            "Same((0.5, 0.25), Flow<Oil>.ReGradient(2));"
        );

    [Fact]
    public void Text_reads_a_read_only_field_too_and_an_assumed_length_is_checked() =>
        Script.Run(
            """
            public partial class P
            {
                readonly double _k = 1; readonly double[] _c = [1, 2];
                [Formula("_k*x")] public partial double Text(double x);
                [Formula] public double Poly(double x) { var s = 0.0; foreach (var c in _c) s = s * x + c; return s; }
                [Formula("solve x: Poly(x) = y")] public partial double Inverse(double y);
                public void Set(string name, object to) => GetType().GetField(name,
                    (System.Reflection.BindingFlags)36).SetValue(this, to);
            }
            """,
            """
            var p = new P();
            p.Set("_k", 7.0);
            p.Set("_c", new[] { 2.0, 1 });
            Same(14.0, p.Text(2));
            Near(3, p.Inverse(7));
            p.Set("_c", new double[3]);
            Throws<InvalidOperationException>(() => p.Inverse(7));
            """
        );

    [Fact]
    public void A_long_search_through_an_object_stays_a_loop()
    {
        var build = Build.Of(
            """
            public sealed class Table { public double[] Rows = new double[100];
                public double At(double x) { for (var i = 0; i < 100; i++) if (x < Rows[i]) return Rows[i] * x;
                    return 0; } }
            public partial class P { Table _table = new(); [Formula] public double F(double x) => _table.At(x); }
            """
        );

        Assert.Empty(build.Problems);
        Assert.InRange(build.Generated("P.F").Length, 1, 60_000);
    }

    private static string ClassOf(string text, int index)
    {
        var parts = text.Split("; | ");
        var members = parts.Length > 1 ? parts[1].Replace("C#", $"C{index}", StringComparison.Ordinal) : "";
        return $$"""
            public partial class C{{index}} : Base
            {
                {{members}}
                [Formula] public double F({{Parameters}}) { {{parts[0].TrimEnd(';')}}; }
                public double[] Span({{Parameters.Replace("double x", "double[] x", StringComparison.Ordinal)}})
                { var all = new double[x.Length]; F(x, n, k, si, max, big, all); return all; }
            }

            """;
    }
}
