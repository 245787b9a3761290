namespace FormulaGen.Analyzers.Flow.Language;

/// <summary>The operators of LINQ and of lists that are followed. Each goes through all of its source.</summary>
internal static class Sequences
{
    private static readonly HashSet<string> _keeping =
    [
        "ToArray",
        "ToList",
        "ToImmutableArray",
        "AsEnumerable",
        "AsParallel",
        "Order",
        "OrderDescending",
        "OrderBy",
        "OrderByDescending",
        "Distinct",
    ];
    private static readonly HashSet<string> _consuming =
    [
        "Sum",
        "Average",
        "Min",
        "Max",
        "MinBy",
        "MaxBy",
        "Count",
        "ToDictionary",
        "ToLookup",
        "GroupBy",
        "ForEach",
        "ForAll",
    ];

    public static bool IsOperator(IInvocationOperation call) =>
        call.TargetMethod.ContainingType
            is { Name: "Enumerable" or "ParallelEnumerable" or "ImmutableArray" or "List" or "Array" } type
        && type.ContainingNamespace.ToString().StartsWith("System", StringComparison.Ordinal)
        && (Keeps(call) || Filters(call) || Maps(call) || _consuming.Contains(call.TargetMethod.Name));

    public static bool Keeps(IInvocationOperation call) => _keeping.Contains(call.TargetMethod.Name);

    public static bool Filters(IInvocationOperation call) => call.TargetMethod.Name is "Where" or "FindAll";

    public static bool Maps(IInvocationOperation call) => call.TargetMethod.Name is "Select" or "ConvertAll";

    /// <summary>Whether what a lambda returns decides the elements of a sequence that is used further.</summary>
    public static bool Shapes(IOperation lambda) =>
        lambda.Parent?.Parent?.Parent is IInvocationOperation call && (Filters(call) || Maps(call)) && IsOperator(call);

    /// <summary>
    /// False if what follows may stop early, as First and Take do, so that a lambda never sees the rest.
    /// </summary>
    public static bool IsReadToTheEnd(IInvocationOperation call)
    {
        for (var link = call; link.Type?.Name.EndsWith("Enumerable", StringComparison.Ordinal) == true; )
        {
            var user = link.Parent is IConversionOperation conversion ? conversion.Parent : link.Parent;
            if (user is not IArgumentOperation { Parent: IInvocationOperation next })
            {
                return !IsCutShort(link.Syntax) && !UsesOfLocal(link.Syntax).Any(IsCutShort);
            }

            if (next.TargetMethod.ContainingNamespace.Name == "Linq" && !IsOperator(next))
            {
                return false;
            }

            link = next;
        }

        return true;
    }

    private static bool IsCutShort(SyntaxNode sequence) =>
        sequence.Parent switch
        {
            ForEachStatementSyntax loop => Leaves(loop),
            MemberAccessExpressionSyntax { Name.Identifier.ValueText: var name } => !_keeping.Contains(name)
                && !_consuming.Contains(name),
            _ => false,
        };

    // Where the local is used that a query is kept in.
    private static IEnumerable<SyntaxNode> UsesOfLocal(SyntaxNode query) =>
        query.Parent?.Parent is VariableDeclaratorSyntax local
        && local.Ancestors().FirstOrDefault(node => node is BlockSyntax or CompilationUnitSyntax) is { } scope
            ? scope
                .DescendantNodes()
                .OfType<IdentifierNameSyntax>()
                .Where(name => name.Identifier.ValueText == local.Identifier.ValueText)
            : [];

    public static bool Leaves(SyntaxNode loop) =>
        loop.DescendantNodes()
            .Any(node =>
                node
                    is BreakStatementSyntax
                        or ReturnStatementSyntax
                        or GotoStatementSyntax
                        or ThrowStatementSyntax
                        or YieldStatementSyntax
            );
}
