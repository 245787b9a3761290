using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>Expands a formula on one side of a coincidence, as one input moves.</summary>
internal sealed class Side
{
    private readonly Graph _graph;
    private readonly Dictionary<Node, PointValue> _point;
    private readonly SeriesAlgebra _algebra;
    private readonly SeriesFunctions _functions;
    private readonly bool _isFrozen;

    /// <param name="graph">The graph.</param>
    /// <param name="point">The values at the coincidence.</param>
    /// <param name="capacity">How many terms are kept.</param>
    /// <param name="isFrozen">
    /// Whether to take the branches of the point itself, which is the convention at a kink.
    /// </param>
    /// <param name="budget">Bounds the work.</param>
    public Side(Graph graph, Dictionary<Node, PointValue> point, int capacity, bool isFrozen, WorkBudget budget)
    {
        _graph = graph;
        _point = point;
        _algebra = new SeriesAlgebra(graph, capacity, budget);
        _functions = new SeriesFunctions(graph, _algebra, capacity);
        _isFrozen = isFrozen;
    }

    public SeriesAlgebra Algebra => _algebra;

    /// <inheritdoc cref="SeriesFunctions.Exponent"/>
    public Node? Exponent => _functions.Exponent;

    public Expansion Expand(Node value, Node input, int direction)
    {
        var moving = Walk.Dependents(value, input);
        var step = _algebra.Of([new(Order.Linear, Polynomial.Of(direction))], []);
        return Walk.Map<Expansion>([value], (node, x) => !moving.Contains(node) ? AtPoint(node)
            : node == input ? Aligned(node, step)
            : Aligned(node, Apply(node, x)))[0];
    }

    private Expansion AtPoint(Node node)
    {
        var point = _point[node];
        var value = node.IsCondition
            ? _algebra.Of([], []) with
            {
                Test = point.Expression,
            }
            : _algebra.Constant(Polynomial.Of(point.Folded(_graph)));
        var isSpecial = point.IsKnown && !Doubles.IsFinite(point.Number);
        return isSpecial ? _algebra.Unknown : _algebra.Where(value, point.Assumes);
    }

    // Ties and cancellations depend on the last bit of a constant term, so it is the literal reading's.
    private Expansion Aligned(Node node, Expansion series)
    {
        if (node.IsCondition)
        {
            return series with { Departs = series.Test != _point[node].Expression };
        }

        if (series.Departs || series.IsUndefined || series.Holds.Is(0))
        {
            return series;
        }

        var constant = AtPoint(node);
        return series.Limit is null
            ? _algebra.Unknown
            : _algebra.Of(constant.Terms.Concat(series.Vanishing), [series, constant]);
    }

    private Expansion Apply(Node node, Expansion[] x)
    {
        if (node.Op == Op.Select)
        {
            return Choose(x[0], x[1], x[2]);
        }

        var sources = _algebra.Of([], x);
        if (node.IsCondition)
        {
            return _isFrozen ? AtPoint(node)
                : sources.Holds.Is(0) ? _algebra.Unknown
                : node.IsComparison ? Compare(node.Op, node[0], node[1], x[0], x[1])
                : sources with { Test = _graph.Like(node, [.. x.Select(operand => operand.Test!)]) };
        }

        if (sources.Holds.Is(0) || sources.IsUndefined)
        {
            return sources.IsUndefined && x.Length > 1 && node.Op == Op.Call && !node[1].IsConstant
                ? _algebra.Unknown
                : sources;
        }

        if (!sources.Departs && Array.TrueForAll(x, operand => operand.IsConstant) && !IsPole(node))
        {
            return sources;
        }

        return node.Op switch
        {
            Op.Add => _algebra.Add(x[0], x[1]),
            Op.Subtract => _algebra.Subtract(x[0], x[1]),
            Op.Negate => _algebra.Scale(x[0], Polynomial.Of(-1)),
            Op.Multiply => _algebra.Multiply(x[0], x[1]),
            Op.Divide => _functions.Divide(x[0], x[1], _point[node[1]]),
            Op.Call => Call(node, x),
            _ => _algebra.Unknown,
        };
    }

    private bool IsPole(Node node) => node.Op == Op.Divide && _point[node[1]].IsZero;

    private Expansion Call(Node call, Expansion[] x)
    {
        var function = call.Function!;
        if (function.Choice is not null)
        {
            var (less, more) = function == Builtins.Min ? (0, 1) : (1, 0);
            return Choose(
                Compare(Op.LessOrEqual, call[less], call[more], x[less], x[more]) with
                {
                    Departs = false,
                },
                x[0],
                x[1]
            );
        }

        if (function == Builtins.Abs)
        {
            return _algebra.Multiply(SignOf(call[0], x[0]) with { Departs = false }, x[0]);
        }

        if (function == Builtins.CopySign)
        {
            var size = _algebra.Multiply(SignOf(call[0], x[0]) with { Departs = false }, x[0]);
            var sign = SignOf(call[1], x[1]);
            return sign.Terms.Count > 0 || size.Terms.Count == 0 ? _algebra.Multiply(sign, size) : _algebra.Unknown;
        }

        return function == Builtins.Sign ? SignOf(call[0], x[0])
            : function.Conditioning == Conditioning.Stepped ? Step(call, x[0])
            : _functions.Call(function, x[0], x[x.Length - 1]);
    }

    private Expansion SignOf(Node node, Expansion a)
    {
        if (a.Terms.Count == 0 || (_isFrozen && _point[node].IsZero))
        {
            return _algebra.Of([], [a]);
        }

        if (a.Leading is not var (order, coefficient) || (_isFrozen && a.Departs))
        {
            return _algebra.Unknown;
        }

        var sign = _algebra.Of([new(Order.None, _algebra.SignOf(coefficient))], [a]);
        return _algebra.Where(sign, _algebra.IsNotZero(coefficient)) with
        {
            Departs = a.Departs || order != Order.None,
        };
    }

    // A function that is flat between jumps.
    private Expansion Step(Node call, Expansion a)
    {
        var argument = _point[call[0]];
        if (_isFrozen)
        {
            return AtPoint(call);
        }

        if (call.Function!.HeldColumn is not null)
        {
            return _algebra.Unknown;
        }

        if (a is { IsConstant: true, Limit.Number: { } constant })
        {
            return _algebra.Of(_algebra.Constant(call.Function!.Evaluate(constant, constant)).Terms, [a]);
        }

        if (a.Departs || call.Function!.Kink is not { } kink)
        {
            return _algebra.Unknown;
        }

        var isAtJump = kink(_graph, [argument.Folded(_graph)], _point[call].Folded(_graph), 0);
        if (!isAtJump.Is(1) || (a with { Terms = a.Vanishing }).Leading is not var (_, change))
        {
            return _algebra.Where(_algebra.Of([], [a]), _graph.Not(isAtJump));
        }

        var (direction, isSure) = _algebra.AssumedSign(change);
        var beside = Doubles.Toward(argument.Number, direction * double.PositiveInfinity);
        var step = _algebra.Constant(call.Function.Evaluate(beside, beside));
        return _algebra.Where(step, _graph.And(a.Holds, isSure)) with { Departs = true };
    }

    private Expansion Compare(Op op, Node left, Node right, Expansion a, Expansion b)
    {
        var g = _graph;
        var atPoint = PointValue.Compare(_graph, op, _point[left], _point[right]);
        var gap = _algebra.Subtract(a, b);
        var result = _algebra.Where(_algebra.Of([], [gap]), atPoint.Assumes) with { IsUndefined = false };
        if (_isFrozen || (gap.IsConstant && !gap.Departs && !gap.IsUndefined))
        {
            return result with { Test = atPoint.Expression };
        }

        if (gap.IsUndefined || gap.Terms.Count == 0)
        {
            return result with { Test = g.Truth(!gap.IsUndefined && op != Op.Less) };
        }

        if (gap.Leading is not var (order, coefficient))
        {
            return _algebra.Unknown;
        }

        if (order == Order.None && !gap.Departs)
        {
            var areApart = g.Not(g.Equal(_point[left].Folded(g), _point[right].Folded(g)));
            return _algebra.Where(result, areApart) with { Test = atPoint.Expression };
        }

        var (sign, isSure) = op == Op.Equal ? (1, _algebra.IsNotZero(coefficient)) : _algebra.AssumedSign(coefficient);
        return _algebra.Where(result, isSure) with { Test = g.Truth(sign < 0) };
    }

    private Expansion Choose(Expansion condition, Expansion a, Expansion b)
    {
        if (condition.Test is not { } test || condition.Holds.Is(0))
        {
            return _algebra.Unknown;
        }

        if (test.IsConstant)
        {
            var taken = test.Is(1) ? a : b;
            return _algebra.Of(taken.Terms, [taken, condition]);
        }

        var g = _graph;
        var terms = a
            .Terms.Select(term => Masked(term, test))
            .Concat(b.Terms.Select(term => Masked(term, g.Not(test))));
        var holds = g.Select(test, a.IsUndefined ? g.Truth(false) : a.Holds, b.IsUndefined ? g.Truth(false) : b.Holds);
        return _algebra.Where(_algebra.Of(terms, [condition]), holds) with
        {
            Departs = condition.Departs || a.Departs || b.Departs,
        };

        SeriesTerm Masked(SeriesTerm term, Node where) =>
            term.Coefficient is null
                ? term
                : term with
                {
                    Coefficient = Polynomial.Of(g.Select(where, term.Coefficient.In(g), g.Constant(0))),
                };
    }
}
