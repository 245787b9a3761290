using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>The literal reading of a node at a coincidence, simplified as far as the coincidence allows.</summary>
/// <param name="Expression">The value. A zero stays an expression, so that it keeps its sign.</param>
/// <param name="IsZero">Whether it is known to be zero.</param>
/// <param name="Assumes">What the simplification takes for granted.</param>
/// <param name="IsDefined">What it takes for granted only to rule out a NaN, as that of zero times infinity.</param>
internal sealed record PointValue(Node Expression, bool IsZero, Node Assumes, Node IsDefined)
{
    public bool IsKnown => IsZero || Expression.IsConstant;

    public double Number => IsZero ? 0 : Expression.Value;

    /// <summary>The values of all the nodes under a root.</summary>
    public static Dictionary<Node, PointValue> Of(Graph g, Node root, Coincidence coincidence)
    {
        // The expression that a node is set equal to contains no node that is itself replaced, so one pass gives its
        // value.
        var unreplaced = Walk.Fold<PointValue>(coincidence.Equalities.Select(each => each.Value), (node, x) =>
            Apply(g, node, x)
        );
        var replacements = coincidence.Equalities.ToDictionary(each => each.Node, each => unreplaced[each.Value]);
        return Walk.Fold<PointValue>([root], (node, x) => !replacements.TryGetValue(node, out var value)
                ? Apply(g, node, x)
            : value.IsZero ? value with { Expression = node }
            : value);
    }

    /// <summary>The same, with a zero as the constant.</summary>
    public Node Folded(Graph g) => IsZero ? g.Constant(0) : Expression;

    public static PointValue Compare(Graph g, Op op, PointValue a, PointValue b)
    {
        var left = a.Folded(g);
        var right = b.Folded(g);
        var isSame = left == right && !left.IsConstant;
        Node[] assumptions =
        [
            a.Assumes,
            a.IsDefined,
            b.Assumes,
            b.IsDefined,
            isSame ? g.IsNumber(left) : g.Truth(true),
        ];
        return new(
            isSame ? g.Truth(op != Op.Less) : g.Make(op, [left, right]),
            false,
            g.All(assumptions.Distinct()),
            g.Truth(true)
        );
    }

    private static PointValue Apply(Graph g, Node node, PointValue[] x)
    {
        if (node.IsComparison)
        {
            return Compare(g, node.Op, x[0], x[1]);
        }

        if (node.Op == Op.Select)
        {
            return Choose(g, x[0], x[1], x[2]);
        }

        var copy = g.Like(node, [.. x.Select(operand => operand.Expression)]);
        var plain = new PointValue(
            copy,
            copy.Op == Op.Constant && copy.Is(0),
            g.All(x.Select(operand => operand.Assumes).Distinct()),
            g.All(x.Select(operand => operand.IsDefined).Distinct())
        );
        return copy.IsConstant || x.Length == 0 ? plain : plain.Simplified(g, node, x);
    }

    private static PointValue Choose(Graph g, PointValue condition, PointValue a, PointValue b)
    {
        var test = condition.Expression;
        return new(
            g.Select(test, a.Expression, b.Expression),
            (a.IsZero || test.Is(0)) && (b.IsZero || test.Is(1)),
            g.And(condition.Assumes, g.Select(test, a.Assumes, b.Assumes)),
            g.Select(test, a.IsDefined, b.IsDefined)
        );
    }

    private PointValue Simplified(Graph g, Node node, PointValue[] x)
    {
        var a = x[0];
        var b = x[x.Length - 1];
        if (node.Op is Op.Solve or Op.Root or Op.Slope)
        {
            return this;
        }

        if (Array.TrueForAll(x, operand => operand.IsKnown))
        {
            return OfKnown(g, node, a, b);
        }

        var areSame = a.Expression == b.Expression;
        return node.Op switch
        {
            Op.Add or Op.Subtract when b.IsZero => Is(g, a.Expression, g.Not(g.Equal(a.Expression, 0))),
            Op.Add or Op.Subtract when a.IsZero => Is(
                g,
                node.Op == Op.Add ? b.Expression : g.Negate(b.Expression),
                g.Not(g.Equal(b.Expression, 0))
            ),
            Op.Subtract when areSame => Is(g, g.Constant(0), g.IsFinite(a.Expression)),
            Op.Divide when areSame => Is(g, g.Constant(1), g.Equal(Expression, 1)),
            Op.Multiply or Op.Divide when a.IsZero || (b.IsZero && node.Op == Op.Multiply) => Is(
                g,
                Expression,
                g.Equal(Expression, 0)
            ) with
            {
                IsZero = true,
            },
            Op.Call when node.Function == Builtins.Pow && b.IsZero => Is(g, g.Constant(1), g.Truth(true)),
            Op.Call when node.Function == Builtins.Pow && a.IsZero => this with
            {
                Expression = a.Expression.IsConstant && 1 / a.Expression.Value > 0 ? a.Expression : Expression,
                IsZero = true,
                Assumes = g.And(Assumes, g.Less(g.Constant(0), b.Expression)),
            },
            Op.Call when node.Function!.Choice is not null && areSame => this with { Expression = a.Expression },
            _ => this,
        };
    }

    // With a zero among its operands, an operation is a constant if the sign of that zero makes no difference.
    private PointValue OfKnown(Graph g, Node node, PointValue a, PointValue b)
    {
        var results = Signs(a)
            .SelectMany(left => Signs(b).Select(right => Arithmetic.Apply(node.Op, node.Function, left, right, right)))
            .ToList();
        if (results.Select(BitConverter.DoubleToInt64Bits).Distinct().Count() == 1)
        {
            return Is(g, g.Constant(results[0]), g.Truth(true));
        }

        var keepsZero = node.Operands.Count == 1 && results[0] == 0 && 1 / results[0] > 0;
        return this with
        {
            Expression = keepsZero ? a.Expression : Expression,
            IsZero = results.TrueForAll(result => result == 0),
        };

        static double[] Signs(PointValue operand) =>
            operand.Expression.IsConstant ? [operand.Expression.Value] : [0.0, -0.0];
    }

    private PointValue Is(Graph g, Node value, Node where) =>
        new(value, value.Op == Op.Constant && value.Is(0), Assumes, g.And(IsDefined, where));
}
