using FormulaGen.CodeFixes;
using Microsoft.CodeAnalysis.CodeFixes;

namespace FormulaGen.Tests.Ranges;

/// <summary>
/// Each kind of fix is applied to a program that fails, which must then run and give the right number.
/// </summary>
public class FixedProgramTests
{
    private const string Types = """
        using FormulaGen.PipeFlow;
        static partial class Heat
        {
            [Formula("0.023*re^0.8*pr^0.4"), Valid("re >= 1e4 && pr > 0")]
            public static partial double Nusselt(double re, double pr);

            [Formula("0.023*re^-0.2*pr^-0.6"), Valid("re >= 1000 && pr > 0")]
            public static partial double Stanton(double re, double pr);

            public static double Volume([Unit("m")] double side, [Unit("m")] double depth) => side * side * depth;
        }
        """;

    [Theory]
    [InlineData("double diameterMm = 50; Near(1e5, Pipe.Reynolds(2, diameterMm, 1e-6));")]
    [InlineData("double sideMm = 500, depthCm = 20; Near(0.05, Heat.Volume(sideMm, depthCm));")]
    // The density is the first check value of IAPWS-IF97.
    [InlineData(
        "double tempF = 80.33, pressureBar = 30; Near(1 / 0.100215168e-2, Water.Density(tempF, pressureBar), 1e-8);"
    )]
    public Task Converting_mends_every_argument_of_the_call(string statements) => Mend(new UnitCodeFix(), statements);

    [Theory]
    // Swap.
    [InlineData(
        "Near(Math.Pow(-1.8 * Math.Log10(Math.Pow(1e-4 / 3.7, 1.11) + 6.9e-5), -2), Friction.Haaland(1e-4, 1e5));"
    )]
    // Call another formula. Moody's chart has 0.0116 for a smooth pipe at this Reynolds number.
    [InlineData("Near(0.0116, Friction.Blasius(1e6), 0.01);")]
    public Task Mending_a_range_gives_the_right_number(string statements) => Mend(new RangeCodeFixes(), statements);

    [Theory]
    [InlineData("double tempC = 20, pressureBarg = 3; Water.Density(tempC, pressureBarg);")]
    [InlineData("double tempC = 20, gaugePressureBar = 3; Water.Density(tempC, gaugePressureBar);")]
    [InlineData("double sideMm = 500, massKg = 1; Heat.Volume(sideMm, massKg);")]
    [InlineData("Heat.Nusselt(5000, 3);")]
    public async Task No_fix_is_offered_that_may_leave_the_call_wrong(string statements)
    {
        var build = Build.Of(Script.Program(Types, statements));

        Assert.NotEmpty(build.Warnings());
        foreach (var warning in build.Warnings())
        {
            CodeFixProvider provider = warning.Id == "FG3002" ? new UnitCodeFix() : new RangeCodeFixes();
            Assert.Empty(await Fixes.Apply(provider, build, warning));
        }
    }

    [Fact]
    public async Task Adding_a_range_keeps_the_other_arm()
    {
        var build = Build.Of(
            Script.Program(
                "using FormulaGen.PipeFlow; static class Any { internal static double Factor(double re) => "
                    + "re < 2300 ? 64 / re : Friction.Prandtl(re); }",
                "Near(0.064, Any.Factor(1000)); Near(0.0116, Any.Factor(1e6), 0.01); /*gap*/"
            )
        );

        var mended = await Fixes.Apply(new RangeCodeFixes(), build, Assert.Single(build.Warnings(strict: true)));

        var hasRange = Assert.Single(mended)[Build.Usings.Length..];
        Script.Run(Build.Of(hasRange));
        Assert.Empty(Build.Of(hasRange).Warnings(strict: true));
        var inGap = hasRange.Replace("/*gap*/", "Any.Factor(3000);", StringComparison.Ordinal);
        Assert.Equal("FG1001", Assert.Single(Build.Of(inGap).Warnings()).Id);
    }

    private static async Task Mend(CodeFixProvider provider, string statements)
    {
        var build = Build.Of(Script.Program(Types, statements));
        var warning = build.Warnings().First(each => provider.FixableDiagnosticIds.Contains(each.Id));

        var mended = Build.Of(Assert.Single(await Fixes.Apply(provider, build, warning))[Build.Usings.Length..]);

        Assert.Throws<InvalidOperationException>(() => Script.Run(build));
        Script.Run(mended);
        Assert.Empty(mended.Warnings());
    }
}
