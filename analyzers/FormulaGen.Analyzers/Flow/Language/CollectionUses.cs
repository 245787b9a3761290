using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Language;

/// <summary>How a body uses the collections and objects in its locals: who can change them, and where.</summary>
internal sealed class CollectionUses
{
    private readonly HashSet<object> _shared = [];
    private readonly Dictionary<object, List<IOperation>> _fills = [];

    /// <summary>Whether what a variable refers to is only ever read.</summary>
    public bool IsOnlyRead(object variable) =>
        variable is not IParameterSymbol && !_shared.Contains(variable) && !_fills.ContainsKey(variable);

    /// <summary>The loop that alone fills a collection, with one statement, straight after it is made.</summary>
    public StatementSyntax? FillingLoop(object variable)
    {
        if (_shared.Contains(variable) || !_fills.TryGetValue(variable, out var fills) || fills is not [var only])
        {
            return null;
        }

        var loops = only
            .Syntax.Ancestors()
            .Where(node =>
                node is ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax
            );
        var declaration = ((ILocalSymbol)variable)
            .DeclaringSyntaxReferences.FirstOrDefault()
            ?.GetSyntax()
            .FirstAncestorOrSelf<StatementSyntax>();
        return loops.FirstOrDefault() is StatementSyntax loop && BlockOf(loop) == BlockOf(declaration) ? loop : null;

        static SyntaxNode? BlockOf(SyntaxNode? statement) =>
            statement?.Parent is GlobalStatementSyntax top ? top.Parent : statement?.Parent;
    }

    /// <summary>Notes a use of a local. True if it puts an element in.</summary>
    public bool Note(IOperation use, ILocalSymbol variable, bool isInLambda)
    {
        var user = UserOf(use);
        var isFill =
            user is IInvocationOperation { TargetMethod: { Name: "Add", ContainingType.Name: "List" } }
            || (
                user is IArrayElementReferenceOperation or IPropertyReferenceOperation { Property.IsIndexer: true }
                && IsAssigned(user)
            );
        if (isFill && !isInLambda)
        {
            (_fills.TryGetValue(variable, out var fills) ? fills : _fills[variable] = []).Add(user!);
        }
        else if (isFill || !OnlyReads(use))
        {
            _shared.Add(variable);
        }

        return isFill;
    }

    /// <summary>Whether a use of a collection or an object leaves it as it is, and hands it to nobody.</summary>
    public static bool OnlyReads(IOperation use) =>
        use.Syntax is VariableDeclaratorSyntax
        || use.Syntax.Ancestors().FirstOrDefault(node => node is not ParenthesizedExpressionSyntax)
            is ForEachStatementSyntax
                or WithExpressionSyntax
                or MemberAccessExpressionSyntax { Name.Identifier.Text: "Length" or "Count" }
        || UserOf(use) switch
        {
            IArrayElementReferenceOperation element => Numeric.IsNumber(element.Type)
                && !Mutation.IsTarget(element.Syntax),
            IMemberReferenceOperation member and not IMethodReferenceOperation => (
                ReadOnlyValues.IsStorage(member.Member)
                || member.Member
                    is IPropertySymbol { IsIndexer: true, ContainingType.Name: "List" or "Span" or "ReadOnlySpan" }
            ) && !Mutation.IsTarget(member.Syntax),
            IArgumentOperation argument => argument.Parameter?.Type.Name == "ReadOnlySpan"
                || (argument.Parent is IInvocationOperation call && Sequences.IsOperator(call)),
            IInvocationOperation call => Sequences.IsOperator(call),
            _ => false,
        };

    private static IOperation? UserOf(IOperation use) =>
        use.Parent is IConversionOperation conversion ? conversion.Parent : use.Parent;

    // If the assigned value has a branch in it, the control-flow graph captures the target first, and assigns to the
    // capture.
    private static bool IsAssigned(IOperation target) =>
        target.Syntax.Parent is AssignmentExpressionSyntax assignment
        && assignment.IsKind(SyntaxKind.SimpleAssignmentExpression)
        && assignment.Left == target.Syntax;
}
