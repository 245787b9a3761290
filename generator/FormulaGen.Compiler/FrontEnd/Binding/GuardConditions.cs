using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

/// <summary>Turns the guards of a C# body into the conditions that a valid clause would give.</summary>
internal static class GuardConditions
{
    /// <param name="graph">The graph.</param>
    /// <param name="throws">Where the body throws.</param>
    /// <param name="parameter">Each parameter of the graph.</param>
    public static IEnumerable<Condition> Of(Graph graph, IEnumerable<Node> throws, Func<int, Parameter> parameter)
    {
        var text = new NodeText(parameter);
        var cases = Walk.Order(throws, node => node.Op != Op.Or).Where(node => node.Op != Op.Or);
        foreach (
            var test in cases.SelectMany(when => Walk.Conjuncts(graph.Not(when))).Distinct().Where(test => !test.Is(1))
        )
        {
            var core = test.Op == Op.Not ? test[0] : test;
            var sides =
                core.IsComparison && text.Of(test) is not null
                    ? core.Operands.Where(side => !side.IsConstant).Distinct()
                    : Walk.Inputs([test]);
            yield return new Condition(
                text.Of(test) ?? "the arguments at which it does not throw",
                test,
                [.. sides.Select(side => new Comparand(text.Of(side)!, side))]
            )
            {
                IsGuard = true,
            };
        }
    }
}
