using System.Collections.Concurrent;
using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Summaries;

/// <summary>What is asked of a body.</summary>
internal enum Purpose
{
    /// <summary>Its warnings, and the ranges that it needs of its parameters.</summary>
    Ranges,

    /// <summary>What it returns, or leaves in the members that it initialises.</summary>
    Value,
}

/// <summary>The ordinary methods of a compilation, each summarised once. Several threads may use it.</summary>
internal sealed class Helpers(RangedMethods methods, RangedNames names)
{
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> _models = new();
    private readonly ConcurrentDictionary<ISymbol, bool> _writtenLater = new(SymbolEqualityComparer.Default);
    private UnchangedState? _unchanged;

    public RangedMethods Methods => methods;

    public UnchangedState Unchanged =>
        LazyInitializer.EnsureInitialized(ref _unchanged, () => new(methods.Project.Compilation, Model))!;

    public RangedNames Names => names;

    /// <summary>Null stands for a body that could not be followed.</summary>
    public ConcurrentDictionary<(SyntaxNode Body, Purpose Purpose), Summary?> Summaries { get; } = new();

    public static IMethodSymbol? TargetOf(IOperation? operation) =>
        operation switch
        {
            IInvocationOperation call => call.TargetMethod,
            IMethodReferenceOperation group => group.Method,
            IDelegateCreationOperation creation => TargetOf(creation.Target),
            IObjectCreationOperation creation => creation.Constructor,
            _ => null,
        };

    /// <summary>
    /// Whether only a constructor or an initialiser can set a member. A parameter is a member only if that is so.
    /// </summary>
    public static bool IsImmutable(ISymbol member) =>
        (member.IsStatic || member.ContainingType is { IsReferenceType: true } or { IsReadOnly: true })
        && (
            member is IFieldSymbol { IsReadOnly: true } or IParameterSymbol
            || (
                member is IPropertySymbol { SetMethod: null or { IsInitOnly: true } }
                && ReadOnlyValues.IsStorage(member)
            )
        );

    /// <summary>The compiler's own model has bound the bodies already.</summary>
    public void Share(SemanticModel model) => _models.TryAdd(model.SyntaxTree, model);

    public SemanticModel Model(SyntaxTree tree) =>
        _models.GetOrAdd(tree, key => methods.Project.Compilation.GetSemanticModel(key));

    /// <summary>The body that a call certainly runs, if the user wrote it in this project.</summary>
    public SyntaxNode? BodyOf(IMethodSymbol method, CancellationToken cancellation)
    {
        method = (method.ReducedFrom ?? method).OriginalDefinition;
        var syntax = (method.PartialImplementationPart ?? method)
            .DeclaringSyntaxReferences.FirstOrDefault()
            ?.GetSyntax(cancellation);
        var isOwn =
            syntax
                is BaseMethodDeclarationSyntax
                    or AccessorDeclarationSyntax
                    or ArrowExpressionClauseSyntax
                    or LocalFunctionStatementSyntax
                    or AnonymousFunctionExpressionSyntax
            && methods.Project.Compilation.ContainsSyntaxTree(syntax.SyntaxTree)
            && !Sources.IsGenerated(syntax.SyntaxTree);
        return
            isOwn
            && (
                method.MethodKind is MethodKind.LocalFunction or MethodKind.AnonymousFunction
                || ReadOnlyValues.IsFinal(method)
            )
            && !method.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "ConditionalAttribute")
            ? syntax
            : null;
    }

    /// <summary>Whether anything but its initialiser may set a read-only member.</summary>
    public bool IsWritten(ISymbol member, CancellationToken cancellation) =>
        _writtenLater.GetOrAdd(member, key => Mutation.IsWritten(key, elements: false, cancellation));
}
