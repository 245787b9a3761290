using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>
/// Finds the points at which the chain rule can give a finite but wrong derivative: where a part is at a tie. A tie is
/// a kink, a jump, or a comparison of equal numbers, and the whole may be smooth there all the same.
/// </summary>
/// <remarks>
/// Most ties are harmless. If every branch that is taken at the point is also taken on one side of it, the chain rule
/// gives the derivative from that side. Either the other side agrees, or this is a true kink, where the derivative is
/// by convention that of the branches taken. And where the only ties are zeros of <c>abs</c>, none inside another, and
/// both sides exist, the chain rule gives the mean of the two sides, which is right in both cases too.
/// </remarks>
internal sealed class Kinks(Graph graph, IReadOnlyList<Node> roots, Dictionary<Node, Trace> traces)
{
    // Beyond this size of an argument, the derivative of a quotient can underflow long before the quotient does.
    private const double LargestArgument = 1e60;

    // Stands for any variable: every node counts as depending on it.
    private const int AnyVariable = -1;

    // In operations.
    private const int LongestUnguarded = 14;

    // Each place that can tie adds a test for each variable, and with a loop those are too many to be worth compiling.
    private const int MostPlacesBesideLoop = 8;

    private List<(Node Node, Branch? Branch)>? _places;
    private Dictionary<Node, Ancestry>? _ancestries;

    /// <summary>
    /// If it is set, the roots that count as numbers. An <c>abs</c> outside them only feeds comparisons, whose own
    /// ties are enough for <see cref="AllApart(int)"/>.
    /// </summary>
    public IReadOnlyList<Node>? Numbers { get; init; }

    private List<(Node Node, Branch? Branch)> Places => _places ??= FindPlaces();

    private Dictionary<Node, Ancestry> Ancestries => _ancestries ??= Walk.Fold<Ancestry>(roots, AncestryOf);

    /// <summary>The condition that no part which moves with a variable is at a tie, here or close by.</summary>
    public Node Smooth(int variable, Node argument) =>
        graph.And(AllApart(variable, Ties.All | Ties.HeldByChance), CannotUnderflow(variable, argument));

    /// <summary>The same for the point alone, and with no test for underflow.</summary>
    public Node AllApart(int variable) => AllApart(variable, Ties.All);

    /// <summary>The condition that any ties are harmless to the first derivative in a variable.</summary>
    public Node ChainRuleHolds(int variable, Node argument)
    {
        if (Places.Count > MostPlacesBesideLoop && traces.Keys.Any(node => node.Op == Op.Loop))
        {
            return Smooth(variable, argument);
        }

        var oneSideStays = graph.Or(AllStay(variable, side: 1), AllStay(variable, side: -1));
        var absApart = AllApart(variable, Ties.LoneAbs);
        var othersApart = AllApart(variable, Ties.Others);
        var interior = AllTaken(node => IsInterior(node, variable));
        var harmless = graph.Either(othersApart, graph.Or(absApart, interior), graph.And(absApart, oneSideStays));

        // Ties are rare, and whether there is one at all is a short test that every variable shares.
        if (Walk.Order([harmless], traces.ContainsKey).Count > LongestUnguarded)
        {
            var hasTie = graph.Not(AllApart(AnyVariable, Ties.All));
            harmless = graph.Implies(hasTie, harmless);
        }

        return graph.And(harmless, CannotUnderflow(variable, argument));
    }

    // A fractional power such as x^1.5 has a finite derivative at zero, but is not defined below zero.
    private static bool EndsAtZero(Node node) =>
        ChainRule.IsPower(node.Function)
        && !node[0].IsConstant
        && node[0].Function != Builtins.Abs
        && !(node[1].IsConstant && node[1].Value % 1 == 0);

    // The start and the bounds of a solve have no part in its derivative.
    private List<(Node Node, Branch? Branch)> FindPlaces()
    {
        var order = Walk.Order(roots);
        var relevant = new HashSet<Node>(roots);
        foreach (var node in Enumerable.Reverse(order).Where(relevant.Contains))
        {
            relevant.UnionWith(node.Operands.Skip(node.IsSolved ? node.FirstCapture : 0));
        }

        if (Numbers is not null)
        {
            var numbers = new HashSet<Node>(Walk.Order(Numbers, node => node.IsCondition));
            relevant.RemoveWhere(node => node.Function == Builtins.Abs && !numbers.Contains(node));
        }

        var branches = Branches.Of(roots, order, shortCircuit: true);
        return
        [
            .. order
                .Where(node => relevant.Contains(node) && (CanTie(node) || EndsAtZero(node)))
                .Select(node => (node, branches[node])),
        ];
    }

    private bool CanTie(Node node) =>
        (node.IsComparison && node[0] != node[1])
        || node.Function?.Kink is not null
        || node.Op == Op.Slope
        || traces[node] is { Inside: not null } or { PassesAreApart: not null };

    private Ancestry AncestryOf(Node node, Ancestry[] operands)
    {
        var counted = operands.Skip(node.IsSolved ? node.FirstCapture : 0).ToList();
        var isTotal =
            node.Operands.Count == 0
            || node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate or Op.Fma
            || (node.Op == Op.Divide && node[1].IsConstant)
            || node.Function is { Fault: null, Choice: not null }
            || node.Function == Builtins.Abs;
        var absBelow = counted.Exists(operand => operand.HasAbs);
        return new(
            absBelow || node.Function == Builtins.Abs || traces[node].Inside?.HasAbs() == true,
            absBelow,
            isTotal && counted.TrueForAll(operand => operand.IsTotal)
        );
    }

    private bool HasAbs() => roots.Any(root => Ancestries[root].HasAbs);

    private Node CannotUnderflow(int variable, Node argument) =>
        traces.Keys.Any(node => Magnifies(node, variable))
            ? graph.Less(graph.Abs(argument), graph.Constant(LargestArgument))
            : graph.Truth(true);

    // Whether a derivative that may have underflowed is divided by something that may be just as small.
    private bool Magnifies(Node node, int variable) =>
        node.Op == Op.Part
            ? traces[node].Tangents[variable].Shrinks
            : (node.Op == Op.Divide || node.Function?.Fault is not null || node.Function?.Has(Traits.Steep) == true)
                && traces[node[node.Op == Op.Divide ? 1 : 0]].Tangents[variable].Shrinks;

    private Node AllTaken(Func<Node, Node> test) =>
        Branches.AllTaken(graph, Places.Select(place => (place.Branch, test(place.Node))), condition =>
            traces[condition].Value
        );

    private Node AllApart(int variable, Ties which) => AllTaken(node => IsApart(node, variable, which));

    private Node AllStay(int variable, int side) =>
        AllTaken(node =>
            EndsAtZero(node)
                ? graph.Or(IsInterior(node, variable), Rises(node[0], null, variable, side))
                : graph.And(
                    IsInterior(node, variable),
                    graph.Or(IsApart(node, variable, Ties.Others), Stays(node, variable, side))
                )
        );

    // Whether a node is defined on both sides of the point. Other ends of a domain show as infinite derivatives.
    private Node IsInterior(Node node, int variable)
    {
        if (EndsAtZero(node))
        {
            return graph.Or(Flat(node[0], variable), graph.Less(graph.Constant(0), traces[node[0]].Value));
        }

        // A pole hides a tie: 1/x changes its sign at 0.
        if (!node.IsSolved && node.Function != Builtins.Abs)
        {
            return graph.All(
                node.Operands.Select(operand => traces[operand])
                    .Where(operand => operand.Tangents[variable].Shrinks)
                    .Select(operand => graph.Less(graph.Abs(operand.Value), graph.Constant(double.PositiveInfinity)))
            );
        }

        Node[] bounds = node.IsSolved ? [node.Bounds.Low, node.Bounds.High] : [];
        return graph.All(
            bounds
                .Where(bound => !double.IsInfinity(bound.Value))
                .Select(bound => graph.Not(graph.Equal(traces[node].Value, traces[bound].Value)))
        );
    }

    private Node IsApart(Node node, int variable, Ties which)
    {
        var trace = traces[node];
        if (trace.Inside is { } equation)
        {
            var moves = node.Operands.Skip(node.FirstCapture).Any(capture => !Flat(capture, variable).Is(1));
            var inner =
                !Ancestries[node].HasAbsBelow ? which
                : which.HasFlag(Ties.Others) ? Ties.All | which
                : Ties.None;
            var variables = Enumerable
                .Range(trace.Tangents.Length, variable == AnyVariable ? 0 : node.Routine.Variables)
                .Prepend(variable);
            return moves ? graph.All(variables.Select(each => equation.AllApart(each, inner))) : graph.Truth(true);
        }

        var kind = node.Function == Builtins.Abs && !Ancestries[node].HasAbsBelow ? Ties.LoneAbs : Ties.Others;
        if (!which.HasFlag(kind) || !CanTie(node))
        {
            return graph.Truth(true);
        }

        if (trace.PassesAreApart is { } apart)
        {
            return variable == AnyVariable ? graph.All(apart.Distinct()) : apart[variable];
        }

        if (node.Op == Op.Slope)
        {
            return traces[node[0]].Value;
        }

        Node[] x = [.. node.Operands.Select(operand => traces[operand].Value)];
        var tests = node.Operands.Select(
            (operand, i) =>
            {
                var isByChance =
                    which.HasFlag(Ties.HeldByChance)
                    && variable != AnyVariable
                    && traces[operand].Tangents[variable].IsFlatByChance;
                var flat = isByChance ? graph.Truth(false) : Flat(operand, variable);
                return flat.Is(1) ? flat
                    : node.Function is { } function
                        ? graph.Or(flat, graph.Not(function.Kink!(graph, x, trace.Value, i)))
                    : graph.Or(flat, Differ(node, x[0], x[1]));
            }
        );
        return graph.All(tests.Distinct());
    }

    // A comparison with a NaN that may be at this point alone, as that of 0/0, counts as a tie.
    private Node Differ(Node comparison, Node a, Node b) =>
        comparison.Operands.All(operand => Ancestries[operand].IsTotal)
            ? graph.Not(graph.Equal(a, b))
            : graph.Or(graph.Less(a, b), graph.Less(b, a));

    // Whether a node that is at a tie takes the same branch on one side of it.
    private Node Stays(Node node, int variable, int side)
    {
        if (node.Function?.Choice is { } choice)
        {
            var picksFirst = choice(graph, [traces[node[0]].Value, traces[node[1]].Value]);
            var isFirstLess = picksFirst.Operands.Count > 0 && picksFirst[0] == traces[node[0]].Value;
            return Rises(node[isFirstLess ? 1 : 0], node[isFirstLess ? 0 : 1], variable, side);
        }

        return node switch
        {
            { Op: Op.Less } => graph.And(IsTied(node), Rises(node[0], node[1], variable, side)),
            { Op: Op.LessOrEqual } => graph.And(IsTied(node), Rises(node[1], node[0], variable, side)),
            { Function.ContinuousSide: { } rule } => graph.Less(
                graph.Constant(0),
                graph.Multiply(
                    graph.Multiply(side, rule(graph, [traces[node[0]].Value], traces[node].Value, 0)),
                    traces[node[0]].Tangents[variable].OrZero(graph)
                )
            ),
            _ => graph.Truth(false),
        };
    }

    private Node IsTied(Node comparison) =>
        comparison.Operands.All(operand => Ancestries[operand].IsTotal)
            ? graph.Truth(true)
            : graph.Equal(traces[comparison[0]].Value, traces[comparison[1]].Value);

    // Whether one node rises above another, or above its own value, on one side of the point.
    private Node Rises(Node node, Node? other, int variable, int side)
    {
        var own = traces[node].Tangents[variable].OrZero(graph);
        var others = other is null ? graph.Constant(0) : traces[other].Tangents[variable].OrZero(graph);
        return side > 0 ? graph.Less(others, own) : graph.Less(own, others);
    }

    private Node Flat(Node node, int variable) =>
        variable == AnyVariable
            ? graph.Truth(Array.TrueForAll(traces[node].Tangents, tangent => tangent.Node is null))
            : traces[node].Tangents[variable].FlatIn(graph);

    [Flags]
    private enum Ties
    {
        None = 0,

        /// <summary>The zero of an <c>abs</c> with no other in its argument.</summary>
        LoneAbs = 1,
        Others = 2,
        All = LoneAbs | Others,

        /// <summary>
        /// Also a tie that the variable cannot break only because a factor is zero, as x cannot break x*y == 0 where y
        /// is 0. It does not spoil the derivative in x, but it does spoil the mixed second derivative.
        /// </summary>
        HeldByChance = 4,
    }

    /// <summary>What a node is made from.</summary>
    /// <param name="HasAbs">Whether it or anything in it is an <c>abs</c>.</param>
    /// <param name="HasAbsBelow">Whether anything in its operands is.</param>
    /// <param name="IsTotal">Whether it is defined for all numbers, so that a NaN in it is NaN all around.</param>
    private readonly record struct Ancestry(bool HasAbs, bool HasAbsBelow, bool IsTotal);
}
