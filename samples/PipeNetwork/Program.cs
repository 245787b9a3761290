using FormulaGen.PipeFlow;
using PipeNetwork;

var solution = NetworkSolver.Solve();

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

var diameter = Pipe.Diameter(q: 0.150, hf: 1.5, l: 600, eps: 0.26e-3, nu: Network.Viscosity);
Console.WriteLine(
    $"\nTo carry 150 L/s over 600 m of cast iron with 1.5 m of loss takes a diameter of {1000 * diameter:F1} mm."
);
