using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

internal sealed partial class Binder
{
    // Those of the solve whose equations are being bound.
    private readonly List<(string Name, Node Variable)> _unknowns = [];

    // A system gives its unknowns as a tuple.
    private Node Solve(SolveStep step)
    {
        var ranges = step.Unknowns.Select(RangeOf).ToList();
        foreach (var name in step.Unknowns.Select(unknown => unknown.Name))
        {
            CheckIsNew(name);
            _unknowns.Add((name.Name, _locals[name.Name] = graph.Unknown()));
        }

        Node[] unknowns = [.. _unknowns.Select(unknown => unknown.Variable)];
        Node[] residuals =
        [
            .. step.Equations.Select(equation => graph.Subtract(Number(equation.Left), Number(equation.Right))),
        ];
        _unknowns.Clear();
        CheckUse(step, unknowns, Walk.Dependents(residuals, unknowns), residuals);
        if (ranges is [var (start, low, high)])
        {
            return Note(step.Extent, Equation.Solve(graph, unknowns[0], residuals[0], start, low, high));
        }

        var roots = Routine.Solve(
            graph,
            unknowns,
            residuals,
            [
                .. ranges.Select(range => range.Start),
                .. ranges.Select(range => range.Low),
                .. ranges.Select(range => range.High),
            ]
        );
        EquatableArray<string> names = [.. step.Unknowns.Select(unknown => unknown.Name.Name)];
        for (var k = 0; k < roots.Length; k++)
        {
            _locals[names[k]] = graph.Name(Note(step.Extent, roots[k]), names[k], replace: true);
        }

        return Tuple(roots, names);
    }

    private static void CheckUse(SolveStep step, Node[] unknowns, HashSet<Node> moving, Node[] residuals)
    {
        if (Array.FindIndex(unknowns, unknown => !moving.Contains(unknown)) is >= 0 and var unused)
        {
            var name = step.Unknowns[unused].Name;
            throw new FormulaException(
                ErrorCode.UnusedUnknown,
                $"{(unknowns.Length > 1 ? "No equation depends" : "The equation does not depend")} on "
                    + $"'{name.Name}'. Use it on one side, or solve for another name.",
                name.Extent
            );
        }

        if (Array.FindIndex(residuals, residual => !moving.Contains(residual)) is >= 0 and var idle)
        {
            throw new FormulaException(
                ErrorCode.UnusedUnknown,
                "This equation depends on none of the unknowns. Use one of them on one side.",
                step.Equations[idle].Left.Extent.Through(step.Equations[idle].Right.Extent)
            );
        }
    }

    private (Node Start, Node Low, Node High) RangeOf(UnknownSyntax unknown)
    {
        var low = graph.Constant(double.NegativeInfinity);
        var high = graph.Constant(double.PositiveInfinity);
        if (unknown.Low is not null)
        {
            var first = Quietly(unknown.Low);
            var second = Quietly(unknown.High!);
            low = graph.Call(Builtins.Min, first, second);
            high = graph.Call(Builtins.Max, first, second);
        }

        // With one end open, the start is 1 from the other.
        var start =
            unknown.Start is not null ? Quietly(unknown.Start)
            : high.Is(double.PositiveInfinity)
                ? (low.Is(double.NegativeInfinity) ? graph.Constant(1) : graph.Add(1, low))
            : low.Is(double.NegativeInfinity) ? graph.Add(-1, high)
            : Middle(low, high);
        return (start, low, high);
    }

    // Bounds that span decades have their middle on a logarithmic scale.
    private Node Middle(Node low, Node high) =>
        graph.Select(
            graph.And(graph.Less(graph.Constant(0), low), graph.Less(graph.Multiply(16, low), high)),
            graph.Multiply(graph.Call(Builtins.Sqrt, low), graph.Call(Builtins.Sqrt, high)),
            graph.Add(graph.Multiply(0.5, low), graph.Multiply(0.5, high))
        );
}
