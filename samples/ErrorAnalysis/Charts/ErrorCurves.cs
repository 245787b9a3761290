using FormulaGen;
using ScottPlot;

namespace ErrorAnalysis.Charts;

/// <summary>One panel for each approximation, with its error along the Reynolds number for a few roughnesses.</summary>
internal static class ErrorCurves
{
    private const int Columns = 4;

    // The Okabe-Ito colours, which stay apart for colour-blind readers.
    private static readonly (double Roughness, string Color)[] _curves =
    [
        (1e-6, "#000000"),
        (1e-5, "#0072B2"),
        (1e-4, "#56B4E9"),
        (1e-3, "#009E73"),
        (0.01, "#E69F00"),
        (0.05, "#D55E00"),
    ];

    public static Multiplot Draw(IReadOnlyList<FormulaInfo> formulas)
    {
        var panels = new Multiplot();
        panels.AddPlots(formulas.Count + 1);
        panels.Layout = new ScottPlot.MultiplotLayouts.Grid((formulas.Count + Columns) / Columns, Columns);
        DrawKey(panels.GetPlot(0));
        foreach (var (index, formula) in formulas.Index())
        {
            DrawPanel(panels.GetPlot(index + 1), formula);
        }

        return panels;
    }

    private static void DrawKey(Plot plot)
    {
        plot.HideAxesAndGrid();
        plot.Title("Error against Colebrook, in each\nformula's own range, best first", 17);
        plot.Legend.ManualItems.AddRange(
            _curves.Select(curve => new LegendItem
            {
                LabelText = $"ε/D = {curve.Roughness:0.######}",
                LineColor = Color.FromHex(curve.Color),
                LineWidth = 3,
            })
        );
        plot.ShowLegend(Alignment.MiddleCenter);
        (plot.Legend.FontSize, plot.Legend.OutlineWidth, plot.Legend.ShadowColor) = (16, 0, Colors.Transparent);
    }

    private static void DrawPanel(Plot plot, FormulaInfo formula)
    {
        var all = ErrorSurvey.Spread(4000, 1e8, 200);
        var (scale, unit) =
            ErrorSurvey.Measure(formula, inOwnRange: true).Largest < 1e-9
                ? (1e12, "error (10⁻¹⁰ %)")
                : (100, "error (%)");
        Style.Dress(plot, formula.Name, "Re", unit, 13);
        plot.Add.HorizontalLine(0, 1, Colors.Gray);
        foreach (var (eD, color) in _curves)
        {
            double[] re = [.. all.Where(value => formula.IsValid(value, eD))];
            plot
                .Add.ScatterLine(
                    Style.Logs(re),
                    [.. ErrorSurvey.Curve(formula, re, eD).Select(error => scale * error)],
                    Color.FromHex(color)
                )
                .LineWidth = 2;
        }

        Style.LogTicks(plot.Axes.Bottom, Style.Decades(4, 8), Style.PowerOfTen);
        plot.Grid.MinorLineWidth = 0;
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsX(Math.Log10(4000), 8);
        plot.Layout.Fixed(new PixelPadding(78, 18, 52, 42));
    }
}
