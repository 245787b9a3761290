using System;
using System.Collections.Generic;
using System.Linq;
using FormulaGen;
using FormulaGen.PipeFlow;

namespace Plant;

public sealed record MetricRun(string Tag, double BoreMm, double LengthM, double RoughnessMm, double SumK);

// A cooling loop as a European data sheet gives it. Units stand only in names.
public sealed class MetricLoop
{
    private const double KelvinOffset = 273.15;
    private const double AtmosphereBar = 1.01325;
    private const double SecondsPerHour = 3600;
    private const double Gravity = 9.80665;

    private readonly List<MetricRun> _runs =
    [
        new("suction", 154.051, 12.192, 0.04572, 1.5),
        new("supply", 102.2604, 91.44, 0.04572, 6),
        new("return", 102.2604, 106.68, 0.04572, 4.5),
    ];

    public double FlowM3h { get; set; } = 68.137412112;
    public double SupplyTempC { get; set; } = 25;
    public double ReturnTempC { get; set; } = 35;
    public double PressureBarg { get; set; } = 3.447378647;
    public double ValveDropBar { get; set; } = 0.2757902917;
    public double LiftHeightM { get; set; } = 9.144;

    public double SupplyKelvin => SupplyTempC + KelvinOffset;
    public double PressurePa => (PressureBarg + AtmosphereBar) * 1e5;

    public double Density()
    {
        return Water.Density(SupplyTempC + KelvinOffset, PressurePa); // slip: SupplyTempC + KelvinOffset => SupplyTempC
    }

    public double Viscosity()
    {
        return Water.Viscosity(SupplyKelvin, PressurePa); // slip: PressurePa => PressureBarg
    }

    public double Reynolds(MetricRun run)
    {
        var q = FlowM3h / SecondsPerHour;
        var v = Cooling.Velocity(q, run.BoreMm / 1000);
        return Pipe.Reynolds(v, run.BoreMm / 1000, Viscosity() / Density()); // slip: run.BoreMm / 1000 => run.BoreMm
    }

    // The handbook's form, in which millimetres and centipoise cancel.
    public double HandbookReynolds(MetricRun run)
    {
        var velocityMps = Cooling.Velocity(FlowM3h / 3600, run.BoreMm * 1e-3); // slip: FlowM3h / 3600 => FlowM3h
        var viscosityCp = Viscosity() * 1000;
        return Pipe.ReynoldsDynamic(velocityMps, run.BoreMm, Density(), viscosityCp);
    }

    public double FrictionFactor(MetricRun run)
    {
        var re = Reynolds(run);
        return re < 4000 ? Friction.Churchill1977(re, 0) : Friction.Colebrook(re, run.RoughnessMm / run.BoreMm);
    }

    public double PumpHeadM()
    {
        var nu = Water.KinematicViscosity(SupplyKelvin, PressurePa);
        var total = LiftHeightM + Cooling.Head(ValveDropBar * 1e5, Density());
        foreach (var run in _runs)
        {
            var d = run.BoreMm / 1000;
            var eps = run.RoughnessMm / 1000;
            total += Pipe.HeadLoss(FlowM3h / 3600, d, run.LengthM, eps, nu); // slip: , d, => , run.BoreMm * 1000,
            var v = Cooling.Velocity(FlowM3h / 3600, d);
            total += run.SumK * v * v / (2 * Gravity);
        }

        return total;
    }

    public double PowerKw()
    {
        var watts = Cooling.ShaftPower(FlowM3h / 3600, PumpHeadM(), Density(), 0.72);
        return watts / 1000; // slip: watts / 1000 => watts
    }

    public double DutyKw()
    {
        var massFlowKgPerSec = FlowM3h / 3600 * Density();
        var cp = Water.Properties(SupplyKelvin, PressurePa).heatCapacity;
        var riseCelsius = ReturnTempC - SupplyTempC;
        return Cooling.Duty(massFlowKgPerSec, cp, riseCelsius) / 1000; // slip: , cp, => , Water.Density(300, 1e5),
    }

    public double ExchangerAreaM2(double oilInletTempC, double approachTempC)
    {
        var oilOutletTempC = SupplyTempC + approachTempC;
        return Cooling.Area(DutyKw() * 1000, 850, oilInletTempC, oilOutletTempC, SupplyTempC, ReturnTempC);
    }

    public double SurfaceLossWatts(double wallTempC, double ambientTempC)
    {
        var area = _runs.Sum(run => Math.PI * run.BoreMm / 1000 * run.LengthM);
        return Cooling.Radiated(area, wallTempC + 273.15, ambientTempC + 273.15); // slip: wallTempC + 273.15 => wallTempC
    }

    public double SuctionMargin(double tankPressureBar)
    {
        return Cooling.Npsh(tankPressureBar * 1e5, SupplyKelvin, 1.524); // slip: 1e5 => 1e3
    }

    public double SmallestBoreMm(double allowedDropBar)
    {
        var nu = Viscosity() / Density();
        var d = Pipe.Diameter(FlowM3h / 3600, allowedDropBar * 10.2, 200, 4.5e-5, nu);
        double boreMm = d * 1000; // slip: d * 1000 => d
        return Math.Ceiling(boreMm / 5) * 5;
    }

    public double[] SystemCurve()
    {
        double[] flows = [.. Enumerable.Range(0, 20).Select(k => k * FlowM3h / 3600 / 10)];
        var heads = new double[flows.Length];
        var run = _runs[1];
        Pipe.HeadLoss(flows, [run.BoreMm / 1000], [run.LengthM], [4.5e-5], [1e-6], heads); // slip: [run.BoreMm / 1000] => [run.BoreMm]
        return heads;
    }

    public static double SmoothPipeFactor() => Friction.Blasius(8e4); // slip: 8e4 => 8e5
}
