using FormulaGen.CodeFixes;

namespace FormulaGen.Tests.Ranges;

/// <summary>Each case has a hole, and two ways to fill it: one that warns, and its nearest harmless twin.</summary>
public class HelperTests
{
    private const string Header = """
        using System.Linq; using FormulaGen.PipeFlow; using static FormulaGen.PipeFlow.Friction;
        record Spec(double Diameter, double Roughness) { public double Ratio => Roughness / Diameter; }
        class Loose { public double Re { get; set; } public void Reset() => Re = 1e4; }
        sealed class Duct { readonly double _re; public Duct(double v) { _re = v * 1e5;
            } public double Factor() => Blasius(_re); }
        interface IRule { bool Accepts(double re); }

        """;

    // The id, the class's members, and the two fillings. M is the method in which it starts.
    private static readonly (string Id, string Members, string Warns, string Quiet)[] _cases =
    [
        ("FG1001", "M => H(#); double H(double re) => Blasius(re);", "3e5", "3e4"),
        (
            "FG1001",
            "M => H(3e5); double H(double re) => K(re # 2); static double K(double x) => 1 + Blasius(x);",
            "*",
            "/ 2 /"
        ),
        ("FG1001", "M { return L(#); double L(double re) => Blasius(re); }", "3e5", "p"),
        ("FG1001", "M { Func<double, double> f = re => Blasius(re); return f(#); }", "3e5", "3e4"),
        ("FG1001", "M { Func<double, double> f = Blasius; return f(#); }", "3e5", "3e4"),
        ("FG1001", "M => H(3e5); double H(double re) => re > # ? 0 : Blasius(re);", "1e6", "1e5"),
        ("FG1001", "M => H(3e5); double H(double re) => Blasius(Math.Min(re, #));", "2e5", "1e5"),
        (
            "FG1001",
            "M => H(3e5, #); double H(double re, bool smooth) => smooth ? Blasius(re) : Prandtl(re);",
            "true",
            "false"
        ),
        (
            "FG1001",
            "M => H(3e5, rule); double H(double re, IRule r) => r.Accepts(#) ? Blasius(re) : throw new Exception();",
            "1",
            "re"
        ),
        (
            "FG1001",
            "M => H(3e5); double _most; double H(double re) { if (# > _most) throw new Exception(); return "
                + "Blasius(re); }",
            "1",
            "re"
        ),
        (
            "FG1001",
            "M => H(3e5); double H(double re) { Check(re); return Blasius(re); } static void Check(double x) { "
                + "if (x > #) throw new Exception(); }",
            "1e6",
            "1e5"
        ),
        (
            "FG1001",
            "M => H(3e5); double H(double re) => Fits(re) ? Blasius(re) : 0; static bool Fits(double x) => x "
                + "is > 4000 and < #;",
            "1e6",
            "1e5"
        ),
        ("FG1001", "M => H(3e5); public # double H(double re) => Blasius(re);", "", "virtual"),
        (
            "FG1001",
            "M => H(3e5); double H(double re) => re < 0 ? #(re / 10) : Blasius(re); double K(double " + "x) => x;",
            "K",
            "H"
        ),
        ("FG1001", "M => H(3e5); double H(double re) { # (re > 1e5) re /= 2; return Blasius(re); }", "if", "while"),
        (
            "FG1001",
            "M => On ? H(3e5) : 0; bool On { get; set; } double H(double re) => # ? 0 : Blasius(re);",
            "re < 0",
            "On"
        ),
        ("FG1001", "M => p > # ? H(p) : 0; double H(double re) => Blasius(re);", "2e5", "2e4"),
        (
            "FG1002",
            "M { for (var re = 1e4; re <= 1e6; re *= 10) H(re); return 0; } double H(double re) => re <= # ? "
                + "Blasius(re) : 0;",
            "1e6",
            "1e5"
        ),
        ("FG1001", "M => Blasius(Re(#, 0.5)); static double Re(double v, double d) => v * d / 1e-6;", "3", "0.1"),
        (
            "FG1001",
            "M => Blasius(Re(#)); static double Re(double v) { if (v < 0) return 0; return v * 1e5; }",
            "3",
            "p"
        ),
        ("FG1001", "M => Blasius(_re); # double _re = 3e5;", "readonly", ""),
        ("FG1001", "M => Blasius(Re); public # double Re => 3e5;", "", "virtual"),
        ("FG1001", "M => Blasius(Re); double Re { get; # } = 3e5;", "", "set;"),
        ("FG1001", "M => Blasius(Re); double Re { get; # } = 3e5;", "", "init;"),
        (
            "FG1001",
            "M => Blasius(_re); readonly double _re; public THIS() { _re = 3e5; } public THIS(int n) { _re = #; }",
            "3e5",
            "n"
        ),
        ("FG1001", "M => Blasius(Re); static readonly double V = #, Re = V * 0.1 / 1e-6;", "3", "0.3"),
        (
            "FG1001",
            "M { var s = new Spec(0.1, #); return Haaland(1e5, s.Roughness / s.Diameter); }",
            "0.045",
            "0.045e-3"
        ),
        (
            "FG1001",
            "M { var s = new Spec(0.1, 0.045) with { # }; return Haaland(1e5, s.Ratio); }",
            "Diameter = 0.2",
            "Roughness = 0"
        ),
        (
            "FG1001",
            "M => H(Steel); static readonly Spec Steel = new(0.1, #); double H(Spec s) => Haaland(1e5, s.Ratio);",
            "0.045",
            "0"
        ),
        ("FG1001", "M { var (d, r) = new Spec(0.1, #); return Haaland(1e5, r / d); }", "0.045", "0"),
        ("FG1002", "M { if (p < 2300) { var f = 64 / p; return #; } return Prandtl(p); }", "2 * f", "0"),
        ("FG1002", "M { var f = #; if (p > 2300) f = Prandtl(p); return f; }", "64 / p", "0.0"),
        (
            "FG1002",
            "M { var a = new double[(int)p]; for (var i = 0; i < a.Length; i++) a[i] = # * (i + 1); Blasius(a, "
                + "new double[9]); return 0; }",
            "1e3",
            "1e4"
        ),
        (
            "FG1002",
            "M { Span<double> a = stackalloc double[9]; for (var i = 0; i < a.Length; i++) a[i] = # * (i + 1); "
                + "Blasius(a, new double[9]); return 0; }",
            "1e5",
            "1e4"
        ),
        (
            "FG1001",
            "M => H(3e5, p); double H(double re, double k) { if (# > 1e5) return 0; return k * Blasius(re); }",
            "k",
            "re"
        ),
        ("FG1001", "M => Blasius(new O { # }.Re); record O { public double Re { get; init; } = 3e5; }", "", "Re = 1e4"),
        ("FG1002", "M => new Spec[] { new(0.1, 0), new(0.1, #) }.Sum(s => Haaland(1e5, s.Ratio));", "0.045", "1e-4"),
        ("FG1001", "M => new Duct(#).Factor();", "3", "0.3"),
        ("FG1001", "M { var s = new Loose { Re = 3e5 }; # return Blasius(s.Re); }", "", "s.Reset();"),
        ("FG1001", "M { var s = new Loose { Re = 3e5 }; # return Blasius(s.Re); }", "", "s.Re = p;"),
        ("FG1002", "M => new[] { 1e4, # }.Select(Blasius).Sum();", "1e6", "1e5"),
        ("FG1002", "M => new[] { 1e4, 1e6 }.Select(re => Blasius(re)).#();", "Max", "First"),
        (
            "FG1002",
            "M { double[] all = [1e4, 1e6]; return all.Where(re => re <= #).Sum(H); } double H(double x) => "
                + "Blasius(x);",
            "1e6",
            "1e5"
        ),
        ("FG1002", "M => new[] { 1e4, 1e6 }.Where(#).Select(Blasius).Sum();", "PrandtlIsValid", "BlasiusIsValid"),
        ("FG1002", "M => new[] { 1e4, 1e6 }.Where(re => rule.Accepts(#)).Select(Blasius).Sum();", "p", "re"),
        ("FG1002", "M => new[] { 1e4, 1e6 }.#.Select(Blasius).Sum();", "ToList()", "Take(1)"),
        ("FG1002", "M => Enumerable.Range(1, #).Select(i => Blasius(i * 1e4)).Sum();", "100", "10"),
        ("FG1002", "M => (from i in Enumerable.Range(1, 100) where i <= # select Blasius(i * 1e4)).Sum();", "11", "10"),
        ("FG1002", "M => Enumerable.Range(4, #).Select(e => Math.Pow(10, e)).Average(Blasius);", "3", "2"),
        (
            "FG1002",
            "M { foreach (var i in Enumerable.Range(1, 100)) { p += Blasius(i * 1e4); # } return p; }",
            "",
            "if (i == 10) break;"
        ),
        (
            "FG1002",
            "M { double[] a = [1e4, 1e6]; for (var i = 0; i < a.Length #; i++) p = Blasius(a[i]); return p; }",
            "",
            "- 1"
        ),
        (
            "FG1002",
            "M { var a = new double[10]; for (var i = 0; i < a.Length; i++) a[i] = # * (i + 1); Blasius(a, new "
                + "double[10]); return 0; }",
            "1e5",
            "1e4"
        ),
        (
            "FG1002",
            "M { var a = new double[10]; for (var i = 0; i < 10; i++) a[i] = 1e5 * (i + 1); # Blasius(a, new "
                + "double[10]); return 0; }",
            "",
            "Array.Fill(a, 1e4);"
        ),
        (
            "FG1002",
            "M { var a = new double[10]; for (var i = 0; i < 10; i++) a[#] = 1e5 * (10 - i); Blasius(a, new "
                + "double[10]); return 0; }",
            "i",
            "0"
        ),
        (
            "FG1002",
            "M { var a = new List<double>(); for (var re = 1e4; re < #; re *= 2) a.Add(re); return a.Sum(Blasius); }",
            "1e6",
            "1e5"
        ),
        ("FG1002", "M => p < # ? 64 / p : Blasius(p);", "2000", "4000"),
        ("FG1002", "M { if (p < 2300) return #; return Haaland(p, 1e-4); }", "64 / p", "double.NaN"),
        (
            "FG1002",
            "M { double f; if (p >= 2300) f = Haaland(p, 0); else f = #(p); return f; } double L(double x) => "
                + "64 / x; double Log(double x) => 0;",
            "L",
            "Log"
        ),
        ("FG1002", "M => p switch { < 2300 => 64 / p, < 3000 => #, _ => Prandtl(p) };", "p * 1e-5", "0"),
        (
            "FG1002",
            "M => p < 2300 ? # : H(p); double H(double x) => Prandtl(x);",
            "64 / p",
            "throw new Exception($\"{p / 2}\")"
        ),
        (
            "FG1002",
            "M => 0; [Valid(\"t >= 0\")] void Step(double t) { } [Valid(\"#\")] void Between(double a, double "
                + "b) => Step(b);",
            "a <= b && b < 5",
            "a <= b"
        ),
        ("FG1001", "M { var d = #; return L(3); double L(double v) => Blasius(v * d / 1e-6); }", "0.1", "0.01"),
        ("FG1001", "M { var d = 0.1; # return L(3); double L(double v) => Blasius(v * d / 1e-6); }", "", "d /= 10;"),
        ("FG1001", "M { var re = 3e5; K(); return L(); double L() => Blasius(re); void K() { # } }", "", "re = 1e4;"),
        (
            "FG1002",
            "M { var re = 3e5; return K(); double K() => L(); double L() => re < # ? Blasius(re) : 0; }",
            "1e6",
            "1e5"
        ),
        ("FG1001", "M { var on = #; return L(3e5); double L(double re) => on ? Blasius(re) : 0; }", "true", "false"),
        ("FG1001", "M { var nu = #; return Blasius(Re(3)); double Re(double v) => v * 0.1 / nu; }", "1e-6", "1e-5"),
        (
            "FG1001",
            "M { var nu = #; Func<double, double> re = v => v * 0.1 / nu; return Blasius(re(3)); }",
            "1e-6",
            "1e-5"
        ),
        ("FG1001", "M { var d = #; Func<double, double> f = v => Blasius(v * d / 1e-6); return f(3); }", "0.1", "0.01"),
        ("FG1001", "M => H(#); double H(double re) { return L(); double L() => Blasius(re); }", "3e5", "3e4"),
        (
            "FG1001",
            "M { var x = 0.0; return Blasius(L()); double L() { x = 3e5; K(); return #; } void K() => x = 1e4; }",
            "3e5",
            "x"
        ),
        (
            "FG1001",
            "M { var s = new Loose { Re = 3e5 }; return Blasius(#); double L() { s.Reset(); return s.Re; } }",
            "3e5",
            "L()"
        ),
        (
            "FG1002",
            "M => 0; [Valid(\"4e3 < re < #\")] double N(double re) { return L(); double L() => Blasius(re); }",
            "1e6",
            "1e5"
        ),
        ("FG1001", "M => new P(#).F(); class P(double v) { public double F() => Blasius(v * 1e5); }", "3", "0.3"),
        (
            "FG1001",
            "M => new P(3).F(); class P(double v) { public double F() => Blasius(v * 1e5); void K() { # } }",
            "",
            "v /= 10;"
        ),
        ("FG1001", "M => Blasius(new P(#).Re); class P(double v) { public double Re { get; } = v * 1e5; }", "3", "0.3"),
        (
            "FG1001",
            "M => new P(#).F(); class P(bool on) { public double F(double re = 3e5) => on ? Blasius(re) : 0; }",
            "true",
            "false"
        ),
        (
            "FG1001",
            "M => new #(3e5).F(); class P(double re) { public double F() => Blasius(re); } "
                + "class Q(double re) : P(re / 10);",
            "P",
            "Q"
        ),
        ("FG1002", "M => All.Sum(Blasius); static readonly double[] All = [1e4, #];", "1e6", "1e5"),
        ("FG1002", "M => All.Sum(Blasius); # static readonly double[] All = { 1e4, 1e6 };", "", "public"),
        (
            "FG1002",
            "M => All.Sum(Blasius); static readonly double[] All = [1e4, 1e6]; double K() => #;",
            "All[1]",
            "All[1] = 1e4"
        ),
        (
            "FG1002",
            "M => All.Sum(Blasius); readonly List<double> All = [1e4, 1e6]; object K() => #;",
            "All.Count",
            "All"
        ),
        (
            "FG1002",
            "M => All.Sum(Blasius); public static readonly IReadOnlyList<double> All = [1e4, 1e6]; "
                + "static THIS() { # }",
            "",
            "All = [1e4];"
        ),
        (
            "FG1002",
            "M { foreach (var re in All) p += Blasius(re); return p; } static readonly double[] All = [1e4, #];",
            "1e6",
            "1e5"
        ),
        (
            "FG1002",
            "M { for (var i = 0; i < All.Length #; i++) p += Blasius(All[i]); return p; } "
                + "readonly double[] All = [1e4, 1e6];",
            "",
            "- 1"
        ),
        (
            "FG1001",
            "M { Blasius(All, new double[2]); return 0; } static readonly double[] All = [1e4, 1e6]; void K() { # }",
            "",
            "Array.Fill(All, 1e4);"
        ),
        ("FG1004", "M => 0; double N(double re, double eD) => Haaland(#);", "eD, re", "re: eD, eD: re"),
        ("FG1004", "M => 0; double N(double _Re, double ed) => HaalandGradient(ed, #).Value;", "_Re", "_Re + 1"),
    ];

    [Fact]
    public void Each_case_warns_and_its_twin_does_not()
    {
        var classes = _cases.SelectMany(row =>
            new[] { row.Warns, row.Quiet }.Select(filling =>
                row.Members.Replace("#", filling, StringComparison.Ordinal)
            )
        );
        var build = Build.Of(
            Header
                + string.Join(
                    "\n",
                    classes.Select(
                        (members, k) =>
                            $"class C{k} {{ double M(double p, IRule rule) "
                            + $"{members[1..].Replace("THIS", $"C{k}", StringComparison.Ordinal)} }}"
                    )
                )
        );
        var found = build
            .Warnings()
            .ToLookup(
                warning =>
                    warning.Location.GetLineSpan().StartLinePosition.Line
                    - (Build.Usings + Header).Count(c => c == '\n'),
                warning => warning.Id
            );

        var wrong = _cases
            .Select((row, k) => (row, Got: $"{string.Join(" ", found[2 * k])}|{string.Join(" ", found[(2 * k) + 1])}"))
            .Where(entry => entry.Got != entry.row.Id + "|");
        Assert.True(!wrong.Any(), string.Join("\n", wrong));
        Assert.Equal(_cases.Length, found.Count);
    }

    [Theory]
    [InlineData("try { return BlasiusChecked(re); } catch (ArgumentException) { return 0; }")]
    [InlineData("var smooth = new Lazy<double>(() => Blasius(re)); return re < 1e5 ? smooth.Value : 0;")]
    [InlineData("return re < 1e5 ? L() : 0; double L() => Blasius(re);")]
    [InlineData("return new[] { 1e5 }.Any(most => most > re) ? Blasius(re) : 0;")]
    [InlineData("_last = re; return _last < 1e5 ? Blasius(re) : 0;")]
    [InlineData(
        "Sort(re, out var smooth); return smooth ? Blasius(re) : 0; void Sort(double x, out bool s) => s = x < 1e5;"
    )]
    [InlineData("return kind == \"smooth\" ? Blasius(re) : Prandtl(re);")]
    [InlineData("var a = _all = [1e6]; _all[0] = 1e4; return a.Sum(Blasius);")]
    [InlineData("var q = new[] { 1e4, 1e6 }.Select(Blasius); return q.First();")]
    [InlineData("return new[] { 1e4, 1e6 }.Where((x, i) => i == 0).Sum(Blasius);")]
    public void A_guard_that_cannot_be_seen_through_still_counts(string body) =>
        Assert.Empty(
            Build
                .Of(
                    $"{Header} class C {{ double _last; double[] _all; double M() => H(3e5, \"rough\"); double "
                        + $"H(double re, string kind) {{ {body} }} }}"
                )
                .Warnings()
        );

    [Fact]
    public void The_warning_stands_at_the_value_and_leads_to_the_inner_call()
    {
        var build = Build.Of(
            Header
                + "class C { double M() => Outer(3e5); double Outer(double x) => Inner(x); double Inner(double "
                + "re) => Blasius(re); }"
        );

        var warning = Assert.Single(build.Warnings());
        Assert.Equal("Outer(3e5)", build.TextAt(warning));
        Assert.StartsWith(
            "Blasius is valid for 4000 <= re <= 1e5, but re is 300000 here, through Outer -> Inner",
            Build.Message(warning),
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["Blasius(re)", "Inner(x)"],
            warning.AdditionalLocations.Select(place => place.SourceTree.GetText().ToString(place.SourceSpan))
        );
    }

    [Fact]
    public void A_chain_of_a_thousand_calls_is_followed_and_a_ring_is_not()
    {
        var chain = string.Concat(
            Enumerable.Range(0, 1000).Select(k => $"static double H{k}(double re) => H{k + 1}(re) + 1;\n")
        );

        Assert.Contains(
            "H3 and 997 more",
            Build.Message(Assert.Single(Warnings("Blasius(re)"))),
            StringComparison.Ordinal
        );
        Assert.Empty(Warnings("re > 1e5 ? H0(re / 2) : Blasius(re)"));

        List<Diagnostic> Warnings(string last) =>
            Build
                .Of($"{Header} class C {{ double M() => H0(3e5); {chain} static double H1000(double re) => {last}; }}")
                .Warnings();
    }

    [Theory]
    [InlineData("re < 2000 ? 64/re : Blasius(re)", "FG1002")]
    [InlineData("re < 2000 ? 0 : Blasius(re)", null)]
    [InlineData("Haaland(eD, re)", "FG1004")]
    [InlineData("Haaland(eD, re) - Haaland(re, eD)", null)]
    [InlineData("Mean(eD, re)", null)]
    public void Formula_text_gets_the_same_verdicts(string text, string? id) =>
        Assert.Equal(
            id is null ? [] : [id],
            Build
                .OfFile(
                    "using FormulaGen.PipeFlow; using static FormulaGen.PipeFlow.Friction; class F; formula "
                        + $"Mean(re, eD) {{ (re + eD)/2 }} formula A(re, eD) {{ {text} }}"
                )
                .Warnings()
                .Select(warning => warning.Id)
        );

    [Theory]
    [InlineData("Step(-1, true)")]
    [InlineData("Pipe.HeadLoss(0.05, 0.2, 100, 0.1, 1e-6)")]
    [InlineData("Pipe.Reynolds(0.1, -2, 1e-6)")]
    public void No_swap_is_advised_for_a_value_that_would_be_out_of_place(string call) =>
        Assert.DoesNotContain(
            "Swap",
            Build.Message(
                Assert.Single(
                    Build
                        .Of(
                            $"{Header} class C {{ [Valid(\"t >= 0\")] double Step(double t, bool on) => t; "
                                + $"double M() => {call}; }}"
                        )
                        .Warnings()
                )
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task The_fix_swaps_arguments_that_look_swapped()
    {
        var build = Build.Of(Header + "class C { double M(double re, double eD) => Haaland(eD, re); }");

        Assert.EndsWith(
            "Haaland(re, eD); }",
            Assert.Single(await Fixes.Apply(new RangeCodeFixes(), build, Assert.Single(build.Warnings()))),
            StringComparison.Ordinal
        );
    }
}
