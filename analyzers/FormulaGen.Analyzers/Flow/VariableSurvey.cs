using FormulaGen.Analyzers.Lookup;
using FormulaGen.Compiler.Basics.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Analyzers.Flow;

/// <summary>
/// A first pass over a method and its lambdas: which variables can be followed, and where they are written.
/// </summary>
internal sealed class VariableSurvey
{
    private readonly RangedMethods _methods;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<CaptureId, ISymbol> _captured = [];
    private readonly Dictionary<BasicBlock, HashSet<object>> _written = [];
    private readonly List<TextSpan> _rangedCalls = [];
    private readonly HashSet<object> _escaped = [];
    private readonly HashSet<object> _reassigned = [];
    private readonly HashSet<object> _shared = [];

    public VariableSurvey(ControlFlowGraph graph, RangedMethods methods, CancellationToken cancellation)
    {
        (_methods, _cancellation) = (methods, cancellation);
        Survey(graph, null);
        Relevance.Complete();
    }

    public Relevance Relevance { get; } = new();

    /// <summary>The variable that counts the elements that a foreach has passed.</summary>
    public static object PositionOf(CaptureId enumerator) => (enumerator, "position");

    /// <summary>A block's operations, and then the value that it branches on or returns.</summary>
    public static ImmutableArray<IOperation> StatementsOf(BasicBlock block) =>
        block.BranchValue is null ? block.Operations : block.Operations.Add(block.BranchValue);

    /// <summary>False if something other than the method's own assignments can change it.</summary>
    public bool IsFollowed(object variable) =>
        !_escaped.Contains(variable)
        && variable
            is not (ILocalSymbol { IsRef: true } or IParameterSymbol { RefKind: not (RefKind.None or RefKind.Out) });

    /// <summary>Whether a lambda sees the value that it had when the lambda was made.</summary>
    public bool IsStable(object variable) => variable is ISymbol && !_reassigned.Contains(variable);

    /// <summary>Whether a collection in it is only ever read.</summary>
    public bool KeepsElements(object variable) => !_shared.Contains(variable);

    public IEnumerable<object> WrittenIn(IEnumerable<BasicBlock> blocks) =>
        blocks.SelectMany(block => _written[block]).Distinct();

    /// <summary>
    /// The variable that an assignment to this operation writes. The graph captures a target that a branch follows.
    /// </summary>
    public ISymbol? Target(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            IFlowCaptureReferenceOperation capture when _captured.TryGetValue(capture.Id, out var variable) => variable,
            IDeclarationExpressionOperation declaration => Target(declaration.Expression),
            _ => null,
        };

    /// <summary>The variables that an operation itself writes.</summary>
    public IEnumerable<object> Writes(IOperation operation) =>
        operation switch
        {
            IDeconstructionAssignmentOperation many => many.Target.DescendantsAndSelf().Select(Target).OfType<object>(),
            IAssignmentOperation one when Target(one.Target) is { } variable => [variable],
            IIncrementOrDecrementOperation step when Target(step.Target) is { } variable => [variable],
            IArgumentOperation { Parameter.RefKind: RefKind.Out or RefKind.Ref } result
                when Target(result.Value) is { } variable => [variable],
            IFlowCaptureOperation capture => [capture.Id],
            IInvocationOperation
            {
                IsImplicit: true,
                TargetMethod.Name: "MoveNext",
                Instance: IFlowCaptureReferenceOperation enumerator
            } => [PositionOf(enumerator.Id)],
            IDeclarationPatternOperation { DeclaredSymbol: { } variable } => [variable],
            IRecursivePatternOperation { DeclaredSymbol: { } variable } => [variable],
            _ => [],
        };

    // An ordinary call is done with a reference when it returns.
    private static bool MayKeepReference(IOperation? call) =>
        call is not IInvocationOperation { TargetMethod: var method }
        || method.RefKind != RefKind.None
        || method
            .Parameters.Select(parameter => parameter.Type)
            .Append(method.ReturnType)
            .Append(method.ContainingType)
            .Any(type => type.IsRefLikeType);

    // The element of a foreach depends on the enumerator and on its position.
    private static object[] Reads(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation local => [local.Local],
            IParameterReferenceOperation parameter => [parameter.Parameter],
            IFlowCaptureReferenceOperation { Parent: IPropertyReferenceOperation { IsImplicit: true } } enumerator =>
            [
                enumerator.Id,
                PositionOf(enumerator.Id),
            ],
            IFlowCaptureReferenceOperation capture => [capture.Id],
            _ => [],
        };

    private void Survey(ControlFlowGraph graph, IMethodSymbol? lambda)
    {
        StackGuard.Check();
        foreach (var block in graph.Blocks)
        {
            _cancellation.ThrowIfCancellationRequested();
            _written[block] = [];
            foreach (var statement in StatementsOf(block))
            {
                var summary = new Relevance.Statement
                {
                    IsTest = statement == block.BranchValue && block.ConditionalSuccessor is not null,
                };
                foreach (var operation in statement.DescendantsAndSelf())
                {
                    Note(operation, graph, lambda, summary);
                }

                _written[block].UnionWith(summary.Writes);
                Relevance.Add(statement, summary);
            }
        }

        foreach (var function in graph.LocalFunctions)
        {
            Survey(graph.GetLocalFunctionControlFlowGraph(function, _cancellation), function);
        }
    }

    private void Note(
        IOperation operation,
        ControlFlowGraph graph,
        IMethodSymbol? lambda,
        Relevance.Statement statement
    )
    {
        if (Reads(operation) is [var read, ..] reads)
        {
            statement.Reads.AddRange(reads);
            NoteUse(operation, read, graph);
            return;
        }

        foreach (var variable in Writes(operation))
        {
            statement.Writes.Add(variable);
            if (
                operation.Syntax is not VariableDeclaratorSyntax
                && operation is not IAssignmentOperation { IsImplicit: true }
            )
            {
                _reassigned.Add(variable);
            }

            if (
                lambda is not null
                && variable is ISymbol symbol
                && !SymbolEqualityComparer.Default.Equals(symbol.ContainingSymbol, lambda)
            )
            {
                _escaped.Add(variable);
            }
        }

        switch (operation)
        {
            case IFlowCaptureOperation { Value: ILocalReferenceOperation or IParameterReferenceOperation } capture:
                _captured[capture.Id] = Target(capture.Value)!;
                break;
            case IArgumentOperation { Parameter.RefKind: RefKind.Ref } argument
                when MayKeepReference(argument.Parent) && Target(argument.Value) is { } variable:
                _escaped.Add(variable);
                break;
            case IFlowAnonymousFunctionOperation function:
                Survey(graph.GetAnonymousFunctionControlFlowGraph(function, _cancellation), function.Symbol);
                statement.Acts |= HoldsRangedCall(function.Syntax);
                break;
            case IInvocationOperation call when _methods.Find(call.TargetMethod, _cancellation) is { IsChecked: true }:
                Relevance.FeedingCalls.UnionWith(call.Descendants().SelectMany(Reads));
                statement.Acts = true;
                _rangedCalls.Add(call.Syntax.Span);
                break;
            case IInvocationOperation call when Guards.MayBeGuard(call) || Guards.NeverReturns(call):
                (statement.Acts, statement.Guards) = (true, true);
                break;
        }
    }

    private bool HoldsRangedCall(SyntaxNode lambda) => _rangedCalls.Exists(lambda.Span.Contains);

    private void NoteUse(IOperation use, object variable, ControlFlowGraph graph)
    {
        var parent = use.Syntax.Ancestors().FirstOrDefault(node => node is not ParenthesizedExpressionSyntax);

        // The parameter of a primary constructor is a field, outside the initialisers.
        var isField =
            variable is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } }
            && graph.OriginalOperation.Syntax.FirstAncestorOrSelf<ConstructorDeclarationSyntax>() is null;
        if (
            isField
            || parent
                is RefExpressionSyntax
                    or MakeRefExpressionSyntax
                    or PrefixUnaryExpressionSyntax { OperatorToken.Text: "&" }
        )
        {
            _escaped.Add(variable);
        }

        var onlyRead =
            use.Syntax is VariableDeclaratorSyntax
            || parent is ForEachStatementSyntax
            || parent is MemberAccessExpressionSyntax { Name.Identifier.Text: "Length" or "Count" }
            || (
                parent is ArgumentSyntax
                && (use.Parent as IArgumentOperation ?? use.Parent?.Parent as IArgumentOperation)?.Parameter?.Type.Name
                    == "ReadOnlySpan"
            );
        if (!onlyRead && variable is ISymbol)
        {
            _shared.Add(variable);
        }
    }
}
