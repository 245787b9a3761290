using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

// A fast function gives NaN for an argument that it finds too hard. Every such NaN must end in a failed test.
internal sealed partial class ErrorBounds
{
    private readonly HashSet<Node> _mayHaveGivenUp = [];

    // The nodes that a test at a place has shown to be numbers, since any comparison with NaN fails.
    private readonly HashSet<(Node At, Node Tested)> _tested = [];

    private void FollowGivingUp(Node node)
    {
        if (node.IsComparison || node.IsSolved || node.Function?.IsLookup == true || node.Function == Builtins.CopySign)
        {
            RequireNumbers(node.Operands);
        }
        else if (
            node.Operands.Any(IsUntested)
            || (node.Function == Builtins.Pow ? Powers.MayGiveUp(node) : node.Function?.MayGiveUp == true)
        )
        {
            _mayHaveGivenUp.Add(node);
        }
    }

    private void RequireNumbers(IEnumerable<Node> nodes)
    {
        foreach (var node in nodes.Where(IsUntested))
        {
            Require(_graph.IsNumber(node));
        }
    }

    private bool IsUntested(Node node) =>
        _mayHaveGivenUp.Contains(node) && !_tested.Contains((_current, node)) && !_tested.Contains((node, node));
}
