using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

/// <summary>A declaration as a graph, and the way back from the graph to the text.</summary>
/// <param name="Definition">Null if the declaration, or one that it uses, has an error.</param>
/// <param name="Problem">The declaration's own error.</param>
/// <param name="Graph">The graph, which must not be added to.</param>
/// <param name="Trace">Where each node and call was written.</param>
public sealed record BoundFormula(Definition? Definition, Problem? Problem, Graph Graph, SourceTrace Trace);

/// <summary>What expanding calls and sharing subexpressions would otherwise lose, and the analyzers need.</summary>
public sealed class SourceTrace
{
    /// <summary>The innermost expression that yields each node.</summary>
    public Dictionary<Node, Spot> Origins { get; } = [];

    public List<CallSite> Calls { get; } = [];
}

/// <summary>A call of a formula from formula text, where range warnings are on.</summary>
/// <param name="Callee">What is called.</param>
/// <param name="Arguments">The arguments.</param>
/// <param name="Result">The expanded call.</param>
/// <param name="Guards">The conditions around it in the text.</param>
/// <param name="Spot">Where it is.</param>
public sealed record CallSite(
    Callee Callee,
    IReadOnlyList<Node> Arguments,
    Node Result,
    IReadOnlyList<Node> Guards,
    Spot Spot
);
