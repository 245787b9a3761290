using FormulaGen.Tables;
using ScottPlot;

namespace PumpDuty;

/// <summary>Draws the pump's curve and the line's, and marks where they meet.</summary>
internal static class Chart
{
    private const int Points = 200;

    public static void Save(string path, Curve pump, double temperature, double flow)
    {
        double[] flows =
        [
            .. Enumerable.Range(0, Points + 1).Select(k => pump.First + ((pump.Last - pump.First) * k / Points)),
        ];
        var needed = new double[flows.Length];
        Line.Head(flows, [temperature], needed);

        using var plot = new Plot();
        plot.Add.ScatterLine(flows, Array.ConvertAll(flows, pump.At)).LegendText = "Pump";
        plot.Add.ScatterLine(flows, needed).LegendText = $"Line, with water at {temperature} °C";
        if (!double.IsNaN(flow))
        {
            plot.Add.Marker(flow, pump.At(flow), size: 12).LegendText = "Operating point";
        }

        plot.XLabel("Flow (m³/h)");
        plot.YLabel("Head (m)");
        plot.ShowLegend(Alignment.MiddleLeft);
        plot.SavePng(path, 800, 500);
    }
}
