using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>The smooth functions, on expansions.</summary>
internal sealed class SeriesFunctions(Graph g, SeriesAlgebra algebra, int capacity)
{
    // Stands for an exact zero in a divisor. One over it is larger than any term.
    private static readonly Order _beyondAll = new(1000);

    /// <summary>The one exponent that is no constant: the m of an <see cref="Order"/>.</summary>
    public Node? Exponent { get; private set; }

    public Expansion Divide(Expansion a, Expansion b, PointValue divisor)
    {
        if (b.Terms.Count == 0 && !b.Departs && !b.IsUndefined)
        {
            var sign = g.Call(Builtins.CopySign, g.Constant(1), divisor.Expression);
            b = b with { Terms = [new(_beyondAll, Polynomial.Of(sign))] };
        }

        return algebra.Multiply(a, Power(b, -1));
    }

    public Expansion Call(Builtin function, Expansion a, Expansion b)
    {
        if (function.LogScale is { } scale)
        {
            return algebra.Scale(Log(a), Polynomial.Of(scale));
        }

        return function switch
        {
            _ when function == Builtins.AtLeast => a,
            _ when function == Builtins.Pow => Power(a, b),
            _ when function == Builtins.Sqrt => Power(a, 0.5),
            _ when function == Builtins.Cbrt => CubeRoot(a),
            _ when function == Builtins.Hypot => Power(algebra.Add(Power(a, 2), Power(b, 2)), 0.5),

            // Its derivative is written with abs, which would spoil the higher ones.
            _ when function == Builtins.Tanh => algebra.Multiply(
                Taylor(Builtins.Sinh, a),
                Power(Taylor(Builtins.Cosh, a), -1)
            ),
            { Arity: 1, Slope: not null, Kink: null } => Taylor(function, a),
            _ => algebra.Unknown,
        };
    }

    private Expansion Power(Expansion a, double exponent)
    {
        var power = algebra.Power(a, exponent);
        return exponent < 0 && a.Leading?.Order != Order.None ? power with { Departs = true } : power;
    }

    private Expansion CubeRoot(Expansion a)
    {
        if (a.Leading is not var (_, coefficient))
        {
            return Power(a, 1.0 / 3);
        }

        var sign = Polynomial.Of(algebra.AssumedSign(coefficient).Sign);
        return algebra.Scale(Power(algebra.Scale(a, sign), 1.0 / 3), sign);
    }

    private Expansion Power(Expansion a, Expansion b)
    {
        if (b.Limit is not { } limit)
        {
            return algebra.Unknown;
        }

        if (b.IsConstant && limit.Number is { } number)
        {
            var raised = number == 0 ? algebra.Unknown : Power(a, number);
            return algebra.Of(raised.Terms, [raised, b]);
        }

        var exponent = limit.In(g);
        var isPositive = g.Less(g.Constant(0), exponent);
        if (a.Terms.Count == 0)
        {
            return algebra.Where(algebra.Of([], [a, b]), isPositive);
        }

        if (a.Leading?.Order == Order.None)
        {
            return Taylor(Builtins.Exp, algebra.Multiply(b, Log(a)));
        }

        if (
            !b.IsConstant
            || (Exponent ??= exponent) != exponent
            || a.Leading?.Order is not { Multiple: 0, Logarithmic: 0 }
        )
        {
            return algebra.Unknown;
        }

        var power = algebra.Factored(a, mustBePositive: true, (order, size, rest) =>
            algebra.Scale(
                Taylor(Builtins.Exp, algebra.Multiply(b, Taylor(Builtins.Log1P, rest))),
                Polynomial.Of(g.Call(Builtins.Pow, size.In(g), exponent)),
                new Order(0, Multiple: order.Power)
            )
        );

        // A negative number does have a power where the exponent is whole.
        var isFraction = g.Not(g.Equal(exponent, g.Call(Builtins.Floor, exponent)));
        return algebra.Where(power, power.IsUndefined ? g.And(isPositive, isFraction) : isPositive);
    }

    private Expansion Log(Expansion a) => algebra.Factored(a, mustBePositive: true, (order, size, rest) =>
        {
            SeriesTerm[] ofLeading =
            [
                new(new Order(0, Logarithmic: -1), Polynomial.Of(-order.Power)),
                new(Order.None, Polynomial.Of(g.Call(Builtins.Ln, size.In(g)))),
            ];
            var log = algebra.Add(algebra.Of(ofLeading, []), Taylor(Builtins.Log1P, rest));
            return order is not { Multiple: 0, Logarithmic: 0 } ? algebra.Unknown
                : order == Order.None ? log
                : log with { Departs = true };
        });

    private Expansion Taylor(Builtin function, Expansion a)
    {
        if (a.Limit is not { } limit)
        {
            return algebra.Unknown;
        }

        var template = new Graph();
        var variable = template.Parameter(0);
        var derivatives = new List<Node> { template.Call(function, variable) };
        while (derivatives.Count <= capacity)
        {
            var last = derivatives[derivatives.Count - 1];
            var next = new Differentiator(template, guarded: false).Derivative(last, variable);
            derivatives.Add(template.Multiply(1.0 / derivatives.Count, next));
        }

        // At the end of its domain a function has no Taylor series, and its first derivative shows that.
        var coefficients = g.Import(WrittenDerivative.Plain(template, derivatives), [limit.In(g)]);
        var series = algebra.Compose(a with { Terms = a.Vanishing }, [.. coefficients.Select(Polynomial.Of)]);
        var mayEnd = function.Fault is not null || coefficients[1].IsConstant;
        return mayEnd ? algebra.Where(series, g.IsFinite(coefficients[1])) : series;
    }
}
