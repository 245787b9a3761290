using ScottPlot;

namespace ErrorAnalysis.Charts;

/// <summary>Largest error against time. Labels step aside, so that none hides another.</summary>
internal static class SpeedChart
{
    private const double Floor = 1e-3;

    public static Plot Draw(IReadOnlyList<(string Name, double Error, double Time)> results, double exactTime)
    {
        var plot = new Plot();
        Style.Dress(
            plot,
            "Error against speed",
            "Time per value in a span (ns)",
            "Largest error against Colebrook (%)",
            17
        );
        var (left, right) = (results.Min(result => result.Time) * 0.8, results.Max(result => result.Time) * 1.45);
        var (bottom, top) = (Floor / 1.5, results.Max(result => 100 * result.Error) * 2);
        plot.Add.VerticalLine(Math.Log10(exactTime), 2, Style.Accent, LinePattern.Dashed);
        Style.Label(
            plot,
            " Colebrook itself, solved exactly",
            exactTime,
            top / 1.3,
            Alignment.MiddleLeft,
            Style.Accent
        );

        var exact = Math.Log10(exactTime);
        var taken = new List<(double Left, double Right, double Y)>();
        var (rowHeight, letterWidth) = (Math.Log10(top / bottom) / 48, Math.Log10(right / left) / 150);
        var points = results
            .Select(result =>
                (
                    result.Name,
                    result.Error,
                    X: Math.Log10(result.Time),
                    Y: Math.Log10(Math.Max(Floor, 100 * result.Error))
                )
            )
            .ToList();
        taken.AddRange(points.Select(point => (point.X - (letterWidth / 2), point.X + (letterWidth / 2), point.Y)));
        foreach (var (name, error, x, y) in points)
        {
            var offScale = 100 * error < Floor;
            var text = offScale ? $"{name} ({100 * error:0e0} %)" : name;
            plot.Add.Marker(x, y, offScale ? MarkerShape.FilledTriangleDown : MarkerShape.FilledCircle, 10, Style.Ink);

            // The nearest free place on either side.
            var width = text.Length * letterWidth;
            var place = Enumerable
                .Range(0, 24)
                .Select(step => y + (rowHeight / 2 * ((step + 1) / 2) * (step % 2 == 0 ? -1 : 1)))
                .SelectMany(row =>
                    new[]
                    {
                        (Left: x + (1.5 * letterWidth), Right: x + (1.5 * letterWidth) + width, Y: row),
                        (Left: x - (1.5 * letterWidth) - width, Right: x - (1.5 * letterWidth), Y: row),
                    }
                )
                .OrderBy(box =>
                    box.Left < Math.Log10(left)
                    || (box.Left < exact && exact < box.Right)
                    || taken.Any(other =>
                        other.Left < box.Right && box.Left < other.Right && Math.Abs(other.Y - box.Y) < 0.95 * rowHeight
                    )
                )
                .First();
            taken.Add(place);
            var anchor = place.Left > x ? place.Left : place.Right;
            plot.Add.Line(x, y, anchor, place.Y).Color = Colors.Gray;
            Style.Label(
                plot,
                text,
                Math.Pow(10, anchor),
                Math.Pow(10, place.Y),
                place.Left > x ? Alignment.MiddleLeft : Alignment.MiddleRight,
                Style.Ink,
                14
            );
        }

        Style.LogTicks(plot.Axes.Bottom, [0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100], value =>
            value.ToString("0.#", null)
        );
        Style.LogTicks(plot.Axes.Left, Style.Decades(-3, 2), value => value.ToString("0.###", null));
        plot.Axes.SetLimits(Math.Log10(left), Math.Log10(right), Math.Log10(bottom), Math.Log10(top));
        plot.Layout.Fixed(new PixelPadding(95, 30, 75, 60));
        return plot;
    }
}
