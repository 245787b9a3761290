using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>
/// Something that ordinary data does and random numbers never do: an input is zero, or two numbers are equal.
/// </summary>
/// <param name="Equalities">Each node with what it equals: a constant, or a node that does not depend on it.</param>
internal sealed record Coincidence(IReadOnlyList<(Node Node, Node Value)> Equalities)
{
    /// <summary>Equal for two that say the same.</summary>
    public string Key => string.Join(" ", Equalities.Select(each => (each.Node.Id, each.Value.Id)).OrderBy(ids => ids));

    public Node Test(Graph g) => g.All(Equalities.Select(each => g.Equal(each.Node, each.Value)));

    /// <summary>Both at once, or null if one says something of a node that the other mentions.</summary>
    public Coincidence? And(Coincidence other)
    {
        var all = Equalities.Union(other.Equalities).ToList();
        var replaced = all.ConvertAll(each => each.Node);
        var clashes =
            replaced.Distinct().Count() < all.Count
            || Walk.Order(all.Select(each => each.Value)).Exists(replaced.Contains);
        return clashes ? null : new(all);
    }
}
