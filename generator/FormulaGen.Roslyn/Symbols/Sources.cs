namespace FormulaGen.Roslyn.Symbols;

/// <summary>
/// The bodies of a compilation's methods, and their semantic models.
/// </summary>
public sealed class Sources(Compilation compilation, CancellationToken cancellation)
{
    // Roslyn puts it in the path of every generated file.
    private const string GeneratorName = "FormulaGen.Generator.FormulaGenerator";

    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];

    public Compilation Compilation => compilation;

    public CancellationToken Cancellation => cancellation;

    public ITypeSymbol IndexType => Compilation.GetSpecialType(SpecialType.System_Int32);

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
}
