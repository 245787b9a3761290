using System.Globalization;
using PumpDuty;

if (
    args is not [var file, var degrees, .. { Length: <= 1 } rest]
    || !double.TryParse(
        degrees.Replace(',', '.'),
        NumberStyles.Float,
        CultureInfo.InvariantCulture,
        out var temperature
    )
)
{
    Console.Error.WriteLine(
        "Give a pump's CSV file, the water's temperature in °C, and optionally the chart to write:"
    );
    Console.Error.WriteLine("  dotnet run --project samples/PumpDuty -- samples/PumpDuty/pump.csv 60 duty.png");
    return 2;
}

if (!Line.HeadIsValid(0, temperature))
{
    Console.Error.WriteLine($"The water is in open tanks, so it must be from 1 to 99 °C, not {temperature}.");
    return 2;
}

var chart = rest is [var named] ? named : "duty.png";
try
{
    var pump = PumpFile.Read(file);
    var flow = Line.OperatingFlow(temperature, pump);
    Console.WriteLine(
        double.IsNaN(flow)
            ? "The pump's curve does not meet the line's within the flows of the file."
            : $"The pump delivers {flow:F2} m³/h against a head of {pump.At(flow):F2} m."
    );
    Chart.Save(chart, pump, temperature, flow);
    Console.WriteLine($"Both curves are drawn in {chart}.");
    return double.IsNaN(flow) ? 1 : 0;
}
catch (InvalidDataException error)
{
    Console.Error.WriteLine($"{file}: {error.Message}");
    return 1;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"{chart} could not be written: {error.Message}");
    return 1;
}
