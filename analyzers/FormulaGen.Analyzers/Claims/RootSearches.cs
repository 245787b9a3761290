using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Analyzers.Claims;

/// <summary>
/// Finds a loop that searches for a root by hand. Its derivatives are those of the steps that it takes.
/// </summary>
internal sealed class RootSearches
{
    private const double LargestTolerance = 0.01;

    private readonly OpenLoop _loop;
    private readonly List<Carried> _carried;
    private readonly Func<Node, bool> _isInput;

    private RootSearches(Node loop, Func<Node, bool> isInput)
    {
        _loop = (OpenLoop)loop.Payload!;
        _carried = OpenLoop.CarriedBy(loop);
        _isInput = isInput;
    }

    /// <summary>How the first such loop searches, or null if there is none.</summary>
    public static string? In(Definition formula, CancellationToken cancellation)
    {
        if (!Walk.Order(formula.Values).Exists(node => node.Op == Op.Loop))
        {
            return null;
        }

        try
        {
            var graph = new Graph(cancellation: cancellation);
            var parameters = graph.Parameters(formula.Parameters.Count + (formula.Prelude?.Slots.Count ?? 0));
            return Walk.Order(OpenLoop.OpenAll(graph, graph.Import(formula.Values, parameters)))
                .Where(node => node.Op == Op.OpenLoop)
                .Select(loop => new RootSearches(loop, IsInput).Method(cancellation))
                .FirstOrDefault(method => method is not null);
        }
        catch (FormulaException)
        {
            // The generator reports a formula that is too large.
            return null;
        }

        bool IsInput(Node node) => formula.Parameters.ElementAtOrDefault(node.Index)?.Role == Role.Input;
    }

    private static bool Halves(Node node) =>
        (node.Op == Op.Divide && node[1].Is(2))
        || (node.Op == Op.Multiply && node.Operands.Any(factor => factor.Is(0.5)));

    private string? Method(CancellationToken cancellation)
    {
        foreach (var value in _carried)
        {
            cancellation.ThrowIfCancellationRequested();
            var sources = OpenLoop.Behind(Walk.Inputs([value.Next]), _carried);
            if (sources.Contains(value) && Bisects(value, sources))
            {
                return "by bisection";
            }

            if (sources.Contains(value) && IsFixedPointIteration(sources) && StopsAtTolerance(value))
            {
                return "in a loop that stops at a tolerance";
            }
        }

        return null;
    }

    // In a bisection the inputs only choose whether a bound moves, and its new place comes from halving. A binary
    // search for an index also rounds, and is no root search.
    private bool Bisects(Carried value, List<Carried> sources)
    {
        var numbers = Walk.Order([value.Next], node => node.IsCondition);
        var affected = sources.FindAll(source => OpenLoop.Behind([source.Variable], _carried).Contains(value));
        var steps = _carried
            .Where(each => numbers.Contains(each.Variable))
            .Select(each => each.Next)
            .Append(value.Next);
        return numbers.Exists(node => node.Op == Op.Select && UsesInput(node[0]) && Mentions(node[0], affected))
            && !numbers.Exists(node =>
                (node.IsInput && _isInput(node)) || node.Function?.Conditioning == Conditioning.Stepped
            )
            && Walk.Order(steps, node => node.IsCondition).Exists(Halves);
    }

    // Every pass applies the same nonlinear function. The terms of a series or a continued fraction follow a counter.
    private bool IsFixedPointIteration(List<Carried> sources)
    {
        var parts = Walk.Order(sources.Select(each => each.Next));
        var moving = Walk.Dependents(parts, sources.ConvertAll(each => each.Variable));
        return !parts.Exists(_loop.Row.Contains)
            && sources.TrueForAll(each =>
                OpenLoop.Behind([each.Variable], _carried).Exists(source => UsesInput(source.Next))
            )
            && parts.Exists(node => moving.Contains(node) && !IsLinear(node));

        bool IsLinear(Node node) =>
            node.Op switch
            {
                Op.Multiply => !node.Operands.All(moving.Contains),
                Op.Divide => !moving.Contains(node[1]),
                Op.Call or Op.Part or Op.Solve or Op.Root => false,
                _ => true,
            };
    }

    private bool StopsAtTolerance(Carried value)
    {
        var exit = _carried.Find(each => each.Variable == _loop.Exit);
        return exit is not null
            && Walk.Order([exit.Next])
                .Where(node => node.IsComparison)
                .Any(test => IsTolerance(test, test[0], test[1]) || IsTolerance(test, test[1], test[0]));

        bool IsTolerance(Node test, Node size, Node limit)
        {
            // The test may read what the pass before has left.
            size = _carried.Find(each => each.Variable == size)?.Next ?? size;
            if (!OpenLoop.Behind(Walk.Inputs([size]), _carried).Contains(value))
            {
                return false;
            }

            var isChange = Walk.Order([size], node =>
                    node.Op is not (Op.Multiply or Op.Divide or Op.Select) && node.Function?.Choice is null
                )
                .Exists(node => node.Function == Builtins.Abs || (node.Op == Op.Subtract && node != value.Next));
            return limit.IsConstant
                ? isChange && limit.Value is > 0 and <= LargestTolerance
                : isChange || (test.Op == Op.Equal && Mentions(limit, _carried));
        }
    }

    private bool UsesInput(Node node) => Walk.Inputs([node]).Any(_isInput);

    private static bool Mentions(Node node, List<Carried> values) =>
        Walk.Inputs([node]).Any(input => values.Exists(each => each.Variable == input));
}
