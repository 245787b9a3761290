using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Flow.Surveying;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.States;

/// <summary>
/// A ranged call in C#. A span call has one for each element, and a call of a helper one for each need.
/// </summary>
/// <param name="Operation">The call, unless it is through a helper or a delegate.</param>
/// <param name="Chain">The calls from here to the one with the range.</param>
/// <param name="Method">What has the range.</param>
/// <param name="Call">The ways in which it is reached.</param>
internal sealed record CallRecord(IInvocationOperation? Operation, Chain Chain, RangedMethod Method, RangedCall Call)
{
    public SyntaxNode Site => Chain.Call;
}

/// <summary>What all the states of one analysis share: its symbols, its budget, and the calls seen so far.</summary>
internal sealed class FlowContext(SummaryQuery query, VariableSurvey survey, SemanticModel model, int budget)
{
    private readonly Dictionary<object, Node> _named = [];
    private readonly Dictionary<(SyntaxNode, object), CallRecord> _calls = [];
    private int _deferrals;

    public Symbols Symbols { get; } = new(query.Cancellation) { Budget = new(budget, query.Cancellation) };

    public SummaryQuery SummaryQuery => query;

    public RangedMethods Methods => query.Helpers.Methods;

    public VariableSurvey Survey => survey;

    public SemanticModel Model => model;

    public CancellationToken Cancellation => query.Cancellation;

    public RegimeSwitches Switches { get; } = new(query, model);

    /// <summary>What the one statement that fills each collection has put in it.</summary>
    public Dictionary<object, List<Item>> Fills { get; } = [];

    /// <summary>What each origin stands for.</summary>
    public Dictionary<Node, object> Origins { get; } = [];

    /// <summary>False during the trial run of a loop, whose states are not real ones.</summary>
    public bool IsRecording { get; set; } = true;

    /// <summary>The symbol that each parameter started as.</summary>
    public Dictionary<Node, IParameterSymbol> Parameters { get; } = [];

    public IEnumerable<CallRecord> Calls => _calls.Values;

    public void Spend() => Symbols.Budget?.Spend(1);

    /// <summary>Analyses a function where it is made, which is not where it runs.</summary>
    public void Defer(Action analyse)
    {
        _deferrals++;
        analyse();
        _deferrals--;
    }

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
        return Add(symbol, type);
    }

    /// <summary>What a variable of an enclosing body holds, which only a caller can tell.</summary>
    public Node Captured(ISymbol variable)
    {
        var type = ValueTypes.TypeOf(variable);
        var symbol = new Symbol(ValueTypes.RangeOf(type), variable is ILocalSymbol ? Knowledge.Lost : Knowledge.Input)
        {
            Inputs = [Origin(variable)],
            Key = variable,
            Captured = variable,
        };
        return Add(symbol, type);
    }

    /// <summary>Stands for a field, or anything else that several unknown values may all come from.</summary>
    public Node Origin(object source)
    {
        var origin = Named(source, new Symbol(Interval.Unknown));
        Origins[origin] = source;
        return origin;
    }

    /// <summary>A member of an object. Unless it is known, it must be one that never changes.</summary>
    public Node Member(Node owner, ISymbol member)
    {
        if (owner.IsInput && Symbols[owner].Members?.TryGetValue(member, out var known) == true)
        {
            return known!;
        }

        var type = ValueTypes.TypeOf(member);
        var symbol = new Symbol(ValueTypes.RangeOf(type)) { Inputs = [owner], ReadFrom = member };
        return _named.TryGetValue((owner, member), out var read) ? read : _named[(owner, member)] = Add(symbol, type);
    }

    /// <summary>A value that others can reach: only what cannot change is still known of it.</summary>
    public Node Settled(Node value) =>
        !value.IsInput
            ? value
            : Symbols[value] switch
            {
                { Elements: not null } or { Items: not null } => Symbols.Add(
                    new Symbol(Interval.Unknown) { Inputs = [value], Length = Symbols[value].Length }
                ),
                { Members: { } members } symbol
                    when !members.Keys.All(member => Helpers.IsImmutable((ISymbol)member)) => Symbols.Add(
                    symbol with
                    {
                        Members = members
                            .Where(entry => Helpers.IsImmutable((ISymbol)entry.Key))
                            .ToDictionary(entry => entry.Key, entry => entry.Value),
                    }
                ),
                _ => value,
            };

    /// <summary>
    /// A constant that the code puts in a variable. As a symbol it keeps its identity, so that a test of the variable
    /// against something unknown is seen to guard it.
    /// </summary>
    public Node Shown(object holder, double value) =>
        Named((holder, BitConverter.DoubleToInt64Bits(value)), new Symbol(Interval.Point(value), Knowledge.Shown));

    /// <summary>Notes a direct call, or for a method group the place that stands for one.</summary>
    public void Record(IOperation site, IMethodSymbol target, RangedMethod method, int element, Observation observation)
    {
        var type = target.ContainingType;
        Record(site.Syntax, element, observation, () =>
            new(
                site as IInvocationOperation,
                new(target.Name, site.Syntax, null),
                method,
                new RangedCall(method.Definition, $"{TypeReader.Key(type)}.{method.Definition.Name}", () =>
                    method.Definition.Value is null
                        ? []
                        : Methods.Project.FormulasOf(
                            type,
                            model.GetEnclosingSymbol(site.Syntax.SpanStart, Cancellation)?.ContainingType
                        )
                )
                {
                    Types =
                    [
                        .. method.Definition.Parameters.Select(parameter =>
                            Extensions
                                .Parameters(target)
                                .FirstOrDefault(own => own.Name == parameter.Name)
                                ?.Type.ToString()
                            ?? ""
                        ),
                    ],
                    IsRegimeSwitch = test => Switches.Has(test, site.Syntax, target.Name),
                }
            )
        );
    }

    /// <summary>Notes a call that is made inside a helper.</summary>
    public void Record(SyntaxNode site, string helper, Need need, Observation observation) =>
        Record(site, need.Observations, observation, () =>
        {
            var chain = new Chain(helper, site, need.Chain);
            return new(
                null,
                chain,
                need.Method,
                new RangedCall(need.Method.Definition, need.Identity, () => [])
                {
                    Route = chain.Route,
                    IsRegimeSwitch = test => Switches.Has(test, site, helper),
                }
            );
        });

    private void Record(SyntaxNode site, object which, Observation observation, Func<CallRecord> create)
    {
        if (IsRecording)
        {
            (
                _calls.TryGetValue((site, which), out var record) ? record : _calls[(site, which)] = create()
            ).Call.Observations.Add(observation with { IsDeferred = _deferrals > 0 });
        }
    }

    private Node Named(object name, Symbol symbol) =>
        _named.TryGetValue(name, out var node) ? node : _named[name] = Symbols.Add(symbol);

    private Node Add(Symbol symbol, ITypeSymbol? type) =>
        ValueTypes.IsBool(type) ? Symbols.AddCondition(symbol) : Symbols.Add(symbol);
}
