using FormulaGen.Compiler.Ranges;
using static FormulaGen.Compiler.Functions.Traits;

namespace FormulaGen.Compiler.Functions;

// What several entries of the table have in common.
public static partial class Builtins
{
    private static Node Unit(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Constant(1);

    private static Node ToZero(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Abs(x[i]);

    private static Node ToInteger(Graph g, IReadOnlyList<Node> x, Node y, int i) => g.Abs(g.Subtract(x[0], g.Call(Round, x[0])));

    private static string? LogarithmFault(double x) =>
        x < 0 ? "takes the logarithm of a negative number"
        : x == 0 ? "takes the logarithm of zero"
        : null;

    private static Node PositiveAsinh(Graph g, Node x) =>
        g.Select(
            g.Less(x, g.Constant(1e8)),
            g.Call(Log1P, g.Add(x, g.Divide(g.Square(x), g.Add(1, g.Call(Sqrt, g.Add(1, g.Square(x))))))),
            g.Add(Ln2, g.Call(Ln, x))
        );

    private static Builtin Expanded(string name, Func<Graph, Node, Node> expansion) =>
        new(name, 1, "") { Expansion = (g, x) => expansion(g, x[0]) };

    private static Builtin Lowered(string method, int arity, Func<double, double, double> evaluate, int latency) =>
        new("lowered " + method, arity, method) { Evaluate = evaluate, Latency = latency };

    private static Builtin Hyperbolic(string name, string method, Func<double, double> function, ArgumentRule slope, bool even = false) =>
        new(name, 1, method)
        {
            Evaluate = (x, _) => function(x),
            Slope = slope,
            Range = (x, _) => (even ? x.Abs() : x).Map(function),
            Reach = Unit,
            Traits = InSystemMath | Exponential,
        };

    private static Builtin Logarithm(
        string name,
        string method,
        Func<double, double> function,
        double scale,
        Traits traits,
        Builtin? rough = null
    ) =>
        new(name, 1, method)
        {
            Evaluate = (x, _) => function(x),
            Slope = (g, x, _, _) => g.Multiply(scale, g.Divide(1, x[0])),
            Range = (x, _) => x.Map(function, from: 0),
            Fault = (x, _) => LogarithmFault(x),
            Reach = (_, x, _, _) => x[0],
            LogScale = scale,
            Rough = rough,
            Traits = traits,
            Latency = 45,
        };

    private static Builtin Wave(string name, string method, Func<double, double> function, ArgumentRule slope, double firstPeak) =>
        new(name, 1, method)
        {
            Evaluate = (x, _) => function(x),
            Slope = slope,
            Range = (x, _) => IntervalRules.Wave(x, function, firstPeak),
            Reach = Unit,
            Rough = Lowered("Rough" + method, 1, (x, _) => function(x), latency: 28),
            Traits = InSystemMath,
        };

    private static Builtin InverseWave(string name, string method, Func<double, double> function, double direction) =>
        new(name, 1, method)
        {
            Evaluate = (x, _) => function(x),
            Slope = (g, x, _, _) => g.Divide(direction, g.Call(Sqrt, g.Multiply(g.Subtract(1, x[0]), g.Add(1, x[0])))),
            Range = (x, _) => x.Map(function, -1, 1),
            Fault = (x, _) => Math.Abs(x) > 1 ? $"takes {name} of a number outside -1 to 1" : null,
            Margin = (x, _) => 1 - Math.Abs(x),
            Reach = (g, x, _, _) => g.Subtract(1, g.Abs(x[0])),
            Traits = InSystemMath | Steep | Abrupt,
        };

    private static Builtin Extremum(
        string name,
        string method,
        Func<double, double, double> function,
        Func<Graph, IReadOnlyList<Node>, Node> choice
    ) =>
        new(name, 2, method)
        {
            Evaluate = function,
            Choice = choice,
            Range = (x, y) => Interval.Corners(x, y, function) with { IsInteger = x.IsInteger && y.IsInteger },
            Traits = InSystemMath | Instruction,
            Latency = 6,
        };

    private static Builtin Step(
        string name,
        string method,
        Func<double, double> function,
        ArgumentRule reach,
        Traits traits = InSystemMath | Instruction
    ) =>
        new(name, 1, method)
        {
            Evaluate = (x, _) => function(x),
            Range = (x, _) => x.Map(function) with { IsInteger = true },
            Reach = reach,
            Traits = traits | Abrupt,
            Latency = 6,
        };
}
