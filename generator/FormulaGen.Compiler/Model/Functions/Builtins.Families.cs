using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;
using static FormulaGen.Compiler.Model.Graphs.Traits;

namespace FormulaGen.Compiler.Model.Functions;

// What several entries of the table have in common.
public static partial class Builtins
{
    private static Node Unit(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Constant(1);

    private static Node ToZero(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Abs(x[i]);

    private static Node ToOne(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Subtract(1, g.Abs(x[0]));

    private static Node ToInteger(Graph g, IReadOnlyList<Node> x, Node y, int i) =>
        g.Abs(g.Subtract(x[0], g.Call(Round, x[0])));

    private static Node ToHalf(Graph g, IReadOnlyList<Node> x, Node y, int i) =>
        g.Subtract(0.5, g.Abs(g.Subtract(x[0], y)));

    private static Node ToDecay(Graph g, IReadOnlyList<Node> x, Node y, int i) =>
        g.Divide(1, g.Add(2, g.Multiply(2, g.Abs(x[0]))));

    // A small distance, if the argument rounds to the same float that far to either side. Otherwise none.
    private static Node WithinFloat(Graph g, IReadOnlyList<Node> x, Node y, int i)
    {
        var distance = g.Multiply(1.0 / (1L << 36), g.Abs(x[0]));
        var isSame = g.Equal(g.Call(ToSingle, g.Subtract(x[0], distance)), g.Call(ToSingle, g.Add(x[0], distance)));
        return g.Select(isSame, distance, g.Constant(0));
    }

    private static double ToPole(double x, double _) => x > 0 ? x : x - Math.Round(x);

    private static string? PoleFault(string name, double x) =>
        x <= 0 && x % 1 == 0 ? $"takes {name} of zero or a negative whole number" : null;

    private static Node Rounded(Graph g, Node[] x)
    {
        var scale = g.Call(Pow, g.Constant(10), g.Abs(x[1]));
        var scaled = g.Multiply(x[0], scale);
        return g.Select(
            g.Less(x[1], g.Constant(0)),
            g.Multiply(g.Call(Round, g.Divide(x[0], scale)), scale),
            g.Select(g.LessOrEqual(g.Constant(1e16), g.Abs(scaled)), x[0], g.Divide(g.Call(Round, scaled), scale))
        );
    }

    private static Node AtZero(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Equal(x[i], 0);

    private static Node AtResult(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Equal(x[i], y);

    private static Node ZeroWhereZero(Graph g, Node tested, Node otherwise) =>
        g.Select(g.Equal(tested, 0), g.Constant(0), otherwise);

    // The table's derivatives of a power, with their limits: x^0 is flat in x even at 0, and 0^y is flat in y.
    private static Node PowerSlope(Graph g, IReadOnlyList<Node> x, Node y, int i)
    {
        if (i == 1)
        {
            return ZeroWhereZero(g, x[0].IsConstant ? x[0] : y, g.Multiply(y, g.Call(Ln, x[0])));
        }

        // For an exponent below 1 the derivative at zero is infinite anyway, so x^(y - 1) can be computed as x^y/x.
        var lower =
            x[1] is { IsConstant: true, Value: < 1 } && x[1].Value % 1 != 0
                ? g.Multiply(y, g.Divide(1, x[0]))
                : g.Call(Pow, x[0], g.Subtract(x[1], g.Constant(1)));
        return ZeroWhereZero(g, x[1], g.Multiply(x[1], lower));
    }

    // The table's derivative suits the tails. Near zero its own derivative would cancel.
    private static Node TanhSlope(Graph g, IReadOnlyList<Node> x, Node y, int i) =>
        g.Select(
            g.Less(g.Abs(x[0]), g.Constant(0.4321)),
            g.Subtract(1, g.Square(y)),
            Primitives.Of("tanh", Operation.Tanh).Slope!(g, x, y, i)
        );

    private static string? LogarithmFault(double x) =>
        x switch
        {
            < 0 => "takes the logarithm of a negative number",
            0 => "takes the logarithm of zero",
            _ => null,
        };

    private static string? PowerFault(double x, double y) =>
        x switch
        {
            < 0 when y != Math.Floor(y) => "raises a negative number to a fractional power",
            0 when y < 0 => "raises zero to a negative power",
            _ => null,
        };

    internal static Builtin Expanded(string name, int arity, Func<Graph, Node[], Node> expansion) =>
        new(name, arity, "") { Expansion = expansion, Traits = Recent };

    internal static (Builtin, Interval) UnguardedOf(
        string method,
        Func<double, double> function,
        Interval arguments,
        int latency,
        int divisions = 0,
        Builtin? rough = null
    ) =>
        (
            new("intrinsic " + method, 1, method)
            {
                Evaluate = (x, _) => function(x),
                Range = (x, _) => x.Map(function).Widen(1e-15),
                IsElementary = true,
                Rough = rough,
                Traits = Complete,
                Latency = latency,
                Divisions = divisions,
            },
            arguments
        );

    private static Builtin RoughOf(Operation operation, int latency) =>
        new("rough " + operation, 1, "Rough" + operation)
        {
            Evaluate = (x, y) => LiteralMath.Apply(operation, x, y),
            Traits = InFloats,
            Latency = latency,
        };

    private static Builtin Hyperbolic(
        string name,
        Operation operation,
        Conditioning conditioning,
        Traits traits = None
    ) =>
        Primitives.Of(name, operation) with
        {
            Reach = Unit,
            Conditioning = conditioning,
            Traits = InSystemMath | traits,
        };

    private static Builtin Logarithm(string name, Operation operation, double scale, Traits traits) =>
        Primitives.Of(name, operation) with
        {
            Fault = (x, _) => LogarithmFault(x),
            Reach = (_, x, _, _) => x[0],
            Conditioning = Conditioning.Logarithmic,
            LogScale = scale,
            Unguarded =
                scale == 1 ? UnguardedOf("LogOfNormal", Math.Log, new(1e-300, 1e300), latency: 42, divisions: 1) : null,
            Rough = scale == 1 ? RoughOf(operation, latency: 25) : null,
            Traits = traits,
            Latency = 45,
            Divisions = 1,
        };

    private static Builtin Wave(string name, Operation operation) =>
        Primitives.Of(name, operation) with
        {
            Reach = Unit,
            Conditioning = Conditioning.Additive,
            Rough = RoughOf(operation, latency: 28),
            Traits = InSystemMath,
            Latency = 48,
        };

    private static Builtin OfExpRel(string name, Operation operation, Func<Graph, Node[], Node> fast, double error) =>
        Primitives.Of(name, operation) with
        {
            Approximation = fast,
            Error = error,
            Range = (x, order) => x.Map(each => LiteralMath.Apply(operation, each, order.Low)).Widen(error * 2.3e-16),
            Reach = Unit,
            Conditioning = Conditioning.Exponential,
            Traits = Recent,
        };

    private static Builtin OfSinc(string name, Operation operation, Func<Graph, Node[], Node> fast, double error) =>
        Primitives.Of(name, operation) with
        {
            Approximation = fast,
            Error = error,
            Range = (x, _) => new Interval(-1, 1, x.NaN),

            // To the nearest zero.
            Reach = (g, x, y, _) => g.Multiply(g.Abs(y), g.Call(Max, g.Constant(1), g.Abs(x[0]))),
            Traits = Recent,
        };

    private static Builtin InverseWave(string name, Operation operation) =>
        Primitives.Of(name, operation) with
        {
            Fault = (x, _) => Math.Abs(x) > 1 ? $"takes {name} of a number outside -1 to 1" : null,
            Reach = ToOne,
            Traits = InSystemMath | Steep | Complete,
        };

    private static Builtin Extremum(string name, Operation operation, Func<Graph, IReadOnlyList<Node>, Node> choice) =>
        Primitives.Of(name, operation) with
        {
            Choice = choice,
            Rough = Expanded("rough " + name, 2, (g, x) => g.Select(choice(g, x), x[0], x[1])),
            Kink = (g, x, _, _) => g.Equal(x[0], x[1]),
            Range = (x, y) =>
                Interval.Corners(x, y, (a, b) => LiteralMath.Apply(operation, a, b)) with
                {
                    IsInteger = x.IsInteger && y.IsInteger,
                },
            Traits = InSystemMath | Exact,
            Latency = 6,
        };

    private static Builtin Step(string name, Operation operation, ArgumentRule reach, ArgumentRule kink) =>
        Primitives.Of(name, operation) with
        {
            Kink = kink,
            Reach = reach,
            Conditioning = Conditioning.Stepped,
            Traits = InSystemMath | Exact,
            Latency = 6,
        };
}
