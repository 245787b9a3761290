using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

// The fast forms of the runtime's Quotients.
internal static partial class Approximations
{
    // So many terms of a Taylor series are exact to rounding for an argument below 1.
    private const int TaylorTerms = 18;

    public static Node ExpRel(Graph g, Node[] x) =>
        Where(g, Below(g, x[0], Quotients.LargestExponent), OverArgument(g, Builtins.ExpM1, x[0]));

    public static Node Sinc(Graph g, Node[] x) => OverArgument(g, Builtins.Sin, x[0]);

    public static Node LogMean(Graph g, Node[] x)
    {
        var isRising = g.Less(g.Abs(x[0]), g.Abs(x[1]));
        var low = g.Select(isRising, x[0], x[1]);
        var gap = g.Subtract(g.Select(isRising, x[1], x[0]), low);
        var rise = g.Divide(gap, low);
        var mean = Where(g, Below(g, rise, 1e300), g.Divide(gap, g.Call(Builtins.Log1P, rise)));
        var isPlain = g.Or(g.Equal(gap, 0), g.And(g.Equal(low, 0), g.IsNumber(gap)));
        return g.Select(isPlain, g.Add(0, low), mean);
    }

    public static Node ExpRelDerivative(Graph g, Node[] x)
    {
        var order = (int)x[1].Value;
        var exp = g.Call(Builtins.Exp, x[0]);
        var far = Recurrence(g, x[0], order, k => k == 0 ? g.Add(-1, exp) : exp);
        var near = Polynomial(
            g,
            [.. Enumerable.Range(0, TaylorTerms).Select(k => Quotients.ExpRelTerm(order, k))],
            x[0]
        );
        return g.Select(Below(g, g.Abs(x[0]), 1), near, Where(g, Below(g, x[0], Quotients.LargestExponent), far));
    }

    public static Node SincDerivative(Graph g, Node[] x)
    {
        var order = (int)x[1].Value;
        var far = Recurrence(g, x[0], order, k => k % 4 < 2 ? Wave(k) : g.Negate(Wave(k)));
        var terms = Enumerable.Range(0, TaylorTerms / 2).Select(k => Quotients.SincTerm(order, (2 * k) + (order % 2)));
        var even = Polynomial(g, [.. terms], g.Square(x[0]));

        // Beside its zeros the recurrence cancels, so that is left to the slow path.
        return g.Select(
            Below(g, g.Abs(x[0]), 1),
            order % 2 == 0 ? even : g.Multiply(x[0], even),
            Where(g, Above(g, g.Abs(g.Multiply(far, g.Square(x[0]))), 1e-3), far)
        );

        Node Wave(int k) => g.Call(k % 2 == 0 ? Builtins.Sin : Builtins.Cos, x[0]);
    }

    private static Node OverArgument(Graph g, Builtin function, Node x) =>
        g.Select(g.Equal(x, 0), g.Constant(1), g.Divide(g.Call(function, x), x));

    // A derivative of a numerator over x, from the derivatives of that numerator.
    private static Node Recurrence(Graph g, Node x, int order, Func<int, Node> numerator) =>
        Enumerable
            .Range(1, order)
            .Aggregate(g.Multiply(numerator(0), g.Divide(1, x)), (lower, k) =>
                g.Multiply(g.Fma(g.Constant(-k), lower, numerator(k)), g.Divide(1, x))
            );
}
