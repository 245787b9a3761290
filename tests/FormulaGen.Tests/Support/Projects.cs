using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Tests.Support;

/// <summary>Compilations in memory that reference the runtime, as a user's project does.</summary>
internal static class Projects
{
    private static readonly MetadataReference[] _framework =
    [
        .. Directory
            .GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "*.dll")
            .Where(path =>
                Path.GetFileNameWithoutExtension(path)
                    is "System.Private.CoreLib"
                        or "System.Runtime"
                        or "System.Memory"
                        or "System.Collections"
                        or "System.Linq"
                        or "System.Console"
                        or "System.Runtime.Intrinsics"
                        or "netstandard"
            )
            .Append(typeof(FormulaAttribute).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static readonly MetadataReference _catalogue = MetadataReference.CreateFromFile(
        typeof(PipeFlow.Friction).Assembly.Location
    );

    public static CSharpParseOptions Latest { get; } =
        new(LanguageVersion.Latest, DocumentationMode.Diagnose, preprocessorSymbols: ["NET10_0_OR_GREATER"]);

    public static CSharpCompilation Create(
        IEnumerable<string> sources,
        bool withCatalogue = true,
        CSharpParseOptions? language = null,
        string folder = "/project"
    ) =>
        CSharpCompilation.Create(
            "Project" + Guid.NewGuid().ToString("N"),
            sources.Select(
                (source, index) =>
                    CSharpSyntaxTree.ParseText(
                        source,
                        language ?? CSharpParseOptions.Default,
                        $"{folder}/Source{index}.cs",
                        System.Text.Encoding.UTF8
                    )
            ),
            withCatalogue ? [.. _framework, _catalogue] : _framework,
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: OptimizationLevel.Release,
                warningLevel: 9999
            )
        );
}

internal sealed class MemoryFile(string path, string text) : AdditionalText
{
    private readonly SourceText _text = SourceText.From(text);

    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default) => _text;
}
