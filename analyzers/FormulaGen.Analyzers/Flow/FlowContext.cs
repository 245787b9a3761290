using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow;

/// <summary>A ranged call in C#. A span call has one of these for each element.</summary>
internal sealed record CallRecord(IInvocationOperation Operation, RangedMethod Method, RangedCall Call);

/// <summary>What all the states of one analysis share: its symbols, its budget, and the calls seen so far.</summary>
internal sealed class FlowContext(
    RangedMethods methods,
    VariableSurvey survey,
    SemanticModel model,
    CancellationToken cancellation
)
{
    private const int Budget = 300_000;

    private readonly WorkBudget _budget = new(Budget, cancellation);
    private readonly Dictionary<object, Node> _named = [];
    private readonly Dictionary<(SyntaxNode, int), CallRecord> _calls = [];

    public Symbols Symbols { get; } = new(cancellation);

    public RangedMethods Methods => methods;

    public VariableSurvey Survey => survey;

    public SemanticModel Model => model;

    public CancellationToken Cancellation => cancellation;

    /// <summary>False during the trial run of a loop, whose states are not real ones.</summary>
    public bool IsRecording { get; set; } = true;

    /// <summary>The symbol that each parameter started as.</summary>
    public Dictionary<Node, IParameterSymbol> Parameters { get; } = [];

    public IEnumerable<CallRecord> Calls => _calls.Values;

    public void Spend() => _budget.Spend(1);

    /// <summary>A value of a type, computed in some way from others.</summary>
    public Node Fresh(
        ITypeSymbol? type,
        IReadOnlyList<Node> inputs,
        object? key = null,
        Knowledge knowledge = Knowledge.Input
    )
    {
        var members = knowledge == Knowledge.Input ? ValueTypes.MembersOf(type) : [];
        var symbol = new Symbol(ValueTypes.RangeOf(type), knowledge)
        {
            Inputs = inputs,
            Key = key,
            Samples = members.Count > 0 ? ((key ?? new object(), type), members) : null,
        };
        return ValueTypes.IsBool(type) ? Symbols.AddCondition(symbol) : Symbols.Add(symbol);
    }

    /// <summary>Stands for a field, or anything else that several unknown values may all come from.</summary>
    public Node Origin(object source) => Named(source, new Symbol(Interval.Unknown));

    /// <summary>
    /// A constant that the code puts in a variable. As a symbol it keeps its identity, so that a test of the variable
    /// against something unknown is seen to guard it.
    /// </summary>
    public Node Shown(object holder, double value) =>
        Named((holder, BitConverter.DoubleToInt64Bits(value)), new Symbol(Interval.Point(value), Knowledge.Shown));

    public void Record(IInvocationOperation operation, RangedMethod method, int element, Observation observation)
    {
        if (!IsRecording)
        {
            return;
        }

        if (!_calls.TryGetValue((operation.Syntax, element), out var record))
        {
            var type = operation.TargetMethod.ContainingType;
            var call = new RangedCall(method.Definition, $"{TypeReader.Key(type)}.{method.Definition.Name}", () =>
                method.Definition.Value is null
                    ? []
                    : methods.Project.FormulasOf(
                        type,
                        model.GetEnclosingSymbol(operation.Syntax.SpanStart, cancellation)?.ContainingType
                    )
            );
            _calls[(operation.Syntax, element)] = record = new CallRecord(operation, method, call);
        }

        record.Call.Observations.Add(observation);
    }

    private Node Named(object name, Symbol symbol) =>
        _named.TryGetValue(name, out var node) ? node : _named[name] = Symbols.Add(symbol);
}
