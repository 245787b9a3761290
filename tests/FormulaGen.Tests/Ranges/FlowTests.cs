namespace FormulaGen.Tests.Ranges;

/// <summary>Each case is a program that warns, and with one small change, a twin that does not.</summary>
public class FlowTests
{
    private const string Always = "FG1001",
        Sometimes = "FG1002",
        Unproven = "FG1003";

    [Theory]
    [InlineData(Always, "Blasius(#);", "100001", "1e5")]
    [InlineData(Always, "Blasius(#);", "3999.9999999999995", "4000")]
    [InlineData(Always, "Laminar(#);", "0", "5e-324")]
    [InlineData(Always, "Blasius(#);", "double.NaN", "p")]
    [InlineData(Always, "var a = 5e4; var b = a * #; Blasius(b);", "3", "2")]
    [InlineData(Always, "double a = 5e4; a += #; a++; Blasius(a);", "5e4", "49999")]
    [InlineData(Always, "const double c = #; Blasius(c);", "2e5", "2e4")]
    [InlineData(Always, "Blasius(#);", "Fixed", "Mutable + Rewritten")]
    [InlineData(Always, "int k = 7999; Blasius(k / #);", "2", "1.9")]
    [InlineData(Always, "Blasius((int)(# + 0.9));", "3999", "4000")]
    [InlineData(Always, "var s = #; Blasius(s * 3);", "4e4f", "3e4f")]
    [InlineData(Always, "Blasius(Math.Pow(10, #));", "6", "5")]
    [InlineData(Always, "Blasius(Math.Max(p, #));", "2e5", "5e3")]
    [InlineData(Always, "Blasius(Math.Min(p, #));", "3e3", "2e5")]
    [InlineData(Always, "Blasius(Math.Clamp(p, #, 1e6));", "2e5", "1e3")]
    [InlineData(Always, "Blasius(1e3 * Math.Sin(p) + #);", "2e3", "5e3")]
    [InlineData(Always, "Blasius(Pipe.Reynolds(#, 0.5, 1e-6));", "3", "0.1")]
    [InlineData(Always, "Blasius(# * Colebrook(1e5, 0));", "1e7", "1e6")]
    [InlineData(Always, "if (p > #) Blasius(p);", "1e5", "5e4")]
    [InlineData(Always, "if (p # 1e5) return; Blasius(p);", "<=", "<")]
    [InlineData(Always, "if (p >= #) throw new Exception(); Blasius(p);", "4000", "2e5")]
    [InlineData(Always, "if (n > #) Blasius(n * 1000);", "100", "99")]
    [InlineData(Always, "_ = p is > # and < 1e7 ? Blasius(p) : 0;", "2e5", "2e4")]
    [InlineData(Always, "_ = p switch { < # => Blasius(p), _ => 0 };", "2300", "5000")]
    [InlineData(Always, "switch (n) { case #: Blasius(n); break; }", "100", "5000")]
    [InlineData(Always, "switch (p) { case var v when v > #: Blasius(v); break; }", "2e5", "2e4")]
    [InlineData(Always, "if (#BlasiusIsValid(p)) Blasius(p);", "!", "")]
    [InlineData(Always, "var high = p > 2e5; if (#high) Blasius(p);", "", "!")]
    [InlineData(Always, "Haaland(#);", "eD: 1e5, re: 1e-4", "eD: 1e-4, re: 1e5")]
    [InlineData(Always, "WithDefault(#);", "", "5")]
    [InlineData(Always, "BlasiusGradient(#);", "2e5", "2e4")]
    [InlineData(Always, "BlasiusChecked(#);", "2e5", "2e4")]
    [InlineData(Always, "Haaland([1e4, #], [1e-4], new double[2]);", "1e9", "1e8")]
    [InlineData(Always, "HaalandGradient(values, new[] { # }, values, [], []);", "0.1", "0.01")]
    [InlineData(Always, "ReadOnlySpan<double> s = stackalloc double[] { 1e4, # }; Blasius(s, values);", "1e6", "1e5")]
    [InlineData(Always, "double[] a = [1e4, 1e6]; # Blasius(a, values);", "", "a[1] = 1e5;")]
    [InlineData(Always, "Coil.MishraGupta(#, 0.02, 0.2, 0.1);", "5000", "9000")]
    [InlineData(Always, "Coil.MishraGupta(p, 0.02, #, 0.1);", "20", "2")]
    [InlineData(Always, "for (var re = #; re < 1e6; re *= 2) Blasius(re);", "2e5", "p")]
    [InlineData(Always, "for (var re = 2e5; re < p; re #= 2) Blasius(re);", "*", "/", Sometimes)]
    [InlineData(Always, "double re = 1e3; for (var i = 0; i < #; i++) re *= 10; Blasius(re);", "3", "2")]
    [InlineData(Always, "foreach (var re in new[] { 100, # }) Blasius(re);", "2e5", "p < 0 ? 2e5 : 1e4", Sometimes)]
    [InlineData(Always, "double re = 2e5; Change(# re); Blasius(re);", "", "ref")]
    [InlineData(Always, "double re = 2e5; Action a = () => #; a(); Blasius(re);", "Console.Write(re)", "re = 1e4")]
    [InlineData(Always, "double re = 2e5; Set(); Blasius(re); void Set() => #;", "Console.Write(re)", "re = 1e4")]
    [InlineData(Always, "double re = 2e5; double.TryParse(text, out #); Blasius(re);", "p", "re")]
    [InlineData(Always, "double re = 2e5; (#, q) = (q, 1); Blasius(re);", "p", "re")]
    [InlineData(Always, "double re = 2e5; try { # = double.Parse(text); } catch { Blasius(re); }", "p", "re")]
    [InlineData(Always, "double re = 2e5; try { } finally { # = q; } Blasius(re);", "p", "re")]
    [InlineData(Always, "double re = 2e5; Func<double> f = () => Blasius(re); #", "", "re = 1e4;")]
    [InlineData(Always, "if (flag) { if (#flag) Blasius(2e5); }", "", "!")]
    [InlineData(Always, "var off = #; if (off) Blasius(2e5);", "true", "false")]
    [InlineData(Always, "if (p < q && # ) Blasius(2e5);", "p <= q", "q < p")]
    [InlineData(Always, "double re = 1e4; re = flag ? 2e5 : #; Blasius(re);", "3e5", "re", Sometimes)]
    [InlineData(Always, "Local(#); [Valid(\"v > 0\")] static void Local(double v) { }", "0", "1")]
    [InlineData(
        Always,
        "top: if (flag) goto middle; n++; middle: Blasius(#); if (n < 3) goto top; if (n < 5) goto middle;",
        "2e5",
        "p"
    )]
    [InlineData(Always, "\n#pragma warning # FG1001\nBlasius(2e5);", "restore", "disable")]
    [InlineData(Always, "var (a, b) = (2e5, 1e4); # Blasius(a);", "", "(a, b) = (b, a);")]
    [InlineData(Sometimes, "for (var re = 1e4f; re <= #; re += 1e4f) Blasius(re);", "1.1e5f", "1e5f")]
    [InlineData(
        Sometimes,
        "var day = DateTime.Now.DayOfWeek; var re = day < DayOfWeek.# ? 1e4 : 2e5; "
            + "if (day != DayOfWeek.Saturday) Blasius(re);",
        "Friday",
        "Saturday"
    )]
    [InlineData(Sometimes, "Blasius(flag ? 1e4 : #);", "2e5", "p")]
    [InlineData(
        Sometimes,
        "double re = 1e4; if (flag) re = 2e5; if (#flag) q++; else return; Blasius(n > 0 ? re : 5e3);",
        "",
        "!"
    )]
    [InlineData(Sometimes, "var re = flag ? 1e4 : 2e5; if (#) Blasius(re);", "n > 0", "flag")]
    [InlineData(Sometimes, "var re = Switch ? 1e4 : 2e5; if (#) Blasius(re);", "flag", "Switch")]
    [InlineData(Sometimes, "var re = text == \"a\" ? 1e4 : 2e5; if (#) Blasius(re);", "flag", "text.StartsWith('a')")]
    [InlineData(Sometimes, "var re = flag ? 1e4 : 2e5; if (Accepts(#)) Blasius(re);", "p", "re")]
    [InlineData(Sometimes, "var re = flag ? 1e4 : 2e5; if (# < q) Blasius(re);", "p", "re")]
    [InlineData(Sometimes, "var re = p < q ? 1e4 : 2e5; if (p # q - 1) Blasius(re);", ">", "<")]
    [InlineData(Sometimes, "var re = n switch { 0 => 1e4, 1 => #, _ => p }; Blasius(re);", "2e5", "2e4")]
    [InlineData(Sometimes, "for (var re = 4000.0; re <= #; re += 1000) Blasius(re);", "101000", "100999")]
    [InlineData(Sometimes, "for (var re = 1e4; re # 1e6; re *= 10) Blasius(re);", "<=", "<")]
    [InlineData(Sometimes, "for (var re = 1e5; re >= #; re /= 2) Blasius(re);", "3000", "3200")]
    [InlineData(Sometimes, "for (var i = #; i <= 100; i++) Blasius(1000 * i);", "3", "4")]
    [InlineData(Sometimes, "for (var i = 0; i # 51; i++) Haaland(1e5, i / 1000.0);", "<=", "<")]
    [InlineData(Sometimes, "for (var e = 4; e <= #; e++) Blasius(Math.Pow(10, e));", "6", "5")]
    [InlineData(Sometimes, "for (var i = 0; i < 1000000000; i++) Blasius(4000 + i * #);", "1e-4", "1e-5")]
    [InlineData(Sometimes, "for (var x = 0.0; x <= 1; x += 0.125) Blasius(4000 + # * x * (1 - x));", "4e5", "3e5")]
    [InlineData(Sometimes, "for (var i = #; i < n; i++) Blasius(1000 * i);", "0", "4")]
    [InlineData(Sometimes, "for (var re = 1e4; re < #; re *= 2) Blasius(re);", "1e6", "p")]
    [InlineData(Sometimes, "for (var re = 1e4; re < 1e8; re += 1e3) if (re <= #) Blasius(re);", "2e5", "1e5")]
    [InlineData(
        Sometimes,
        "for (var re = 1e4; re < 1e8; re *= 10) { Blasius(re); if (#) break; }",
        "flag",
        "re >= 1e5"
    )]
    [InlineData(Sometimes, "for (var re = 1e4; re < 1e8; re *= 10) { Blasius(re); if (Accepts(#)) break; }", "p", "re")]
    [InlineData(
        Sometimes,
        "for (var re = 1e3; re < 1e8; re *= 2) { if (#) continue; Blasius(re); }",
        "re > 1e5",
        "!BlasiusIsValid(re)"
    )]
    [InlineData(
        Sometimes,
        "double worst = 0; for (var re = 1e4; re < #; re *= 2) { if (q > worst) worst = q; q = Blasius(re); }",
        "1e6",
        "1e5"
    )]
    [InlineData(
        Sometimes,
        "for (var re = 1e4; re < 1e8; re *= 10) for (var k = 0; k <= #; k++) Haaland(re, k * 0.01);",
        "6",
        "4"
    )]
    [InlineData(Sometimes, "var re = 4e3; while (re < #) { re += 1e3; Blasius(re); }", "100001", "1e5")]
    [InlineData(Sometimes, "var re = 4e3; do { Blasius(re); re += 1e3; } while (re <= #);", "101000", "1e5")]
    [InlineData(
        Sometimes,
        "double re = 0; for (var i = 0; i < n; i++) { if (#) Blasius(re); re = values[i]; }",
        "flag",
        "i > 0"
    )]
    [InlineData(Sometimes, "foreach (var re in new[] { 1e4, # }) Blasius(re);", "2e5", "1e5")]
    [InlineData(Sometimes, "int[] all = [5000, #]; foreach (double re in all) Blasius(re);", "200", "20000")]
    [InlineData(Sometimes, "foreach (var re in new List<double> { 1e4, # }) Blasius(re);", "2e5", "1e5")]
    [InlineData(
        Sometimes,
        "var all = new List<double> { 1e4, 2e5 }; # foreach (var re in all) Blasius(re);",
        "",
        "all.RemoveAt(1);"
    )]
    [InlineData(
        Sometimes,
        "foreach (var re in (ReadOnlySpan<double>)[1e3, 1e4]) _ = re < # ? Laminar(re) : Blasius(re);",
        "500",
        "2000"
    )]
    [InlineData(Sometimes, "_ = p < # ? Blasius(p) : Prandtl(p);", "2e5", "1e5")]
    [InlineData(
        Sometimes,
        "var re = p * q / 1e-6; if (q <= 0) return; if (re <= 2300) Laminar(re); else if (re > #) Colebrook(re, 0);",
        "2300",
        "4000"
    )]
    [InlineData(
        Sometimes,
        "_ = p switch { < 2300 => Laminar(p), < 4000 => 0, < # => Blasius(p), _ => Prandtl(p) };",
        "2e5",
        "1e5"
    )]
    [InlineData(Sometimes, "if (p < 2e5) { Blasius(p); return; } #", "Prandtl(p);", "Console.Write(p);")]
    [InlineData(Sometimes, "if (p < 2e5) q = Blasius(p); # Prandtl(p); Blasius(q * n);", "else", "")]
    [InlineData(
        Sometimes,
        "[Valid(\"4000 <= v <= #\")] static void Local(double v) => Blasius(v); Local(p);",
        "1e6",
        "1e5"
    )]
    [InlineData(
        Sometimes,
        "[Valid(\"v >= 4000\")] static void Local(double v) { if (v <= #) Blasius(v); } Local(p);",
        "2e5",
        "1e5"
    )]
    [InlineData(
        Sometimes,
        "[Valid(\"0.1 <= v <= 1 && 0.05 <= d <= #\")] static void Local(double v, double d) => Blasius(v * d / "
            + "1e-6); Local(p, q);",
        "0.2",
        "0.09"
    )]
    [InlineData(
        Sometimes,
        "[Valid(\"d > 0 && 0 <= e/d <= #\")] static void Local(double e, double d) => Colebrook(1e5, e / d); "
            + "Local(p, q);",
        "0.1",
        "0.05"
    )]
    public void Warns_where_its_twin_does_not(string id, string program, string warns, string quiet, string twin = null)
    {
        Assert.Equal([id], Ids(program, warns, strict: false));
        Assert.Equal(twin is null ? [] : [twin], Ids(program, quiet, strict: false));
    }

    [Theory]
    [InlineData("Blasius(#);", "p", "1e4")]
    [InlineData("Blasius#(p);", "", "Checked")]
    [InlineData("if (p < 4000 #) return; Blasius(p);", "", "|| p > 1e5")]
    [InlineData("Blasius(Math.Clamp(#, 4000, 1e5));", "Math.Sqrt(p)", "p")]
    [InlineData("if (HaalandIsValid(p, #)) Haaland(p, q);", "0", "q")]
    [InlineData("if (Coil.MishraGuptaIsValid(p, q, 1, #)) Coil.MishraGupta(p, q, 1, n);", "0.1", "n")]
    [InlineData("ArgumentOutOfRangeException.ThrowIfLessThan(p, #); Prandtl(p);", "3000", "4000")]
    [InlineData("System.Diagnostics.Debug.Assert(p >= #); Prandtl(p);", "3000", "4000")]
    [InlineData("for (var re = #; re < p; re += 10) Prandtl(re);", "q", "4e3")]
    [InlineData("for (var re = 4e3; re < 100500; re += #) Blasius(re);", "q", "1e3")]
    [InlineData("Blasius(#, values);", "values", "[1e4, 2e4]")]
    public void Strict_mode_asks_for_proof(string program, string warns, string quiet)
    {
        Assert.Equal([Unproven], Ids(program, warns, strict: true));
        Assert.Empty(Ids(program, warns, strict: false));
        Assert.Empty(Ids(program, quiet, strict: true));
    }

    [Theory]
    [InlineData("if (p <= 0) throw new Exception(); Blasius(p);")]
    [InlineData("if (p < 2e5) Blasius(p);")]
    [InlineData("if (p > 2e5) q = 1; Haaland(p * 1e4, 0); Blasius(p + 0 * q);")]
    [InlineData("if (p > 2e5) Console.Write(p); Blasius(p);")]
    [InlineData("Blasius(Math.Abs(p)); Blasius(n); Blasius((byte)n * p);")]
    [InlineData("double re = 100; while (re < p) re *= 2; Blasius(re);")]
    [InlineData("double re = 0; foreach (var v in values) re = v; Blasius(re);")]
    [InlineData("double re = 2e5; ref var alias = ref re; alias = 1e4; Blasius(re);")]
    [InlineData("double re = 2e5; (flag ? ref re : ref p) = 1e4; Blasius(re);")]
    [InlineData("var re = 2e5; if (flag) re = 1e4; else Fail(); Blasius(re);")]
    [InlineData("int big = int.MaxValue; big += 10000; Blasius(big + 2147483648.0);")]
    [InlineData("for (var re = 1e4; re < 1e8; re *= 10) { if (flag) Blasius(re); if (flag) break; }")]
    [InlineData("for (var i = 0; i < 0; i++) Blasius(1);")]
    [InlineData("for (var i = 4; i != 101; i++) Blasius(i * 1000);")]
    [InlineData("double re = 1e4; for (var i = 0; i < 1000; i++) { Blasius(re); re += 1e3; if (re > 1e5) re = 1e4; }")]
    public void Stays_silent_on_what_it_cannot_know(string program) => Assert.Empty(Ids(program, "", strict: false));

    [Fact]
    public void Many_branches_lose_neither_the_evidence_nor_the_correlation()
    {
        var noise = string.Concat(Enumerable.Range(0, 40).Select(i => $"if (values[{i}] > 0) n++; "));
        var program = $"var re = flag ? 1e4 : 2e5; {noise} if (n > 3) Console.Write(n); # Blasius(re);";

        Assert.Equal([Sometimes], Ids(program, "", strict: false));
        Assert.Empty(Ids(program, "if (flag)", strict: false));
    }

    internal static Build Program(string statements) =>
        Build.Of(
            $$"""
            using FormulaGen.PipeFlow; using static FormulaGen.PipeFlow.Friction;
            class C
            {
                static readonly double Fixed = 2e5, Rewritten = 2e5;
                static double Mutable = 2e5;
                static C() { Rewritten = 1e4; }
                bool Switch { get; set; }
                static bool Accepts(double x) => x < Mutable;
                static void Change(double x) { }
                static void Change(ref double x) { }
                [System.Diagnostics.CodeAnalysis.DoesNotReturn] static void Fail() => throw new Exception();
                [Valid("n > 0")] static void WithDefault(int n = 0) { }
                void M(double p, double q, int n, bool flag, string text, double[] values)
                {
                    {{statements}}
                }
            }
            """
        );

    private static string[] Ids(string program, string hole, bool strict) =>
        [
            .. Program(
                    program
                        .Replace("#pragma", "§", StringComparison.Ordinal)
                        .Replace("#", hole, StringComparison.Ordinal)
                        .Replace("§", "#pragma", StringComparison.Ordinal)
                )
                .Warnings(strict)
                .Select(warning => warning.Id),
        ];
}
