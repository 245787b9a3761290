using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>A tree of multiplications and divisions, taken apart.</summary>
internal sealed class Product
{
    // A longer one is taken in pieces, which bounds the depth of the recursion.
    private const int MostOperations = 24;

    private readonly Func<Node, bool> _mayOpen;

    /// <param name="root">The tree.</param>
    /// <param name="mayOpen">Whether an operation in it may be taken apart.</param>
    public Product(Node root, Func<Node, bool> mayOpen)
    {
        _mayOpen = mayOpen;
        Take(root, isDivisor: false, isRoot: true);
    }

    /// <summary>All its constants, multiplied together.</summary>
    public double Scale { get; private set; } = 1;

    public List<Node> Factors { get; } = [];

    public List<Node> Divisors { get; } = [];

    /// <summary>The operations that were taken apart, with the root first.</summary>
    public List<Node> Operations { get; } = [];

    public static bool IsOperation(Node node) => node.Op is Op.Multiply or Op.Divide or Op.Negate;

    private void Take(Node node, bool isDivisor, bool isRoot = false)
    {
        if (node.IsConstant && Math.Abs(node.Value) is > 1e-100 and < 1e100 && Math.Abs(Scale) is > 1e-100 and < 1e100)
        {
            Scale = isDivisor ? Scale / node.Value : Scale * node.Value;
        }
        else if (IsOperation(node) && (isRoot || _mayOpen(node)) && Operations.Count < MostOperations)
        {
            Operations.Add(node);
            Scale = node.Op == Op.Negate ? -Scale : Scale;
            for (var k = 0; k < node.Operands.Count; k++)
            {
                Take(node[k], isDivisor != (node.Op == Op.Divide && k == 1));
            }
        }
        else
        {
            (isDivisor ? Divisors : Factors).Add(node);
        }
    }
}
