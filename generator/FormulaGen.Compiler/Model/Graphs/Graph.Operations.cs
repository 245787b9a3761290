namespace FormulaGen.Compiler.Model.Graphs;

// Shorthand for the passes that write formulas of their own.
public sealed partial class Graph
{
    public Node Add(Node a, Node b) => Make(Op.Add, [a, b]);

    public Node Add(double a, Node b) => Add(Constant(a), b);

    public Node Subtract(Node a, Node b) => Make(Op.Subtract, [a, b]);

    public Node Subtract(double a, Node b) => Subtract(Constant(a), b);

    public Node Multiply(Node a, Node b) => Make(Op.Multiply, [a, b]);

    public Node Multiply(double a, Node b) => Multiply(Constant(a), b);

    public Node Divide(Node a, Node b) => Make(Op.Divide, [a, b]);

    public Node Divide(double a, Node b) => Divide(Constant(a), b);

    public Node Square(Node a) => Multiply(a, a);

    public Node Negate(Node a) => Make(Op.Negate, [a]);

    public Node Fma(Node a, Node b, Node c) => Make(Op.Fma, [a, b, c]);

    public Node Call(Builtin function, params Node[] arguments) =>
        function.Expansion?.Invoke(this, arguments) ?? Make(Op.Call, arguments, function);

    public Node Part(Node loop, int index) => Make(Op.Part, [loop], index);

    public Node Less(Node a, Node b) => Make(Op.Less, [a, b]);

    public Node LessOrEqual(Node a, Node b) => Make(Op.LessOrEqual, [a, b]);

    public Node Equal(Node a, Node b) => Make(Op.Equal, [a, b]);

    public Node Equal(Node a, double b) => Equal(a, Constant(b));

    public Node IsNumber(Node a) => Equal(a, a);

    public Node And(Node a, Node b) => Make(Op.And, [a, b]);

    public Node All(IEnumerable<Node> conditions) => conditions.Aggregate(Truth(true), And);

    public Node Or(Node a, Node b) => Make(Op.Or, [a, b]);

    public Node Not(Node a) => Make(Op.Not, [a]);

    public Node Implies(Node a, Node b) => Make(Op.Implies, [a, b]);

    /// <summary>Chooses between two conditions, each of which need be computed only where it is chosen.</summary>
    public Node Either(Node condition, Node a, Node b) =>
        a == b ? a : And(Implies(condition, a), Implies(Not(condition), b));

    /// <summary>Chooses between two numbers, or between two conditions.</summary>
    public Node Select(Node condition, Node a, Node b) =>
        a.IsCondition && a != b ? Or(And(condition, a), And(Not(condition), b))
        : a == b ? a
        : Make(Op.Select, [condition, a, b]);

    /// <summary>Copies expressions from another graph, with arguments in place of its parameters.</summary>
    public Node[] Import(IReadOnlyList<Node> roots, IReadOnlyList<Node> arguments, Graph? named = null) =>
        Walk.Map<Node>(roots, (node, operands) =>
            node.IsInput ? arguments[node.Index] : Name(Like(node, operands), named?.NameOf(node))
        );

    public Node Import(Node root, IReadOnlyList<Node> arguments) => Import([root], arguments)[0];

    /// <summary>
    /// Rebuilds expressions of this graph from the leaves up. Where the rule gives null, the operation stays.
    /// </summary>
    public Node[] Rewrite(IReadOnlyList<Node> roots, Func<Node, Node[], Node?> rule) =>
        Walk.Map<Node>(roots, (node, operands) =>
            Remarking(RemarkOn(node), () => Name(rule(node, operands) ?? Like(node, operands), NameOf(node)))
        );
}
