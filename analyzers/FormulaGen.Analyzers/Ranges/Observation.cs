using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>One way in which a call is reached, and its arguments then.</summary>
public sealed record Observation(PathCondition Path, IReadOnlyList<Node> Arguments)
{
    /// <summary>Whether a test in a helper on the way, which could not be decided, may be its guard.</summary>
    public bool MayBeGuarded { get; init; }

    /// <summary>Whether it is in a lambda or a local function, which may never run.</summary>
    public bool IsDeferred { get; init; }

    public Node[] Import(IEnumerable<Node> nodes) => Path.Symbols.Graph.Import([.. nodes], Arguments);

    public Node Test(Condition condition) => ComputedBounds.Widened(Path.Symbols.Graph, condition.Test, Arguments);

    // A guard in the caller has the bound as it is written.
    public bool Proves(Condition condition)
    {
        var widened = Test(condition);
        return Path.Proves(widened)
            || (Import([condition.Test])[0] is var written && written != widened && Path.Proves(written));
    }
}

/// <summary>A call of a method that has a range, and every way in which it is reached.</summary>
/// <param name="callee">What is called.</param>
/// <param name="identity">Tells the callee from other methods.</param>
/// <param name="siblings">The formulas of the same type, which a message may suggest.</param>
public sealed class RangedCall(Definition callee, string identity, Func<IEnumerable<Definition>> siblings)
{
    public Definition Callee { get; } = callee;

    public string Identity { get; } = identity;

    public List<Observation> Observations { get; } = [];

    /// <summary>The helpers through which it is reached, as a message names them. Null for a direct call.</summary>
    public string? Route { get; init; }

    /// <summary>The type of each parameter.</summary>
    public IReadOnlyList<string> Types { get; init; } = [.. callee.Parameters.Select(parameter => parameter.Type)];

    /// <summary>
    /// Whether the other side of a comparison on the way computes a result from the quantity compared.
    /// </summary>
    public Func<Node, bool> IsRegimeSwitch { get; init; } = _ => false;

    public IEnumerable<Definition> Siblings() => siblings();
}
