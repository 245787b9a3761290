using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>Names for values that the user did not name, made from what they are: lnRe, wSquared, overD.</summary>
public static class ValueNames
{
    private const int LongestPart = 14;

    public static string Suggest(Node node, Graph graph) => Suggest(node, graph, depth: 1);

    // The depth says how far down an operand with no name is described in turn.
    private static string Suggest(Node node, Graph graph, int depth)
    {
        if (graph.NameOf(node) is { } given)
        {
            return given;
        }

        var variable = node.Operands.Where(operand => !operand.IsConstant).Distinct().ToList();
        var parts = variable.ConvertAll(operand =>
            depth > 0 && variable.Count == 1 ? Suggest(operand, graph, depth - 1) : graph.NameOf(operand)
        );
        var (a, b) = parts.All(part => part is { Length: <= LongestPart })
            ? (parts.FirstOrDefault(), parts.Skip(1).FirstOrDefault())
            : default;
        return node.Op switch
        {
            Op.Call when node.Function!.Has(Traits.Blends) => "chosen",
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
            Op.Solve or Op.Root => "root",
            Op.Iterate or Op.Part => "iterated",
            _ => node.IsCondition ? Describe(node, graph) : "value",
        };
    }

    // A condition is named for what it compares: isReBelow2300, isXNumber.
    private static string Describe(Node condition, Graph graph)
    {
        var isNegated = condition.Op == Op.Not;
        var test = isNegated ? condition[0] : condition;
        if (!test.IsComparison)
        {
            return isNegated && graph.NameOf(test) is ['i', 's', .. var rest] ? "isNot" + rest
                : test.Op is Op.Finite ? "areFinite"
                : test.Op is Op.And ? (isNegated ? "anyFails" : "allHold")
                : isNegated ? "noneHolds"
                : "anyHolds";
        }

        var isFlipped = test[0].IsConstant;
        var (subject, other) = isFlipped ? (test[1], test[0]) : (test[0], test[1]);
        var relation = test.Op switch
        {
            Op.Equal when subject == other => isNegated ? "NaN" : "Number",
            Op.Equal => isNegated ? "Not" : "At",
            _ when double.IsPositiveInfinity(other.Value) => isNegated ? "NotFinite" : "Finite",
            _ when (test.Op == Op.Less) != isNegated => isFlipped == isNegated ? "Below" : "Above",
            _ => isFlipped == isNegated ? "AtMost" : "AtLeast",
        };
        var limit =
            subject == other ? null
            : !other.IsConstant ? Short(other)
            : other.Value is >= 0 and < 1e6 && other.Value % 1 == 0 ? Numbers.Whole((long)other.Value)
            : null;
        return $"is{Capital(Short(subject))}{relation}{Capital(limit)}";

        string? Short(Node node) =>
            graph.NameOf(node.Function?.Name == "abs" ? node[0] : node) is { Length: <= LongestPart } name
                ? name
                : null;
    }

    private static string Stem(Builtin function) =>
        function.Operation == default
            ? char.ToLowerInvariant(function.Method[0]) + function.Method.Substring(1)
            : function.Name;

    public static string Capital(string? name) =>
        name is null ? "" : char.ToUpperInvariant(name[0]) + name.Substring(1);
}
