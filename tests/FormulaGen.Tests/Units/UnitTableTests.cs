using FormulaGen.Analyzers.Units;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Tests.Units;

public class UnitTableTests
{
    // NIST SP 811, appendix B, to the seven digits that it prints.
    [Theory]
    [InlineData("psi", "Pa", 6.894757e3)]
    [InlineData("psf", "Pa", 4.788026e1)]
    [InlineData("ksi", "Pa", 6.894757e6)]
    [InlineData("mmHg", "Pa", 1.333224e2)]
    [InlineData("inHg", "Pa", 3.386389e3)]
    [InlineData("inH2O", "Pa", 2.490889e2)]
    [InlineData("ftH₂O", "Pa", 2.989067e3)]
    [InlineData("Torr", "Pa", 1.333224e2)]
    [InlineData("gpm", "m3/s", 6.309020e-5)]
    [InlineData("gpd", "m³/s", 4.381264e-8)]
    [InlineData("cfm", "m^3/s", 4.719474e-4)]
    [InlineData("bbl", "m**3", 1.589873e-1)]
    [InlineData("rpm", "rad/s", 1.047198e-1)]
    [InlineData("hp", "W", 7.456999e2)]
    [InlineData("slug/ft^3", "kg m⁻³", 5.153788e2)]
    [InlineData("lb/(ft*h)", "Pa·s", 4.133789e-4)]
    [InlineData("Btu/(h·ft²·°F)", "W/(m²·K)", 5.678263)]
    [InlineData("Btu/lb/degF", "J kg-1 K-1", 4.1868e3)]
    [InlineData("cSt", "m^2/s", 1e-6)]
    [InlineData("cP", "Pa*s", 1e-3)]
    [InlineData("mph", "m/s", 4.4704e-1)]
    [InlineData("kWh", "J", 3.6e6)]
    [InlineData("μm", "m", 1e-6)]
    [InlineData("ft^0.5/s", "m^(1/2)/s", 0.5520869)]
    public void A_unit_has_the_size_that_NIST_gives(string unit, string si, double factor)
    {
        var (ours, theirs) = (UnitParser.Parse(unit), UnitParser.Parse(si));

        Assert.True(ours.Dimension.Is(theirs.Dimension));
        Close.To(factor, ours.Scale / theirs.Scale, 5e-7);
    }

    [Fact]
    public void Every_name_of_UnitsNet_that_is_read_has_its_size_there()
    {
        var compared = 0;
        var wrong = new List<string>();
        foreach (var quantity in UnitsNet.Quantity.Infos.Where(info => info.Name != "Temperature"))
        {
            var known = quantity
                .UnitInfos.Select(info => (info, Unit: NamedUnits.SpelledOut(info.PluralName)))
                .Where(entry => entry.Unit is not null)
                .ToList();
            foreach (var (info, unit) in known.Skip(1))
            {
                var size = UnitsNet.Quantity.From(1, info.Value).As(known[0].info.Value);
                var ours = Compiler.Model.Units.Conversion.Between(unit, known[0].Unit, isDifference: true);

                // UnitsNet rounds a few factors to four digits.
                var agrees =
                    unit.Dimension.Is(known[0].Unit.Dimension)
                    && Math.Abs((size * ours.Divisor / ours.Factor) - 1)
                        < (quantity.Name is "Impulse" or "LeakRate" ? 5e-4 : 2e-5);
                wrong.AddRange(
                    agrees
                        ? []
                        :
                        [
                            $"{quantity.Name}.{info.PluralName} in {known[0].info.PluralName}: {size}, not "
                                + $"{unit.Scale / known[0].Unit.Scale}",
                        ]
                );
                compared++;
            }
        }

        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
        Assert.InRange(compared, 700, 3000);
    }

    [Theory]
    [InlineData("W/m·K", "Write W/(m·K), or W·K/m")]
    [InlineData("W/m2K", "Write W/(m2·K)")]
    [InlineData("Kg", "kg")]
    [InlineData("kpa", "kPa")]
    [InlineData("Nm", "N·m")]
    [InlineData("mPas", "mPa·s")]
    [InlineData("metrs", "Did you mean")]
    [InlineData("ton", "tonne")]
    [InlineData("psig", "gauge")]
    [InlineData("m^", "incomplete")]
    [InlineData("m^1/3", "not a unit")]
    [InlineData("km^999", "too large")]
    public void A_doubtful_unit_is_an_error_with_advice(string unit, string advice) =>
        Assert.Contains(
            advice,
            Assert.Throws<FormulaException>(() => UnitParser.Parse(unit)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_text_is_a_unit_that_prints_as_itself_or_an_error_inside_it()
    {
        string[] pieces =
        [
            "m",
            "kg",
            "s",
            "psi",
            "°C",
            "mm",
            "Pa",
            "%",
            "deg",
            "H2O",
            "1",
            "2",
            "0.37",
            "/",
            "/",
            "*",
            "·",
            " ",
            "^",
            "-",
            "(",
            ")",
            "²",
            "⁻",
            ".",
            "\0",
            "\ud800",
        ];
        var (random, units) = (new Random(1), 0);
        for (var k = 0; k < 10_000; k++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(1, 7)));
            try
            {
                var unit = UnitParser.Parse(text);
                var again = UnitParser.Parse(UnitNames.Of(Unit.One.Times(unit)));
                Assert.True(again.Dimension.Is(unit.Dimension) && Unit.AreClose(again.Scale, unit.Scale), text);
                units++;
            }
            catch (FormulaException error)
            {
                Assert.True(UnitParser.TryParse(text) is null && (error.Extent?.End ?? 0) <= text.Length, text);
            }
        }

        Assert.InRange(units, 500, 5000);
    }

    [Fact]
    public void The_manual_lists_every_unit() =>
        Assert.All(UnitTable.Rows, row =>
            Assert.Matches(
                $"[` ]{System.Text.RegularExpressions.Regex.Escape(row.Symbols.Split(' ')[0])}[` ]",
                Repository.Read("docs/units.md")
            )
        );

    [Theory]
    [InlineData("diameterMm _diameterMm DIAMETER_MM d1Mm lengthInMm GetDiameterMm ToMillimeters", "mm")]
    [InlineData("flow_gpm FlowGPM", "gpm")]
    [InlineData("pressureBar inlet_pressure_bar", "bar")]
    [InlineData("pKPa p_kPa", "kPa")]
    [InlineData("temperatureC tDegC inletCelsius", "°C")]
    [InlineData("speedMetersPerSecond", "m/s")]
    [InlineData("flowM3PerH flowCubicMetersPerHour flow_m3h", "m³/h")]
    [InlineData("densityKgPerM3", "kg/m³")]
    [InlineData(
        "toolBar tMin dIn posM xBar pBar deltaPsi diameterIn mm pixelsPerMm costPerKg FromMm MmToInches "
            + "torqueNewtonMeters areaMm sqrtDiameterMm over100Mm pressureGPa clockGHz Frequency400kHz "
            + "Blink2Hz distanceNauticalMiles FromUnixTimeSeconds parameters perimeters",
        null
    )]
    public void A_name_gives_a_unit_only_where_it_is_unmistakable(string names, string? unit) =>
        Assert.All(names.Split(' '), name =>
        {
            Assert.Equal(unit, NamedUnits.Of(name) is { } found ? UnitNames.Of(Unit.One.Times(found)) : null);
            Assert.True(unit is null || NamedUnits.MayHave(name, 0, name.Length));
        });
}
