using System.Globalization;
using FormulaGen.PipeFlow;
using FormulaGen.PipeFlow.Components;
using FormulaGen.PipeFlow.Heat;

namespace FormulaGen.Tests.Catalogue;

/// <summary>What the examples of the formulas, which every build checks, cannot show.</summary>
public class HeatTests
{
    [Fact]
    public void The_exchangers_and_their_derivatives_are_right_to_rounding_error()
    {
        var rows = Repository
            .Read("tests/FormulaGen.Tests/Catalogue/exchangers.csv")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(
                row => row[0],
                row => Array.ConvertAll(row[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture))
            );

        Assert.Equal(6, rows.Count);
        foreach (var formula in rows)
        {
            var found = new Members(typeof(Exchanger), formula.Key).Consistent([.. formula.Select(row => row[..2])]);
            foreach (var (row, actual) in formula.Zip(found))
            {
                var at = $"{formula.Key}({row[0]}, {row[1]})";
                Close.To(row[2], actual[0], 2e-15, at);
                Close.To(row[3], actual[1], 1e-13, at);
                Close.To(row[4], actual[2], 1e-13, at);
            }
        }
    }

    [Fact]
    public void An_exchanger_of_no_size_or_of_a_huge_one_has_its_limit()
    {
        Assert.All(
            [
                Exchanger.CounterflowGradient(0, 1),
                Exchanger.ParallelFlowGradient(0, 1),
                Exchanger.ShellAndTubeGradient(0, 1),
            ],
            found => Assert.Equal((0, 1, 0), found)
        );
        Assert.Equal((1, 0, 0), Exchanger.CounterflowGradient(1e4, 0.5));
        Assert.Equal(
            (true, false),
            (Exchanger.ParallelFlowNtuIsValid(0.49, 1), Exchanger.ParallelFlowNtuIsValid(0.5, 1))
        );
        Assert.Equal(
            (true, false),
            (Exchanger.ShellAndTubeNtuIsValid(0.585, 1), Exchanger.ShellAndTubeNtuIsValid(0.586, 1))
        );
    }

    [Theory]
    [InlineData(2300)]
    [InlineData(4000)]
    public void The_Nusselt_number_is_smooth_through_the_transition(double re)
    {
        var below = Nusselt.AllRegimesGradient(re - 1e-7, 5, 0.01, 1e-4);
        var above = Nusselt.AllRegimesGradient(re + 1e-7, 5, 0.01, 1e-4);

        Close.To(below.Value, above.Value, 1e-9);
        Close.To(below.d_re, above.d_re, 1e-7);
    }

    [Theory]
    [InlineData(Taps.Corner)]
    [InlineData(Taps.Flange)]
    [InlineData(Taps.Radius)]
    public void An_orifices_flow_satisfies_the_standards_equation_and_knows_its_range(Taps taps)
    {
        var flow = Orifice.MassFlowChecked(3e4, 0.06, 0.03, 998, 1e-3, taps);
        var c = Orifice.DischargeCoefficientChecked(4 * flow / (Math.PI * 0.06 * 1e-3), 0.5, 0.06, taps);

        Close.To(c / Math.Sqrt(1 - 0.0625) * Math.PI / 4 * 0.03 * 0.03 * Math.Sqrt(2 * 3e4 * 998), flow, 1e-14);
        Assert.False(Orifice.MassFlowIsValid(3e4, 0.06, 0.03, 998, 1, taps));
#pragma warning disable FG1001 // No flow is outside the range, but must still be 0.
        Assert.Equal(0, Orifice.MassFlow(0, 0.06, 0.03, 998, 1e-3, taps));
#pragma warning restore FG1001
    }

    [Fact]
    public void The_boiling_point_inverts_the_saturation_pressure() =>
        Assert.All(Enumerable.Range(274, 373), t =>
            Close.To(t, Water.SaturationTemperature(Water.SaturationPressure(t)), 1e-13)
        );
}
