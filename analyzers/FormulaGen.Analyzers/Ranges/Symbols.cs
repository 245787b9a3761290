using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>What the code shows about a value. Only shown values are evidence that a range is broken.</summary>
public enum Knowledge
{
    /// <summary>
    /// An input. It may well take any value that the guards on it allow, but nothing says that it does.
    /// </summary>
    Input,

    /// <summary>
    /// A value that the analysis lost track of. Even the branches on it may not be free to go both ways.
    /// </summary>
    Lost,

    /// <summary>The code gives it one value, or for a loop's variable the values in its samples.</summary>
    Shown,

    /// <summary>A parameter whose method states a range for it, and so invites every value in that range.</summary>
    Stated,
}

/// <summary>A value that the analysis cannot express in terms of others.</summary>
/// <param name="Range">It is certainly in here.</param>
/// <param name="Knowledge">What else is known.</param>
public sealed record Symbol(Interval Range, Knowledge Knowledge = Knowledge.Input)
{
    /// <summary>What it was computed from.</summary>
    public IReadOnlyList<Node> Inputs { get; init; } = [];

    /// <summary>
    /// Symbols with equal keys are probably equal, as two reads of a property are, but not certainly.
    /// </summary>
    public object? Key { get; init; }

    /// <summary>
    /// Values that it really takes, as a loop's variable or an enum does. Those of one loop's variables go together,
    /// index by index.
    /// </summary>
    public (object Loop, IReadOnlyList<double> Values)? Samples { get; init; }

    /// <summary>The elements, if it is a collection written out in the code.</summary>
    public IReadOnlyList<Node>? Elements { get; init; }

    /// <summary>For a collection that is computed: what its elements can be.</summary>
    public IReadOnlyList<Item>? Items { get; init; }

    /// <summary>For an array: how long it is.</summary>
    public Node? Length { get; init; }

    /// <summary>For an object: what its fields and properties are known to hold.</summary>
    public IReadOnlyDictionary<object, Node>? Members { get; init; }

    /// <summary>The member, which never changes, that it was read from. Its one input is the object.</summary>
    public object? ReadFrom { get; init; }

    /// <summary>The variable of an enclosing body that a lambda or a local function read it from.</summary>
    public object? Captured { get; init; }

    /// <summary>For a delegate: what it calls.</summary>
    public object? Function { get; init; }
}

/// <summary>Some elements of a collection.</summary>
/// <param name="Value">Their values.</param>
/// <param name="Facts">What holds for those that are in it.</param>
/// <param name="Index">Their positions, if those are known.</param>
public sealed record Item(Node Value, IReadOnlyList<Fact> Facts, Node? Index = null);

/// <summary>
/// The symbols of one analysis. Each is a parameter of its graph, and every other value an expression over them.
/// </summary>
public sealed class Symbols(CancellationToken cancellation)
{
    private readonly List<Symbol> _symbols = [];
    private Node? _rounding;

    public Graph Graph { get; } = new(cancellation: cancellation);

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>What may be spent on following paths, in operations and intervals. Null is no limit.</summary>
    public WorkBudget? Budget { get; set; }

    public Symbol this[Node symbol] => _symbols[symbol.Index];

    public Node Add(Symbol symbol)
    {
        _symbols.Add(symbol);
        return Graph.Parameter(_symbols.Count - 1);
    }

    /// <summary>A condition that may go either way.</summary>
    public Node AddCondition(Symbol symbol) =>
        Graph.Less(Graph.Constant(0), Add(symbol with { Range = new Interval(0, 1, IsInteger: true) }));

    /// <summary>
    /// The symbols that some values come from in the end. Values with no root in common are independent.
    /// </summary>
    public HashSet<Node> Roots(IEnumerable<Node> nodes)
    {
        var roots = new HashSet<Node>();
        var seen = new HashSet<Node>();
        var pending = new Stack<Node>(nodes);
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            var sources = node.IsInput ? this[node].Inputs : node.Operands;
            if (node.IsInput && node != _rounding && sources.All(source => source.IsConstant))
            {
                roots.Add(node);
            }

            foreach (var source in sources.Where(seen.Add))
            {
                pending.Push(source);
            }
        }

        return roots;
    }

    /// <summary>
    /// A formula's result. Generated code may round differently from the graph, so near a bound this proves nothing.
    /// </summary>
    public Node Call(Definition formula, IReadOnlyList<Node> arguments)
    {
        var exact = Walk.Order([formula.Value!])
            .All(node =>
                node.Operands.Count == 0
                || node.IsCondition
                || node.Op is Op.Multiply or Op.Negate or Op.Select
                || (node.Op == Op.Divide && !node[1].IsConstant)
                || (node.Op is Op.Add or Op.Subtract && node.Operands.All(operand => operand.Operands.Count == 0))
                || node.Function?.Has(Traits.Exact) == true
            );
        var value = Graph.Import(formula.Value!, arguments);
        return exact
            ? value
            : Graph.Multiply(value, _rounding ??= Add(new Symbol(Interval.Point(1).Widen(1e-13), Knowledge.Shown)));
    }
}
