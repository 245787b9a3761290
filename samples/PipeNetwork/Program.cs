using System.Globalization;
using FormulaGen.PipeFlow;
using PipeNetwork;

const double Atmosphere = 101_325;

// EPANET's figures are for about 19 °C.
var celsius =
    args.Length == 0 ? 19.3
    : double.TryParse(args[0], CultureInfo.InvariantCulture, out var given) ? given
    : double.NaN;
if (!Water.KinematicViscosityIsValid(celsius + 273.15, Atmosphere))
{
    Console.Error.WriteLine("Give the temperature of the water in °C, from 0 to 99.9.");
    return 1;
}

var viscosity = Water.KinematicViscosity(celsius + 273.15, Atmosphere);
var solution = NetworkSolver.Solve(viscosity);

Console.WriteLine($"Water at {celsius} °C has a kinematic viscosity of {viscosity:E3} m²/s.\n");

Console.WriteLine("iteration   largest residual (m or L/s)");
foreach (var (iteration, residual) in solution.Residuals.Index())
{
    Console.WriteLine($"{iteration, 9}   {residual:E2}");
}

Console.WriteLine("\nnode   head (m)   EPANET   difference");
foreach (var (junction, head) in Network.Junctions.Zip(solution.Heads))
{
    Console.WriteLine(
        $"{junction.Name, -4} {head, 10:F3} {junction.EpanetHead, 8:F3} {head - junction.EpanetHead, 12:F3}"
    );
}

Console.WriteLine("\npipe  flow (L/s)   EPANET   difference");
foreach (var (pipe, flow) in Network.Links.Zip(solution.Flows))
{
    Console.WriteLine($"{pipe.Name, -4} {flow, 11:0.000} {pipe.EpanetFlow, 8:F3} {flow - pipe.EpanetFlow, 12:0.000}");
}

var diameter = Pipe.Diameter(q: 0.150, hf: 1.5, l: 600, eps: 0.26e-3, nu: viscosity);
Console.WriteLine(
    $"\nTo carry 150 L/s over 600 m of cast iron with 1.5 m of loss takes a diameter of {1000 * diameter:F1} mm."
);
return 0;
