using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// Makes nodes. It shares equal ones, folds constants, and applies only identities that hold for every double, so
/// building a graph never changes a result.
/// </summary>
public sealed partial class Graph(int limit = Limits.DerivedOperations, CancellationToken cancellation = default)
{
    private readonly Dictionary<Key, Node> _nodes = [];
    private readonly Dictionary<Node, string> _names = [];
    private readonly Dictionary<Node, string> _remarks = [];
    private string? _remark;
    private int _requests;
    private int _unknowns;

    /// <summary>Whether to leave the likes of ln(-1) unfolded, so that the domain check can point at them.</summary>
    public bool KeepsFaults { get; init; }

    public Node Constant(double value) => Intern(Op.Constant, [], double.IsNaN(value) ? double.NaN : value, null);

    public Node Truth(bool value) => Intern(Op.Truth, [], value ? 1 : 0, null);

    public Node Parameter(int index) => Intern(Op.Parameter, [], index, null);

    public Node Flag(int index) => Intern(Op.Flag, [], index, null);

    public Node[] Parameters(int count) => [.. Enumerable.Range(0, count).Select(Parameter)];

    /// <summary>Parameters with names, from which the names of other values are made.</summary>
    public Node[] Parameters(IReadOnlyList<string> names)
    {
        var parameters = Parameters(names.Count);
        foreach (var parameter in parameters)
        {
            _names[parameter] = names[parameter.Index];
        }

        return parameters;
    }

    /// <summary>A variable that no other node refers to yet.</summary>
    public Node Unknown() => Parameter(--_unknowns);

    /// <summary>The same with a name, unless that is empty.</summary>
    public Node Unknown(string name)
    {
        var variable = Unknown();
        _names[variable] = name.Length > 0 ? name : "value";
        return variable;
    }

    /// <summary>Suggests a name for the local that will hold a node. The first suggestion stands.</summary>
    public Node Name(Node node, string? name, bool replace = false)
    {
        if (name is { Length: > 0 } && !node.IsConstant && !node.IsInput && (replace || !_names.ContainsKey(node)))
        {
            _names[node] = name;
        }

        return node;
    }

    public string? NameOf(Node node) => _names.TryGetValue(node, out var name) ? name : null;

    /// <summary>
    /// Builds nodes for a purpose, which the generated code states over them. Null keeps the present one.
    /// </summary>
    public T Remarking<T>(string? remark, Func<T> build)
    {
        var outer = _remark;
        _remark = remark ?? outer;
        var built = build();
        _remark = outer;
        return built;
    }

    public string? RemarkOn(Node node) => _remarks.TryGetValue(node, out var remark) ? remark : null;

    /// <summary>The same operation as a node of any graph, on other operands.</summary>
    public Node Like(Node node, Node[] operands) =>
        operands.Length == 0
            ? Intern(node.Op, operands, node.Value, node.Payload)
            : Make(node.Op, operands, node.Payload);

    public Node Make(Op op, Node[] operands, object? payload = null)
    {
        if (!IsCompound(op) && Array.TrueForAll(operands, operand => operand.IsConstant))
        {
            var a = operands[0].Value;
            var b = operands[Math.Min(1, operands.Length - 1)].Value;
            var c = operands[operands.Length - 1].Value;
            if (!KeepsFaults || Arithmetic.Fault(op, payload as Builtin, a, b) is null)
            {
                var value = Arithmetic.Apply(op, payload as Builtin, a, b, c);
                return IsCondition(op) ? Truth(value != 0) : Constant(value);
            }
        }

        return Simplify(op, operands, payload) ?? Intern(op, operands, 0, payload);
    }

    internal static bool IsCompound(Op op) =>
        op
            is Op.Solve
                or Op.Root
                or Op.Slope
                or Op.Iterate
                or Op.Loop
                or Op.OpenLoop
                or Op.Part
                or Op.Table
                or Op.Tuple;

    internal static bool IsCondition(Op op) =>
        op
            is Op.Truth
                or Op.Flag
                or Op.Less
                or Op.LessOrEqual
                or Op.Equal
                or Op.And
                or Op.Or
                or Op.Not
                or Op.Implies
                or Op.Finite
                or Op.Ordinary;

    private Node? Simplify(Op op, Node[] x, object? payload) =>
        op switch
        {
            Op.Subtract when x[1].Is(0) && 1 / x[1].Value > 0 => x[0],
            Op.Add when x[1].Op == Op.Negate => Subtract(x[0], x[1][0]),
            Op.Subtract when x[1].Op == Op.Negate && x[1][0].Op != Op.Negate => Add(x[0], x[1][0]),
            Op.Multiply when x[0].Is(1) => x[1],
            Op.Multiply when x[0].Is(-1) => Negate(x[1]),
            Op.Multiply or Op.Divide when x[1].Is(1) => x[0],
            Op.Multiply or Op.Divide when x[1].Is(-1) => Negate(x[0]),
            Op.Negate when x[0].Op == Op.Negate => x[0][0],
            Op.Fma when x[0].Is(1) || x[1].Is(1) || x[0].Is(-1) || x[1].Is(-1) => Add(x[2], Multiply(x[0], x[1])),
            Op.Call when payload is Builtin { Operation: Operation.Pow } && x[1].Is(1) => x[0],
            Op.Call when payload is Builtin { Operation: Operation.Pow } && (x[1].Is(0) || x[0].Is(1)) => Constant(1),
            Op.Call when x[0].Op == Op.Truth => x[0].Is(0) ? x[2] : x[1],
            Op.Select when x[0].IsConstant || x[1] == x[2] => x[0].Is(0) ? x[2] : x[1],
            Op.Select when x[0].Op == Op.Not => Select(x[0][0], x[2], x[1]),
            Op.And or Op.Or when x[0].IsConstant => x[0].Is(0) == (op == Op.And) ? x[0] : x[1],
            Op.And or Op.Or when x[1].IsConstant => x[1].Is(0) == (op == Op.And) ? x[1] : x[0],
            Op.And or Op.Or when x[0] == x[1] => x[0],
            Op.And or Op.Or or Op.Implies when x[1].Op == op && x[1][0] == x[0] => x[1],
            Op.And or Op.Or when AreOpposite(x[0], x[1]) => Truth(op == Op.Or),
            Op.Not when x[0].Op == Op.Not => x[0][0],
            Op.Implies when x[0] == x[1] => Truth(true),
            Op.Implies when AreOpposite(x[0], x[1]) => x[1],
            Op.Implies when x[0].IsConstant || x[1].IsConstant => Or(Not(x[0]), x[1]),
            _ => null,
        };

    private static bool AreOpposite(Node a, Node b) => (a.Op == Op.Not && a[0] == b) || (b.Op == Op.Not && b[0] == a);

    private Node Intern(Op op, Node[] operands, double value, object? payload)
    {
        // Equal nodes are shared, so counting nodes would miss a pass that keeps asking for the same ones. Requests
        // have a limit too.
        if ((++_requests & 1023) == 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        if (_nodes.Count > limit || _requests / 50 > limit)
        {
            throw Limits.Exceeded(
                limit == Limits.Operations
                    ? "The number of operations in a formula, with its calls expanded,"
                    : "The number of operations in a formula with its derivatives",
                limit,
                "Call the larger parts from C# instead."
            );
        }

        var key = new Key(op, operands, BitConverter.DoubleToInt64Bits(value), payload);
        if (!_nodes.TryGetValue(key, out var node))
        {
            _nodes[key] = node = new Node(_nodes.Count, op, operands, value, payload);
            if (_remark is not null)
            {
                _remarks[node] = _remark;
            }
        }

        return node;
    }

    private readonly struct Key(Op op, Node[] operands, long bits, object? payload) : IEquatable<Key>
    {
        private readonly Op _op = op;
        private readonly long _bits = bits;
        private readonly object? _payload = payload;

        // a + b and b + a are one node, which keeps the order that came first.
        private readonly Node[] _operands =
            op is Op.Add or Op.Multiply && operands[0].Id > operands[1].Id ? [operands[1], operands[0]] : operands;

        public bool Equals(Key other) =>
            _op == other._op
            && _bits == other._bits
            && Equals(_payload, other._payload)
            && _operands.SequenceEqual(other._operands);

        public override bool Equals(object? obj) => obj is Key other && Equals(other);

        public override int GetHashCode()
        {
            var hash = (int)_op ^ _bits.GetHashCode() ^ (_payload?.GetHashCode() ?? 0);
            foreach (var operand in _operands)
            {
                hash = unchecked((hash * 1_000_003) + operand.Id);
            }

            return hash;
        }
    }
}
