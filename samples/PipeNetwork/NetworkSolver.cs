using FormulaGen.PipeFlow;
using MathNet.Numerics.LinearAlgebra;

namespace PipeNetwork;

/// <summary>Flows in L/s, heads in m, and the largest residual before each Newton step and after the last.</summary>
public sealed record Solution(double[] Flows, double[] Heads, List<double> Residuals);

/// <summary>
/// Newton's method on every flow and head at once: one energy equation for each pipe, one mass balance for each
/// junction.
/// </summary>
public static class NetworkSolver
{
    private const double Tolerance = 1e-11;
    private const int MostSteps = 50;

    private static readonly int _pipes = Network.Links.Count;
    private static readonly List<string> _junctions = [.. Network.Junctions.Select(junction => junction.Name)];

    /// <summary>Solves the network for a kinematic viscosity, in m²/s.</summary>
    public static Solution Solve(double viscosity = Network.Viscosity)
    {
        // Zero flow is a fair start, because HeadLoss has the laminar slope there.
        var unknowns = Vector<double>.Build.Dense(_pipes + _junctions.Count);
        var residuals = new List<double>();
        while (residuals.Count < MostSteps)
        {
            var (residual, jacobian) = Linearize(unknowns, viscosity);
            residuals.Add(residual.InfinityNorm());
            if (residuals[^1] < Tolerance)
            {
                return new Solution([.. unknowns.Take(_pipes)], [.. unknowns.Skip(_pipes)], residuals);
            }

            unknowns -= jacobian.Solve(residual);
        }

        throw new InvalidOperationException("The network did not converge.");
    }

    private static (Vector<double> Residual, Matrix<double> Jacobian) Linearize(
        Vector<double> unknowns,
        double viscosity
    )
    {
        var residual = Vector<double>.Build.DenseOfEnumerable([
            .. new double[_pipes],
            .. Network.Junctions.Select(junction => junction.Demand),
        ]);
        var jacobian = Matrix<double>.Build.Dense(unknowns.Count, unknowns.Count);
        foreach (var (row, pipe) in Network.Links.Index())
        {
            var loss = Pipe.HeadLossGradient(
                unknowns[row] / 1000,
                pipe.Diameter / 1000,
                pipe.Length,
                pipe.Roughness / 1000,
                viscosity
            );
            residual[row] = loss.Value;
            jacobian[row, row] = loss.d_q / 1000;
            foreach (var (node, outflow) in new[] { (pipe.From, 1), (pipe.To, -1) })
            {
                if (Network.Reservoirs.TryGetValue(node, out var head))
                {
                    residual[row] -= outflow * head;
                    continue;
                }

                var column = _pipes + _junctions.IndexOf(node);
                residual[row] -= outflow * unknowns[column];
                jacobian[row, column] = -outflow;
                residual[column] += outflow * unknowns[row];
                jacobian[column, row] = outflow;
            }
        }

        return (residual, jacobian);
    }
}
