namespace FormulaGen.Compiler.Graphs;

/// <summary>Expressions as text: the nodes in order, each naming its operands by position, and then the roots.</summary>
internal static class GraphFormat
{
    // These words are stored in users' assemblies. Add to them, but never change one.
    private static readonly (Op Op, string Word, int Arity)[] _operators =
    [
        (Op.Add, "+", 2),
        (Op.Subtract, "-", 2),
        (Op.Multiply, "*", 2),
        (Op.Divide, "/", 2),
        (Op.Negate, "~", 1),
        (Op.Fma, "*+", 3),
        (Op.Select, "?", 3),
        (Op.Less, "<", 2),
        (Op.LessOrEqual, "<=", 2),
        (Op.Equal, "=", 2),
        (Op.And, "&", 2),
        (Op.Or, "|", 2),
        (Op.Not, "!", 1),
    ];

    public static string Write(IReadOnlyList<Node> roots)
    {
        var order = Walk.Order(roots);
        var positions = new Dictionary<Node, int>();
        var fields = new FieldWriter().Count(order.Count);
        foreach (var node in order)
        {
            _ = node.Op switch
            {
                Op.Constant => fields.Word("#").Number(node.Value),
                Op.Truth => fields.Word("#?").Count(node.Index),
                Op.Parameter => fields.Word("$").Count(node.Index),
                Op.Call => fields.Word(node.Function!.Name),
                Op.Solve => fields.Word("solve").Count(node.Equation.Captures).Text(node.Equation.Text),
                _ => fields.Word(_operators.First(entry => entry.Op == node.Op).Word),
            };
            WriteReferences(node.Operands);
            positions[node] = positions.Count;
        }

        fields.Count(roots.Count);
        WriteReferences(roots);
        return fields.ToString();

        void WriteReferences(IEnumerable<Node> nodes)
        {
            foreach (var node in nodes)
            {
                fields.Count(positions[node]);
            }
        }
    }

    public static List<Node> Read(string text, int parameters, int depth = 0)
    {
        var fields = new FieldReader(text);
        var graph = new Graph();
        var inputs = graph.Parameters(parameters);
        var nodes = new List<Node>();
        for (var count = fields.Count(); nodes.Count < count;)
        {
            nodes.Add(
                fields.Word() switch
                {
                    "#" => graph.Constant(fields.Number()),
                    "#?" => graph.Truth(fields.Count() != 0),
                    "$" => fields.Reference(inputs),
                    "solve" when depth < Limits.SolveDepth => ReadSolve(Math.Max(0, fields.Count())),
                    var word when Builtins.Find(word) is { } function => graph.Call(function, Operands(function.Arity)),
                    var word when Array.Find(_operators, entry => entry.Word == word) is { Word: not null } entry => graph.Make(
                        entry.Op,
                        Operands(entry.Arity)
                    ),
                    _ => throw new FormatException(),
                }
            );
        }

        return fields.List(() => fields.Reference(nodes));

        Node[] Operands(int count) => [.. Enumerable.Range(0, count).Select(_ => fields.Reference(nodes))];

        Node ReadSolve(int captures)
        {
            var residual = Read(fields.Text(), captures + 1, depth + 1).FirstOrDefault() ?? throw new FormatException();
            return graph.Make(Op.Solve, Operands(Equation.FirstCapture + captures), new Equation(residual, captures));
        }
    }
}
