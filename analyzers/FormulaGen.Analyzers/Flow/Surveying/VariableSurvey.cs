using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Compiler.Basics.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Analyzers.Flow.Surveying;

/// <summary>
/// A first pass over a method and its lambdas: which variables can be followed, and where they are written.
/// </summary>
internal sealed class VariableSurvey
{
    private readonly SummaryQuery _query;
    private readonly bool _isConstructor;
    private readonly TextSpan? _nested;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<CaptureId, ISymbol> _captured = [];
    private readonly Dictionary<BasicBlock, HashSet<object>> _written = [];
    private readonly List<TextSpan> _rangedCalls = [];
    private readonly HashSet<object> _escaped = [];
    private readonly HashSet<object> _reassigned = [];
    private readonly List<(int Position, ISymbol Variable)> _assigned = [];

    public VariableSurvey(ControlFlowGraph graph, Purpose purpose, SummaryQuery query)
    {
        _query = query;
        _cancellation = query.Cancellation;
        IsInitializer = purpose == Purpose.Value && graph.OriginalOperation is ISymbolInitializerOperation;
        _isConstructor = graph.OriginalOperation is IConstructorBodyOperation;
        _nested = graph.OriginalOperation is ILocalFunctionOperation or IAnonymousFunctionOperation
            ? graph.OriginalOperation.Syntax.Span
            : null;
        Survey(graph, null, keepsResult: purpose == Purpose.Value);
        Relevance.Complete();
    }

    /// <summary>Whether it is an initialiser whose value is wanted.</summary>
    public bool IsInitializer { get; }

    /// <summary>Whether it calls something with a range itself, and not only through helpers.</summary>
    public bool CallsRangeDirectly { get; private set; }

    public CollectionUses Collections { get; } = new();

    public Relevance Relevance { get; } = new();

    /// <summary>The variable that counts the elements that a foreach has passed.</summary>
    public static object PositionOf(CaptureId enumerator) => (enumerator, "position");

    /// <summary>A block's operations, and then the value that it branches on or returns.</summary>
    public static ImmutableArray<IOperation> StatementsOf(BasicBlock block) =>
        block.BranchValue is null ? block.Operations : block.Operations.Add(block.BranchValue);

    /// <summary>False if something other than the method's own assignments can change it.</summary>
    public bool IsFollowed(object variable) =>
        !_escaped.Contains(variable)
        && !IsCaptured(variable)
        && variable
            is not (ILocalSymbol { IsRef: true } or IParameterSymbol { RefKind: not (RefKind.None or RefKind.Out) });

    /// <summary>Whether this is a lambda or a local function, and the variable belongs to a body around it.</summary>
    public bool IsCaptured(object variable) =>
        _nested is { } own
        && variable is ILocalSymbol or IParameterSymbol
        && !((ISymbol)variable).Locations.Any(place => own.Contains(place.SourceSpan));

    /// <summary>Whether a lambda sees the value that it had when the lambda was made.</summary>
    public bool IsStable(object variable) => variable is ISymbol && !_reassigned.Contains(variable);

    /// <summary>Whether a loop carries anything that matters from one pass to the next.</summary>
    public bool CarriesState(SyntaxNode loop) =>
        _assigned.Exists(write =>
            loop.Span.Contains(write.Position)
            && Relevance.Matters(write.Variable)
            && !write.Variable.Locations.All(place => loop.Span.Contains(place.SourceSpan))
        );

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
            IMemberReferenceOperation { Instance: IInstanceReferenceOperation, Member: var member }
                when _isConstructor && Helpers.IsImmutable(member) => member.OriginalDefinition,
            IMemberReferenceOperation { IsImplicit: true, Member: var member, Parent: ISimpleAssignmentOperation }
                when IsInitializer => member.OriginalDefinition,
            _ => null,
        };

    /// <summary>
    /// The capture that holds an object, if this is one of its members in an initialiser or a 'with'.
    /// </summary>
    public static CaptureId? Initialized(IOperation target) =>
        target
            is IMemberReferenceOperation
            {
                Instance: IFlowCaptureReferenceOperation capture,
                Syntax.Parent: AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax }
            }
            ? capture.Id
            : null;

    /// <summary>The variables that an operation itself writes.</summary>
    public IEnumerable<object> Writes(IOperation operation) =>
        operation switch
        {
            IDeconstructionAssignmentOperation many => many.Target.DescendantsAndSelf().Select(Target).OfType<object>(),
            IAssignmentOperation one when Initialized(one.Target) is { } capture => [capture],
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

    private static IMethodSymbol? NestedFunction(IOperation operation) =>
        (operation as IFlowAnonymousFunctionOperation)?.Symbol
        ?? (
            Helpers.TargetOf(operation) is { MethodKind: MethodKind.LocalFunction } local
                ? local.OriginalDefinition
                : null
        );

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
    private object[] Reads(IOperation operation) =>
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
            IMemberReferenceOperation when Target(operation) is { } member => [member],
            _ => [],
        };

    private void Survey(ControlFlowGraph graph, IMethodSymbol? lambda, bool keepsResult = false)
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

                // The result is a variable of its own, and so is each member that is being initialised.
                var isResult =
                    statement == block.BranchValue
                    && block.FallThroughSuccessor?.Semantics == ControlFlowBranchSemantics.Return;
                summary.Writes.AddRange(keepsResult && isResult ? [graph] : []);
                Relevance.FeedingCalls.UnionWith(
                    summary.Writes.Where(variable =>
                        keepsResult && variable is ControlFlowGraph or IFieldSymbol or IPropertySymbol
                    )
                );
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
            NoteCapture(read, lambda);
            NoteUse(operation, read, graph);
            statement.Fills.AddRange(
                read is ILocalSymbol local && Collections.Note(operation, local, isInLambda: lambda is not null)
                    ? [read]
                    : []
            );
            return;
        }

        if (NestedFunction(operation) is { } nested)
        {
            statement.Reads.Add(nested);
            NoteCapture(nested, lambda);
        }

        foreach (var variable in Writes(operation))
        {
            statement.Writes.Add(variable);
            _assigned.AddRange(variable is ISymbol assigned ? [(operation.Syntax.SpanStart, assigned)] : []);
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
                Survey(
                    graph.GetAnonymousFunctionControlFlowGraph(function, _cancellation),
                    function.Symbol,
                    keepsResult: Sequences.Shapes(function)
                );
                if (HoldsRangedCall(function.Syntax))
                {
                    NoteRanged(
                        function.Parent?.Parent?.Parent as IInvocationOperation ?? (IOperation)function,
                        statement
                    );
                }

                break;
            case IInvocationOperation
            or IMethodReferenceOperation
            or IObjectCreationOperation when Helpers.TargetOf(operation) is { } method && HasRange(method):
                NoteRanged(
                    operation is IMethodReferenceOperation { Parent.Parent.Parent: IInvocationOperation user }
                        ? user
                        : operation,
                    statement
                );
                statement.Guards |= _query.MayBeGuard(method);
                CallsRangeDirectly |= _query.Helpers.Methods.Find(method, _cancellation) is { IsChecked: true };
                break;
            case IInvocationOperation
            {
                TargetMethod.MethodKind: MethodKind.DelegateInvoke,
                Instance: ILocalReferenceOperation
            } when _rangedCalls.Count > 0:
                NoteRanged(operation, statement);
                break;
            case IInvocationOperation call
                when Guards.MayBeGuard(call) || Guards.NeverReturns(call) || _query.MayBeGuard(call.TargetMethod):
                (statement.Acts, statement.Guards) = (true, true);
                break;
        }
    }

    private void NoteCapture(object used, IMethodSymbol? lambda)
    {
        for (
            var function = lambda;
            function is { MethodKind: MethodKind.LocalFunction or MethodKind.AnonymousFunction }
                && used is ISymbol { ContainingSymbol: var owner }
                && (used is IMethodSymbol || !SymbolEqualityComparer.Default.Equals(owner, function));
            function = function.ContainingSymbol as IMethodSymbol
        )
        {
            Relevance.Capture(function, used);
        }
    }

    private bool HasRange(IMethodSymbol method) =>
        _query.Helpers.Methods.Find(method, _cancellation) is { IsChecked: true } || _query.Needs(method).Count > 0;

    private void NoteRanged(IOperation call, Relevance.Statement statement)
    {
        Relevance.FeedingCalls.UnionWith(call.Descendants().SelectMany(Reads));
        Relevance.FeedingCalls.UnionWith(call.DescendantsAndSelf().Select(NestedFunction).OfType<object>());
        statement.Acts = true;
        _rangedCalls.Add(call.Syntax.Span);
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
    }
}
