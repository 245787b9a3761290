using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Finds where the last bit can matter. An edge is an operation that can turn a small relative error into a large
/// one: a sum that can cancel, a comparison, a loop, or a function near a jump, a zero or the end of its domain. Plain
/// arithmetic that feeds an edge is computed as written. Whatever else feeds one is left to <see cref="ErrorBounds"/>.
/// </summary>
internal sealed class Edges
{
    private readonly Facts _facts;
    private readonly IReadOnlyDictionary<Node, int> _regrouped;
    private readonly HashSet<Node> _asWritten = [];
    private readonly HashSet<Node> _shown = [];
    private readonly HashSet<Node> _plain;

    /// <param name="values">The results.</param>
    /// <param name="facts">What holds in the region.</param>
    /// <param name="regrouped">The nodes that have been regrouped, each with how many ulps that can move it.</param>
    public Edges(IReadOnlyList<Node> values, Facts facts, IReadOnlyDictionary<Node, int>? regrouped = null)
    {
        _facts = facts;
        _regrouped = regrouped ?? new Dictionary<Node, int>();
        var order = Walk.Order(values);
        var plain = _plain = Closure(order, IsExact);
        var exactIfPowersAre = Closure(order, node => IsExact(node) || node.Function == Builtins.Pow);
        _shown.UnionWith(values);
        foreach (var node in Enumerable.Reverse(order))
        {
            if (_shown.Contains(node) && (exactIfPowersAre.Contains(node) || IsChoice(node)) && !node.IsCondition)
            {
                _shown.UnionWith(node.Operands);
            }

            // A term that a loop adds up must be exact at round arguments, just as it would be outside a loop.
            if (
                node.Op == Op.OpenLoop
                || (
                    _shown.Contains(node)
                    && node.Op is Op.Add or Op.Multiply
                    && node.Operands.Any(term => term.IsUnknown)
                )
            )
            {
                _shown.UnionWith(node.Operands);
            }

            var joint = node.IsComparison || node.Function?.Choice is not null || MayCancel(node);
            if (joint && plain.Contains(node))
            {
                _asWritten.Add(node);
            }

            if (_asWritten.Contains(node) || node.Op == Op.OpenLoop || IsSensitiveCall(node) || IsShownPower(node))
            {
                _asWritten.UnionWith(node.Operands.Where(plain.Contains));
            }
        }
    }

    /// <summary>Whether an operation gives the literal reading's bits from the literal reading's operands.</summary>
    public bool IsExact(Node node) =>
        !node.IsSolved
        && (node.Function is null or { Error: 0 } || node.Function.Has(Traits.Exact))
        && !_regrouped.ContainsKey(node);

    /// <summary>How many ulps regrouping can have moved a node.</summary>
    public int RoundingsOf(Node node) => _regrouped.TryGetValue(node, out var roundings) ? roundings : 0;

    /// <summary>Whether a node is made of exact operations alone.</summary>
    public bool IsPlain(Node node) => _plain.Contains(node);

    /// <summary>Whether a node must keep the rounding that it was written with.</summary>
    public bool IsAsWritten(Node node) => _asWritten.Contains(node);

    /// <summary>
    /// Whether a node is the result, or leads there by operations that would keep a round number round.
    /// </summary>
    public bool IsShown(Node node) => _shown.Contains(node);

    /// <summary>Whether a node is such a power, and would lose a whole result by going through a logarithm.</summary>
    public bool IsShownPower(Node node) =>
        node.Function == Builtins.Pow && IsShown(node) && (!node[1].IsConstant || Powers.NeedsLogarithm(node[1].Value));

    public Interval RangeOf(Node node) => _facts.RangeOf(node);

    /// <summary>Whether a node is a sum whose terms can have opposite signs.</summary>
    public bool MayCancel(Node node)
    {
        if (node.Op is not (Op.Add or Op.Subtract))
        {
            return false;
        }

        var a = RangeOf(node[0]);
        var b = node.Op == Op.Add ? RangeOf(node[1]) : -RangeOf(node[1]);
        return (a.Low < 0 && b.High > 0) || (a.High > 0 && b.Low < 0);
    }

    private static bool IsChoice(Node node) => node.Op == Op.Select || node.Function?.Choice is not null;

    private static bool IsSensitiveCall(Node node) =>
        node.Function is { Choice: null } function
        && function.Conditioning switch
        {
            Conditioning.Proportional or Conditioning.Exponential => false,
            Conditioning.Power => !node[1].IsConstant,
            _ => true,
        };

    // The nodes that are made of allowed operations alone.
    private static HashSet<Node> Closure(List<Node> order, Func<Node, bool> isAllowed)
    {
        var closure = new HashSet<Node>();
        foreach (var node in order.Where(node => isAllowed(node) && node.Operands.All(closure.Contains)))
        {
            closure.Add(node);
        }

        return closure;
    }
}
