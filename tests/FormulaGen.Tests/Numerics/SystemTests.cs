namespace FormulaGen.Tests.Numerics;

public class SystemTests
{
    // Moré, Garbow and Hillstrom (1981), from their standard starts times s. The roots are theirs, or follow by hand.
    private static readonly (string Name, string Solve, double[] Root, double Tolerance)[] _problems =
    [
        ("Rosenbrock", "a from -1.2*s, b from s: 10*(b - a^2) = 0, 1 - a = 0", [1, 1], 1e-15),
        (
            "FreudensteinRoth",
            "a from 0.5*s, b from -2*s: -13 + a + ((5 - b)*b - 2)*b = 0, -29 + a + ((b + 1)*b - 14)*b = 0",
            [5, 4],
            1e-14
        ),
        (
            "PowellBadlyScaled",
            "a from 0, b from s: 1e4*a*b = 1, exp(-a) + exp(-b) = 1.0001",
            [1.0981593296997e-5, 9.106146739867],
            1e-11
        ),
        (
            "Helical",
            "a from -s, b from 0, c from 0: c = 10*(atan(b/a)/(2*pi) + (a < 0 ? 0.5 : 0)), hypot(a, b) = 1, c = 0",
            [1, 0, 0],
            1e-15
        ),
        (
            "PowellSingular",
            "a from 3*s, b from -s, c from 0, d from s: a + 10*b = 0, sqrt(5)*(c - d) = 0, (b - 2*c)^2 = 0, "
                + "sqrt(10)*(a - d)^2 = 0",
            [0, 0, 0, 0],
            0
        ),
        (
            "Wood",
            "a from -3*s, b from -s, c from -3*s, d from -s: -200*a*(b - a^2) = 1 - a, 200*(b - a^2) + 20.2*(b - "
                + "1) + 19.8*(d - 1) = 0, -180*c*(d - c^2) = 1 - c, 180*(d - c^2) + 20.2*(d - 1) + 19.8*(b - 1) = 0",
            null,
            0
        ),
        (
            "BrownAlmostLinear",
            Each(
                5,
                _ => "0.5*s",
                (x, i) => i < 4 ? $"{x[i]} + {string.Join(" + ", x)} = 6" : string.Join("*", x) + " = 1"
            ),
            null,
            0
        ),
        (
            "Chebyquad",
            Each(
                5,
                i => $"{i + 1}/6*s",
                (x, i) =>
                    $"sum({Chebyshev(i + 1)} for u in [{string.Join(", ", x.Select(name => $"2*{name} - 1"))}])/5 "
                    + $"= {(i % 2 == 0 ? "0" : $"-1/({i + 1}^2 - 1)")}"
            ),
            null,
            0
        ),
        (
            "Boundary",
            Each(
                8,
                i => $"{i + 1}/9*({i + 1}/9 - 1)*s",
                (x, i) => $"2*{x[i]} + ({x[i]} + {i + 1}/9 + 1)^3/162 = {At(x, i - 1)} + {At(x, i + 1)}"
            ),
            null,
            0
        ),
        (
            "Trigonometric",
            Each(
                4,
                _ => "s/4",
                (x, i) => $"4 + {i + 1}*(1 - cos({x[i]})) - sin({x[i]}) = sum(cos(u) for u in [{string.Join(", ", x)}])"
            ),
            null,
            0
        ),
        (
            "VariablyDimensioned",
            Each(
                4,
                i => $"(1 - {i + 1}/4)*s",
                (x, i) => $"{x[i]} + {i + 1}*(a + 2*b + 3*c + 4*d - 10)*(1 + 2*(a + 2*b + 3*c + 4*d - 10)^2) = 1"
            ),
            [1, 1, 1, 1],
            1e-14
        ),
        (
            "Broyden",
            Each(8, _ => "-s", (x, i) => $"(3 - 2*{x[i]})*{x[i]} + 1 = {At(x, i - 1)} + 2*{At(x, i + 1)}"),
            null,
            0
        ),
    ];

    public static TheoryData<string> Names => [.. _problems.Select(problem => problem.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_standard_problem_is_solved_from_its_start_and_from_further_off(string name)
    {
        var (_, solve, expected, tolerance) = _problems.Single(problem => problem.Name == name);
        var count = solve.Count(c => c == '=');
        var type = Build.OfFile("class F;\n" + Declare(name, solve)).Load();
        foreach (var scale in new[] { 1, 1.1, 10 })
        {
            double[][] rows = [.. Enumerable.Range(0, 9).Select(row => new[] { scale, row % count })];
            double[] root = [.. new Members(type, name).Consistent(rows).Take(count).Select(results => results[0])];

            Assert.True(
                new Members(type, name + "Residual").Value(root) < 1e-12,
                $"From {scale}: {string.Join(", ", root)}"
            );
            Assert.All((expected ?? []).Index(), each =>
                Assert.Equal(each.Item, root[each.Index], tolerance * Math.Max(each.Item, each.Item == 0 ? 1 : 0))
            );
        }
    }

    // A weak acid in water, whose concentrations span more than ten decades.
    [Fact]
    public void An_equilibrium_holds_in_every_species() =>
        Script.Run(
            "",
            """
            foreach (var total in new[] { 1e-9, 1e-4, 0.1, 10 })
            {
                var (h, oh, a, ha) = F.Acid(total, 1.8e-5);
                Near(1e-14, h * oh, 1e-15); Near(1.8e-5 * ha, h * a, 1e-15); Near(total, a + ha, 1e-15);
                    Near(h, oh + a, 1e-15);
                Near(F.ProtonsGradient(total, 1.8e-5).d_total, F.AcidGradient(total, 1.8e-5).h.d_total, 1e-11);
                Near(F.ProtonsHessian(total, 1.8e-5).d_total_ka, F.AcidHessian(total, 1.8e-5).h.d_total_ka, 1e-8);
            }
            """,
            """
            class F;
            formula Acid(total, ka) -> (h, oh, a, ha) {
                members default, hessian;
                solve h in [0, inf], oh in [0, inf], a in [0, inf], ha in [0, inf]:
                    h*oh = 1e-14, h*a = ka*ha, a + ha = total, h = oh + a
            }
            formula Protons(total, ka) { members gradient, hessian; solve h in [1e-12, 10]:
                h = 1e-14/h + total*ka/(ka + h) }
            """
        );

    [Fact]
    public void Parallel_pipes_share_any_flow_and_have_their_slopes_at_none() =>
        Script.Run(
            "",
            """
            var flows = Ramp(40, -0.2, 0.2).Append(0).Append(1e-7).ToArray();
            var (first, second) = (new double[flows.Length], new double[flows.Length]);
            F.Split(flows, first, second);
            for (var k = 0; k < flows.Length; k++)
            {
                Same((first[k], second[k]), F.Split(flows[k]));
                Near(flows[k], first[k] + second[k], 1e-15);
                Near(FormulaGen.PipeFlow.Pipe.HeadLoss(first[k], 0.2, 100, 1e-4, 1e-6),
                    FormulaGen.PipeFlow.Pipe.HeadLoss(second[k], 0.15, 80, 1e-4, 1e-6), 1e-14);
            }

            // Laminar flow goes as d^4/l, and flow with a square law as one over the root of its coefficient.
            var (wide, narrow) = (Math.Pow(0.2, 4) / 100, Math.Pow(0.15, 4) / 80);
            Near(wide / (wide + narrow), F.SplitGradient(0).first.d_q, 1e-6);
            Same((0.0, 0.0), F.Square(0, 4));
            Near(2.0 / 3, F.SquareGradient(0, 4).a.d_q, 1e-6);
            Near(0, F.SquareGradient(0, 4).a.d_k);
            Near(3 / 36.0, F.SquareGradient(3, 4).a.d_k);
            Near(3, F.Total(2)); Near(1.5, F.TotalGradient(2).d_share);
            """,
            """
            using FormulaGen.PipeFlow;
            class F;
            formula Split(q) -> (first, second) {
                solve a from q/2, b from q/2: a + b = q, Pipe.HeadLoss(a, 0.2, 100, 1e-4, 1e-6) = Pipe.HeadLoss(b,
                    0.15, 80, 1e-4, 1e-6);
                (a, b)
            }
            formula Square(q, k) -> (a, b) { solve a from q/2, b from q/2: a + b = q, a*abs(a) = k*b*abs(b) }
            formula Total(share) { solve q: Square(q, 4).a = share }
            """
        );

    [Theory]
    [InlineData("a^2 + b^2 = -x, a = b")]
    [InlineData("a + b = x, 2*a + 2*b = 3*x")]
    [InlineData("exp(a) = 0*x, a = b")]
    [InlineData("tanh(a) = x, a + b = 2")]
    [InlineData("1/(a - 3) = 0*x, b = a")]
    [InlineData("(a < 2 ? a - 3 : a) = 0*x, b = a")]
    [InlineData("a*b = ln(-x), a = b")]
    public void With_no_root_every_unknown_is_NaN(string equations)
    {
        var members = new Formulas("x, k", [$"solve a, b: {equations}; k == 0 ? a : b"]);
        foreach (var k in new[] { 0, 1 })
        {
            Assert.All(
                members[$"solve a, b: {equations}; k == 0 ? a : b"]
                    .Consistent([.. Enumerable.Repeat(new[] { 1.0, k }, 9)])[0],
                number => Assert.Equal(double.NaN, number)
            );
        }
    }

    [Theory]
    [InlineData("a from 0, b from 0: a^2 + b^2 = 2*x, a*b = x; abs(a)", 1, 1e-7)]
    [InlineData("a in [0, 5], b: sqrt(a) + b = x, b = 1; a", 0, 0)]
    [InlineData("a, b: 1e30*a + 1e-30*b = 3*x, 1e-90*b*1e60 - a*1e30 = x; a", 1e-30, 1e-15)]
    [InlineData("a, b, c: b = x, c*b = 2, a*1e-20 = c; a", 2e20, 1e-15)]
    [InlineData("a from 3, b from -4: atan(a - x) = 0, atan(b + a) = 0; b", -1, 1e-15)]
    [InlineData("a, b: diff((a - x)^2 + (a*b - 3)^2, a) = 0, diff((a - x)^2 + (a*b - 3)^2, b) = 0; b", 3, 1e-15)]
    public void A_hard_root_is_found(string system, double expected, double tolerance) =>
        Close.To(
            expected,
            new Formulas("x", ["solve " + system])["solve " + system].Among([1], _ => [1.25])[0],
            tolerance
        );

    private static string At(string[] x, int i) => x.ElementAtOrDefault(i) ?? "0";

    private static string Chebyshev(int n) =>
        n switch
        {
            0 => "1",
            1 => "u",
            _ => $"(2*u*{Chebyshev(n - 1)} - {Chebyshev(n - 2)})",
        };

    private static string Each(int count, Func<int, string> start, Func<string[], int, string> equation)
    {
        string[] x = [.. "abcdefgh"[..count].Select(letter => letter.ToString())];
        return $"{string.Join(", ", x.Select((name, i) => $"{name} from {start(i)}"))}: "
            + $"{string.Join(", ", x.Select((_, i) => equation(x, i)))}";
    }

    // One formula picks an unknown, and another adds up the sizes of the residuals.
    private static string Declare(string name, string solve)
    {
        var (x, depth) = ("abcdefgh"[..solve.Count(c => c == '=')], 0);
        var equations = string.Concat(
                solve[(solve.IndexOf(':', StringComparison.Ordinal) + 1)..]
                    .Select(c =>
                        (
                            depth +=
                                c == '(' ? 1
                                : c == ')' ? -1
                                : 0
                        ) == 0
                        && c == ','
                            ? ';'
                            : c
                    )
            )
            .Split(';');
        return $"formula {name}(s, k) "
            + $"{{ solve {solve}; {string.Concat(x.Select((unknown, k) => $"k < {k}.5 ? {unknown} : "))} 0 }}\n"
            + $"formula {name}Residual({string.Join(", ", x.ToCharArray())}) "
            + $"{{ members none; "
            + $"{string.Join(" + ", equations.Select(equation => $"abs({equation.Replace("=", "- (", StringComparison.Ordinal)}))"))} }}\n";
    }
}
