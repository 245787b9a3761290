using System;
using System.Linq;
using FormulaGen;
using FormulaGen.PipeFlow;

namespace Plant;

public sealed record CustomaryRun([Unit("in")] double Bore, [Unit("ft")] double Length, double SumK);

// The same loop as an American data sheet gives it. Units stand in attributes and in names.
public sealed class CustomaryLoop
{
    private const double MetresPerFoot = 0.3048;
    private const double GpmPerCfs = 448.831169;

    [Unit("ft")]
    private const double Roughness = 0.00015;

    private static readonly CustomaryRun[] _runs = [new(6.065, 40, 1.5), new(4.026, 300, 6), new(4.026, 350, 4.5)];

    public double FlowGpm { get; set; } = 300;
    public double SupplyTempF { get; set; } = 77;
    public double ReturnTempF { get; set; } = 95;
    public double PressurePsig { get; set; } = 50;

    [Unit("ft")]
    public double Lift { get; set; } = 30;

    [Unit("Pa")]
    private double Absolute => (PressurePsig + 14.695949) * 6894.757293;

    [return: Unit("K")]
    private static double ToKelvin([Unit("°F")] double t) => (t - 32) / 1.8 + 273.15; // slip:  + 273.15; => ;

    [return: Unit("lb/ft^3")]
    public double Density()
    {
        var metric = Water.Density(ToKelvin(SupplyTempF), Absolute); // slip: ToKelvin(SupplyTempF) => SupplyTempF
        return metric * 0.06242796; // slip:  * 0.06242796 => 
    }

    [return: Unit("ft^2/s")]
    public double Viscosity()
    {
        var t = (SupplyTempF + 459.67) * 5 / 9;
        return Water.KinematicViscosity(t, Absolute) / (MetresPerFoot * MetresPerFoot); // slip: Absolute => PressurePsig
    }

    [return: Unit("ft/s")]
    public double Velocity(CustomaryRun run)
    {
        var flowCfs = FlowGpm / GpmPerCfs;
        var diameterFt = run.Bore / 12;
        return Cooling.Velocity(flowCfs, diameterFt);
    }

    // Feet and seconds are a consistent system, so nothing needs converting to SI.
    public double Reynolds(CustomaryRun run) =>
        Pipe.Reynolds(Velocity(run), run.Bore / 12, Viscosity()); // slip: run.Bore / 12 => run.Bore

    [return: Unit("ft")]
    public double FrictionHead(CustomaryRun run)
    {
        var q = FlowGpm * 6.30901964e-5;
        var d = run.Bore * 0.0254;
        var l = run.Length * MetresPerFoot;
        var nu = Viscosity() * 0.09290304;
        var metres = Pipe.HeadLoss(q, d, l, Roughness * MetresPerFoot, nu); // slip: , l, => , run.Length,
        return metres / MetresPerFoot; // slip:  / MetresPerFoot => 
    }

    [return: Unit("ft")]
    public double PumpHead()
    {
        var specificGravity = Density() / 62.4;
        var valveDropPsi = Cooling.ValveDrop(FlowGpm, 150, 1); // slip: FlowGpm => Velocity(_runs[0])
        var head = Lift + valveDropPsi * 2.3077 / specificGravity;
        foreach (var run in _runs)
        {
            head += FrictionHead(run) + run.SumK * Math.Pow(Velocity(run), 2) / (2 * 32.174);
        }

        return head;
    }

    [return: Unit("hp")]
    public double Power() =>
        Cooling.BrakeHorsepower(FlowGpm, PumpHead(), Density() / 62.4, 0.72); // slip: PumpHead() => _runs[0].Bore

    [return: Unit("Btu/h")]
    public double Duty()
    {
        var deltaTempF = ReturnTempF - SupplyTempF;
        var poundsPerHour = FlowGpm / GpmPerCfs * Density() * 3600;
        return poundsPerHour * 0.9985 * deltaTempF;
    }

    [return: Unit("°F")]
    public double ReturnTemperature([Unit("W")] double load, [Unit("kg/s")] double massFlow)
    {
        var rise = Cooling.Rise(load, massFlow, 4181); // slip: load, massFlow => FlowGpm, massFlow
        return SupplyTempF + rise;
    }

    public double LargestRelativeRoughness() => _runs.Max(run => Roughness * 12 / run.Bore);

    public double FullyRoughFactor(CustomaryRun run) =>
        Friction.Haaland(1e8, Roughness / (run.Bore / 12)); // slip: (run.Bore / 12) => run.Bore
}
