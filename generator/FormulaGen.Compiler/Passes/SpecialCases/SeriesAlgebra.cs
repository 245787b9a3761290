using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>Arithmetic on expansions.</summary>
/// <param name="g">The graph of the coefficients.</param>
/// <param name="capacity">How many terms are kept.</param>
/// <param name="budget">Is told of each product of two monomials, and throws when there have been too many.</param>
internal sealed class SeriesAlgebra(Graph g, int capacity, WorkBudget budget)
{
    // A longer coefficient becomes one node, and no longer cancels.
    private const int LongestCoefficient = 8;

    // A sum of monomials that is smaller than this beside one of them may be nothing but rounding error.
    private const double Noise = 1e-6;

    private readonly Facts _facts = new(Region.Everywhere);

    public Expansion Unknown => new([], g.Truth(false));

    public Expansion Constant(Polynomial value) => Of([new(Order.None, value)], []);

    public Expansion Constant(double value) => Constant(Polynomial.Of(value));

    /// <summary>Some terms, as an expansion that holds where those that it was made from do.</summary>
    public Expansion Of(IEnumerable<SeriesTerm> terms, IReadOnlyList<Expansion> sources)
    {
        var merged = terms
            .GroupBy(term => term.Order, term => term.Coefficient)
            .Select(like => new SeriesTerm(like.Key, Sum([.. like])))
            .Where(term => term.Coefficient is not { IsZero: true })
            .OrderBy(term => term.Order.Power + term.Order.Multiple)
            .ThenBy(term => term.Order.Logarithmic)
            .Select((term, index) => index < capacity ? term : term with { Coefficient = null })
            .ToList();
        var bounds = merged.FindAll(term => term.Coefficient is null);
        return new(
            merged.FindAll(term => !bounds.Exists(bound => bound.Order.Dominates(term.Order))),
            g.All(sources.SelectMany(source => Walk.Conjuncts(source.Holds)).Distinct())
        )
        {
            IsUndefined = sources.Any(source => source.IsUndefined),
            Departs = sources.Any(source => source.Departs),
        };
    }

    public Expansion Where(Expansion a, Node condition) =>
        a with
        {
            Holds = g.All(Walk.Conjuncts(g.And(a.Holds, condition))),
        };

    public Expansion Add(Expansion a, Expansion b) => Of(a.Terms.Concat(b.Terms), [a, b]);

    public Expansion Subtract(Expansion a, Expansion b) => Add(a, Scale(b, Polynomial.Of(-1)));

    public Expansion Multiply(Expansion a, Expansion b) =>
        Of(a.Terms.SelectMany(left => b.Terms.Select(right => Times(left, right))), [a, b]);

    public Expansion Scale(Expansion a, Polynomial factor, Order order = default) =>
        Of(a.Terms.Select(term => Times(term, new(order, factor))), [a]);

    public Expansion Power(Expansion a, double exponent)
    {
        if (exponent is 1 or 2 or 3 or 4)
        {
            return Enumerable.Repeat(a, (int)exponent).Aggregate(Multiply);
        }

        if (a.Terms.Count == 0 && exponent > 0)
        {
            return a;
        }

        var isWhole = exponent % 1 == 0 && Math.Abs(exponent) <= 64;
        return Factored(a, mustBePositive: !isWhole, (order, size, rest) =>
        {
            var power = isWhole
                ? Polynomial.Of(size.ToThe((int)exponent))
                : Polynomial.Of(
                    exponent == 0.5
                        ? g.Call(Builtins.Sqrt, size.In(g))
                        : g.Call(Builtins.Pow, size.In(g), g.Constant(exponent))
                );
            var binomials = Enumerable
                .Range(0, capacity + 1)
                .Select(k => Enumerable.Range(0, k).Aggregate(1.0, (all, i) => all * (exponent - i) / (i + 1)));
            return Scale(Compose(rest, [.. binomials.Select(Polynomial.Of)]), power, order * exponent);
        });
    }

    /// <summary>
    /// Applies a rule to the leading term's order and coefficient, and to the u for which the whole is that term times
    /// 1 + u.
    /// </summary>
    public Expansion Factored(Expansion a, bool mustBePositive, Func<Order, Monomial, Expansion, Expansion> rule)
    {
        if (a.Leading is not var (order, coefficient))
        {
            return Unknown;
        }

        var (sign, isSure) = AssumedSign(coefficient);
        if (mustBePositive && sign < 0 && order != Order.None)
        {
            return Where(a with { IsUndefined = true }, isSure);
        }

        var size = coefficient.AsMonomial(g);
        var rest = Scale(a with { Terms = [.. a.Terms.Skip(1)] }, Polynomial.Of(size.ToThe(-1)), order * -1);
        var isUsable =
            !mustBePositive ? IsNotZero(coefficient)
            : sign > 0 ? isSure
            : g.And(IsNotZero(coefficient), g.Less(g.Constant(0), size.In(g)));
        return Where(rule(order, size, rest), isUsable);
    }

    /// <summary>A Taylor series with the given first coefficients, at something that vanishes.</summary>
    public Expansion Compose(Expansion change, IReadOnlyList<Polynomial> coefficients)
    {
        var sum = Of([], [change]);
        var power = Constant(1);
        foreach (var coefficient in coefficients)
        {
            sum = Add(sum, Scale(power, coefficient));
            power = Multiply(power, change);
        }

        return Add(sum, Of(power.Terms.Select(term => term with { Coefficient = null }), []));
    }

    /// <summary>
    /// The sign of a coefficient if its nodes are positive, as most are, and the condition that it is that.
    /// </summary>
    public (int Sign, Node IsSure) AssumedSign(Polynomial coefficient)
    {
        var term = coefficient.AsMonomial(g);
        var signed = SignedFactors(term).Select(factor => g.Less(g.Constant(0), factor)).ToList();
        var others = term.Powers.Select(power => power.Base).Except(SignedFactors(term));
        var areNotZero = coefficient.Terms.Count > 1 ? IsNotZero(coefficient) : g.All(others.Select(IsNotZero));
        return (term.Scale < 0 ? -1 : 1, g.All([g.Truth(!double.IsNaN(term.Scale)), areNotZero, .. signed]));
    }

    /// <summary>The sign of a coefficient that is not zero.</summary>
    public Polynomial SignOf(Polynomial coefficient)
    {
        var term = coefficient.AsMonomial(g);
        var sign = Polynomial.Of(Builtins.Sign.Evaluate(term.Scale, 0));
        return SignedFactors(term).Aggregate(sign, (all, factor) => all * Polynomial.Of(g.Call(Builtins.Sign, factor)));
    }

    public Node IsNotZero(Polynomial coefficient) =>
        coefficient.Terms switch
        {
            [] => g.Truth(false),
            [var only] => g.All(only.Powers.Select(power => IsNotZero(power.Base))),
            var terms => g.Less(
                g.Multiply(Noise, g.Abs(terms[0].In(g))),
                g.Abs(coefficient.AsMonomial(g).Powers[0].Base)
            ),
        };

    private Node IsNotZero(Node node) => _facts.RangeOf(node).Contains(0) ? g.Not(g.Equal(node, 0)) : g.Truth(true);

    private IEnumerable<Node> SignedFactors(Monomial term) =>
        term
            .Powers.Where(power => power.Exponent % 2 != 0 && _facts.SignOf(power.Base) <= 0)
            .Select(power => power.Base);

    private SeriesTerm Times(SeriesTerm a, SeriesTerm b)
    {
        budget.Spend((a.Coefficient?.Terms.Count ?? 1) * (b.Coefficient?.Terms.Count ?? 1));
        return new(
            a.Order + b.Order,
            a.Coefficient is { IsZero: true } || b.Coefficient is { IsZero: true } ? Polynomial.Zero
                : a.Coefficient is null || b.Coefficient is null ? null
                : a.Coefficient * b.Coefficient
        );
    }

    private Polynomial? Sum(Polynomial?[] parts)
    {
        var sum = parts.Contains(null) ? null : parts.Aggregate((a, b) => a! + b!);
        return sum?.Terms.Count > LongestCoefficient ? Polynomial.Of(sum.AsMonomial(g)) : sum;
    }
}
