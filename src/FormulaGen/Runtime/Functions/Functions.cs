using static FormulaGen.Runtime.Expression;
using static FormulaGen.Runtime.Operation;

namespace FormulaGen.Runtime;

/// <summary>
/// The value, derivative, interval rule and series of each built-in function that others cannot express. The compiler
/// includes this file, so a build and a run agree on them.
/// </summary>
internal static class Functions
{
    private const double Infinity = double.PositiveInfinity;
    private const double TwoOverRootPi = 1.1283791670955126;
    private const double OneOverRootTwoPi = 0.3989422804014327;

    private static readonly Function?[] _byOperation = Index([
        .. Piecewise(),
        .. Powers(),
        .. Logarithms(),
        .. Trigonometric(),
        .. Hyperbolic(),
        .. Special(),
        .. ZeroOverZero(),
    ]);

    public static Function Of(Operation operation) =>
        _byOperation[(int)operation]
        ?? throw new ArgumentOutOfRangeException(nameof(operation), operation, "Not a function.");

    private static Function[] Piecewise() =>
        [
            new(Abs, (x, _) => Math.Abs(x)) { Derivatives = [Call(Sign, X)], Trend = Trend.Even },
            new(Sign, (x, _) => double.IsNaN(x) ? x : Math.Sign(x)) { Trend = Trend.Steps },
            new(Floor, (x, _) => Math.Floor(x)) { Trend = Trend.Steps },
            new(Ceiling, (x, _) => Math.Ceiling(x)) { Trend = Trend.Steps },
            new(Truncate, (x, _) => Math.Truncate(x)) { Trend = Trend.Steps },
            new(Round, (x, _) => Math.Round(x)) { Trend = Trend.Steps },
            new(ToSingle, (x, _) => (float)x)
            {
                // Its steps are rounding, so its derivative is that of what it rounds.
                Derivatives = [1],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => a.Decay.Sign < 0 ? a : a.WithConstant((float)a.Limit),
            },
            // It only mends rounding, so it has no kink.
            new(AtLeast, (x, y) => x < y ? y : x) { Derivatives = [1, 0] },
            new(Min, Math.Min),
            new(Max, Math.Max),
            new(CopySign, LiteralMath.CopySign) { Derivatives = [Call(Sign, X) * Call(Sign, Result), 0] },
            new(Remainder, (x, y) => x % y) { Derivatives = [1, Call(Round, (Result - X) / Y)] },
        ];

    private static Function[] Powers() =>
        [
            new(Sqrt, (x, _) => Math.Sqrt(x))
            {
                Derivatives = [0.5 * (1 / Result)],
                Trend = Trend.Monotonic,
                Domain = (0, Infinity),
                Series = (in a, in _) => a.Sqrt(),
            },
            new(Cbrt, (x, _) => NewerMath.Cbrt(x))
            {
                Derivatives = [1.0 / 3 / Square(Result)],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => a.Sign < 0 ? -(-a).Pow(1.0 / 3) : a.Pow(1.0 / 3),
            },
            new(Pow, (x, y) => y == 2 ? x * x : Math.Pow(x, y))
            {
                Derivatives = [Y * Call(Pow, X, Y - 1), Result * Call(Log, X)],
                Series = SeriesMath.Pow,
            },
            new(Hypot, NewerMath.Hypot)
            {
                Derivatives = [X * (1 / Result), Y * (1 / Result)],
                Series = (in a, in b) => ((a * a) + (b * b)).Sqrt(),
            },
            new(Exp, (x, _) => Math.Exp(x))
            {
                Derivatives = [Result],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => a.Exp(),
            },
            new(ExpM1, (x, _) => LiteralMath.ExpM1(x))
            {
                Derivatives = [Call(Exp, X)],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => a.Exp() - 1,
            },
        ];

    private static Function[] Logarithms() =>
        [
            Logarithm(Log, (x, _) => Math.Log(x), scale: 1),
            Logarithm(Log10, (x, _) => Math.Log10(x), scale: 1 / 2.302585092994046),
            Logarithm(Log2, (x, _) => NewerMath.Log2(x), scale: 1 / 0.6931471805599453),
            new(Log1P, (x, _) => LiteralMath.Log1P(x))
            {
                Derivatives = [1 / (1 + X)],
                Trend = Trend.Monotonic,
                Domain = (-1, Infinity),
                Series = (in a, in _) => (a + 1).Log(),
            },
        ];

    private static Function Logarithm(Operation operation, Func<double, double, double> value, double scale) =>
        new(operation, value)
        {
            Derivatives = [scale * (1 / X)],
            Trend = Trend.Monotonic,
            Domain = (0, Infinity),
            Series = (in a, in _) => SeriesMath.Scaled(a.Log(), scale),
        };

    private static Function[] Trigonometric() =>
        [
            new(Sin, (x, _) => Math.Sin(x))
            {
                Derivatives = [Call(Cos, X)],
                Trend = Trend.Wave,
                Series = (in a, in _) => a.Wave(cosine: false),
            },
            new(Cos, (x, _) => Math.Cos(x))
            {
                Derivatives = [-Call(Sin, X)],
                Trend = Trend.Wave,
                Series = (in a, in _) => a.Wave(cosine: true),
            },
            new(Tan, (x, _) => Math.Tan(x))
            {
                Derivatives = [1 + Square(Result)],
                Series = (in a, in _) => a.Wave(cosine: false) / a.Wave(cosine: true),
            },
            new(Asin, (x, _) => Math.Asin(x))
            {
                Derivatives = [1 / Call(Sqrt, (1 - X) * (1 + X))],
                Trend = Trend.Monotonic,
                Domain = (-1, 1),
                Series = (in a, in _) => SeriesMath.Atan2(a, ((1 - a) * (1 + a)).Sqrt()),
            },
            new(Acos, (x, _) => Math.Acos(x))
            {
                Derivatives = [-1 / Call(Sqrt, (1 - X) * (1 + X))],
                Trend = Trend.Monotonic,
                Domain = (-1, 1),
                Series = (in a, in _) => SeriesMath.Atan2(((1 - a) * (1 + a)).Sqrt(), a),
            },
            new(Atan, (x, _) => Math.Atan(x))
            {
                Derivatives = [1 / (1 + Square(X))],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => a.Atan(),
            },
            new(Atan2, Math.Atan2)
            {
                // Dividing twice by the distance cannot underflow, as dividing by its square could.
                Derivatives = [Y / Call(Hypot, X, Y) / Call(Hypot, X, Y), -X / Call(Hypot, X, Y) / Call(Hypot, X, Y)],
                Series = SeriesMath.Atan2,
            },
        ];

    private static Function[] Hyperbolic() =>
        [
            new(Sinh, (x, _) => Math.Sinh(x))
            {
                Derivatives = [Call(Cosh, X)],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => a.Hyperbolic(cosine: false),
            },
            new(Cosh, (x, _) => Math.Cosh(x))
            {
                Derivatives = [Call(Sinh, X)],
                Trend = Trend.Even,
                Series = (in a, in _) => a.Hyperbolic(cosine: true),
            },
            new(Tanh, (x, _) => Math.Tanh(x))
            {
                // In the tails 1 - tanh^2 would cancel to zero, and cosh would overflow.
                Derivatives = [Call(Exp, -2 * Call(Abs, X)) * Square(1 + Call(Abs, Result))],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => SeriesMath.Tanh(a),
            },
            new(Asinh, (x, _) => NewerMath.Asinh(x))
            {
                Derivatives = [1 / Call(Hypot, 1, X)],
                Trend = Trend.Monotonic,
                Series = (in a, in _) => SeriesMath.Asinh(a),
            },
            new(Acosh, (x, _) => NewerMath.Acosh(x))
            {
                Derivatives = [1 / (Call(Sqrt, -1 + X) * Call(Sqrt, 1 + X))],
                Trend = Trend.Monotonic,
                Domain = (1, Infinity),
                Series = (in a, in _) => (a - 1).Sign < 0 ? double.NaN : (a + ((a - 1) * (a + 1)).Sqrt()).Log(),
            },
            new(Atanh, (x, _) => NewerMath.Atanh(x))
            {
                Derivatives = [1 / ((1 - X) * (1 + X))],
                Trend = Trend.Monotonic,
                Domain = (-1, 1),
                Series = (in a, in _) => SeriesMath.Scaled(((1 + a) / (1 - a)).Log(), 0.5),
            },
        ];

    private static Function[] Special() =>
        [
            new(Erf, (x, _) => SpecialMath.Erf(x))
            {
                Derivatives = [TwoOverRootPi * Call(Exp, -Square(X))],
                Trend = Trend.Monotonic,
                Wobble = 1e-15,
                Series = (in a, in _) => SeriesSpecial.ErrorFunction(Erf, a),
            },
            new(Erfc, (x, _) => SpecialMath.Erfc(x))
            {
                Derivatives = [-TwoOverRootPi * Call(Exp, -Square(X))],
                Trend = Trend.Monotonic,
                Wobble = 2e-15,
                Series = (in a, in _) => SeriesSpecial.ErrorFunction(Erfc, a),
            },
            new(NormalCdf, (x, _) => SpecialMath.NormalCdf(x))
            {
                Derivatives = [OneOverRootTwoPi * Call(Exp, -0.5 * Square(X))],
                Trend = Trend.Monotonic,
                Wobble = 2e-15,
                Series = (in a, in _) => SeriesSpecial.ErrorFunction(Erfc, SeriesMath.Scaled(-a, Math.Sqrt(0.5))) * 0.5,
            },
            new(Gamma, (x, _) => SpecialMath.Gamma(x))
            {
                Derivatives = [Result * Call(Polygamma, X, 0)],
                Series = (in a, in _) => SeriesSpecial.Gamma(a),
            },
            new(LogGamma, (x, _) => SpecialMath.LogGamma(x))
            {
                Derivatives = [Call(Polygamma, X, 0)],
                Series = (in a, in _) => SeriesSpecial.LogGamma(a),
            },
            new(Polygamma, SpecialMath.Polygamma)
            {
                Derivatives = [Call(Polygamma, X, 1 + Y), 0],
                Series = (in a, in b) => SeriesSpecial.Polygamma(a, b.Limit),
            },
            new(LambertW, (x, _) => SpecialMath.LambertW(x))
            {
                Derivatives = [Call(Exp, -Result) / (1 + Result)],
                Trend = Trend.Monotonic,
                Domain = (SpecialMath.MinusInverseE, Infinity),
                Wobble = 4e-15,
                Series = (in a, in _) => SeriesSpecial.LambertW(a),
            },
        ];

    private static Function[] ZeroOverZero() =>
        [
            new(ExpRel, (x, _) => Quotients.ExpRel(x))
            {
                Derivatives = [Call(ExpRelDerivative, X, 1)],
                Trend = Trend.Monotonic,
                Wobble = 1e-15,
                Series = (in a, in _) => SeriesSpecial.ExpRel(a, 0),
            },
            new(ExpRelDerivative, Quotients.ExpRelDerivative)
            {
                Derivatives = [Call(ExpRelDerivative, X, 1 + Y), 0],
                Series = (in a, in b) => SeriesSpecial.ExpRel(a, b.Limit),
            },
            new(Sinc, (x, _) => Quotients.Sinc(x))
            {
                Derivatives = [Call(SincDerivative, X, 1)],
                Series = (in a, in _) => SeriesSpecial.Sinc(a, 0),
            },
            new(SincDerivative, Quotients.SincDerivative)
            {
                Derivatives = [Call(SincDerivative, X, 1 + Y), 0],
                Series = (in a, in b) => SeriesSpecial.Sinc(a, b.Limit),
            },
            new(LogMean, Quotients.LogMean)
            {
                // It is y*exprel(ln(x/y)), and the same with x and y exchanged.
                Derivatives =
                [
                    Call(ExpRelDerivative, Call(Log, X / Y), 1) / (X / Y),
                    Call(ExpRelDerivative, -Call(Log, X / Y), 1) * (X / Y),
                ],
                Series = SeriesSpecial.LogMean,
            },
        ];

    private static Function?[] Index(Function[] functions)
    {
        var index = new Function?[functions.Max(function => (int)function.Operation) + 1];
        foreach (var function in functions)
        {
            index[(int)function.Operation] = function;
        }

        return index;
    }
}
