using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// About how many cycles vector code takes for each vector, on an x86 processor of the last ten years.
/// </summary>
/// <param name="Divider">Those for which it keeps the divider busy, which works beside the other units.</param>
/// <param name="Others">Those of the other units.</param>
internal readonly record struct Costs(double Divider, double Others)
{
    public const double Division = 5;

    public const double Operation = 0.35;

    // Divisions and other operations never overlap completely, so this share of the lesser cost still counts.
    private const double Unhidden = 0.3;

    public double Total => Math.Max(Divider, Others) + (Unhidden * Math.Min(Divider, Others));

    public static Costs Of(IEnumerable<Node> roots)
    {
        var order = Walk.Order(roots).FindAll(node => node.Operands.Count > 0);
        return new(order.Sum(Divisions) * Division, order.Sum(Operations) * Operation);
    }

    public static double Divisions(Node node) => node.Op == Op.Divide ? 1 : node.Function?.Divisions ?? 0;

    public static double Operations(Node node) =>
        node.Op switch
        {
            Op.Call => Math.Max(
                1,
                node.Function!.IsElementary ? node.Function.Latency * 0.5 : node.Function.Latency / 6.0
            ),
            Op.Solve or Op.Root => 120 * node.Routine.Variables,

            Op.Finite => node.Operands.Count + 1,
            _ => 1,
        };
}
