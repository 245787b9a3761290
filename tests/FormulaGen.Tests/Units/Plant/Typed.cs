using System;
using System.Collections.Generic;
using FormulaGen.PipeFlow;
using UnitsNet;

namespace Plant;

// The same loop once more, with UnitsNet's types, made from a mixture of SI and US figures.
public sealed class TypedLoop
{
    private static readonly Length _roughness = Length.FromFeet(0.00015);

    private readonly List<(Length Bore, Length Run, double SumK)> _runs =
    [
        (Length.FromInches(6.065), Length.FromFeet(40), 1.5),
        (Length.FromMillimeters(102.2604), Length.FromMeters(91.44), 6),
        (Length.FromInches(4.026), Length.FromFeet(350), 4.5),
    ];

    public VolumeFlow Flow { get; set; } = VolumeFlow.FromUsGallonsPerMinute(300);
    public Temperature Supply { get; set; } = Temperature.FromDegreesFahrenheit(77);
    public TemperatureDelta Range { get; set; } = TemperatureDelta.FromDegreesFahrenheit(18);
    public Pressure Line { get; set; } = Pressure.FromPoundsForcePerSquareInch(64.695949);

    public Density Density()
    {
        var rho = Water.Density(Supply.Kelvins, Line.Pascals); // slip: Kelvins => DegreesCelsius
        return UnitsNet.Density.FromKilogramsPerCubicMeter(rho); // slip: FromKilogramsPerCubicMeter => FromPoundsPerCubicFoot
    }

    public DynamicViscosity Viscosity()
    {
        var mu = Water.Viscosity(Supply.DegreesCelsius + 273.15, Line.Pascals); // slip: Pascals => Bars
        return DynamicViscosity.FromPascalSeconds(mu); // slip: FromPascalSeconds => FromCentipoise
    }

    public Speed Velocity(Length bore) =>
        Speed.FromMetersPerSecond(Cooling.Velocity(Flow.CubicMetersPerSecond, bore.Meters)); // slip: bore.Meters => bore.Inches

    public double Reynolds(Length bore)
    {
        var v = Velocity(bore).MetersPerSecond;
        var rho = Density().KilogramsPerCubicMeter;
        return Pipe.ReynoldsDynamic(v, bore.Millimeters, rho, Viscosity().Centipoise); // slip: Centipoise => PascalSeconds
    }

    public double CustomaryReynolds(Length bore)
    {
        var nu = Viscosity() / Density();
        return Pipe.Reynolds(Velocity(bore).FeetPerSecond, bore.Feet, nu.SquareFeetPerSecond); // slip: bore.Feet => bore.Meters
    }

    public Length PumpHead()
    {
        var rho = Density().KilogramsPerCubicMeter;
        var nu = Viscosity().PascalSeconds / rho;
        var valve = Pressure.FromPoundsForcePerSquareInch(Cooling.ValveDrop(Flow.UsGallonsPerMinute, 150, 1)); // slip: UsGallonsPerMinute => LitersPerMinute
        var head = Length.FromFeet(30) + Length.FromMeters(Cooling.Head(valve.Pascals, rho)); // slip: FromMeters => FromFeet
        foreach (var (bore, run, sumK) in _runs)
        {
            var q = Flow.CubicMetersPerSecond;
            var friction = Pipe.HeadLoss(q, bore.Meters, run.Meters, _roughness.Meters, nu); // slip: _roughness.Meters => _roughness.Millimeters
            head += Length.FromMeters(friction + sumK * Math.Pow(Velocity(bore).MetersPerSecond, 2) / (2 * 9.80665));
        }

        return head;
    }

    public Power Duty()
    {
        var m = (Flow * Density()).KilogramsPerSecond;
        var cp = Water.Properties(Supply.Kelvins, Line.Pascals).heatCapacity;
        return Power.FromWatts(Cooling.Duty(m, cp, Range.DegreesCelsius)); // slip: Range.DegreesCelsius => Range.DegreesFahrenheit
    }

    public Area ExchangerArea(Temperature oilIn, TemperatureDelta approach)
    {
        var (cold, warm) = (Supply.DegreesCelsius, (Supply + Range).DegreesCelsius);
        var oilOut = cold + approach.Kelvins;
        return Area.FromSquareMeters(Cooling.Area((double)Duty().Watts, 850, oilIn.DegreesCelsius, oilOut, cold, warm)); // slip: oilIn.DegreesCelsius => oilIn.DegreesFahrenheit
    }
}
