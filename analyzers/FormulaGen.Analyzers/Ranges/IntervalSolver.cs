using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>
/// Makes the analyzers' interval evaluators, which also solve an equation whose operands are all known.
/// </summary>
internal static class IntervalSolver
{
    private const int Budget = 200_000;

    public static IntervalEvaluator Create(
        Func<Node, Interval?> given,
        Func<Node, Interval, Interval>? narrow,
        CancellationToken cancellation
    ) => new(given, narrow, (solve, operands) =>
        {
            try
            {
                var graph = new Graph();
                var closed = graph.Like(solve, [.. operands.Select(graph.Constant)]);
                return new Evaluator([closed], new WorkBudget(Budget, cancellation)).Run([]);
            }
            catch (OutOfBudgetException)
            {
                return null;
            }
        });
}
