using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Output.Printing;

/// <summary>Hands out identifiers that differ from each other and from the user's.</summary>
internal sealed class NameScope(IEnumerable<string> taken)
{
    private readonly HashSet<string> _taken = [.. taken.Select(name => name.TrimStart('@'))];
    private readonly Dictionary<string, int> _suffixes = [];

    public string Take(string wish) =>
        _taken.Add(wish = wish.TrimStart('@'))
            ? CSharp.Identifier(wish)
            : Numbered(wish + (char.IsDigit(wish[wish.Length - 1]) ? "_" : ""), 2);

    /// <summary>The user's name for a node if it has one, and otherwise one that says what it is.</summary>
    public string For(Node node, Graph graph) => Take(node.Op == Op.Flag ? "pending" : ValueNames.Suggest(node, graph));

    private string Numbered(string stem, int first)
    {
        var suffix = _suffixes.TryGetValue(stem, out var next) ? next : first;
        while (!_taken.Add(stem + Numbers.Whole(suffix)))
        {
            suffix++;
        }

        _suffixes[stem] = suffix + 1;
        return stem + Numbers.Whole(suffix);
    }
}
