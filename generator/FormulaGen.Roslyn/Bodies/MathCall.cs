using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;
using static FormulaGen.Roslyn.Bodies.ValueBuilder;

namespace FormulaGen.Roslyn.Bodies;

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
                ? arguments[node.Index] with
                {
                    Kind = Kind.Double,
                }
                : Translate(node, operands, extent);
            return uses[node] > 1 ? values.Keep(value) : value;
        });
        var kind = method switch
        {
            "Sign" => Kind.Int32,
            "Abs" or "Min" or "Max" or "Clamp" => arguments.Max(argument => argument.Kind),
            _ => translated[0].Kind,
        };
        return new MathCall(translated[0] with { Kind = kind }, translated[1]);
    }

    private static Value Translate(Node node, Value[] x, Extent extent) =>
        node.Op switch
        {
            Op.Constant => Value.Number(node.Value),
            Op.Truth => Value.Truth(node.Is(1)),
            Op.Add => Real(extent, TokenKind.Plus, x[0], x[1]),
            Op.Subtract => Real(extent, TokenKind.Minus, x[0], x[1]),
            Op.Multiply => Real(extent, TokenKind.Times, x[0], x[1]),
            Op.Divide => Real(extent, TokenKind.Slash, x[0], x[1]),
            Op.Negate => Negate(x[0]),
            Op.Select => Choose(x[0], x[1], x[2]),
            Op.Less => Compare(TokenKind.Less, x[0], x[1]),
            Op.LessOrEqual => Compare(TokenKind.LessOrEqual, x[0], x[1]),
            Op.Equal => Compare(TokenKind.EqualTo, x[0], x[1]),
            Op.And => And(x[0], x[1]),
            Op.Or => Or(x[0], x[1]),
            Op.Not => Not(x[0]),
            _ => Call(extent, node.Function!.Name, x),
        };
}
