using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Makes an equation cheaper to iterate. The fixed factors of the unknown are gathered, so <c>2.51*x/re</c> divides
/// once and not in every step. And an unknown that appears only as its square root, or only as one over that, is
/// replaced by it, which removes the root and straightens the equation.
/// </summary>
internal sealed class EquationRewriter
{
    // Below this, one over the square would be infinite.
    private const double SmallestRoot = 1e-154;

    private readonly Graph _graph;
    private readonly string? _name;
    private readonly Node _unknown;
    private readonly Node _residual;
    private readonly HashSet<Node> _moving;
    private readonly Dictionary<Node, ScaledPower?> _powers;

    private EquationRewriter(Graph graph, Equation equation, Node[] operands, string? name)
    {
        _graph = graph;
        _name = name;
        _unknown = graph.Unknown();
        _residual = WithFixedTestsOutside(graph, equation.Routine, [_unknown], operands)[0];
        _moving = Walk.Dependents(_residual, _unknown);
        _powers = Walk.Fold<ScaledPower?>([_residual], AsScaledPower);
    }

    public static Node Rewrite(Graph graph, Equation equation, Node[] operands, string? name) =>
        new EquationRewriter(graph, equation, operands, name).Rewrite(operands[0], operands[1], operands[2]);

    /// <summary>The unknowns of a system, with its residuals optimised.</summary>
    public static Node[] Rewrite(Graph g, Routine system, Node[] operands)
    {
        Node[] unknowns = [.. system.Results.Select(_ => g.Unknown())];
        var (lifted, captures) = Routine.Close(WithFixedTestsOutside(g, system, unknowns, operands), unknowns);
        return Routine.Solve(
            g,
            unknowns,
            Optimizer.OptimizeResiduals(g, lifted, [.. unknowns, .. captures]),
            operands.Take(Equation.FirstCapture * unknowns.Length)
        );
    }

    // A test that does not depend on an unknown is computed outside the equation and passed in as 1 or 0. It then keeps
    // the rounding of the formula as written.
    private static Node[] WithFixedTestsOutside(Graph g, Routine equations, Node[] unknowns, Node[] operands)
    {
        var residuals = g.Import(equations.Results, equations.Arguments(unknowns, operands));
        var moving = Walk.Dependents(residuals, unknowns);
        return g.Rewrite(residuals, (node, x) =>
            moving.Contains(node) ? g.Like(node, [.. x.Select((operand, k) => Captured(operand, node[k]))]) : node
        );

        Node Captured(Node operand, Node original) =>
            operand.IsCondition && !moving.Contains(original)
                ? g.Equal(g.Select(operand, g.Constant(1), g.Constant(0)), 1)
                : operand;
    }

    private Node Rewrite(Node start, Node low, Node high)
    {
        var outermost = Walk.Order([_residual], node => _powers[node] is not null)
            .Where(node => _moving.Contains(node) && _powers[node] is not null);
        var powers = outermost.Select(node => _powers[node]!.Value.Power).Distinct().ToList();
        if (powers.Count != 1 || Math.Abs(powers[0]) != 0.5)
        {
            return Solve(1, start, low, high);
        }

        var g = _graph;
        var inverse = powers[0] < 0;
        var from = Substitute(g.Call(Builtins.Max, low, g.Constant(0)));
        var to = Substitute(high);
        (from, to) = inverse ? (g.Call(Builtins.Max, to, g.Constant(SmallestRoot)), from) : (from, to);
        var mapped = Substitute(start);
        var usable = g.And(g.Less(g.Constant(0), mapped), g.IsFinite(mapped));
        var root = g.Name(
            Solve(powers[0], g.Select(g.Or(usable, g.Not(g.IsNumber(start))), mapped, g.Constant(1)), from, to),
            (inverse ? "inverseRootOf_" : "rootOf_") + (_name ?? "x")
        );
        var value = inverse ? g.Divide(1, g.Square(root)) : g.Square(root);

        // Squaring can round the root across a bound.
        value = low.IsConstant && low.Value <= 0 ? value : g.Call(Builtins.Max, value, low);
        return high.Is(double.PositiveInfinity) ? value : g.Call(Builtins.Min, value, high);

        Node Substitute(Node x) => inverse ? g.Divide(1, g.Abs(g.Call(Builtins.Sqrt, x))) : g.Call(Builtins.Sqrt, x);
    }

    // Solves for the unknown to the given power.
    private Node Solve(double power, Node start, Node low, Node high)
    {
        var g = _graph;
        var residual = g.Rewrite([_residual], (node, x) => !_moving.Contains(node) ? node
            : _powers[node] is { } term && term.Power == power ? g.Multiply(term.Factor, _unknown)
            : _powers[node] is { } reciprocal && reciprocal.Power == -power ? g.Divide(reciprocal.Factor, _unknown)
            : null)[0];
        var lifted = Equation.Solve(g, _unknown, residual, start, low, high);

        // The captures are optimised with the formula around them, and the rest on its own.
        var optimized = Optimizer.OptimizeResiduals(g, lifted.Routine, Equation.Arguments(_unknown, lifted.Operands));
        return Equation.Solve(g, _unknown, optimized[0], start, low, high);
    }

    private ScaledPower? AsScaledPower(Node node, ScaledPower?[] x)
    {
        var g = _graph;
        if (!_moving.Contains(node) || node == _unknown)
        {
            return node == _unknown ? new(g.Constant(1), 1)
                : node.IsCondition ? null
                : new(node, 0);
        }

        if (x.Any(operand => operand is null))
        {
            return null;
        }

        var a = x[0]!.Value;
        var b = x[x.Length - 1]!.Value;
        var exponent =
            node.Function == Builtins.Sqrt ? 0.5
            : node.Function == Builtins.Pow && node[1].IsConstant ? node[1].Value
            : 0;
        return node.Op switch
        {
            Op.Negate => a with { Factor = g.Negate(a.Factor) },
            Op.Multiply when a.Power == 0 || b.Power == 0 => new(g.Multiply(a.Factor, b.Factor), a.Power + b.Power),
            Op.Divide when a.Power == 0 || b.Power == 0 => new(g.Divide(a.Factor, b.Factor), a.Power - b.Power),

            // If the other factors under the square root are positive, the unknown must be positive too.
            Op.Call
                when Math.Abs(exponent) == 0.5 && Math.Abs(a.Power) == 1 && a.Factor.IsConstant && a.Factor.Value > 0 =>
                new(g.Constant(Math.Pow(a.Factor.Value, exponent)), a.Power * exponent),
            _ => null,
        };
    }

    /// <summary>Factor * unknown^Power.</summary>
    private readonly record struct ScaledPower(Node Factor, double Power);
}
