using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>A way to take one rough step, from the cheapest to the surest.</summary>
internal enum RoughMethod
{
    /// <summary>Newton's, with a logarithm that is good to two digits.</summary>
    Crude,
    Newton,
    Halley,
}

/// <summary>
/// Takes a solve from its start to about six digits, by steps on cheap functions. Where the equation allows, that is
/// done in floats, which have twice the lanes. The steps are the fewest that do it at every sample of the valid range.
/// </summary>
internal sealed class RoughSteps(SolveSamples samples, CancellationToken cancellation)
{
    // In operations: those of a residual whose steps are copied into its formula, those of a step in floats, and those
    // of a residual whose steps in floats are written out.
    private const int LargestInLine = 150;
    private const int LargestGuess = 1000;
    private const int LargestUnrolled = 30;

    // A product of two such constants is still a float.
    private const double LargestConstant = 1e15;

    // Fewer samples than this cannot show that a plan of steps converges.
    private const int FewestSamples = 24;

    // Newton's steps on an equation with another inside it, each of which takes one step on that.
    private const int NestedSteps = 4;

    private static readonly RoughMethod[] _usual = [RoughMethod.Halley, RoughMethod.Halley];

    private static readonly RoughMethod[][] _cheaper =
    [
        [RoughMethod.Newton],
        [RoughMethod.Halley],
        [RoughMethod.Crude, RoughMethod.Newton],
        [RoughMethod.Crude, RoughMethod.Halley],
    ];

    private readonly Dictionary<(Equation, string), Guess?> _guesses = [];
    private readonly Dictionary<Equation, RoughMethod[]> _plans = [];

    /// <summary>Whether an equation is small enough for each step to be a copy of it.</summary>
    public static bool FitsInLine(Equation equation) =>
        Walk.Order([equation.Residual]) is { Count: <= LargestInLine } nodes && !nodes.Exists(node => node.IsCompound);

    /// <summary>The estimate after steps in floats, or null if the equation does not suit them.</summary>
    public Node? InFloats(Graph graph, Equation equation, Node[] operands, string unknown)
    {
        var captures = new Closure(graph, [.. operands.Skip(Equation.FirstCapture)]);
        var key = (equation, captures.Key + (operands[0].IsConstant ? " from " + Numbers.Bits(operands[0].Value) : ""));
        if (!_guesses.TryGetValue(key, out var guess))
        {
            _guesses[key] = guess = Guess(equation, captures, captures.Names("needed", unknown), operands[0]);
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

    /// <summary>The estimate after steps that are written out in the graph, in doubles.</summary>
    public Node InLine(Graph graph, Equation equation, Node[] operands, string unknown) =>
        Steps(graph, equation, Equation.Arguments(operands[0], operands), _usual, unknown);

    private static bool IsModest(Node node) =>
        !node.IsConstant
        || node.Is(0)
        || !(Math.Abs(node.Value) is < 1 / LargestConstant or (> LargestConstant and <= double.MaxValue));

    private Node Steps(Graph graph, Equation equation, Node[] arguments, RoughMethod[] plan, string unknown)
    {
        var estimate = arguments[0];
        foreach (var method in plan)
        {
            var template = new Graph(cancellation: cancellation);
            var next = new HalleyStep(template, equation, template.Parameters(arguments.Length)).Rough(
                (inner, operands) =>
                    Steps(template, inner, Equation.Arguments(operands[0], operands), PlanFor(inner), "inner"),
                method
            );
            var author = method == RoughMethod.Halley ? "Halley" : "Newton";
            estimate = graph.Remarking($"A rough step towards {unknown}: {author}'s method on cheap functions.", () =>
                graph.Name(graph.Import([next], [estimate, .. arguments.Skip(1)], template)[0], unknown + "Rough")
            );
        }

        return estimate;
    }

    private Guess? Guess(Equation equation, Closure captures, string[] names, Node start)
    {
        var residual = Walk.Order([equation.Residual]);
        if (
            residual.Count > LargestInLine
            || !residual.TrueForAll(node => !node.IsCompound || (node.Op == Op.Solve && FitsInLine(node.Equation)))
        )
        {
            return null;
        }

        // The second derivative through an inner solve costs more than a step, so there Newton's steps serve.
        var plan = equation.Depth > 1 ? [.. Enumerable.Repeat(RoughMethod.Newton, NestedSteps)] : PlanFor(equation);
        var repeats =
            plan.Distinct().Count() == 1 && (equation.Depth > 1 || residual.Count > LargestUnrolled) ? plan.Length : 1;
        var graph = new Graph(cancellation: cancellation);
        var arguments = Array.ConvertAll(captures.Inside(graph, names), input =>
            graph.Name(graph.Call(Intrinsics.Narrowed, input), graph.NameOf(input))
        );
        arguments[0] = repeats == 1 && start.IsConstant ? graph.Constant(start.Value) : arguments[0];
        var next = Steps(graph, equation, arguments, [.. plan.Take(plan.Length / repeats)], names[Repetition.Estimate]);
        var order = Walk.Order([next]);
        var suits =
            order.Count <= LargestGuess
            && order.TrueForAll(node => IsModest(node) && node.Function?.Has(Traits.InFloats) != false);
        return suits ? new Guess(graph, names, next, repeats) : null;
    }

    private RoughMethod[] PlanFor(Equation equation)
    {
        if (!_plans.TryGetValue(equation, out var plan))
        {
            var usual = samples[equation].Count < FewestSamples ? [] : Settled(equation, _usual, samples[equation]);
            var cheaper = _cheaper.Where(each =>
                usual.Count >= FewestSamples && Settled(equation, each, usual).Count == usual.Count
            );
            _plans[equation] = plan = cheaper.FirstOrDefault() ?? _usual;
        }

        return plan;
    }

    // The samples at which some steps come so near the root that one exact step is final.
    private List<SolveSample> Settled(Equation equation, RoughMethod[] plan, IReadOnlyList<SolveSample> tried)
    {
        const double ReciprocalError = 4e-4;
        var g = new Graph(cancellation: cancellation);
        var arguments = g.Parameters(equation.Captures + 1);
        var estimate = g.Rewrite([Steps(g, equation, arguments, plan, "x")], (node, x) =>
            node.Function == Intrinsics.RoughReciprocal ? g.Divide(1 + ReciprocalError, x[0]) : null
        )[0];

        // The distance from the root is taken 1.5 times, to leave room for the rounding of floats.
        var root = g.Parameter(arguments.Length);
        var farther = g.Fma(g.Constant(1.5), g.Subtract(estimate, root), root);
        var isFinal = g.Import(
            new HalleyStep(g, equation, arguments).AfterGuess().Converged,
            [farther, .. arguments.Skip(1)]
        );
        var evaluator = new Evaluator([isFinal], new WorkBudget(long.MaxValue, cancellation));
        return
        [
            .. tried.Where(sample =>
                evaluator.Run([.. Equation.Arguments(sample.Operands[0], sample.Operands), sample.Root]) != 0
            ),
        ];
    }
}
