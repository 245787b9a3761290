using FormulaGen.Analyzers.Lookup;

namespace FormulaGen.Analyzers.Flow;

/// <summary>A first pass over a method and its lambdas: which variables can be followed, which matter, and where they are written.</summary>
internal sealed class VariableSurvey
{
    private readonly RangedMethods _methods;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<CaptureId, ISymbol> _captured = [];
    private readonly Dictionary<BasicBlock, HashSet<object>> _written = [];
    private readonly Dictionary<IOperation, (List<object> Writes, List<object> Reads)> _statements = [];
    private readonly HashSet<IOperation> _calling = [];
    private readonly HashSet<object> _escaped = [];
    private readonly HashSet<object> _reassigned = [];
    private readonly HashSet<object> _shared = [];
    private readonly HashSet<object> _relevant = [];

    public VariableSurvey(ControlFlowGraph graph, RangedMethods methods, CancellationToken cancellation)
    {
        (_methods, _cancellation) = (methods, cancellation);
        Survey(graph, null);
        Close(FeedingCalls);
        _relevant.UnionWith(FeedingCalls);
        Close(_relevant);
    }

    /// <summary>The variables whose values can reach the argument of a ranged call.</summary>
    public HashSet<object> FeedingCalls { get; } = [];

    /// <summary>The variable that counts the elements that a foreach has passed.</summary>
    public static object PositionOf(CaptureId enumerator) => (enumerator, "position");

    /// <summary>False if something other than the method's own assignments can change it.</summary>
    public bool IsFollowed(object variable) => !_escaped.Contains(variable) && variable is not (ILocalSymbol { IsRef: true } or IParameterSymbol { RefKind: not (RefKind.None or RefKind.Out) });

    /// <summary>Whether it can affect a ranged call, or a branch.</summary>
    public bool Matters(object variable) => _relevant.Contains(variable);

    /// <summary>Whether a statement writes a variable that matters.</summary>
    public bool HasEffect(IOperation statement) => _statements[statement].Writes.Exists(_relevant.Contains);

    /// <summary>Whether a statement holds a call with a range, or one that may guard or end the path.</summary>
    public bool HasCall(IOperation statement) => _calling.Contains(statement);

    /// <summary>Whether a lambda sees the value that it had when the lambda was made.</summary>
    public bool IsStable(object variable) => variable is ISymbol && !_reassigned.Contains(variable);

    /// <summary>Whether a collection in it is only ever read.</summary>
    public bool KeepsElements(object variable) => !_shared.Contains(variable);

    public IEnumerable<object> WrittenIn(IEnumerable<BasicBlock> blocks) => blocks.SelectMany(block => _written[block]).Distinct();

    /// <summary>The variable that an assignment to this operation writes. The graph captures a target that a branch follows.</summary>
    public ISymbol? Target(IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFlowCaptureReferenceOperation capture when _captured.TryGetValue(capture.Id, out var variable) => variable,
        IDeclarationExpressionOperation declaration => Target(declaration.Expression),
        _ => null,
    };

    /// <summary>The variables that an operation itself writes.</summary>
    public IEnumerable<object> Writes(IOperation operation) => operation switch
    {
        IDeconstructionAssignmentOperation many => many.Target.DescendantsAndSelf().Select(Target).OfType<object>(),
        IAssignmentOperation one when Target(one.Target) is { } variable => [variable],
        IIncrementOrDecrementOperation step when Target(step.Target) is { } variable => [variable],
        IArgumentOperation { Parameter.RefKind: RefKind.Out or RefKind.Ref } result when Target(result.Value) is { } variable => [variable],
        IFlowCaptureOperation capture => [capture.Id],
        IInvocationOperation { IsImplicit: true, TargetMethod.Name: "MoveNext", Instance: IFlowCaptureReferenceOperation enumerator } => [PositionOf(enumerator.Id)],
        IDeclarationPatternOperation { DeclaredSymbol: { } variable } => [variable],
        IRecursivePatternOperation { DeclaredSymbol: { } variable } => [variable],
        _ => [],
    };

    // An ordinary call is done with a reference when it returns.
    private static bool MayKeepReference(IOperation? call) => call is not IInvocationOperation { TargetMethod: var method }
        || method.RefKind != RefKind.None || method.Parameters.Select(parameter => parameter.Type).Append(method.ReturnType).Append(method.ContainingType).Any(type => type.IsRefLikeType);

    private static object? Read(IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFlowCaptureReferenceOperation capture => capture.Id,
        _ => null,
    };

    private void Survey(ControlFlowGraph graph, IMethodSymbol? lambda)
    {
        StackGuard.Check();
        foreach (var block in graph.Blocks)
        {
            _cancellation.ThrowIfCancellationRequested();
            _written[block] = [];
            foreach (var statement in block.BranchValue is null ? block.Operations : block.Operations.Add(block.BranchValue))
            {
                var (writes, reads) = (new List<object>(), new List<object>());
                foreach (var operation in statement.DescendantsAndSelf())
                {
                    Note(operation, graph, lambda, writes, reads);
                    _ = (operation is IFlowAnonymousFunctionOperation || (operation is IInvocationOperation invoked && IsNotable(invoked))) && _calling.Add(statement);
                }

                _written[block].UnionWith(writes);
                _statements[statement] = (writes, reads);
                var tests = statement == block.BranchValue ? block.ConditionalSuccessor is not null : statement is IExpressionStatementOperation { Operation: IInvocationOperation call } && Guards.MayBeGuard(call);
                _relevant.UnionWith(tests ? reads.Concat(writes) : []);
            }
        }

        foreach (var function in graph.LocalFunctions)
        {
            Survey(graph.GetLocalFunctionControlFlowGraph(function, _cancellation), function);
        }
    }

    private bool IsNotable(IInvocationOperation call) =>
        _methods.Find(call.TargetMethod, _cancellation) is { IsChecked: true } || Guards.MayBeGuard(call) || Guards.NeverReturns(call) || call is { IsImplicit: true, TargetMethod.Name: "MoveNext" };

    private void Note(IOperation operation, ControlFlowGraph graph, IMethodSymbol? lambda, List<object> writes, List<object> reads)
    {
        if (Read(operation) is { } read)
        {
            reads.Add(read);
            NoteUse(operation, read, graph);
            return;
        }

        foreach (var variable in Writes(operation))
        {
            writes.Add(variable);
            _reassigned.UnionWith(operation.Syntax is VariableDeclaratorSyntax || operation is IAssignmentOperation { IsImplicit: true } ? [] : [variable]);
            _escaped.UnionWith(lambda is not null && variable is ISymbol symbol && !SymbolEqualityComparer.Default.Equals(symbol.ContainingSymbol, lambda) ? [variable] : []);
        }

        switch (operation)
        {
            case IFlowCaptureOperation { Value: ILocalReferenceOperation or IParameterReferenceOperation } capture:
                _captured[capture.Id] = Target(capture.Value)!;
                break;
            case IArgumentOperation { Parameter.RefKind: RefKind.Ref } argument when MayKeepReference(argument.Parent) && Target(argument.Value) is { } variable:
                _escaped.Add(variable);
                break;
            case IFlowAnonymousFunctionOperation function:
                Survey(graph.GetAnonymousFunctionControlFlowGraph(function, _cancellation), function.Symbol);
                break;
            case IInvocationOperation call when _methods.Find(call.TargetMethod, _cancellation) is { IsChecked: true }:
                FeedingCalls.UnionWith(call.Descendants().Select(Read).OfType<object>());
                break;
        }
    }

    private void NoteUse(IOperation use, object variable, ControlFlowGraph graph)
    {
        var parent = use.Syntax.Ancestors().FirstOrDefault(node => node is not ParenthesizedExpressionSyntax);

        // The parameter of a primary constructor is a field, outside the initialisers.
        var isField = variable is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } }
            && graph.OriginalOperation.Syntax.FirstAncestorOrSelf<ConstructorDeclarationSyntax>() is null;
        if (isField || parent is RefExpressionSyntax or MakeRefExpressionSyntax or PrefixUnaryExpressionSyntax { OperatorToken.Text: "&" })
        {
            _escaped.Add(variable);
        }

        var onlyRead = use.Syntax is VariableDeclaratorSyntax || parent is ForEachStatementSyntax || parent is MemberAccessExpressionSyntax { Name.Identifier.Text: "Length" or "Count" }
            || (parent is ArgumentSyntax && (use.Parent as IArgumentOperation ?? use.Parent?.Parent as IArgumentOperation)?.Parameter?.Type.Name == "ReadOnlySpan");
        _shared.UnionWith(onlyRead || variable is not ISymbol ? [] : [variable]);
    }

    private void Close(HashSet<object> variables)
    {
        var writers = _statements.Values.SelectMany(statement => statement.Writes.Select(written => (written, statement.Reads))).ToLookup(entry => entry.written, entry => entry.Reads);
        var pending = new Stack<object>(variables);
        while (pending.Count > 0)
        {
            foreach (var read in writers[pending.Pop()].SelectMany(reads => reads).Where(variables.Add))
            {
                pending.Push(read);
            }
        }
    }
}
