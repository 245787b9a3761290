using System.Runtime.CompilerServices;

namespace FormulaGen.Analyzers.Lookup;

/// <summary>Where a project's text has each word that may name a method. It is a hash table of positions.</summary>
internal sealed class WordIndex
{
    // An edit changes one tree, so the others are not scanned again.
    private static readonly ConditionalWeakTable<SyntaxTree, List<(int Hash, int Start)>> _scanned = new();

    private readonly CancellationToken _cancellation;
    private readonly (SyntaxTree Tree, int Hash, int Start, int Next)[] _entries;
    private readonly int[] _buckets;

    public WordIndex(IEnumerable<SyntaxTree> trees, CancellationToken cancellation)
    {
        var scanned = trees
            .Select(tree => (Tree: tree, Words: _scanned.GetValue(tree, _ => Scan(tree, cancellation))))
            .ToList();
        var count = 1 + scanned.Sum(entry => entry.Words.Count);
        _cancellation = cancellation;
        _entries = new (SyntaxTree, int, int, int)[count];
        _buckets = new int[count];
        foreach (var (tree, words) in scanned)
        {
            foreach (var (hash, start) in words)
            {
                _entries[--count] = (tree, hash, start, _buckets[hash % _buckets.Length]);
                _buckets[hash % _buckets.Length] = count;
            }
        }
    }

    public IEnumerable<SimpleNameSyntax> Find(string name)
    {
        var hash = Hash(name, 0, name.Length);
        for (var k = _buckets[hash % _buckets.Length]; k > 0; k = _entries[k].Next)
        {
            var (tree, found, start, _) = _entries[k];
            if (
                found == hash
                && tree.GetRoot(_cancellation).FindToken(start) is { Parent: SimpleNameSyntax syntax } token
                && token.Span.Contains(start)
                && token.ValueText == name
            )
            {
                yield return syntax;
            }
        }
    }

    private static int Hash(string text, int start, int end)
    {
        var hash = 0;
        for (var k = start; k < end; k++)
        {
            hash = unchecked((hash * 31) + text[k]);
        }

        return hash & int.MaxValue;
    }

    private static List<(int, int)> Scan(SyntaxTree tree, CancellationToken cancellation)
    {
        var words = new List<(int, int)>();
        TextScan.Find(tree, Note, cancellation);
        return words;

        // The name of a method is followed by its arguments, or else ends an argument or a statement.
        bool Note(string text, int start, int end)
        {
            var next = end;
            while (next < text.Length && char.IsWhiteSpace(text[next]))
            {
                next++;
            }

            if (next < text.Length && text[next] is '(' or ')' or '<' or ';' or ',' or '/' or ']')
            {
                words.Add((Hash(text, start, end), start));
            }

            return false;
        }
    }
}
