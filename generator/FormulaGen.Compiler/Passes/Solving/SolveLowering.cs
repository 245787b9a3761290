using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Optimization;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// Turns each solve into rough steps, an exact one in line, and a loop of exact steps for what is left. From
/// any fair start the rough steps leave six digits, so the exact one is the last and the loop does not run.
/// </summary>
internal sealed class SolveLowering(SolveSamples samples, CancellationToken cancellation)
{
    private readonly RoughSteps _rough = new(samples, cancellation);

    // Value and gradient lower the same solves, and share their code.
    private readonly Dictionary<(Equation, string), Iteration> _iterations = [];
    private readonly Dictionary<(Routine, string), SystemIteration> _systems = [];

    /// <summary>The same expressions, with no solve and no general power left.</summary>
    public Node[] Lower(Graph graph, IReadOnlyList<Node> roots, Region region) =>
        OpenLoop.During(graph, roots, open => LowerOpen(graph, open, region));

    private Node[] LowerOpen(Graph graph, Node[] roots, Region region)
    {
        var solved = graph.Rewrite(roots, (node, operands) => node.Payload switch
            {
                Equation equation => Lower(graph, equation, operands, graph.NameOf(node) ?? "x"),
                Unknown unknown => graph.Part(Lower(graph, node, operands), unknown.Index),
                _ => null,
            });
        return ProvenGuards.Drop(graph, Powers.Expand(graph, solved, region), region);
    }

    private Node[] Lower(Graph graph, IReadOnlyList<Node> roots) =>
        LoopLowering.Lower(graph, Lower(graph, roots, Region.Everywhere));

    // A step that crosses a bound goes half way to it instead.
    private static Node KeepInside(Graph g, Node next, Node from, Node low, Node high)
    {
        var above = high.Is(double.PositiveInfinity) ? next : g.Select(g.Less(high, next), Middle(g, from, high), next);
        return low.Is(double.NegativeInfinity) ? above : g.Select(g.Less(next, low), Middle(g, from, low), above);
    }

    private static Node Middle(Graph g, Node a, Node b) => g.Multiply(0.5, b.Is(0) ? a : g.Add(a, b));

    private static Node Between(Graph g, Node x, Node low, Node high) =>
        g.And(
            low.Is(double.NegativeInfinity) ? g.Truth(true) : g.LessOrEqual(low, x),
            high.Is(double.PositiveInfinity) ? g.Truth(true) : g.LessOrEqual(x, high)
        );

    private Node Lower(Graph graph, Equation equation, Node[] operands, string unknown)
    {
        var guess = _rough.InFloats(graph, equation, operands, unknown);
        var needed = graph.Truth(true);
        var estimate = guess ?? operands[0];
        if (RoughSteps.FitsInLine(equation))
        {
            estimate = guess ?? _rough.InLine(graph, equation, operands, unknown);
            (needed, estimate) = InLine(graph, equation, [estimate, .. operands.Skip(1)], unknown, guess is not null);
        }

        // The start enters only as the first estimate and backup.
        var closure = new Closure(graph, [.. operands.Skip(1)]);
        if (!_iterations.TryGetValue((equation, closure.Key), out var iteration))
        {
            _iterations[(equation, closure.Key)] = iteration = Loop(
                equation,
                closure,
                closure.Names("pending", unknown, "backup")
            );
        }

        return graph.Remarking($"Further steps towards {unknown}, where they are needed.", () =>
            graph.Make(Op.Iterate, [needed, estimate, operands[0], .. closure.Invariants], iteration)
        );
    }

    private Node Lower(Graph graph, Node root, Node[] operands)
    {
        var system = root.Routine;
        var n = root.Routine.Variables;
        var closure = new Closure(graph, [.. operands.Skip(n)]);
        if (!_systems.TryGetValue((system, closure.Key), out var iteration))
        {
            var unknowns = system.Roots(graph, root.Operands).Select(each => graph.NameOf(each) ?? "x").ToList();
            var names = closure.Names([
                "pending",
                .. unknowns,
                .. unknowns.Select(name => name + "Backup"),
                .. unknowns.Select(_ => "weight"),
                "allowed",
            ]);
            var g = new Graph(cancellation: cancellation);
            Node[] invariants = [.. closure.Inside(g, names).Skip(1)];
            var next = Lower(
                g,
                NewtonStep.From(
                    g,
                    system,
                    [.. Enumerable.Range(Repetition.Estimate, (3 * n) + 1).Select(g.Parameter)],
                    invariants
                )
            );
            _systems[(system, closure.Key)] = iteration = new SystemIteration(
                g,
                names,
                [.. next.Take(next.Length - 1)],
                next[next.Length - 1]
            );
        }

        var starts = operands
            .Take(n)
            .Select((start, j) => Clamped(graph, start, operands[n + j], operands[(2 * n) + j]));
        Node[] state = [graph.Truth(true), .. starts, .. Enumerable.Repeat(graph.Constant(double.NaN), (2 * n) + 1)];
        return graph.Remarking($"Newton's method for {iteration.Unknown}.", () =>
            graph.Make(Op.Iterate, [.. state, .. closure.Invariants], iteration)
        );
    }

    private static Node Clamped(Graph g, Node x, Node low, Node high)
    {
        var below = high.Is(double.PositiveInfinity) ? x : g.Call(Builtins.Min, x, high);
        return low.Is(double.NegativeInfinity) ? below : g.Call(Builtins.Max, below, low);
    }

    private (Node Unsettled, Node Estimate) InLine(
        Graph graph,
        Equation equation,
        Node[] operands,
        string unknown,
        bool guessed
    )
    {
        var template = new Graph(cancellation: cancellation);
        var estimate = operands[0];
        var halley = new HalleyStep(template, equation, template.Parameters(equation.Captures + 1));
        var (next, final) = guessed ? halley.AfterGuess() : halley.Exact(damped: false);
        var stepped = graph.Remarking($"An exact Halley step towards {unknown}.", () =>
            graph.Name(graph.Import([next], Equation.Arguments(estimate, operands), template)[0], unknown + "Estimate")
        );
        return graph.Remarking($"Was that step so small that {unknown} is final?", () =>
        {
            var settled = graph.Import([final], Equation.Arguments(estimate, operands), template)[0];
            return (
                graph.Name(
                    graph.Not(graph.And(settled, Between(graph, stepped, operands[1], operands[2]))),
                    "unsettled"
                ),
                stepped
            );
        });
    }

    private Iteration Loop(Equation equation, Closure closure, string[] names)
    {
        var g = new Graph(cancellation: cancellation);
        var operands = closure.Inside(g, names);
        var x = operands[0];
        var backup = g.Parameter(Iteration.Backup);
        var low = operands[1];
        var high = operands[2];
        var (stepped, final) = g.Remarking(
            $"A damped Halley step towards {names[Repetition.Estimate]}, and whether it is final.",
            () => new HalleyStep(g, equation, Equation.Arguments(x, operands)).Exact(damped: true)
        );
        var lowered = g.Remarking(
            "Outside the domain go half way back, and from a lost estimate all the way. Or give up.",
            () =>
            {
                var usable = g.Name(g.And(g.IsFinite(x), Between(g, x, low, high)), "usable");
                var defined = g.Name(g.And(usable, g.IsFinite(stepped)), "defined");
                var captures = NaNFlow.NeededBy(equation).Select(index => g.IsNumber(operands[index]));
                var stuck = g.Name(g.Or(g.Equal(x, backup), g.Not(g.All(captures))), "stuck");
                var retreat = g.Name(
                    g.Select(stuck, g.Constant(double.NaN), g.Select(usable, Middle(g, x, backup), backup)),
                    "retreat"
                );
                return Lower(
                    g,
                    [
                        g.Name(g.Select(defined, KeepInside(g, stepped, x, low, high), retreat), "next"),
                        g.Name(g.Select(defined, x, g.Select(stuck, g.Constant(double.NaN), backup)), "nextBackup"),
                        g.Name(g.And(g.And(defined, final), Between(g, stepped, low, high)), "converged"),
                    ]
                );
            }
        );
        return new Iteration(g, names, lowered[0], lowered[1], lowered[2]);
    }
}
