using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Analyzers.Flow.States;

/// <summary>Puts a summary into the symbols of one call of it.</summary>
internal sealed class Instantiation
{
    private readonly FlowContext _context;
    private readonly Summary _summary;
    private readonly Node? _receiver;
    private readonly Func<object, Node> _captured;
    private readonly Dictionary<Node, Node> _copies = [];

    public Instantiation(
        FlowContext context,
        Summary summary,
        Node? receiver,
        IReadOnlyList<Node> arguments,
        SyntaxNode site,
        Func<object, Node> captured
    )
    {
        _context = context;
        _summary = summary;
        _receiver = receiver;
        _captured = captured;
        foreach (
            var (parameter, k) in summary.Parameters.Take(arguments.Count).Select((parameter, k) => (parameter, k))
        )
        {
            // A constant argument is wrapped in a symbol, so that a test of it in the callee is still recognised as a
            // guard on it.
            var given = arguments[k];
            if (parameter.IsCondition == given.IsCondition)
            {
                _copies[parameter] = given.Op != Op.Constant ? given : context.Shown((site, k), given.Value);
            }
        }
    }

    public Node Copy(Node root)
    {
        var parts = _copies.ContainsKey(root)
            ? []
            : Summary.PartsOf([root], _summary.Symbols) ?? throw new OutOfBudgetException();
        foreach (var node in parts.Where(node => !_copies.ContainsKey(node)))
        {
            _context.Spend();
            _copies[node] = node.IsInput
                ? CopySymbol(node)
                : _context.Symbols.Graph.Like(node, [.. node.Operands.Select(operand => _copies[operand])]);
        }

        return _copies[root];
    }

    public IEnumerable<Fact> Copy(PathCondition path) =>
        path.Since(null)
            .Select(fact => new Fact(
                Copy(fact.Test),
                fact.Holds,
                fact.Kind is FactKind.Branch or FactKind.Stated ? FactKind.Callee : fact.Kind
            ));

    private Node CopySymbol(Node node)
    {
        var symbol = _summary.Symbols[node];
        if (_summary.Origins.TryGetValue(node, out var origin))
        {
            return origin.Equals(OperationKind.InstanceReference) && _receiver is { IsCondition: false }
                ? _receiver
                : _context.Origin(origin);
        }

        Node[] inputs = [.. symbol.Inputs.Select(input => _copies[input])];
        var value =
            symbol.ReadFrom is ISymbol member ? _context.Member(inputs[0], member)
            : symbol.Captured is { } variable ? _captured(variable)
            : null;
        if (value is not null)
        {
            return value.IsCondition
                ? _context.Symbols.Graph.Select(
                    value,
                    _context.Symbols.Graph.Constant(1),
                    _context.Symbols.Graph.Constant(0)
                )
                : value;
        }

        return _context.Symbols.Add(
            new Symbol(symbol.Range, symbol.Knowledge == Knowledge.Stated ? Knowledge.Input : symbol.Knowledge)
            {
                Inputs = inputs,
                Samples = symbol.Samples is var (loop, values) ? ((this, loop), values) : null,
                Members = symbol.Members?.ToDictionary(entry => entry.Key, entry => _copies[entry.Value]),
            }
        );
    }
}
