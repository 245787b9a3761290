using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Regions;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Drops from fast code what cannot happen in its region: a test whose outcome is certain, and a function's care for
/// arguments that it never gets.
/// </summary>
internal static class ProvenGuards
{
    public static Node[] Drop(Graph g, IReadOnlyList<Node> roots, Region region)
    {
        var facts = new Facts(region, ofFastCode: true);
        return g.Rewrite(roots, (node, x) =>
        {
            var copy = g.Like(node, x);
            return copy.IsComparison && facts.Decide(copy) is { } holds ? g.Truth(holds)
                : copy.Op == Op.Call ? Cheaper(g, copy, facts)
                : copy;
        });
    }

    private static Node Cheaper(Graph g, Node call, Facts facts)
    {
        var function = call.Function!;
        var range = facts.RangeOf(call[0]);
        if (
            function.Unguarded is var (form, arguments)
            && range.Low >= arguments.Low
            && range.High <= arguments.High
            && range.NaN <= arguments.NaN
        )
        {
            return g.Call(form, call[0]);
        }

        if (function == Builtins.Abs && range.Low > 0)
        {
            return call[0];
        }

        // If one argument is a constant, a single instruction passes a NaN on as min and max do. Adding 0 turns -0 into
        // 0, as max does.
        if (function.Choice is not null && call.Operands.FirstOrDefault(operand => operand.IsConstant) is { } limit)
        {
            var other = call[call[0] == limit ? 1 : 0];
            var isMax = function.Operation == Operation.Max;
            var chosen = g.Call(isMax ? Intrinsics.Larger : Intrinsics.Smaller, limit, other);
            return double.IsNaN(limit.Value) || 1 / limit.Value == double.NegativeInfinity ? call
                : isMax && limit.Is(0) ? g.Add(chosen, limit)
                : chosen;
        }

        return call;
    }
}
