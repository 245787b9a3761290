using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Analyzers.Precision;

/// <summary>
/// Evaluates a formula in doubles, with an estimate from above of the rounding error in every node. It is cheap enough
/// to pick, from thousands of points, the few that are worth a <see cref="PreciseRun"/>.
/// </summary>
internal sealed class RoundingTrace
{
    private const double Ulp = 2.3e-16;

    private readonly WorkBudget _budget;
    private readonly Dictionary<Node, double> _errors = [];

    public RoundingTrace(Node result, WorkBudget budget)
    {
        _budget = budget;
        Result = result;
        Values = new([result], budget);
        foreach (var node in Values.Order)
        {
            _errors[node] = node.IsConstant && node.Value % 1 != 0 ? Ulp * Math.Abs(node.Value) : 0;
        }
    }

    public Node Result { get; }

    public Evaluator Values { get; }

    public double ErrorOf(Node node) => _errors[node];

    public double Run(double[] arguments)
    {
        var value = Values.Run(arguments);
        _budget.Spend(4 * Values.Order.Count);
        foreach (var node in Values.Order.Where(node => node.Operands.Count > 0))
        {
            _errors[node] = Estimate(node);
        }

        return value;
    }

    private double Estimate(Node node)
    {
        var a = node[0];
        var b = node[node.Operands.Count - 1];
        var size = Math.Abs(Values[node]);
        var own = (Ulp * size) + double.Epsilon;
        return node.Op switch
        {
            Op.Negate => _errors[a],
            Op.Add or Op.Subtract => own + _errors[a] + _errors[b],
            Op.Multiply => own + (_errors[a] * Math.Abs(Values[b])) + (_errors[b] * (Math.Abs(Values[a]) + _errors[a])),
            Op.Divide => own + ((_errors[a] + (size * _errors[b])) / Math.Abs(Values[b])),
            Op.Select => _errors[node[Values[a] != 0 ? 1 : 2]],
            Op.Call => (node.Function!.Slope is null ? 0 : own)
                + Passed(node, 0)
                + (node.Operands.Count > 1 ? Passed(node, 1) : 0),
            _ when node.IsCondition => 0,

            // A solve or a loop, whose inside is not followed.
            _ => (16 * own)
                + (
                    size
                    * node.Operands.Max(operand =>
                        _errors[operand] == 0 ? 0 : _errors[operand] / Math.Abs(Values[operand])
                    )
                ),
        };
    }

    // How much a function changes when one argument moves by its error.
    private double Passed(Node call, int argument)
    {
        var error = _errors[call[argument]];
        var move = Math.Max(error, Ulp * Math.Abs(Values[call[argument]]));
        return error == 0 ? 0 : Math.Max(Change(move), Change(-move));

        double Change(double by)
        {
            var moved = call.Function!.Evaluate(
                Values[call[0]] + (argument == 0 ? by : 0),
                Values[call[call.Operands.Count - 1]] + (argument == 1 ? by : 0)
            );
            return double.IsNaN(moved) ? 0 : Math.Abs(moved - Values[call]);
        }
    }
}
