namespace FormulaGen.Compiler.Optimization;

/// <summary>How much a change in a node's last bit could matter.</summary>
internal enum Care
{
    None,

    /// <summary>Its sign near zero matters, as under a square root. Only a subtraction can get that wrong.</summary>
    Sign,

    /// <summary>Its arithmetic must round as written.</summary>
    Arithmetic,

    /// <summary>So must its logarithms and powers, which are exact at round numbers.</summary>
    Functions,
}

/// <summary>
/// Finds where rounding differently would change more than the last bit: <c>x/10 &lt;= 0.3</c> must hold at 3, and
/// <c>sqrt(1 - x/10)</c> must be 0 at 10, not NaN.
/// </summary>
internal static class Sensitivity
{
    public static Dictionary<Node, Care> Of(Node root)
    {
        var order = Walk.Order([root]);
        var care = order.ToDictionary(node => node, _ => Care.None);

        // A logarithm that is the whole result has no constant to merge with.
        care[root] = root.Function?.LogScale is null ? Care.None : Care.Functions;
        for (var i = order.Count - 1; i >= 0; i--)
        {
            var node = order[i];
            if (care[node] == Care.Sign && node.Op is Op.Add or Op.Subtract && MayCancel(node))
            {
                care[node] = Care.Arithmetic;
            }

            for (var k = 0; k < node.Operands.Count; k++)
            {
                care[node[k]] = (Care)Math.Max((int)care[node[k]], (int)Passed(node, k, care[node]));
            }
        }

        return care;
    }

    private static bool MayCancel(Node sum) => sum.Op == Op.Subtract || sum.Operands.Any(IsNegated);

    private static bool IsNegated(Node term) =>
        term.Op == Op.Negate
        || (term.IsConstant && term.Value < 0)
        || (
            term.Op is Op.Multiply or Op.Divide
            && term.Operands.Any(factor => factor.Op == Op.Negate || (factor.IsConstant && factor.Value < 0))
        );

    private static Care Passed(Node node, int operand, Care care)
    {
        if (node.IsComparison || node.Function?.Has(Traits.Abrupt) == true)
        {
            return Care.Functions;
        }

        if (node.Op is Op.Add or Op.Subtract && care == Care.Functions && !node[0].IsConstant && !node[1].IsConstant)
        {
            return Care.Arithmetic;
        }

        if (node.Function is not { } function)
        {
            return node.Op == Op.Solve ? Care.None : care;
        }

        var wholePower = function == Builtins.Pow && node[1].IsConstant && node[1].Value % 1 == 0;
        var passed = wholePower || function.Has(Traits.Instruction) ? care : Care.None;
        return passed == Care.None && operand == 0 && !wholePower && function.Has(Traits.EndsAtZero) ? Care.Sign : passed;
    }
}
