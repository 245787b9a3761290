using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FormulaGen.Tests.Architecture;

/// <summary>Holds the code that runs in the compiler to the layers of docs/architecture.md.</summary>
public class LayerTests
{
    private static readonly Dictionary<string, string[]> _mayUse = new()
    {
        ["Compiler.Basics"] = [],
        ["Compiler.Model"] = ["Compiler.Basics"],
        ["Compiler.FrontEnd"] = ["Compiler.Basics", "Compiler.Model"],
        ["Compiler.Passes"] = ["Compiler.Basics", "Compiler.Model"],
        ["Compiler.Output"] = ["Compiler.Basics", "Compiler.Model", "Compiler.FrontEnd", "Compiler.Passes"],
        ["Compiler"] = ["Compiler"],
        ["Roslyn"] = ["Compiler.Basics", "Compiler.Model", "Compiler.FrontEnd", "Compiler.Output.Printing"],
        ["Generator"] = ["Compiler", "Roslyn"],
        ["Analyzers"] = ["Compiler.Basics", "Compiler.Model", "Compiler.FrontEnd", "Compiler.Passes.Literal", "Roslyn"],
    };

    private static readonly string[] _projects =
    [
        "generator/FormulaGen.Compiler",
        "generator/FormulaGen.Roslyn",
        "generator/FormulaGen.Generator",
        "analyzers/FormulaGen.Analyzers",
    ];

    // For each namespace, the others in which it names a type or a member.
    private static readonly ILookup<string, string> _uses = FindUses();

    [Fact]
    public void No_namespace_depends_on_itself_through_others()
    {
        var left = _uses.Select(group => group.Key).ToHashSet();
        Assert.InRange(left.Count, 20, 100);
        while (left.RemoveWhere(name => !_uses[name].Any(left.Contains)) > 0) { }

        Assert.Empty(left.Select(name => $"{name} -> {string.Join(", ", _uses[name].Where(left.Contains))}"));
    }

    [Fact]
    public void Each_layer_uses_only_what_it_may() =>
        Assert.Empty(
            from user in _uses
            let layer = _mayUse.Keys.First(candidate => IsIn(user.Key, candidate))
            from used in user
            where !_mayUse[layer].Append(layer).Any(allowed => IsIn(used, allowed))
            select $"{user.Key} -> {used}"
        );

    [Fact]
    public void No_project_wide_using_hides_a_dependency() =>
        Assert.All(_projects.Append("build").SelectMany(folder => Files(folder, "*")), file =>
            Assert.DoesNotMatch(@"(<Using Include=""|global using (static )?)FormulaGen", File.ReadAllText(file))
        );

    [Fact]
    public void Each_namespace_is_its_folder() =>
        Assert.All(_projects.SelectMany(project => Files(project, "*.cs")), file =>
        {
            var folders = Path.GetRelativePath(Repository.Root, Path.GetDirectoryName(file))
                .Split(Path.DirectorySeparatorChar);
            Assert.Contains(
                $"namespace {string.Join(".", folders.Skip(1))};",
                File.ReadAllText(file),
                StringComparison.Ordinal
            );
        });

    private static bool IsIn(string name, string layer) =>
        (name + ".").StartsWith(layer + ".", StringComparison.Ordinal);

    private static IEnumerable<string> Files(string folder, string pattern) =>
        Directory
            .EnumerateFiles(Path.Combine(Repository.Root, folder), pattern, SearchOption.AllDirectories)
            .Where(path =>
                !Path.GetRelativePath(Repository.Root, path)
                    .Split(Path.DirectorySeparatorChar)
                    .Any(part => part is "obj" or "bin")
            );

    private static ILookup<string, string> FindUses()
    {
        const string Usings = """
            global using System; global using System.Collections.Generic; global using System.Collections.Immutable;
            global using System.Linq; global using System.Threading; global using Microsoft.CodeAnalysis;
            global using Microsoft.CodeAnalysis.CSharp; global using Microsoft.CodeAnalysis.CSharp.Syntax;
            global using Microsoft.CodeAnalysis.FlowAnalysis; global using Microsoft.CodeAnalysis.Operations;
            """;
        var sources = _projects.SelectMany(project => Files(project, "*.cs")).Select(File.ReadAllText).Append(Usings);
        Type[] libraries =
        [
            typeof(Compilation),
            typeof(CSharpCompilation),
            typeof(System.Collections.Immutable.ImmutableArray),
        ];
        var compilation = Projects
            .Create(sources, withCatalogue: false, Projects.Latest)
            .AddReferences(libraries.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)));
        return (
            from tree in compilation.SyntaxTrees.AsParallel()
            let model = compilation.GetSemanticModel(tree)
            from space in tree.GetRoot().ChildNodes().OfType<BaseNamespaceDeclarationSyntax>()
            from name in space.DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where
                symbol is not (null or INamespaceSymbol)
                && compilation.Assembly.Equals(symbol.ContainingAssembly, SymbolEqualityComparer.Default)
            select (User: Short(space.Name.ToString()), Used: Short(symbol.ContainingNamespace.ToString()))
        )
            .Distinct()
            .Where(use => use.User != use.Used)
            .AsEnumerable()
            .ToLookup(use => use.User, use => use.Used);

        static string Short(string name) => name.Replace("FormulaGen.", "", StringComparison.Ordinal);
    }
}
