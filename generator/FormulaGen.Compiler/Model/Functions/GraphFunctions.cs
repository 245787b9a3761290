using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>The shorthand for passes that needs a built-in function.</summary>
public static class GraphFunctions
{
    public static Node Abs(this Graph g, Node a) => a.Function == Builtins.Abs ? a : g.Call(Builtins.Abs, a);

    public static Node Blend(this Graph g, Node condition, Node a, Node b) =>
        condition.IsConstant || a == b ? g.Select(condition, a, b)
        : condition.Op == Op.Not ? g.Blend(condition[0], b, a)
        : g.Call(Intrinsics.Blend, condition, a, b);

    public static Node NaNUnless(this Graph g, Node condition, Node value) =>
        g.Blend(condition, value, g.Constant(double.NaN));

    /// <summary>The same expressions with each x^2 as the x*x that it means.</summary>
    public static Node[] WithSquares(this Graph g, IReadOnlyList<Node> roots) =>
        g.Rewrite(roots, (node, x) => node.Function == Builtins.Pow && x[1].Is(2) ? g.Square(x[0]) : null);

    public static Node IsFinite(this Graph g, Node a) => g.Less(g.Abs(a), g.Constant(double.PositiveInfinity));

    /// <summary>Whether some numbers are all finite, in one test. Numbers near overflow can fail it too.</summary>
    public static Node AllFinite(this Graph g, IReadOnlyList<Node> numbers)
    {
        var variable = numbers.Where(number => !number.IsConstant).Distinct().ToArray();
        var constants = g.All(numbers.Where(number => number.IsConstant).Select(g.IsFinite));
        return g.And(constants, variable.Length == 0 ? g.Truth(true) : g.Make(Op.Finite, variable));
    }
}
