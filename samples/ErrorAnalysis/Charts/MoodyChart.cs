using FormulaGen.PipeFlow;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ErrorAnalysis.Charts;

internal static class MoodyChart
{
    private static readonly double[] _roughness =
    [
        1e-6,
        5e-6,
        1e-5,
        5e-5,
        1e-4,
        2e-4,
        5e-4,
        1e-3,
        2e-3,
        5e-3,
        0.01,
        0.015,
        0.02,
        0.03,
        0.04,
        0.05,
    ];

    public static Plot Draw()
    {
        var plot = new Plot();
        Style.Dress(plot, "Moody chart", "Reynolds number Re", "Darcy friction factor f", 17);
        var transition = plot.Add.HorizontalSpan(Math.Log10(2300), Math.Log10(4000), Colors.Black.WithAlpha(0.07));
        transition.LineWidth = 0;

        var re = ErrorSurvey.Spread(4000, 1e8, 300);
        var f = new double[re.Length];
        var ends = new NumericManual();
        foreach (var eD in _roughness.Append(0))
        {
            Friction.Colebrook(re, [eD], f);
            Line(plot, re, f, eD == 0 ? Style.Accent : Style.Ink);
            ends.AddMajor(Math.Log10(f[^1]), eD == 0 ? "" : eD.ToString("0.######", null));
        }

        var laminar = ErrorSurvey.Spread(600, 2300, 2);
        Line(plot, laminar, [.. laminar.Select(value => Friction.Laminar(value))], Style.Accent);

        // Beyond re * eD * sqrt(f) = 200, the friction factor no longer depends on re.
        var rough = ErrorSurvey.Spread(1e-5, 0.05, 100);
        double[] factors = [.. rough.Select(eD => Friction.VonKarman(eD))];
        Line(
            plot,
            [.. rough.Zip(factors, (eD, factor) => 200 / (eD * Math.Sqrt(factor)))],
            factors,
            Colors.Gray
        ).LinePattern = LinePattern.Dashed;

        Style.Label(plot, "Laminar\nf = 64/Re", 680, 0.034, Alignment.MiddleLeft, Style.Accent);
        Style.Label(plot, "Transition", 3030, 0.0125, Alignment.MiddleCenter, Colors.DimGray).LabelRotation = -90;
        Style.Label(plot, "Smooth pipes", 5e5, 0.0122, Alignment.MiddleRight, Style.Accent);
        Style.Label(
            plot,
            "Fully rough to the right of the dashed line",
            2e6,
            0.085,
            Alignment.MiddleCenter,
            Colors.DimGray
        );

        Style.LogTicks(plot.Axes.Bottom, Style.Decades(3, 8), Style.PowerOfTen);
        Style.LogTicks(plot.Axes.Left, [0.006, 0.008, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1], value =>
            value.ToString("0.###", null)
        );
        plot.Axes.SetLimits(Math.Log10(600), 8, Math.Log10(0.0055), Math.Log10(0.1));
        plot.Axes.SetLimitsY(Math.Log10(0.0055), Math.Log10(0.1), plot.Axes.Right);
        plot.Axes.Right.TickGenerator = ends;
        (plot.Axes.Right.Label.Text, plot.Axes.Right.Label.FontSize) = ("Relative roughness ε/D", 18.7f);
        plot.Layout.Fixed(new PixelPadding(95, 135, 75, 60));
        return plot;
    }

    private static ScottPlot.Plottables.Scatter Line(Plot plot, double[] re, double[] f, Color color)
    {
        var line = plot.Add.ScatterLine(Style.Logs(re), Style.Logs(f), color);
        line.LineWidth = 2;
        return line;
    }
}
