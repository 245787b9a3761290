using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>Gives a function of the runtime's table the form in which the compiler uses it.</summary>
internal static class Primitives
{
    /// <summary>A built-in function with the value, derivative and interval rule of an operation.</summary>
    public static Builtin Of(string name, Operation operation)
    {
        var function = Runtime.Functions.Of(operation);
        var (low, high) = function.Domain;
        return new(name, function.Arity, operation.ToString())
        {
            Operation = operation,
            Evaluate = function.Value,
            Slope = function.Derivatives.Length == 0 ? null : (g, x, y, i) => Build(g, function.Derivatives[i], x, y),
            Range = (x, _) => Range(function, x),
            Margin = (x, _) => Math.Min(x - low, high - x),
        };
    }

    private static Node Build(Graph g, Expression expression, IReadOnlyList<Node> arguments, Node result)
    {
        var operands = Array.ConvertAll(expression.Operands, operand => Build(g, operand, arguments, result));
        return expression.Operation switch
        {
            Operation.Constant => g.Constant(expression.Number),
            Operation.Input => expression == Expression.Result ? result : arguments[(int)expression.Number],
            Operation.Add => g.Add(operands[0], operands[1]),
            Operation.Subtract => g.Subtract(operands[0], operands[1]),
            Operation.Multiply => g.Multiply(operands[0], operands[1]),
            Operation.Divide => g.Divide(operands[0], operands[1]),
            Operation.Negate => g.Negate(operands[0]),
            Operation.Abs => g.Abs(operands[0]),
            _ => g.Call(Builtins.Of(expression.Operation), operands),
        };
    }

    private static Interval Range(Function function, Interval x)
    {
        var (low, high) = function.Domain;
        return function.Trend switch
        {
            Trend.Monotonic when function.Wobble > 0 => x.Map(Value, low, high)
                .Widen(function.Wobble)
                .Intersect(Interval.Unknown.Map(Value, low, high).WithRisk(NaNRisk.FromDomain)),
            Trend.Monotonic => x.Map(Value, low, high),
            Trend.Even => x.Abs().Map(Value),
            Trend.Steps => x.Map(Value) with { IsInteger = true },
            Trend.Wave => IntervalRules.Wave(x, Value, firstPeak: Math.Acos(Value(0))),
            _ => Interval.Unknown.WithRisk(NaNRisk.FromDomain),
        };

        double Value(double argument) => function.Value(argument, 0);
    }
}
