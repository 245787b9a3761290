using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>Prints a small expression as formula text, for a message.</summary>
public sealed class NodeText(Func<int, Parameter> parameter)
{
    private const int Largest = 60;
    private const int Either = 1,
        Both = 2,
        Comparison = 3,
        Sum = 4,
        Product = 5,
        Primary = 6;

    /// <summary>The text, or null if it would be long or cannot be written.</summary>
    public string? Of(Node node) =>
        Walk.Map<int>([node], (part, sizes) => part.IsCompound ? Largest : Math.Min(Largest, 1 + sizes.Sum()))[0]
        < Largest
            ? Operand(node, 0)
            : null;

    private string Operand(Node node, int context, bool negated = false)
    {
        var (text, precedence) = Print(node, negated);
        return precedence < context ? $"({text})" : text;
    }

    // A negated comparison is printed turned round, which differs only for NaN.
    private (string, int) Print(Node node, bool negated) =>
        node.Op switch
        {
            Op.Constant => (Numbers.Exact(node.Value), node.Value < 0 ? Product : Primary),
            Op.Truth => (node.Is(0) != negated ? "false" : "true", Primary),
            Op.Parameter => (parameter(node.Index).Name, Primary),
            Op.Add => Binary(node, " + ", Sum),
            Op.Subtract => Binary(node, " - ", Sum),
            Op.Multiply => Binary(node, "*", Product),
            Op.Divide => Binary(node, "/", Product),
            Op.Negate => ("-" + Operand(node[0], Primary), Product),
            Op.Select => ($"{Operand(node[0], Either)} ? {Operand(node[1], Either)} : {Operand(node[2], 0)}", 0),
            Op.Not => Print(node[0], !negated),
            Op.And or Op.Or => (node.Op == Op.And) != negated
                ? ($"{Operand(node[0], Both, negated)} && {Operand(node[1], Both, negated)}", Both)
                : ($"{Operand(node[0], Either, negated)} || {Operand(node[1], Either, negated)}", Either),
            Op.Equal when node[0].IsInput && parameter(node[0].Index).Role == Role.Truth => (
                (negated ? "!" : "") + Operand(node[0], Primary),
                Primary
            ),
            Op.Equal => Binary(node, negated ? " != " : " == ", Comparison),
            Op.Less or Op.LessOrEqual => Order(
                node[negated ? 1 : 0],
                node[negated ? 0 : 1],
                (node.Op == Op.Less) != negated ? "" : "="
            ),
            _ => (
                $"{node.Function!.Name}({string.Join(", ", node.Operands.Select(operand => Operand(operand, 0)))})",
                Primary
            ),
        };

    private (string, int) Order(Node less, Node more, string orEqual) =>
        (
            less.IsConstant
                ? $"{Operand(more, Sum)} >{orEqual} {Operand(less, Sum)}"
                : $"{Operand(less, Sum)} <{orEqual} {Operand(more, Sum)}",
            Comparison
        );

    private (string, int) Binary(Node node, string symbol, int precedence) =>
        (Operand(node[0], precedence) + symbol + Operand(node[1], precedence + 1), precedence);
}
