using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>
/// Solves a small linear system in a graph, with no branch: rows change places by selects. Null is a zero that is known
/// at compile time. A singular matrix gives results that are not finite.
/// </summary>
internal sealed class Elimination
{
    private readonly Graph _graph;
    private readonly Node?[][] _rows;
    private readonly Node[] _inverses;

    // The row operations of the elimination, to be repeated on each right-hand side.
    private readonly List<Action<Node?[]>> _steps = [];

    /// <param name="graph">The graph.</param>
    /// <param name="rows">The matrix, which this changes.</param>
    /// <param name="point">The unknowns, whose sizes make the choice of pivots independent of units.</param>
    public Elimination(Graph graph, Node?[][] rows, IReadOnlyList<Node> point)
    {
        _graph = graph;
        _rows = rows;
        _inverses = new Node[rows.Length];
        if (rows.Length == 2)
        {
            _inverses[0] = graph.Divide(
                1,
                Minus(Times(rows[0][0], rows[1][1]), Times(rows[0][1], rows[1][0])) ?? graph.Constant(0)
            );
            return;
        }

        var sizes = point
            .Select(Size)
            .Select(size => graph.Select(graph.Equal(size, 0), graph.Constant(1), size))
            .ToList();
        Node?[] scales =
        [
            .. rows.Select(row =>
                row.Zip(sizes, (entry, size) => entry is null ? null : graph.Multiply(Size(entry), size))
                    .OfType<Node>()
                    .DefaultIfEmpty(graph.Constant(0))
                    .Aggregate(graph.Add)
            ),
        ];
        for (var k = 0; k < rows.Length; k++)
        {
            Pivot(k, scales);
            Clear(k);
        }
    }

    public Node?[] Solve(Node?[] x)
    {
        // For two unknowns, Cramer's rule is as accurate and needs no pivot.
        if (x.Length == 2)
        {
            return
            [
                Times(Minus(Times(x[0], _rows[1][1]), Times(_rows[0][1], x[1])), _inverses[0]),
                Times(Minus(Times(_rows[0][0], x[1]), Times(x[0], _rows[1][0])), _inverses[0]),
            ];
        }

        _steps.ForEach(step => step(x));
        for (var k = x.Length - 1; k >= 0; k--)
        {
            x[k] = Times(x[k], _inverses[k]);
            for (var i = 0; i < k; i++)
            {
                x[i] = Less(x[i], _rows[i][k], x[k]);
            }
        }

        return x;
    }

    private void Pivot(int k, Node?[] scales)
    {
        var g = _graph;
        foreach (var i in Enumerable.Range(k + 1, _rows.Length - k - 1).Where(i => _rows[i][k] is not null))
        {
            var swaps = _rows[k][k] is not { } pivot
                ? g.Truth(true)
                : g.Less(g.Multiply(Size(pivot), scales[i]!), g.Multiply(Size(_rows[i][k]!), scales[k]!));
            for (var j = k; j < _rows.Length; j++)
            {
                (_rows[k][j], _rows[i][j]) = Swapped(swaps, _rows[k][j], _rows[i][j]);
            }

            (scales[k], scales[i]) = Swapped(swaps, scales[k], scales[i]);
            _steps.Add(x => (x[k], x[i]) = Swapped(swaps, x[k], x[i]));
        }
    }

    private void Clear(int k)
    {
        _inverses[k] = _graph.Divide(1, _rows[k][k] ?? _graph.Constant(0));
        foreach (var i in Enumerable.Range(k + 1, _rows.Length - k - 1))
        {
            var factor = Times(_rows[i][k], _inverses[k]);
            for (var j = k + 1; j < _rows.Length; j++)
            {
                _rows[i][j] = Less(_rows[i][j], factor, _rows[k][j]);
            }

            _steps.Add(x => x[i] = Less(x[i], factor, x[k]));
        }
    }

    private (Node?, Node?) Swapped(Node swaps, Node? a, Node? b)
    {
        var zero = _graph.Constant(0);
        return swaps.Is(0) || a == b ? (a, b)
            : swaps.Is(1) ? (b, a)
            : (_graph.Select(swaps, b ?? zero, a ?? zero), _graph.Select(swaps, a ?? zero, b ?? zero));
    }

    private Node Size(Node a) => _graph.Abs(_graph.Call(Builtins.Held, a));

    private Node? Times(Node? a, Node? b) => a is null || b is null ? null : _graph.Multiply(a, b);

    private Node? Minus(Node? a, Node? b) =>
        b is null ? a
        : a is null ? _graph.Negate(b)
        : _graph.Subtract(a, b);

    // a - b*c.
    private Node? Less(Node? a, Node? b, Node? c) =>
        a is null || b is null || c is null ? Minus(a, Times(b, c)) : _graph.Fma(_graph.Negate(b), c, a);
}
