using CsCheck;

namespace FormulaGen.Tests.Generation;

/// <summary>Makes seeded random C# from patterns.</summary>
internal static class RandomText
{
    public static List<string> Generate(Gen<string> text, int batch, int count)
    {
        var pcg = new PCG(1, (ulong)batch * 0x9E3779B97F4A7C15);
        return [.. Enumerable.Range(0, count).Select(_ => text.Generate(pcg, null, out var _))];
    }

    public static Gen<string> Pick(params string[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>A pattern, with a part in the place of each of @0, @1 and so on.</summary>
    public static Gen<string> Fill(string pattern, params Gen<string>[] parts) =>
        parts
            .Index()
            .Aggregate(Gen.Const(pattern), (text, part) =>
                Gen.Select(text, part.Item, (all, one) => all.Replace($"@{part.Index}", one, StringComparison.Ordinal))
            );
}
