namespace FormulaGen.Tests.Language;

public class LatexTests
{
    // The brackets are written plainly here, for \left( and \right).
    private static readonly (string Text, string Latex)[] _cases =
    [
        ("(a*b) + (c - a)", @"a\,b + c - a"),
        ("a - (b - c)", "a - (b - c)"),
        ("a + -b", "a + (-b)"),
        ("-(a + b)*c", @"-(a + b)\,c"),
        ("a*-b", @"a \cdot (-b)"),
        ("(a + b)/(2*c)", @"\frac{a + b}{2\,c}"),
        ("a/b/c", @"\frac{a}{b\,c}"),
        ("a/b*c", @"\frac{a}{b}\,c"),
        ("2*(1/3)*2.50e-3", @"2 \cdot \frac{1}{3} \cdot 2.50 \times 10^{-3}"),
        ("-a^2 + (-a)^2 + (a/b)^(1/3)", @"-a^{2} + (-a)^{2} + (\frac{a}{b})^{1/3}"),
        ("(a^b)^c + a^b^c + 1e3^2", "(a^{b})^{c} + a^{b^{c}} + (10^{3})^{2}"),
        ("sqrt(a + b)*cbrt(c)*abs(a)", @"\sqrt{a + b}\,\sqrt[3]{c}\,\left|a\right|"),
        ("sin(a)^2 + log10(b)^-2", @"\sin^{2}(a) + (\log_{10}(b))^{-2}"),
        ("2*expm1(a)", @"2\,(\exp(a) - 1)"),
        ("rho*nu_w/Δp + pi*x_1*T0", @"\frac{\rho\,\nu_{w}}{\Delta p} + \pi\,x_{1}\,T_{0}"),
        ("_end_ + длина", @"\text{\_end\_} + \text{длина}"),
        (
            "0 < a <= 1 && (b > 0 || c != 0) ? 1 : a > 2 ? 2 : 3",
            @"\begin{cases} 1 & \text{if } 0 < a \le 1 \text{ and } (b > 0 \text{ or } c \ne 0) \\ 2 & "
                + @"\text{if } a > 2 \\ 3 & \text{otherwise} \end{cases}"
        ),
        ("sum(a^k + 1 for k in 1..3)*b", @"(\sum_{k = 1}^{3} (a^{k} + 1))\,b"),
        ("diff(a*b, a)", @"\frac{\partial}{\partial a}(a\,b)"),
        ("9.81 [m/s^2] * a", @"9.81\,\mathrm{m}\,\mathrm{s}^{-2} \cdot a"),
    ];

    [Fact]
    public void Text_has_every_bracket_that_it_needs_and_no_other()
    {
        var formulas = Listed(
            Build.OfFile(
                "class F;"
                    + string.Concat(
                        _cases.Select(
                            (row, k) =>
                                $"formula A{k}(a, b, c, rho, nu_w, Δp, x_1, T0, _end_, длина) {{ members none; "
                                + $"{row.Text} }}"
                        )
                    )
            )
        );

        Assert.All(_cases.Index(), each =>
            Assert.Equal($@"\mathrm{{A{each.Index}}} = {each.Item.Latex}", Plain(formulas[each.Index]))
        );
    }

    [Fact]
    public void A_solve_is_its_equation() =>
        Assert.Equal(
            @"\begin{aligned} w\,\exp(w) &= z \qquad \text{solved for } w \\ W &= w \end{aligned}",
            Plain(Listed(Build.OfFile("class F; formula W(z) { solve w from 1: w*exp(w) = z }"))[0])
        );

    [Fact]
    public void A_CSharp_body_is_printed_as_written_with_nothing_folded()
    {
        var build = Build.OfMembers(
            """
            const double K = 3.7;
            static double Half(double x) => x / 2;
            [Formula] public static double A(double re, double e)
            {
                if (re < 0) throw new ArgumentException();
                var x = Math.Pow(e / K, 1.0 / 3) + 2 * Math.PI;
                if (re < 2300) return 64 / re;
                return 1 / (x * Half(x));
            }
            """
        );

        Assert.Equal(
            @"\begin{aligned} x &= (\frac{e}{K})^{1/3} + 2\,\pi \\ A &= \begin{cases} \frac{64}{\mathrm{re}} & "
                + @"\text{if } \mathrm{re} < 2300 \\ "
                + @"\frac{1}{x\,\mathrm{Half}(x)} & \text{otherwise} \end{cases} \end{aligned}",
            Plain(Listed(build)[0])
        );
    }

    private static IReadOnlyList<FormulaInfo> Listed(Build build) =>
        (IReadOnlyList<FormulaInfo>)build.Load().GetProperty("AllFormulas").GetValue(null);

    private static string Plain(FormulaInfo formula) =>
        formula
            .Latex.Replace(@"\left(", "(", StringComparison.Ordinal)
            .Replace(@"\right)", ")", StringComparison.Ordinal)
            .ReplaceLineEndings(" ");
}
