using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Optimization;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>
/// Lists the coincidences that could bring an operation to a tie, a singularity or an exact cancellation. It only
/// guesses: each is tried afterwards.
/// </summary>
internal sealed class Suspects(Graph g, Edges edges)
{
    private const int MostSteps = 2000;
    private const int DeepestSearch = 16;

    private int _steps;

    public List<Coincidence> Of(Node value) =>
        [.. Walk.Order([value]).SelectMany(At).GroupBy(each => each.Key).Select(same => same.First())];

    private static Coincidence One(Node node, Node value) => new([(node, value)]);

    private static IEnumerable<Coincidence> Both(IEnumerable<Coincidence> a, IEnumerable<Coincidence> b)
    {
        var second = b.Take(3).ToList();
        return a.Take(3).SelectMany(first => second.Select(first.And)).OfType<Coincidence>();
    }

    private IEnumerable<Coincidence> At(Node node)
    {
        var toInputs = new Search(ToInputs: true, 0);
        var toPlain = new Search(ToInputs: false, 0);
        return node switch
        {
            { IsComparison: true } or { Function.Choice: not null } => Equal(node[0], node[1], toInputs),
            { Op: Op.Divide } => Where(node[1], 0, toInputs),
            { Op: Op.Add or Op.Subtract } when edges.MayCancel(node) && !edges.IsPlain(node) =>
            [
                .. Where(node, 0, toPlain),
                .. Walk.Inputs([node]).Take(3).Select(input => One(input, g.Constant(0))),
            ],
            { Function.Conditioning: Conditioning.Logarithmic } when !edges.IsPlain(node[0]) => Where(
                node[0],
                1,
                toPlain
            ),
            { Function: { IsLookup: false } function } when function == Builtins.Hypot => Where(node, 0, toInputs),
            { Function: { IsLookup: false } function } when function.Kink is not null || function.Has(Traits.Steep) =>
                Where(node[function == Builtins.CopySign ? 1 : 0], 0, toInputs),
            _ => [],
        };
    }

    // The coincidences at which a node has some value.
    private List<Coincidence> Where(Node node, double value, Search search)
    {
        if (node.IsConstant || !search.MayGoOn(ref _steps) || !edges.RangeOf(node).Contains(value))
        {
            return [];
        }

        var isPlain = edges.IsPlain(node);
        List<Coincidence> deeper =
            node.IsInput || (isPlain && !search.ToInputs) ? [] : [.. Inside(node, value, search.Deeper)];
        return deeper.Count == 0 && isPlain ? [One(node, g.Constant(value + 0.0))] : deeper;
    }

    private IEnumerable<Coincidence> Inside(Node node, double value, Search search)
    {
        if (node.Op is Op.Add or Op.Subtract && node.Operands.FirstOrDefault(term => term.IsConstant) is { } constant)
        {
            var other = node[node[0] == constant ? 1 : 0];
            var sign = node.Op == Op.Add ? 1 : -1;
            return Where(
                other,
                node[0] == constant ? sign * (value - constant.Value) : value - (sign * constant.Value),
                search
            );
        }

        return (node.Op, value) switch
        {
            (Op.Negate, _) => Where(node[0], -value, search),
            (Op.Multiply, 0) => node.Operands.Distinct().SelectMany(factor => Where(factor, 0, search)),
            (Op.Multiply, 1 or -1) when node[0] == node[1] => Where(node[0], 1, search),
            (Op.Divide, 0) => Where(node[0], 0, search),
            (Op.Divide, 1) => Equal(node[0], node[1], search),
            (Op.Add or Op.Subtract, 0) when !edges.MayCancel(node) => BothZero(node, search),
            (Op.Subtract, 0) => Equal(node[0], node[1], search),
            (Op.Call, 0) when node.Function == Builtins.Hypot => BothZero(node, search),
            (Op.Call, _) when node.Function!.Choice is not null => node.Operands.SelectMany(each =>
                Where(each, value, search)
            ),
            (Op.Call, _) when !node.Function!.IsLookup => InsideCall(node, value, search),
            _ => [],
        };
    }

    // A function is exact at round arguments: exp at 0, ln at 1, and a power at both.
    private IEnumerable<Coincidence> InsideCall(Node call, double value, Search search)
    {
        var second = call.Operands.Count > 1 && call[1].IsConstant ? call[1].Value : 1.5;
        double[] round = [0, 1];
        return round
            .Where(argument => call.Function!.Evaluate(argument, second) == value)
            .SelectMany(argument => Where(call[0], argument, search))
            .Concat(call.Function == Builtins.Pow && value == 1 ? Where(call[1], 0, search) : []);
    }

    private IEnumerable<Coincidence> BothZero(Node pair, Search search) =>
        Both(Where(pair[0], 0, search), Where(pair[1], 0, search));

    private List<Coincidence> Equal(Node a, Node b, Search search)
    {
        if (a == b || !search.MayGoOn(ref _steps))
        {
            return [];
        }

        if (a.IsConstant || b.IsConstant)
        {
            return a.IsConstant ? Where(b, a.Value, search) : Where(a, b.Value, search);
        }

        // The same operation on both sides, with one operand that differs.
        var differing = a
            .Operands.Zip(b.Operands, (left, right) => (left, right))
            .Where(pair => pair.left != pair.right);
        if (a.Op == b.Op && Equals(a.Payload, b.Payload) && differing.ToList() is [var only])
        {
            return Equal(only.left, only.right, search.Deeper);
        }

        var replacesFirst = !Walk.Order([b]).Contains(a);
        return edges.IsPlain(a) && edges.IsPlain(b) ? [replacesFirst ? One(a, b) : One(b, a)] : [];
    }

    /// <param name="ToInputs">Whether to look inside plain arithmetic, which could be tested as it is.</param>
    /// <param name="Depth">How far the search has gone.</param>
    private readonly record struct Search(bool ToInputs, int Depth)
    {
        public Search Deeper => this with { Depth = Depth + 1 };

        public bool MayGoOn(ref int steps) => Depth < DeepestSearch && ++steps < MostSteps;
    }
}
