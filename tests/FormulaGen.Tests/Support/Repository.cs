using System.Reflection;

namespace FormulaGen.Tests.Support;

internal static class Repository
{
    public static string Root { get; } =
        typeof(Repository)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == "RepositoryRoot")
            .Value;

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path)).ReplaceLineEndings("\n");

    public static string Catalogue(string type) => Read($"src/FormulaGen.PipeFlow/{type}.formula");
}
