using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Values;

/// <summary>A call of a Math method in a C# body, in the formula language.</summary>
/// <param name="Result">What it gives.</param>
/// <param name="Throws">When it throws instead.</param>
internal sealed record MathCall(Value Result, Value Throws)
{
    /// <summary>Null if the method has no translation.</summary>
    public static MathCall? Translate(string method, IReadOnlyList<Value> arguments, ValueBuilder values, Extent extent)
    {
        var graph = new Graph { KeepsFaults = true };
        Node[] x =
        [
            .. arguments.Select(
                (argument, k) => argument.Constant is { } value ? graph.Constant(value) : graph.Parameter(k)
            ),
        ];
        if (MathMethods.Result(graph, method, x) is not { } result)
        {
            return null;
        }

        Node[] roots = [result, MathMethods.Throws(graph, method, x)];
        var uses = Walk.CountUses(roots);
        var translated = Walk.Map<Value>(roots, (node, operands) =>
        {
            var value = node.IsInput
                ? ValueBuilder.Widen(arguments[node.Index], Kind.Double)
                : Translate(node, operands, values, extent);
            return uses[node] > 1 ? values.Keep(value) : value;
        });
        var kind = method switch
        {
            "Sign" => Kind.Int32,
            "Abs" or "Min" or "Max" or "Clamp" => Value.Wider([.. arguments]),
            _ => translated[0].Kind,
        };
        return new MathCall(ValueBuilder.Widen(translated[0], kind), translated[1]);
    }

    private static Value Translate(Node node, Value[] x, ValueBuilder values, Extent extent) =>
        node.Op switch
        {
            Op.Constant => Value.Number(node.Value),
            Op.Truth => Value.Truth(node.Is(1)),
            Op.Add => values.Real(extent, TokenKind.Plus, x[0], x[1]),
            Op.Subtract => values.Real(extent, TokenKind.Minus, x[0], x[1]),
            Op.Multiply => values.Real(extent, TokenKind.Times, x[0], x[1]),
            Op.Divide => values.Real(extent, TokenKind.Slash, x[0], x[1]),
            Op.Negate => values.Negate(x[0]),
            Op.Select => values.Choose(x[0], x[1], x[2]),
            Op.Less => values.Compare(TokenKind.Less, x[0], x[1]),
            Op.LessOrEqual => values.Compare(TokenKind.LessOrEqual, x[0], x[1]),
            Op.Equal => values.Compare(TokenKind.EqualTo, x[0], x[1]),
            Op.And => values.And(x[0], x[1]),
            Op.Or => values.Or(x[0], x[1]),
            Op.Not => values.Not(x[0]),
            _ => values.Call(extent, node.Function!.Name, x),
        };
}
