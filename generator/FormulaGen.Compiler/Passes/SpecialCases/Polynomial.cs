using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>
/// A coefficient of an <see cref="Expansion"/>: a sum of monomials, each a number times whole powers of nodes. In this
/// form equal terms cancel at build time.
/// </summary>
internal sealed class Polynomial
{
    // What is left when two numbers cancel this far is rounding error.
    private const double Noise = 1e-13;

    private Polynomial(IEnumerable<Monomial> terms) =>
        Terms = [
            .. terms
                .GroupBy(term => term.Key)
                .Where(like =>
                    !(Math.Abs(like.Sum(term => term.Scale)) <= Noise * like.Max(term => Math.Abs(term.Scale)))
                    || like.Any(term => double.IsInfinity(term.Scale))
                )
                .OrderBy(like => like.Key, StringComparer.Ordinal)
                .Select(like => like.First() with { Scale = like.Sum(term => term.Scale) }),
        ];

    public static Polynomial Zero { get; } = Of(0);

    public IReadOnlyList<Monomial> Terms { get; }

    public bool IsZero => Terms.Count == 0;

    /// <summary>Its value, if it is a number.</summary>
    public double? Number =>
        Terms switch
        {
            [] => 0,
            [{ Powers.Count: 0 } only] => only.Scale,
            _ => null,
        };

    public static Polynomial Of(double number) => Of(new Monomial(number, []));

    public static Polynomial Of(Monomial term) => new([term]);

    /// <summary>An expression, with its products and quotients taken apart.</summary>
    public static Polynomial Of(Node expression)
    {
        var parts = new Dictionary<Node, Monomial>();
        foreach (var node in Walk.Order([expression], node => !IsProduct(node)))
        {
            parts[node] =
                node.IsConstant ? new(node.Value, [])
                : !IsProduct(node) ? new(1, [(node, 1)])
                : node.Op == Op.Negate ? parts[node[0]].Times(new(-1, []))
                : parts[node[0]].Times(parts[node[1]].ToThe(node.Op == Op.Divide ? -1 : 1));
        }

        return Of(parts[expression]);

        static bool IsProduct(Node node) => node.Op is Op.Multiply or Op.Divide or Op.Negate;
    }

    public static Polynomial operator +(Polynomial a, Polynomial b) => new(a.Terms.Concat(b.Terms));

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + (b * Of(-1));

    public static Polynomial operator *(Polynomial a, Polynomial b) =>
        new(a.Terms.SelectMany(left => b.Terms.Select(left.Times)));

    public Node In(Graph g) => Terms.Select(term => term.In(g)).DefaultIfEmpty(g.Constant(0)).Aggregate(g.Add);

    /// <summary>The same as one term, in which a sum is a single node.</summary>
    public Monomial AsMonomial(Graph g)
    {
        if (Terms.Count < 2)
        {
            return Terms.Count == 0 ? new(0, []) : Terms[0];
        }

        var sign = Terms[0].Scale < 0 ? -1 : 1;
        return new(sign, [((this * Of(sign)).In(g), 1)]);
    }
}
