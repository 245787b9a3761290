using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Regions;

/// <summary>
/// The inputs for which a formula's fast code is compiled. That code tests them once, and may then rely on all the
/// <see cref="Facts"/> that follow. Any other point takes the slow path.
/// </summary>
/// <param name="Domains">What is admitted of each parameter. Any further ones are not tested.</param>
internal sealed record Region(IReadOnlyList<Domain> Domains)
{
    public static Region Everywhere { get; } = new([]);

    public Domain this[int parameter] => Domains.ElementAtOrDefault(parameter) ?? Domain.Any;

    public Region With(int parameter, Domain domain) =>
        new([.. Domains.Select((own, index) => index == parameter ? domain : own)]);

    /// <summary>The condition that the parameters of a graph are inside.</summary>
    public Node Test(Graph g) => g.All(Domains.SelectMany((domain, index) => Tests(g, g.Parameter(index), domain)));

    private static IEnumerable<Node> Tests(Graph g, Node x, Domain domain)
    {
        if (!double.IsInfinity(domain.Low))
        {
            yield return g.Make(
                domain.Low == 0 && !domain.HasZero ? Op.Less : Op.LessOrEqual,
                [g.Constant(domain.Low), x]
            );
        }

        if (!double.IsInfinity(domain.High))
        {
            yield return g.Make(
                domain.High == 0 && !domain.HasZero ? Op.Less : Op.LessOrEqual,
                [x, g.Constant(domain.High)]
            );
        }

        if (domain.IsSized)
        {
            yield return g.Make(Op.Ordinary, [x]);
        }
    }
}
