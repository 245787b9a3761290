using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Optimization;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>
/// What one loop over a block is made of, and from that about how many cycles it takes for each vector.
/// </summary>
internal struct StageCosts
{
    // Twice the number of operations that a processor can keep waiting for their operands. That limits how far it
    // overlaps the passes of a loop, so several short chains run faster than one long one.
    private const double Window = 56;

    // In cycles: a load or a store between stages, a test for work that can be skipped, and the loop with its call.
    private const double Transfer = 0.45;
    private const double Test = 0.8;
    private const double Loop = 2.5;

    private double _operations;
    private double _divisions;

    /// <summary>About how many of the runtime's operations the JIT inlines for it.</summary>
    public int Weight { get; private set; }

    /// <summary>Its longest chain, in cycles.</summary>
    public int Chain { get; set; }

    /// <summary>Whether it has a logarithm or the like.</summary>
    public bool HasFunction { get; private set; }

    public int Transfers { get; set; }

    public int Tests { get; set; }

    public readonly double Cycles
    {
        get
        {
            var busy = new Costs(_divisions * Costs.Division, _operations * Costs.Operation).Total;
            var waiting = _operations * Chain / (Window + _operations);
            return Math.Max(busy, waiting) + (Transfers * Transfer) + (Tests * Test) + Loop;
        }
    }

    public static int Latency(Node node) =>
        node.Op switch
        {
            Op.Call => node.Function!.Latency,
            Op.Divide => 13,
            Op.Negate or Op.And or Op.Or or Op.Not or Op.Implies or Op.Iterate => 1,
            Op.Fma => 4,
            _ => 3,
        };

    public static int WeightOf(Node node) => node.Function is { } function ? Math.Max(1, function.Latency * 2 / 3) : 1;

    public void Add(Node node)
    {
        _operations += Costs.Operations(node);
        _divisions += Costs.Divisions(node);
        Weight += WeightOf(node);
        HasFunction |= node.Function?.IsElementary == true;
    }
}
