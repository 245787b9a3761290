using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Flow.States;

/// <summary>One way to reach a point in a method: what each variable holds, and what is known on the way.</summary>
/// <param name="Variables">By local, parameter or flow capture.</param>
/// <param name="Path">The facts.</param>
internal sealed record FlowState(ImmutableDictionary<object, Node> Variables, PathCondition Path)
{
    public FlowState With(object variable, Node value) => this with { Variables = Variables.SetItem(variable, value) };

    /// <summary>Forgets what some variables hold.</summary>
    public FlowState Lose(IEnumerable<object> variables, params Node[] causes) =>
        variables
            .Where(Variables.ContainsKey)
            .Aggregate(this, (state, variable) =>
                state.With(variable, Lost(Variables[variable], Unknown(Variables[variable]), causes))
            );

    /// <summary>A new symbol in place of a value.</summary>
    public Node Lost(Node old, Interval range, params Node[] causes)
    {
        var symbol = new Symbol(range, Knowledge.Lost) { Inputs = [old, .. causes] };
        return old.IsCondition ? Path.Symbols.AddCondition(symbol) : Path.Symbols.Add(symbol);
    }

    // A variable that holds 1 now may hold 1.5 later, so nothing of the old interval carries over.
    private static Interval Unknown(Node value) => value.IsCondition ? IntervalEvaluator.Either : Interval.Unknown;
}
