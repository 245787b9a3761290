namespace FormulaGen.Compiler.Basics.Text;

internal static class Spelling
{
    /// <summary>The candidate that differs only in case, or else by a slip of the finger, or null.</summary>
    public static string? Closest(string name, IEnumerable<string> candidates)
    {
        var allowed =
            name.Length > 64 ? -1
            : name.Length < 3 ? 0
            : name.Length < 7 ? 1
            : 2;
        return candidates
            .Where(candidate => candidate != name && Math.Abs(candidate.Length - name.Length) <= allowed)
            .Select(candidate => (candidate, distance: Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(entry => entry.distance <= allowed)
            .OrderBy(entry => entry.distance)
            .ThenBy(entry => entry.candidate, StringComparer.Ordinal)
            .Select(entry => entry.candidate)
            .FirstOrDefault();
    }

    // Insertions, deletions, substitutions, and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        int[] older = [],
            previous = [.. Enumerable.Range(0, b.Length + 1)];
        for (var i = 1; i <= a.Length; i++)
        {
            var row = new int[b.Length + 1];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(
                    Math.Min(previous[j], row[j - 1]) + 1,
                    previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }

            older = previous;
            previous = row;
        }

        return previous[b.Length];
    }
}
