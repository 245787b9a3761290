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
            _ => Aligned(Function(operation, a, b), operation, a, b),
        };

    public static Series Abs(in Series a) => a.Sign < 0 ? -a : a;

    private static Series Function(Operation operation, in Series a, in Series b) =>
        operation switch
        {
            Operation.Pow => Pow(a, b),
            Operation.Hypot => Sqrt((a * a) + (b * b)),
            Operation.Atan2 => Atan2(a, b),
            Operation.Sqrt => Sqrt(a),
            Operation.Cbrt => a.Sign < 0 ? -(-a).Pow(1.0 / 3) : a.Pow(1.0 / 3),
            Operation.Exp => a.Exp(),
            Operation.ExpM1 => a.Exp() - 1,
            Operation.Log => a.Log(),
            Operation.Log10 => Scaled(a.Log(), 1 / Math.Log(10)),
            Operation.Log2 => Scaled(a.Log(), Constants.Log2E),
            Operation.Log1P => (a + 1).Log(),
            Operation.Sin => a.Wave(cosine: false),
            Operation.Cos => a.Wave(cosine: true),
            Operation.Tan => a.Wave(cosine: false) / a.Wave(cosine: true),
            Operation.Asin => Atan2(a, Sqrt((1 - a) * (1 + a))),
            Operation.Acos => Atan2(Sqrt((1 - a) * (1 + a)), a),
            Operation.Atan => a.Atan(),
            Operation.Sinh => a.Hyperbolic(cosine: false),
            Operation.Cosh => a.Hyperbolic(cosine: true),
            Operation.Tanh => Tanh(a),
            Operation.Asinh => a.Sign < 0 ? -Asinh(-a) : Asinh(a),
            Operation.Acosh => (a - 1).Sign < 0 ? double.NaN : (a + Sqrt((a - 1) * (a + 1))).Log(),
            Operation.Atanh => Scaled(((1 + a) / (1 - a)).Log(), 0.5),
            _ => SeriesSpecial.Apply(operation, a, b),
        };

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

    private static Series Sqrt(in Series a) => a.Pow(0.5);

    private static Series Scaled(in Series a, double factor) => a.IsSpecial ? a : a * factor;

    private static Series Asinh(in Series a) => (a + Sqrt((a * a) + 1)).Log();

    private static Series Pow(in Series a, in Series b)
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

    private static Series Atan2(in Series y, in Series x)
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
    private static Series Tanh(in Series a)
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
