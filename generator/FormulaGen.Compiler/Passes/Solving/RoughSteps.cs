using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// Takes a solve from its start to about six digits, by Halley's method on cheap functions. Where the equation
/// allows, that is done in floats, which have twice the lanes.
/// </summary>
internal sealed class RoughSteps(CancellationToken cancellation)
{
    private const int Steps = 2;

    // In operations: those of a residual whose steps are copied into its formula, and those of a step in floats.
    private const int LargestInLine = 150;
    private const int LargestGuess = 1000;

    // A product of two such constants is still a float.
    private const double LargestConstant = 1e15;

    private readonly Dictionary<(Equation, string), Guess?> _guesses = [];

    /// <summary>Whether an equation is small enough for each step to be a copy of it.</summary>
    public static bool FitsInLine(Equation equation) =>
        equation.Depth == 1 && Walk.Order([equation.Residual]).Count <= LargestInLine;

    /// <summary>The estimate after steps in floats, or null if the equation does not suit them.</summary>
    public Node? InFloats(Graph graph, Equation equation, Node[] operands, string unknown)
    {
        var captures = new Closure(graph, [.. operands.Skip(Equation.FirstCapture)]);
        if (!_guesses.TryGetValue((equation, captures.Key), out var guess))
        {
            _guesses[(equation, captures.Key)] = guess = Guess(equation, captures, captures.Names("needed", unknown));
        }

        return
            guess is null
            || !Walk.Order([operands[0], .. captures.Invariants], node => node.Op == Op.Iterate).TrueForAll(IsModest)
            ? null
            : graph.Remarking($"Rough steps towards {unknown}, in floats.", () =>
                graph.Name(
                    graph.Make(Op.Iterate, [graph.Truth(true), operands[0], .. captures.Invariants], guess),
                    unknown + "Rough"
                )
            );
    }

    /// <summary>The estimate after steps that are written out in the graph.</summary>
    public Node InLine(Graph graph, Equation equation, Node[] operands, string unknown)
    {
        var template = new Graph(cancellation: cancellation);
        var rough = Step(template, equation, template.Parameters(equation.Captures + 1));
        var estimate = operands[0];
        for (var step = 1; step <= Steps; step++)
        {
            estimate = graph.Remarking(
                $"Rough step {Numbers.Whole(step)} of {Numbers.Whole(Steps)} towards {unknown}: Halley's method "
                    + "on cheap functions.",
                () =>
                    graph.Name(
                        graph.Import([rough], Equation.Arguments(estimate, operands), template)[0],
                        unknown + "Rough"
                    )
            );
        }

        return estimate;
    }

    private static bool IsModest(Node node) =>
        !node.IsConstant
        || node.Is(0)
        || !(Math.Abs(node.Value) is < 1 / LargestConstant or (> LargestConstant and <= double.MaxValue));

    private Node Step(Graph graph, Equation equation, Node[] arguments) =>
        new HalleyStep(graph, equation, arguments).Rough(
            (inner, operands) => InLine(graph, inner, operands, "inner"),
            bends: equation.Depth == 1
        );

    private Guess? Guess(Equation equation, Closure captures, string[] names)
    {
        var residual = Walk.Order([equation.Residual]);
        if (
            residual.Count > LargestInLine
            || !residual.TrueForAll(node => !node.IsSolved || (node.Op == Op.Solve && FitsInLine(node.Equation)))
        )
        {
            return null;
        }

        var graph = new Graph(cancellation: cancellation);
        var next = graph.Remarking($"A step towards {names[Repetition.Estimate]}, on cheap functions.", () =>
            graph.Name(Step(graph, equation, captures.Inside(graph, names)), "next")
        );
        var order = Walk.Order([next]);
        var suits =
            order.Count <= LargestGuess
            && order.TrueForAll(node => IsModest(node) && node.Function?.Has(Traits.InFloats) != false);

        // The second derivative through an inner solve costs more than a step, so there Newton's steps serve.
        return suits ? new Guess(graph, names, next, equation.Depth > 1 ? 2 * Steps : Steps) : null;
    }
}
