using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Regions;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// The operands that each equation of a formula gets in and around its valid range, with their roots.
/// </summary>
internal sealed class SolveSamples
{
    // Many points can fall outside the range, or take a branch that has no equation.
    private const int MostPoints = 2000;
    private const int Enough = 384;

    // In operations.
    private const int Budget = 3_000_000;

    private readonly Dictionary<Equation, List<SolveSample>> _found = [];
    private readonly Dictionary<Equation, Evaluator> _residuals = [];

    public static SolveSamples None { get; } = new();

    public IReadOnlyList<SolveSample> this[Equation equation] =>
        _found.TryGetValue(equation, out var found) ? found : [];

    private bool HasEnough => _found.Count > 0 && _found.Values.All(found => found.Count >= Enough);

    /// <param name="formula">The formula.</param>
    /// <param name="values">Its results, as they have been optimised.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SolveSamples Of(NumberedFormula formula, IReadOnlyList<Node> values, CancellationToken cancellation)
    {
        var samples = new SolveSamples();
        if (formula.Conditions.Count == 0 || formula.HasLoop || !Walk.Order(values).Exists(node => node.Op == Op.Solve))
        {
            return samples;
        }

        var budget = new WorkBudget(Budget, cancellation);
        var joint = formula
            .Conditions.SelectMany(Walk.Conjuncts)
            .Where(test => Walk.Parameters(test).Count > 1)
            .ToList();
        var range = new Evaluator([formula.Graph.All(joint)], budget);
        var evaluator = new Evaluator(values, budget);
        try
        {
            // The extreme values of many inputs multiply. So with more inputs each is sampled over fewer decades,
            // unless too few points then reach an equation.
            var reach = Math.Pow(1e12, 1.0 / Math.Max(2, formula.Names.Count));
            var points = Samples
                .Of(formula, MostPoints, reach, margin: 2)
                .Concat(Samples.Of(formula, MostPoints, reach * reach, margin: 2))
                .Where(point => range.Run(point) != 0);
            foreach (var point in points.TakeWhile(_ => !samples.HasEnough))
            {
                samples.Gather(evaluator, point, budget);
            }

            return samples;
        }
        catch (OutOfBudgetException)
        {
            // The points are in no order, so those so far are a fair sample too.
            return samples;
        }
    }

    // Recursion is safe here, since solves nest only a few deep.
    private void Gather(Evaluator evaluator, double[] arguments, WorkBudget budget)
    {
        evaluator.Run(arguments);
        foreach (var solve in evaluator.Order.Where(node => node.Op == Op.Solve && Doubles.IsFinite(evaluator[node])))
        {
            var equation = solve.Equation;
            var sample = new SolveSample([.. solve.Operands.Select(operand => evaluator[operand])], evaluator[solve]);
            _found[equation] = _found.TryGetValue(equation, out var earlier) ? earlier : [];
            _found[equation].Add(sample);
            if (equation.Depth > 1)
            {
                _residuals[equation] = _residuals.TryGetValue(equation, out var known)
                    ? known
                    : new Evaluator([equation.Residual], budget);
                Gather(_residuals[equation], Equation.Arguments(sample.Root, sample.Operands), budget);
            }
        }
    }
}

/// <param name="Operands">The start, the bounds and the captures.</param>
/// <param name="Root">The root.</param>
internal sealed record SolveSample(double[] Operands, double Root);
