namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>Names for values that the user did not name, made from what they are: lnRe, wSquared, overD.</summary>
public static class ValueNames
{
    private const int LongestPart = 14;

    public static string Suggest(Node node, Graph graph)
    {
        if (graph.NameOf(node) is { } given)
        {
            return given;
        }

        var parts = node.Operands.Where(operand => !operand.IsConstant).Select(graph.NameOf).ToList();
        var (a, b) = parts.All(part => part is { Length: <= LongestPart })
            ? (parts.FirstOrDefault(), parts.Skip(1).FirstOrDefault())
            : default;
        return node.Op switch
        {
            Op.Call => Stem(node.Function!) + (b is null ? Capital(a) : ""),
            Op.Multiply when node[0] == node[1] => a is null ? "square" : a + "Squared",
            Op.Multiply when a is not null => b is null ? "scaled" + Capital(a) : a + "Times" + Capital(b),
            Op.Multiply => "product",
            Op.Divide when node[0].IsConstant => a is null ? "inverse" : "over" + Capital(a),
            Op.Divide => b is null ? "quotient" : a + "Over" + Capital(b),
            Op.Subtract => b is null ? "difference" : a + "Minus" + Capital(b),
            Op.Add or Op.Fma => "sum",
            Op.Negate => a is null ? "negated" : "minus" + Capital(a),
            Op.Select => "chosen",
            Op.Solve or Op.Root or Op.Iterate or Op.Part => "root",
            Op.Less or Op.LessOrEqual => "isBelow",
            Op.Equal => "isEqual",
            _ => node.IsCondition ? "holds" : "value",
        };
    }

    private static string Stem(Builtin function) =>
        function.Operation == default
            ? char.ToLowerInvariant(function.Method[0]) + function.Method.Substring(1)
            : function.Name;

    private static string Capital(string? name) =>
        name is null ? "" : char.ToUpperInvariant(name[0]) + name.Substring(1);
}
