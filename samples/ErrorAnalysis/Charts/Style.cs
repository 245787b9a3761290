using ScottPlot;
using ScottPlot.TickGenerators;

namespace ErrorAnalysis.Charts;

/// <summary>
/// What the charts share. A logarithmic axis plots log10 of its values, and labels them with the values themselves.
/// </summary>
internal static class Style
{
    public static Color Ink { get; } = Color.FromHex("#1F3B5C");

    public static Color Accent { get; } = Color.FromHex("#B5432E");

    public static double[] Logs(IEnumerable<double> values) => [.. values.Select(Math.Log10)];

    public static string PowerOfTen(double value) =>
        "10"
        + string.Concat(
            Math.Round(Math.Log10(value)).ToString("0", null).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0'])
        );

    public static IEnumerable<double> Decades(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(exponent => Math.Pow(10, exponent));

    public static void LogTicks(IAxis axis, IEnumerable<double> labelled, Func<double, string> label)
    {
        var ticks = new NumericManual();
        foreach (var value in labelled)
        {
            ticks.AddMajor(Math.Log10(value), label(value));
        }

        foreach (
            var value in Decades(-4, 8)
                .SelectMany(decade => Enumerable.Range(2, 8).Select(multiple => multiple * decade))
        )
        {
            ticks.AddMinor(Math.Log10(value));
        }

        axis.TickGenerator = ticks;
    }

    public static void Dress(Plot plot, string title, string x, string y, float size)
    {
        plot.Title(title, size * 1.25f);
        plot.XLabel(x, size * 1.1f);
        plot.YLabel(y, size * 1.1f);
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.18);
        plot.Grid.MinorLineColor = Colors.Black.WithAlpha(0.06);
        plot.Grid.MinorLineWidth = 1;
        foreach (var axis in plot.Axes.GetAxes())
        {
            axis.TickLabelStyle.FontSize = size;
            axis.Label.Bold = axis == plot.Axes.Top;
        }
    }

    public static ScottPlot.Plottables.Text Label(
        Plot plot,
        string text,
        double x,
        double y,
        Alignment alignment,
        Color color,
        float size = 16
    )
    {
        var label = plot.Add.Text(text, Math.Log10(x), Math.Log10(y));
        (label.LabelAlignment, label.LabelFontColor, label.LabelFontSize) = (alignment, color, size);
        return label;
    }
}
