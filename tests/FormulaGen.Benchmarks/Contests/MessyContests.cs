using FormulaGen.Benchmarks.Peers;
using FormulaGen.PipeFlow;

namespace FormulaGen.Benchmarks.Contests;

/// <summary>
/// Span members on data with zeros, missing values, ties and round numbers, against the same members on clean data.
/// </summary>
internal static class MessyContests
{
    // The most that such data may slow a member down, as the inverse of a ratio of speeds.
    private const double Ties = 1 / 3.0;
    private const double Missing = 1 / 2.0;
    private const double Singular = 1 / 10.0;
    private const double Rootless = 1 / 20.0;

    private delegate void GradientMember(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        Span<double> value,
        Span<double> inX,
        Span<double> inY
    );

    public static IEnumerable<Contest> All()
    {
        var pipes = Inputs.Spread((0.005, 0.5), (0.1, 1));
        var levels = Inputs.Spread((1, 50), (1, 50));
        var turbulent = Inputs.Turbulent();
        var lossSlope = Gradient(
            (q, d, loss, inQ, _) => Pipe.HeadLossGradient(q, d, [100], [1e-4], [1e-6], loss, inQ, [], [], [], [])
        );
        SpanMember loss = (q, d, results) => Pipe.HeadLoss(q, d, [100], [1e-4], [1e-6], results);
        SpanMember discharge = (head, d, results) => Pipe.Discharge(head, d, [100], [1e-4], [1e-6], results);
        return
        [
            Replaced("HeadLossGradient", lossSlope, pipes, 0.1, 0, Ties),
            Replaced("HeadLossGradient", lossSlope, pipes, 0.9, 0, Ties),
            Replaced("Discharge", discharge, pipes, 0.1, 0, Ties),
            Replaced("Hazen-Williams gradient", Gradient(Messy.HazenWilliamsGradient), pipes, 0.1, 0, Ties),
            Replaced("orifice gradient", Gradient(Messy.OrificeGradient), pipes, 0.1, 0, Ties),
            Replaced("runoff gradient", Gradient(Messy.RunoffGradient), levels, 0.7, 0, Ties),
            Rounded("table gradient", Gradient(Messy.RatingGradient), levels, 1, Ties),
            Rounded("table gradient", Gradient(Messy.RatingGradient), levels, 10, Ties),
            Rounded("min and abs gradient", Gradient(Messy.LimitedGradient), levels, 10, Ties),
            Rounded("tariff gradient", Gradient(Messy.TariffGradient), levels, 5, Ties),
            Rounded("x^y", Messy.Power, Inputs.Spread((1, 10), (1, 10)), 1, Ties),
            Replaced("HeadLoss", loss, pipes, 0.1, double.NaN, Missing),
            Replaced("HeadLossGradient", lossSlope, pipes, 0.1, double.NaN, Missing),
            Replaced("Colebrook", Friction.Colebrook, turbulent, 0.1, double.NaN, Missing),
            Replaced("Haaland", Friction.Haaland, turbulent, 0.1, double.NaN, Missing),
            Equal("guarded quotient gradient", Gradient(Messy.BeatGradient), levels, 0.02, Singular),
            Replaced("Colebrook", Friction.Colebrook, turbulent, 0.1, 0, Rootless),
            Replaced("Colebrook", Friction.Colebrook, turbulent, 0.1, -1e5, Rootless),
            Against(
                "1 - cos gradient",
                Gradient(Messy.DispersionGradient),
                Inputs.Spread((1, 2), (1, 2)),
                "from 1 to 5",
                Inputs.Spread((1, 5), (1, 5)),
                Ties
            ),
        ];
    }

    private static SpanMember Gradient(GradientMember member)
    {
        var (inX, inY) = (Columns.Of(Inputs.Count), Columns.Of(Inputs.Count));
        return (x, y, values) => member(x, y, values, inX.Span, inY.Span);
    }

    private static Contest Replaced(
        string name,
        SpanMember member,
        Inputs clean,
        double share,
        double by,
        double target
    )
    {
        var random = new Random(2);
        var messy = Columns.Of([.. clean.X.ToArray().Select(x => random.NextDouble() < share ? by : x)]);
        return Against(name, member, clean, $"{share:P0} are {by}", clean with { X = messy }, target);
    }

    private static Contest Rounded(string name, SpanMember member, Inputs clean, double unit, double target)
    {
        return Against(name, member, clean, $"multiples of {unit}", new(Round(clean.X), Round(clean.Y)), target);

        Memory<double> Round(Memory<double> column) =>
            Columns.Of([.. column.ToArray().Select(x => Math.Ceiling(x / unit) * unit)]);
    }

    private static Contest Equal(string name, SpanMember member, Inputs clean, double share, double target)
    {
        var random = new Random(2);
        var messy = Columns.Of([
            .. clean.X.ToArray().Zip(clean.Y.ToArray(), (x, y) => random.NextDouble() < share ? y : x),
        ]);
        return Against(name, member, clean, $"{share:P0} are ties", clean with { X = messy }, target);
    }

    private static Contest Against(
        string name,
        SpanMember member,
        Inputs clean,
        string mess,
        Inputs messy,
        double target
    ) => new(messy.For($"{name}, {mess}", member), clean.For(name + ", clean", member), target, Tolerance: null);
}
