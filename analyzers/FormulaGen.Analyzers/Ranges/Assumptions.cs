using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>What a method's own range lets it take for granted.</summary>
public static class Assumptions
{
    public static Knowledge About(Definition? range, int parameter) =>
        range is not null && range.Conditions.Any(condition => condition.Parameters.Contains(parameter))
            ? Knowledge.Stated
            : Knowledge.Input;

    public static List<PathCondition> Enter(PathCondition path, Definition? range, IReadOnlyList<Node> parameters)
    {
        var graph = path.Symbols.Graph;
        return range is null
            ? [path]
            : path.Assume(
                graph.All(graph.Import([.. range.Conditions.Select(condition => condition.Test)], parameters)),
                true,
                FactKind.Stated
            );
    }
}
