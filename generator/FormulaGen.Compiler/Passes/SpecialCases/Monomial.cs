using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>A number times whole powers of some nodes, which are in the order of their ids.</summary>
internal sealed record Monomial(double Scale, IReadOnlyList<(Node Base, int Exponent)> Powers)
{
    /// <summary>Equal for two that differ only in their scale.</summary>
    public string Key =>
        string.Join(" ", Powers.Select(power => FormattableString.Invariant($"{power.Base.Id}^{power.Exponent}")));

    public Monomial Times(Monomial other) =>
        new(
            Scale * other.Scale,
            [
                .. Powers
                    .Concat(other.Powers)
                    .GroupBy(power => power.Base, power => power.Exponent)
                    .Select(same => (Base: same.Key, Exponent: same.Sum()))
                    .Where(power => power.Exponent != 0)
                    .OrderBy(power => power.Base.Id),
            ]
        );

    public Monomial ToThe(int exponent) =>
        new(Math.Pow(Scale, exponent), [.. Powers.Select(power => (power.Base, power.Exponent * exponent))]);

    public Node In(Graph g)
    {
        var top = Factors(sign: 1).Aggregate(g.Constant(Scale), g.Multiply);
        return g.Divide(top, Factors(sign: -1).Aggregate(g.Constant(1), g.Multiply));
    }

    private IEnumerable<Node> Factors(int sign) =>
        Powers.SelectMany(power => Enumerable.Repeat(power.Base, Math.Max(0, sign * power.Exponent)));
}
