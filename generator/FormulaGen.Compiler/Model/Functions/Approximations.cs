using FormulaGen.Compiler.Model.Graphs;
using static FormulaGen.Runtime.SpecialMath;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// The fast forms of the special functions: the methods of <see cref="SpecialMath"/>, with no loop. As graphs they get
/// the same bits in scalar and vector code. They give NaN for arguments that are rare and hard.
/// </summary>
internal static partial class Approximations
{
    private static readonly Builtin _wholeGamma = Lookups.Entry(new Table(1, WholeGammas));

    public static Node Erf(Graph g, Node[] x)
    {
        var size = g.Abs(x[0]);
        return g.Select(
            Below(g, size, 1),
            SmallErf(g, x[0]),
            g.Call(Builtins.CopySign, g.Subtract(1, Tail(g, size)), x[0])
        );
    }

    public static Node Erfc(Graph g, Node[] x)
    {
        var size = g.Abs(x[0]);
        var tail = g.Select(Below(g, size, 0.25), g.Subtract(1, SmallErf(g, size)), Tail(g, size));
        return g.Select(Below(g, x[0], 0), g.Subtract(2, tail), tail);
    }

    public static Node NormalCdf(Graph g, Node[] x)
    {
        var size = g.Abs(x[0]);
        var tail = g.Multiply(0.5, Tail(g, size, scale: 0.5));
        var centre = g.Fma(g.Constant(0.5), SmallErf(g, g.Multiply(Math.Sqrt(0.5), x[0])), g.Constant(0.5));
        return g.Select(Below(g, size, 0.5), centre, g.Select(Below(g, x[0], 0), tail, g.Subtract(1, tail)));
    }

    public static Node Gamma(Graph g, Node[] x)
    {
        var (centre, steps, isBelow) = NearTwo(g, x[0]);
        var small = g.Select(
            isBelow,
            g.Divide(g.Call(Builtins.Exp, centre), steps),
            g.Multiply(g.Call(Builtins.Exp, centre), steps)
        );
        var whole = g.Call(Builtins.Floor, x[0]);
        var rest = g.Subtract(x[0], whole);
        var growth = g.Add(
            g.Fma(g.Add(-0.5, whole), g.Call(Builtins.Log1P, g.Divide(rest, whole)), g.Negate(rest)),
            g.Subtract(Stirling(g, x[0]), Stirling(g, whole))
        );
        var large = g.Multiply(
            g.Call(_wholeGamma, whole),
            g.Call(Builtins.Exp, g.Fma(rest, g.Call(Builtins.Ln, x[0]), growth))
        );
        return Where(
            g,
            g.And(Above(g, x[0], 1e-300), Below(g, x[0], 171)),
            g.Select(Below(g, x[0], Large), small, large)
        );
    }

    public static Node LogGamma(Graph g, Node[] x)
    {
        var (centre, steps, isBelow) = NearTwo(g, x[0]);
        var isSmall = Below(g, x[0], Large);
        var log = g.Call(Builtins.Ln, g.Select(isSmall, steps, x[0]));
        var small = g.Add(0, g.Select(isBelow, g.Subtract(centre, log), g.Add(centre, log)));
        var large = g.Fma(g.Add(-0.5, x[0]), g.Add(-1, log), g.Add(HalfLogTwoPi - 0.5, Stirling(g, x[0])));
        return Where(g, g.And(Above(g, x[0], 1e-300), Below(g, x[0], 1e300)), g.Select(isSmall, small, large));
    }

    public static Node Polygamma(Graph g, Node[] x)
    {
        var order = (int)x[1].Value;
        var shifted = g.Add(Large + order, x[0]);
        var inverse = g.Divide(1, shifted);
        var terms = new double[Bernoulli.Length];
        var factor = (order + 1) / 2.0;
        for (var k = 0; k < terms.Length; k++)
        {
            terms[k] = Bernoulli[k] * factor;
            factor *= (order + (2.0 * k) + 2) * (order + (2 * k) + 3) / (((2 * k) + 3) * ((2 * k) + 4));
        }

        var series = g.Multiply(inverse, g.Fma(inverse, Polynomial(g, terms, g.Square(inverse)), g.Constant(0.5)));
        var tail =
            order == 0
                ? g.Subtract(series, g.Call(Builtins.Ln, shifted))
                : g.Multiply(Power(inverse, order), g.Add(1.0 / order, series));
        var zeta = Enumerable
            .Range(0, Large + order)
            .Reverse()
            .Aggregate(tail, (sum, k) => g.Add(sum, Power(g.Divide(1, g.Add(k, x[0])), order + 1)));

        // The digamma function loses its digits to cancellation near its zero, so that is left to the slow path.
        var isEasy = g.And(Above(g, x[0], 0), order > 0 ? g.Truth(true) : Above(g, g.Abs(zeta), 2e-3));
        return Where(g, isEasy, g.Multiply((order % 2 == 0 ? -1 : 1) * WholeGammas[order + 1], zeta));

        Node Power(Node value, int exponent) => Enumerable.Repeat(value, exponent).Aggregate(g.Multiply);
    }

    public static Node LambertW(Graph g, Node[] x)
    {
        var branch = g.Call(Builtins.Sqrt, g.Multiply(2 * Math.E, g.Add(-MinusInverseE, x[0])));
        var log = g.Call(Builtins.Log1P, x[0]);
        var estimate = g.Multiply(log, g.Subtract(1, g.Divide(g.Call(Builtins.Log1P, log), g.Add(2, log))));
        var w = g.Select(Below(g, x[0], -0.25), Polynomial(g, [.. BranchTerms.Take(6)], branch), estimate);
        for (var step = 0; step < 2; step++)
        {
            var z = g.Subtract(g.Call(Builtins.Ln, g.Divide(x[0], w)), w);
            var plusOne = g.Add(1, w);
            var q = g.Multiply(g.Add(plusOne, plusOne), g.Fma(g.Constant(2.0 / 3), z, plusOne));
            w = g.Fma(
                w,
                g.Divide(g.Multiply(z, g.Subtract(q, z)), g.Multiply(plusOne, g.Fma(g.Constant(-2), z, q))),
                w
            );
        }

        return g.Select(g.Equal(x[0], 0), x[0], Where(g, Above(g, x[0], -0.36), w));
    }

    private static Node Below(Graph g, Node x, double limit) => g.Less(x, g.Constant(limit));

    private static Node Above(Graph g, Node x, double limit) => g.Less(g.Constant(limit), x);

    private static Node Where(Graph g, Node isEasy, Node result) => g.Select(isEasy, result, g.Constant(double.NaN));

    // The higher terms are summed in two independent chains, which halves the latency. The lowest terms use Horner's
    // rule, which rounds less.
    private static Node Polynomial(Graph g, double[] terms, Node x)
    {
        const int Last = 2;
        var square = g.Square(x);
        var higher = g.Fma(Chain(Last + 1), x, Chain(Last));
        return terms.Take(Last).Reverse().Aggregate(higher, (sum, term) => g.Fma(sum, x, g.Constant(term)));

        Node Chain(int first) =>
            terms
                .Skip(first)
                .Where((_, k) => k % 2 == 0)
                .Select(g.Constant)
                .Reverse()
                .Aggregate((sum, term) => g.Fma(sum, square, term));
    }

    private static Node SmallErf(Graph g, Node x) => g.Multiply(x, Polynomial(g, ErfTerms, g.Square(x)));

    // erfc(size*sqrt(scale))
    private static Node Tail(Graph g, Node size, double scale = 1)
    {
        var limit = ErfcLimit / Math.Sqrt(scale);
        var x = g.Select(Above(g, size, limit), g.Constant(limit), size);
        var z = g.Multiply(Math.Sqrt(scale), x);
        var head = g.Multiply(1.0 / (1 << 20), g.Call(Builtins.Round, g.Multiply(1 << 20, x)));
        var scaled = g.Divide(
            g.Add(1, Polynomial(g, ErfcTerms, g.Divide(g.Add(-4, z), g.Add(4, z)))),
            g.Fma(g.Constant(2), z, g.Constant(1))
        );
        var small = g.Multiply(scale, g.Multiply(g.Subtract(head, x), g.Add(head, x)));
        var growth = g.Multiply(small, g.Fma(small, g.Fma(small, g.Constant(1.0 / 6), g.Constant(0.5)), g.Constant(1)));
        return g.Multiply(
            g.Fma(scaled, growth, scaled),
            g.Call(Builtins.Exp, g.Negate(g.Multiply(scale, g.Square(head))))
        );
    }

    private static Node Stirling(Graph g, Node x) =>
        g.Multiply(g.Divide(1, x), Polynomial(g, StirlingTerms, g.Square(g.Divide(1, x))));

    // lngamma within a half of 2, the factors that lead from there to x, and whether they divide.
    private static (Node Centre, Node Steps, Node IsBelow) NearTwo(Graph g, Node x)
    {
        var whole = g.Call(Builtins.Round, x);
        var rest = g.Subtract(x, whole);
        var up = Enumerable
            .Range(1, Large - 2)
            .Select(k => g.Select(Above(g, whole, k + 1.5), g.Add(-k, x), g.Constant(1)))
            .Aggregate(g.Multiply);
        var down = g.Select(Below(g, whole, 0.5), g.Multiply(x, g.Add(1, x)), x);
        return (
            g.Multiply(rest, Polynomial(g, LogGammaTerms, rest)),
            g.Select(Below(g, whole, 1.5), down, up),
            Below(g, whole, 1.5)
        );
    }
}
