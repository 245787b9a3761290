using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// What a repeated step takes from the formula around it. Constants go into its code, and the rest are inputs.
/// </summary>
internal sealed class Closure(Graph outer, IReadOnlyList<Node> operands)
{
    public List<Node> Invariants { get; } = [.. operands.Where(operand => !operand.IsConstant)];

    /// <summary>Equal where two closures of one equation can share their code.</summary>
    public string Key =>
        string.Join(" ", operands.Select(operand => operand.IsConstant ? Numbers.Bits(operand.Value) : "_"));

    /// <summary>The names of a step's inputs: its own, and then the invariants.</summary>
    public string[] Names(params string[] own) =>
        [.. own, .. Invariants.Select(invariant => ValueNames.Suggest(invariant, outer))];

    /// <summary>The estimate and then the operands, as nodes of the step's graph.</summary>
    public Node[] Inside(Graph graph, string[] names)
    {
        var inputs = graph.Parameters(names);
        var next = inputs.Length - Invariants.Count;
        return
        [
            inputs[Repetition.Estimate],
            .. operands.Select(operand => operand.IsConstant ? graph.Constant(operand.Value) : inputs[next++]),
        ];
    }
}
