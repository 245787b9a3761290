namespace FormulaGen.Runtime;

/// <summary>The smooth functions, on series that are finite beside the point.</summary>
internal static class SeriesMath
{
    public static Series Apply(Operation operation, in Series a, in Series b) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Negate => -a,
            Operation.Abs => Abs(a),
            _ => Aligned(Call(Functions.Of(operation), a, b), operation, a, b),
        };

    public static Series Abs(in Series a) => a.Sign < 0 ? -a : a;

    public static Series Scaled(in Series a, double factor) => a.IsSpecial ? a : a * factor;

    public static Series Asinh(in Series a) => a.Sign < 0 ? -Asinh(-a) : (a + ((a * a) + 1).Sqrt()).Log();

    /// <summary>
    /// The Taylor series of a function of one argument, from its value and its derivative. Each round of Picard's
    /// iteration integrates the derivative once more, and gains a term.
    /// </summary>
    public static Series Taylor(Function function, in Series a)
    {
        var value = function.Value(a.Limit, 0);
        if (a.IsConstant || a.Decay.Sign < 0)
        {
            return a.IsConstant ? value : Series.Unknown;
        }

        var x = Series.Of(1, Decay.Linear, Series.MostTerms) + a.Limit;
        var gain = Series.Below(Decay.Linear);
        for (var round = 0; round < Series.MostTerms && gain.Precision < Decay.Linear * Series.MostTerms; round++)
        {
            gain = Evaluate(function.Derivatives[0], x, gain + value).Integral();
        }

        return gain.Compose(a.Vanishing()) + value;
    }

    private static Series Evaluate(Expression expression, in Series x, in Series result)
    {
        if (expression.Operands.Length == 0)
        {
            return expression == Expression.X ? x
                : expression == Expression.Result ? result
                : expression.Number;
        }

        var first = Evaluate(expression.Operands[0], x, result);
        var second = expression.Operands.Length == 2 ? Evaluate(expression.Operands[1], x, result) : first;
        return Apply(expression.Operation, first, second);
    }

    private static Series Call(Function function, in Series a, in Series b) =>
        function.Series is { } rule ? rule(a, b) : Taylor(function, a);

    // An identity rounds in its own way. The constant term is put back to the literal reading's, since later ties
    // and cancellations depend on its last bit.
    private static Series Aligned(in Series result, Operation operation, in Series a, in Series b)
    {
        if (result.IsSpecial || result.Decay.Sign < 0 || !a.Constant.FitsDouble || !b.Constant.FitsDouble)
        {
            return result;
        }

        var literal = LiteralMath.Apply(operation, a.Limit, b.Limit);
        var agrees = Math.Abs(literal - result.Limit) <= 1e-9 * (1 + Math.Abs(literal));
        var underflows = Math.Abs(literal) < Constants.MinNormal && !result.Constant.FitsDouble;
        return agrees && !underflows && Doubles.IsFinite(literal) ? result.WithConstant(literal) : result;
    }

    public static Series Pow(in Series a, in Series b)
    {
        if (b.IsConstant)
        {
            return b.IsZero ? 1 : a.Pow(b.Limit);
        }

        if (a.IsZero)
        {
            return b.HasTerms ? Math.Pow(0, b.Sign) : Series.Unknown;
        }

        return a.Sign < 0 ? double.NaN : (b * a.Log()).Exp();
    }

    public static Series Atan2(in Series y, in Series x)
    {
        if (x.IsSpecial || y.IsSpecial || (x.IsZero && y.IsZero))
        {
            return Math.Atan2(y.Limit, x.Limit);
        }

        if (x.Decay > y.Decay)
        {
            return y.HasTerms ? (y.Sign * Math.PI / 2) - (x / y).Atan() : Series.Unknown;
        }

        var halfTurn = LiteralMath.CopySign(Math.PI, y.HasTerms ? y.Sign : y.Limit);
        return (y / x).Atan() + (x.Sign < 0 ? halfTurn : 0);
    }

    // A quotient of the two functions would cancel to nothing in the tails.
    public static Series Tanh(in Series a)
    {
        if (a.Decay.Sign < 0)
        {
            return a.HasTerms ? (1 - (2 / ((Abs(a) * 2).Exp() + 1))) * a.Sign : Series.Below(Decay.None);
        }

        var divisor = Series.Of(a.Constant).Hyperbolic(cosine: true) * a.Hyperbolic(cosine: true);
        var constant = Math.Abs(a.Limit) < 1e-100 ? a.Constant : Math.Tanh(a.Limit);
        return Series.Of(constant) + (a.Vanishing().Hyperbolic(cosine: false) / divisor);
    }
}
