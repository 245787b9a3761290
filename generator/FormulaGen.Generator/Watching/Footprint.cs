using System.Text.RegularExpressions;
using FormulaGen.Roslyn.Reading;

namespace FormulaGen.Generator.Watching;

/// <summary>
/// Every word that the formulas of a project can lead to: those of their own files, and of each file that declares a
/// type or an extension method by one of those words. It errs only by holding too many.
/// </summary>
internal sealed class Footprint
{
    private static readonly Regex _word = new(@"\w+");

    private readonly HashSet<string> _words = [];
    private readonly List<string> _aliases;

    public Footprint(Compilation compilation, IEnumerable<AdditionalText> files)
    {
        _aliases = Marks.GlobalAliases(compilation, default);
        var declaring = compilation
            .SyntaxTrees.SelectMany(tree => Outline.Of(tree, default).Names.Select(name => (name, tree)))
            .ToLookup(entry => entry.name, entry => entry.tree);
        var seen = new HashSet<SyntaxTree>();
        var pending = new Stack<string>(files.Select(file => FileText.Of(file, default)?.ToString() ?? ""));
        Add(compilation.SyntaxTrees.Where(IsStart));
        while (pending.Count > 0)
        {
            Add(
                _word
                    .Matches(pending.Pop())
                    .Cast<Match>()
                    .Select(match => match.Value)
                    .Where(_words.Add)
                    .SelectMany(word => declaring[word])
            );
        }

        void Add(IEnumerable<SyntaxTree> trees)
        {
            foreach (var tree in trees.Where(seen.Add))
            {
                pending.Push(tree.ToString());
            }
        }
    }

    /// <summary>Whether the formulas mean the same with a file as without it.</summary>
    public bool Ignores(SyntaxTree tree) => !IsStart(tree) && !Outline.Of(tree, default).Names.Exists(_words.Contains);

    private bool IsStart(SyntaxTree tree) =>
        Outline.Of(tree, default).ReachesAll || Marks.In(tree, _aliases, default).Count > 0;
}
