using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Flow.Surveying;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Execution;

/// <summary>Runs the operations of one block on one state, with expressions over symbols for values.</summary>
internal sealed partial class Interpreter(FlowContext context, ControlFlowGraph flow, FlowState start)
{
    private readonly Graph _graph = context.Symbols.Graph;
    private FlowState _state = start;
    private bool _ended;

    // Expanding a formula is worth it only where its result is used for something.
    private bool _resultMatters;

    /// <summary>The state so far, or null after a call that does not return.</summary>
    public FlowState? State => _ended ? null : _state;

    private VariableSurvey Survey => context.Survey;

    /// <summary>Runs a statement and gives its value, unless nothing that it does can matter.</summary>
    public Node? Run(IOperation statement)
    {
        _resultMatters = Survey.Relevance.HasEffect(statement);
        return Survey.Relevance.IsNeeded(statement) ? Evaluate(statement) : null;
    }

    /// <summary>The condition of a branch, or null if it makes no difference which way it goes.</summary>
    public Node? Test(IOperation condition)
    {
        if (!Survey.Relevance.IsNeeded(condition))
        {
            return null;
        }

        _resultMatters = true;
        var value = Evaluate(condition);
        return value.IsCondition ? value : context.Symbols.AddCondition(new Symbol(default) { Inputs = [value] });
    }

    private Node Evaluate(IOperation operation)
    {
        StackGuard.Check();
        context.Spend();
        return Constant(operation)
            ?? operation switch
            {
                IExpressionStatementOperation statement => Evaluate(statement.Operation),
                ILocalReferenceOperation local => Filled(local) ?? Read(local.Local, local.Type),
                IParameterReferenceOperation { Parameter: var kept }
                    when context.SummaryQuery.Helpers.Unchanged.Holds(kept, context.Cancellation) => context.Member(
                    context.Origin(OperationKind.InstanceReference),
                    kept
                ),
                IParameterReferenceOperation parameter => Read(parameter.Parameter, parameter.Type),
                IFlowCaptureReferenceOperation capture => Read(capture.Id, capture.Type),
                IFlowCaptureOperation capture => Capture(capture),
                ISimpleAssignmentOperation assignment => Assign(assignment.Target, () => Evaluate(assignment.Value)),
                ICompoundAssignmentOperation assignment => Assign(assignment.Target, () => Compound(assignment)),
                IDeconstructionAssignmentOperation assignment => Deconstruct(assignment) ?? Opaque(assignment),
                IIncrementOrDecrementOperation step => Step(step),
                IBinaryOperation binary => Binary(binary),
                IUnaryOperation unary => Unary(unary),
                IConversionOperation conversion => Convert(conversion),
                IIsPatternOperation test => Match(Evaluate(test.Value), test.Pattern),
                IInvocationOperation call => Invoke(call),
                IObjectCreationOperation creation => FromCollection(creation) ?? Create(creation),
                IMemberReferenceOperation when Survey.Target(operation) is { } own => Read(own, operation.Type),
                IFieldReferenceOperation or IPropertyReferenceOperation => FromCollection(operation)
                    ?? Member((IMemberReferenceOperation)operation),
                IDelegateCreationOperation creation => Delegate(creation),

                _ => FromCollection(operation) ?? Opaque(operation),
            };
    }

    private Node? Constant(IOperation operation) =>
        !operation.ConstantValue.HasValue
            ? null
            : operation.ConstantValue.Value switch
            {
                bool truth => _graph.Truth(truth),
                char character => _graph.Constant(character),
                var other => Numeric.ValueOf(other) is { } number ? _graph.Constant(number) : null,
            };

    private Node Read(object variable, ITypeSymbol? type) =>
        Survey.IsFollowed(variable)
        && _state.Variables.TryGetValue(variable, out var value)
        && value.IsCondition == ValueTypes.IsBool(type)
            ? value
            : Unknown(variable, type);

    private Node Unknown(object variable, ITypeSymbol? type) =>
        Survey.IsCaptured(variable)
            ? context.Captured((ISymbol)variable)
            : context.Fresh(
                type,
                [context.Origin(variable)],
                variable,
                variable is ILocalSymbol ? Knowledge.Lost : Knowledge.Input
            );

    private Node Assign(IOperation target, Func<Node> compute)
    {
        if (Survey.Target(target) is { } variable)
        {
            return Store(variable, compute());
        }

        // The receiver and indexes run first, and may hold calls.
        Node[] parts = [.. target.ChildOperations.Select(Evaluate)];
        var value = compute();
        Initialize(target, parts, value);
        Fill(target, parts, value);
        return context.Settled(value);
    }

    // (a, b) = (x, y), where no element needs converting.
    private Node? Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        var left = (assignment.Target as IDeclarationExpressionOperation)?.Expression ?? assignment.Target;
        var right = (assignment.Value as IConversionOperation)?.Operand ?? assignment.Value;
        if (left is ITupleOperation parts && Positional(right, parts) is { } taken)
        {
            return taken;
        }

        if (
            left is not ITupleOperation { Elements: var targets }
            || right is not ITupleOperation { Elements: var values }
        )
        {
            return null;
        }

        var pairs = targets
            .Zip(values, (target, value) => (Variable: Survey.Target(target), target.Type, Value: value))
            .ToList();
        if (
            !pairs.All(pair =>
                pair.Variable is not null && SymbolEqualityComparer.Default.Equals(pair.Type, pair.Value.Type)
            )
        )
        {
            return null;
        }

        var results = pairs.Select(pair => Evaluate(pair.Value)).ToList();
        return context.Fresh(assignment.Type, [.. pairs.Zip(results, (pair, result) => Store(pair.Variable!, result))]);
    }

    private Node Store(object variable, Node value)
    {
        if (!Survey.IsFollowed(variable) || !Survey.Relevance.Matters(variable))
        {
            return value;
        }

        var kept =
            variable is not ISymbol ? value
            : value.Op == Op.Constant ? context.Shown(variable, value.Value)
            : variable is ILocalSymbol && Survey.Collections.IsOnlyRead(variable) ? value
            : context.Settled(value);
        _state = _state.With(variable, kept);
        return kept;
    }

    private Node Compound(ICompoundAssignmentOperation assignment)
    {
        var left = Evaluate(assignment.Target);
        var right = Evaluate(assignment.Value);
        var plain =
            assignment is { OperatorMethod: null, IsLifted: false }
            && (assignment.InConversion.IsIdentity || ValueTypes.RangeOf(assignment.Value.Type).IsInteger);
        return (plain ? Apply(assignment.OperatorKind, left, right, assignment.Type, assignment.Type) : null)
            ?? context.Fresh(assignment.Type, [left, right]);
    }

    private Node Step(IIncrementOrDecrementOperation step)
    {
        var before = Evaluate(step.Target);
        var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var after = Apply(kind, before, _graph.Constant(1), step.Type, step.Type) ?? context.Fresh(step.Type, [before]);
        after = Survey.Target(step.Target) is { } variable ? Store(variable, after) : after;
        return step.IsPostfix ? before : after;
    }

    // Something that we cannot see into. Its parts still run, and whatever it writes is unknown afterwards.
    private Node Opaque(IOperation operation) => Opaque(operation, [.. operation.ChildOperations.Select(Evaluate)]);

    private Node Opaque(IOperation operation, Node[] parts)
    {
        var member = (operation as IMemberReferenceOperation)?.Member
            ?? (operation as IObjectCreationOperation)?.Constructor;
        var result = operation switch
        {
            IInstanceReferenceOperation => context.Origin(operation.Kind),
            IArgumentOperation argument => parts.FirstOrDefault() ?? context.Fresh(argument.Type, []),
            _ when operation.ConstantValue.HasValue => context.Shown(operation.ConstantValue.Value ?? "null", 0),

            // Whether something is null says nothing about what is in it.
            IIsNullOperation => context.Fresh(operation.Type, [], KeyOf(operation.Kind, parts)),
            _ => context.Fresh(
                operation.Type,
                member is { IsStatic: true } ? [context.Origin(member), .. parts] : parts,
                KeyOf((object?)member ?? operation.Syntax, parts)
            ),
        };
        foreach (var variable in Survey.Writes(operation))
        {
            Store(variable, context.Fresh(ValueTypes.TypeOf(variable), [result]));
        }

        return result;
    }

    private object KeyOf(object what, IEnumerable<Node> parts) =>
        (
            what,
            EquatableArray.Create<object>([
                .. parts.Select(part => (part.IsInput ? context.Symbols[part].Key : null) ?? part),
            ])
        );
}
