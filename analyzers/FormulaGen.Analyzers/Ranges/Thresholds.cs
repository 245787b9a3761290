using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>
/// Finds regime switches: comparisons with a constant that choose between a call, and another method with a range or a
/// computation on the same quantity.
/// </summary>
internal static class Thresholds
{
    /// <summary>
    /// For each switch on a path to a call that compares one of the values concerned: the quantity compared, and its
    /// last value on the call's side.
    /// </summary>
    public static IEnumerable<(Node Quantity, double Value)> On(
        PathCondition path,
        List<Node> concerned,
        RangedCall call,
        IReadOnlyList<RangedCall> calls
    ) =>
        Of(path, concerned.Contains)
            .Where(threshold =>
                concerned.Contains(threshold.Quantity)
                && !Takes(call, threshold.Opposite)
                && (
                    calls.Any(other =>
                        other.Identity != call.Identity && Takes(other, threshold.Opposite) && AreExclusive(call, other)
                    ) || (threshold.Bound != 0 && call.IsRegimeSwitch(threshold.Test))
                )
            )
            .Select(threshold => (threshold.Quantity, threshold.Last));

    private static bool Takes(RangedCall call, (Node, double, bool) side) =>
        call.Observations.Any(seen =>
            Of(seen.Path, quantity => quantity == side.Item1).Any(threshold => threshold.Side == side)
        );

    private static bool AreExclusive(RangedCall a, RangedCall b) =>
        !a.Observations.Any(first =>
            b.Observations.Any(second =>
                second.Path.Ancestry.Contains(first.Path) || first.Path.Ancestry.Contains(second.Path)
            )
        );

    private static IEnumerable<Threshold> Of(PathCondition path, Func<Node, bool> isWanted)
    {
        foreach (
            var (test, holds, _) in path.Facts.Where(fact =>
                fact is { Kind: FactKind.Branch, Test.Op: Op.Less or Op.LessOrEqual }
                && fact.Test.Operands.Any(side => !side.IsConstant && isWanted(side))
            )
        )
        {
            var left = path.Values[test[0]];
            var right = path.Values[test[1]];
            var onLeft = IsFixed(test[1], right);
            if (onLeft || IsFixed(test[0], left))
            {
                var quantity = test[onLeft ? 0 : 1];
                var bound = onLeft ? right.Low : left.Low;
                var below = onLeft == holds;
                var nearest =
                    holds == (test.Op == Op.LessOrEqual)
                        ? bound
                        : Doubles.Toward(bound, below ? double.NegativeInfinity : double.PositiveInfinity);
                yield return new Threshold(
                    test,
                    quantity,
                    bound,
                    below,
                    !path.Values[quantity].IsInteger ? nearest
                        : below ? Math.Floor(nearest)
                        : Math.Ceiling(nearest)
                );
            }
        }

        bool IsFixed(Node node, Interval range) =>
            range.IsPoint && Walk.Inputs([node]).All(leaf => path.Symbols[leaf].Range.IsPoint);
    }

    private readonly record struct Threshold(Node Test, Node Quantity, double Bound, bool Below, double Last)
    {
        public (Node, double, bool) Side => (Quantity, Bound, Below);

        public (Node, double, bool) Opposite => (Quantity, Bound, !Below);
    }
}
