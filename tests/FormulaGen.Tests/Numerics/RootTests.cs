using System.Globalization;
using FormulaGen.Tests.Generation;

namespace FormulaGen.Tests.Numerics;

/// <summary>Whatever a solve returns is a root of the equation that its author meant.</summary>
public class RootTests
{
    private const string Exchanger =
        "a = 80 - (20 + (80 - t)); b = t - 20; 4180*(80 - t) - p*(a == b ? a : (a - b)/ln(a/b))";

    // Each is a function of u as a careless author writes it, and as it should be computed. The noisy ones lose all
    // their digits near u = 0, or everywhere.
    private static readonly (string Text, Func<double, double> Exact)[] _terms =
    [
        ("u", u => u),
        ("u^3", u => u * u * u),
        ("exp(u)", Math.Exp),
        ("tanh(u)", Math.Tanh),
        ("1/u", u => 1 / u),
        ("atan(u)", Math.Atan),
        ("floor(u)", Math.Floor),
        ("1/(1 + u^2)", u => 1 / (1 + (u * u))),
        ("sign(u)*sqrt(abs(u))", u => Math.Sign(u) * Math.Sqrt(Math.Abs(u))),
        ("(exp(u/1e14) - 1)/(u/1e14)", u => ExpRel(u / 1e14)),
        ("(1 - cos(u/1e7))/(u/1e7)^2", u => 2 * Math.Pow(Math.Sin(u / 2e7) / (u / 1e7), 2)),
        ("((u + 0.3) - 0.3 == u ? u : ((u + 0.3) - 0.3 - u)/ln(((u + 0.3) - 0.3)/u))", u => u),
    ];

    [Fact]
    public void A_jump_in_rounding_noise_is_no_root() =>
        Script.Run(
            "",
            """
            double[] ua = Ramp(991, 100, 19920), t = new double[991], u = new double[991], exact = new double[991];
            F.Noisy(ua, t);
            F.Pair(ua, u);
            F.Sound(ua, exact);
            for (var k = 0; k < ua.Length; k++)
            {
                var expected = (4180 * 80 + 20 * ua[k]) / (4180 + ua[k]);
                Near(expected, exact[k]);
                if (!double.IsNaN(t[k])) Near(expected, t[k], 1e-9);
                if (!double.IsNaN(u[k])) Near(expected, u[k], 1e-9);
            }
            """,
            $$"""
            class F;
            formula Gap(t, p) { {{Exchanger}} }
            formula Noisy(ua) { solve t in [20, 80]: Gap(t, ua) = 0 }
            formula Pair(ua) { solve t in [20, 80], s: Gap(t, ua) = 0, s = 2*t; t }
            formula Sound(ua) { solve t in [20, 80]: 4180*(80 - t) = ua*logmean(80 - (20 + (80 - t)), t - 20) }
            """
        );

    [Fact]
    public void A_system_refuses_a_curve_that_flattens_and_finds_a_network_at_rest() =>
        Script.Run(
            "",
            """
            Same(double.NaN, F.Flat(1));
            Near(2, F.Flat(1.5));
            Same(double.NaN, F.Stepped(-0.123));
            Same(double.NaN, F.SteppedGradient(-0.123).d_a);
            Same(20.0, F.Rest(20));
            Near(25, F.Rest(30));
            Near(20, F.Branched(20));
            Near(20, F.Squared(20));
            Near(20.3, F.Cubic(20.3), 1e-15);
            Near(20.3, F.HazenWilliams(20.3), 1e-15);
            Same(double.NaN, F.Tail(0));
            Same(false, Math.Abs(F.Fading(1)) > 10);
            Same(double.NaN, F.Blurred(-0.25));
            Near(0.5 * Math.Log(2e12), F.Saturated(1e-12), 1e-4);
            Near(1e-12, F.Small(1e-12), 1e-3);
            Near(1, 1 + F.Small(0), 3e-16);
            """,
            """
            class F;
            formula Flow(h) { sign(h)*sqrt(abs(h)) }
            formula Flat(a) { solve x, y: 1/x + y = a, y = 1; x }
            formula Stepped(a) { solve x, y: 2*exp(x) + 2*floor(y) = a, 2*tanh(x) + 3*floor(y) = 3; x }
            formula Tail(a) { solve x in [0, 1000]: exp(-x) = a }
            formula Rest(h) { solve q from 0.1, p from 10: q = Flow(h - p), q = Flow(p - 20); p }
            formula Blurred(a) { solve x: 2*tanh(x) + (exp(x/1e14) - 1)/(x/1e14) = a }
            formula Fading(a) { solve x, y: sqrt(x) + 1/(1 + y^2) = a, 1/x + 2*tanh(y) = 3; y }
            formula Saturated(a) { solve x: tanh(x) = 1 - a }
            formula Small(a) { solve x: exp(x) - 1 = a }
            formula Cubic(h) { solve q from 0.1, p from 10: q = cbrt(h - p), q = 2*cbrt(p - 20.3); p }
            formula HazenWilliams(h) {
                solve q from 0.1, p from 10: q = sign(h - p)*abs(h - p)^0.54, q = 2*sign(p - 20.3)*abs(p - 20.3)^0.54;
                p
            }
            formula Squared(h) { solve q from 0.1, p from 10: q*abs(q) = h - p, 3*q*abs(q) = p - 20; p }
            formula Branched(h) {
                solve q from 0.1, p from 10, r from 13:
                    q = 3*Flow(h - p), q = Flow(p - r) + Flow(p - 20), Flow(p - r) = 2*Flow(r - 20);
                p
            }
            """
        );

    [Fact]
    public void Every_answer_to_a_random_equation_or_system_is_a_root()
    {
        var random = new Random(1);
        var cases = Enumerable
            .Range(0, Effort.Size(quick: 4, thorough: 16) * Effort.Batches())
            .Select(k => RandomCase(random, unknowns: 1 + (k % 2)))
            .ToList();

        List<double[]> sides = [.. Enumerable.Range(-12, 48).Select(k => new[] { k / 4.0 })];
        var found = 0;
        foreach (var (texts, residuals) in cases)
        {
            var formulas = new Formulas("p", texts);
            var answers = texts.Select(text => formulas[text].Values(sides)).ToList();
            foreach (var (k, side) in sides.Index().Where(each => !double.IsNaN(answers[0][each.Index])))
            {
                double[] x = [.. answers.Select(answer => answer[k])];
                found++;
                var here = residuals(x, side[0]);

                // A curve that only flattens is as small further on.
                var nearby = Enumerable
                    .Range(0, 2 * x.Length)
                    .Select(n =>
                        x.Select(
                            (each, j) =>
                                j == n / 2
                                    ? each + ((n % 2 == 0 ? 1 : -1) * Math.Max(1.01, Math.Abs(each) / Math.E))
                                    : each
                        )
                    );
                Assert.True(
                    here.All(residual => Math.Abs(residual) < 1e-5)
                        && nearby.All(point =>
                            residuals([.. point], side[0]).Any(residual => !(Math.Abs(residual) < 1e-13))
                        ),
                    $"{texts[0]} at {side[0]} gives {string.Join(", ", x)}"
                );
            }
        }

        // Some have no root, and a solver that gave up on all would pass the rest.
        Assert.InRange(found, cases.Count * sides.Count / 2, (cases.Count * sides.Count) - 1);
    }

    private static double ExpRel(double x) => Math.Abs(x) < 1e-6 ? 1 + (x / 2) : (Math.Exp(x) - 1) / x;

    // The formula for each unknown, and the exact residuals.
    private static (string[] Texts, Func<double[], double, double[]> Residuals) RandomCase(Random random, int unknowns)
    {
        string[] names = unknowns == 1 ? ["x"] : ["x", "y"];
        var rows = names
            .Select(_ =>
                Enumerable
                    .Range(0, 2)
                    .Select(k =>
                        (Term: _terms[random.Next(_terms.Length)], Scale: random.Next(1, 4), Unknown: k % unknowns)
                    )
                    .ToList()
            )
            .ToList();
        var equations = rows.Select(
            (row, i) =>
                string.Join(
                    " + ",
                    row.Select(each =>
                        each.Scale.ToString(CultureInfo.InvariantCulture)
                        + "*"
                        + each.Term.Text.Replace("u", names[each.Unknown], StringComparison.Ordinal)
                    )
                ) + (i == 0 ? " = p" : " = 3")
        );
        return (
            [.. names.Select(name => $"solve {string.Join(", ", names)}: {string.Join(", ", equations)}; {name}")],
            (x, p) =>
                [
                    .. rows.Select(
                        (row, i) =>
                            Residual([
                                .. row.Select(each => each.Scale * each.Term.Exact(x[each.Unknown])),
                                i == 0 ? -p : -3,
                            ])
                    ),
                ]
        );

        // Huge terms leave a huge rounding error.
        static double Residual(double[] terms) => terms.Sum() / (1 + (1e-8 * terms.Sum(Math.Abs)));
    }
}
