namespace FormulaGen.Tests.Language;

/// <summary>Options of C# types in files, and valid clauses among the steps.</summary>
public class OptionAndRangeTests
{
    private const string Types = """
        namespace Plant
        {
            public enum Taps { Corner, Flange = 5 }
            internal enum Hidden { No, Yes }
            public sealed record Fluid(double Density, bool IsGas);
            public static class Tools { }
        }
        """;

    [Fact]
    public void An_option_in_a_file_may_be_an_enum_or_a_class() =>
        Script.Run(
            "using Plant;\n" + Types,
            """
            Same((1.0, 2.0, 2.0), (F.C(1), F.C(1, Taps.Flange), F.Outer(1)));
            Same((3.0, 3.0), F.MassGradient(1, new Fluid(3, false))); Same(6.0, F.Twice(1, new Fluid(3, false)));
            Same(false, F.MassIsValid(1, new Fluid(3, true))); Same(2.0, F.Own(1, Hidden.Yes));
            var results = new double[9];
            F.C(Ramp(9, 0, 9), Taps.Flange, results);
            Same(16.0, results[8]);
            """,
            """
            using Plant;
            class F;
            formula C(x, Taps taps = Taps.Corner) { example C(1, Taps.Flange) = 2; taps == Taps.Flange ? 2*x : x }
            formula Outer(x, Plant.Taps taps = Flange) { C(x, taps) }
            formula Mass(v, Fluid fluid) { valid !fluid.IsGas; v*fluid.Density }
            formula Twice(v, Fluid fluid) { 2*Mass(v, fluid) }
            formula Own(x, Hidden hidden) { hidden == Hidden.Yes ? 2*x : x }
            """
        );

    [Fact]
    public void A_valid_clause_may_use_the_steps_before_it() =>
        Script.Run(
            """
            public static partial class G
            {
                [Formula("re = v*d/1e-6; valid re <= 2300; 64/re")] public static partial double Factor(double v, double d);
                [Formula("a = x; valid - a")] public static partial double Named(double x, double valid);
            }
            """,
            """
            Same((true, false), (G.FactorIsValid(0.1, 0.01), G.FactorIsValid(1, 0.01))); Same(2.0, G.Named(1, 3));
            Throws<ArgumentOutOfRangeException>(() => G.FactorChecked(1, 0.01));
            Same("re <= 2300", G.AllFormulas[0].Conditions.Single());
            Same((true, false, false), (F.RootIsValid(3), F.RootIsValid(5), F.RootIsValid(-1)));
            Same(1, F.RootIndexOfInvalid([3, 5]));
            """,
            "class F; formula Root(a) { valid a > 0; solve x from a: x^2 = a; valid (x < 2); x }"
        );

    [Fact]
    public void Such_a_range_is_checked_at_calls_in_another_assembly_and_is_assumed_inside()
    {
        var library = Build.OfFile(
            """
            class F;
            formula Laminar(re) { valid 0 < re <= 2300; 64/re }
            formula Factor(v, d) { valid d > 0; re = v*d/1e-6; valid 0 < re <= 2300; Laminar(re) }
            """
        );
        var user = library.Consumer("class C { double M() => F.Factor(0.1, 0.01) + F.Factor(1, 0.01); }");

        Assert.Empty(library.Warnings(strict: true));
        Assert.Contains("re is 10000", Build.Message(Assert.Single(user.Warnings())), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("formula A(x, Tap taps) { x }", "FG0005", "Tap", "using directive")]
    [InlineData("formula A(re eD) { re }", "FG0005", "re", "put a comma")]
    [InlineData("formula A(x, Taps taps = Taps.Pipe) { x }", "FG0012", "Taps.Pipe", "Taps.Corner")]
    [InlineData("formula A(x, Tools tools) { x }", "FG0012", "Tools", "static")]
    [InlineData("formula A(x) { y = 2*x; valid y > 0 }", "FG0001", "y > 0", "Add the result")]
    [InlineData("formula A(x) { y = 2*x; valid z > 0; z = y; z }", "FG0005", "z", "earlier step")]
    [InlineData("formula A(x) { y = 2*x; valid y; y }", "FG0007", "y", "condition is needed")]
    public void A_mistake_is_one_error_at_its_place(string text, string id, string at, string says)
    {
        var build = Build.Of(Types, "using Plant; class F;\n" + text);

        var error = Assert.Single(build.Problems);
        Assert.Equal((id, at), (error.Id, build.TextAt(error)));
        Assert.Contains(says, Build.Message(error), StringComparison.Ordinal);
    }
}
