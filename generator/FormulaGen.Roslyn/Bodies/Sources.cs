using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>
/// The bodies of a compilation's methods, and which of them a formula can call as it calls a formula.
/// </summary>
public sealed class Sources(Compilation compilation, CancellationToken cancellation)
{
    // Roslyn puts it in the path of every generated file.
    private const string GeneratorName = "FormulaGen.Generator.FormulaGenerator";

    private static readonly ConditionalWeakTable<Compilation, ConcurrentDictionary<IMethodSymbol, bool>> _purity =
        new();

    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];
    private readonly HashSet<IMethodSymbol> _open = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The analyzers read methods after generation, when there are more of them.</summary>
    public static bool IsGenerated(Location location) => IsGenerated(location.SourceTree);

    public static bool IsGenerated(SyntaxTree? tree) => tree?.FilePath.Contains(GeneratorName) == true;

    public static SyntaxNode? BodyOf(SyntaxNode? syntax) =>
        syntax switch
        {
            MethodDeclarationSyntax method => method.Body ?? (SyntaxNode?)method.ExpressionBody?.Expression,
            LocalFunctionStatementSyntax function => function.Body ?? (SyntaxNode?)function.ExpressionBody?.Expression,
            _ => null,
        };

    /// <summary>The declaration that has a method's body, if the user wrote one in this compilation.</summary>
    public SyntaxNode? Of(IMethodSymbol method)
    {
        method = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        var syntax = method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        return
            BodyOf(syntax) is not null
            && compilation.ContainsSyntaxTree(syntax!.SyntaxTree)
            && !method.Locations.Any(IsGenerated)
            ? syntax
            : null;
    }

    public SemanticModel Model(SyntaxTree tree) =>
        _models.TryGetValue(tree, out var model) ? model : _models[tree] = compilation.GetSemanticModel(tree);

    /// <summary>
    /// Whether a method is one of doubles that reads nothing and has no guard. It is then linked once for all its
    /// callers, and the linker reports a cycle or too long a chain.
    /// </summary>
    public bool IsPure(IMethodSymbol method)
    {
        var known = _purity.GetValue(compilation, _ => new(SymbolEqualityComparer.Default));
        if (
            !SignatureRules.IsOfDoubles(method)
            || known.TryGetValue(method = method.OriginalDefinition, out var isPure) && !isPure
        )
        {
            return false;
        }

        if (known.ContainsKey(method) || _open.Count > Limits.CallDepth || !_open.Add(method))
        {
            return true;
        }

        try
        {
            return known[method] = BodyTranslator.IsPure(Of(method)!, this);
        }
        finally
        {
            _open.Remove(method);
        }
    }
}
