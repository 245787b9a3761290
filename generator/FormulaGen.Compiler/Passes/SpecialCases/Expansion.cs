using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>One term of an expansion.</summary>
/// <param name="Order">How quickly it vanishes.</param>
/// <param name="Coefficient">Null if it is not known. The term then bounds all that it dominates.</param>
internal readonly record struct SeriesTerm(Order Order, Polynomial? Coefficient);

/// <summary>
/// A node on one side of a coincidence, as a series in the distance h, with coefficients that are expressions. It is
/// what the runtime's series is for one point, for all such points at once.
/// </summary>
/// <param name="Terms">The terms, none after one that it dominates.</param>
/// <param name="Holds">Where it is right. This is false for what cannot be expanded.</param>
internal sealed record Expansion(IReadOnlyList<SeriesTerm> Terms, Node Holds)
{
    /// <summary>Whether the node is NaN on this side.</summary>
    public bool IsUndefined { get; init; }

    /// <summary>
    /// Whether it may tend to something other than its value at the point, as after a jump or a pole.
    /// </summary>
    public bool Departs { get; init; }

    /// <summary>For a condition: whether it holds on this side.</summary>
    public Node? Test { get; init; }

    /// <summary>The term that dominates all the others, if there is one and it is known.</summary>
    public (Order Order, Polynomial Coefficient)? Leading =>
        Terms is [{ Coefficient: { } coefficient } first, ..]
        && Terms.Skip(1).All(term => first.Order.Dominates(term.Order))
            ? (first.Order, coefficient)
            : null;

    public IReadOnlyList<SeriesTerm> Vanishing => [.. Terms.Where(term => term.Order.Vanishes)];

    /// <summary>What it tends to, or null if that is infinite or not known.</summary>
    public Polynomial? Limit =>
        Terms.Where(term => !term.Order.Vanishes).ToList() switch
        {
            [] => Polynomial.Zero,
            [var only] when only.Order == Order.None => only.Coefficient,
            _ => null,
        };

    public bool IsConstant => Terms.All(term => term.Order == Order.None && term.Coefficient is not null);
}
