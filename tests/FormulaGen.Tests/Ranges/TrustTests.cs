namespace FormulaGen.Tests.Ranges;

/// <summary>Correct code draws no range warning, and the same code always draws the same ones.</summary>
public class TrustTests
{
    private const string Frameworks = """
        using FormulaGen.PipeFlow;
        static class Assert
        {
            public static void Throws<T>(Func<object> code) { }
            public static void DoesNotThrow(Func<object> code) { }
            public static Action Should(this Action code) => code;
            public static void Throw<T>(this Action code) { }
            public static void NotThrow(this Action code) { }
        }
        static class Record { public static void Exception(Func<object> code) { } }
        """;

    [Theory]
    [InlineData("Assert.Throws<ArgumentException>(() => Friction.BlasiusChecked(2e5));", 0)]
    [InlineData("Assert.Throws<ArgumentException>(() => Strict(2e5));", 0)]
    [InlineData("Record.Exception(() => Friction.BlasiusChecked(2e5));", 0)]
    [InlineData("Action act = () => Friction.BlasiusChecked(2e5); act.Should().Throw<Exception>();", 0)]
    [InlineData("try { Friction.BlasiusChecked(2e5); } catch (ArgumentOutOfRangeException) { }", 0)]
    [InlineData("Lenient(2e5);", 0)]
    [InlineData("Strict(2e5);", 1)]
    [InlineData("Assert.DoesNotThrow(() => Friction.BlasiusChecked(2e5));", 1)]
    [InlineData("Action act = () => Friction.BlasiusChecked(2e5); act.Should().NotThrow();", 1)]
    [InlineData("Assert.Throws<ArgumentException>(() => Friction.Blasius(2e5));", 1)]
    [InlineData("try { Friction.Blasius(2e5); } catch { }", 1)]
    [InlineData("try { Friction.BlasiusChecked(2e5); } catch (FormatException) { }", 1)]
    public void A_Checked_call_that_is_expected_to_throw_is_silent(string statements, int warnings) =>
        Assert.Equal(
            warnings,
            Build
                .Of(
                    Frameworks
                        + $$"""
                        class C
                        {
                            static double Strict(double re) => Friction.BlasiusChecked(re);
                            static double Lenient(double re)
                            {
                                try { return Friction.BlasiusChecked(re); } catch (ArgumentException) { return 0; }
                            }
                            void M() { {{statements}} }
                        }
                        """
                )
                .Warnings()
                .Count
        );

    [Theory]
    [InlineData("", "")]
    [InlineData("valid 0 <= lift <= 50;", "")]
    [InlineData("valid 0 <= lift <= 60;", "FG2003")]
    public void A_root_within_the_bounds_of_a_range_is_in_that_range(string range, string expected)
    {
        var build = Build.OfFile(
            $$"""
            class F;
            formula Head(q) { valid 0 <= q <= 180; 52 - 0.001*q^2 }
            formula Duty(lift) { {{range}} solve q in [0, 180]: Head(q) = lift + 0.001*q^2; Head(q) }
            """
        );

        Assert.Equal(expected, string.Join(" ", build.Warnings().Select(warning => warning.Id)));
    }

    // Each class has a file of its own, so that threads enter a cycle from both ends at once.
    [Fact]
    public void Helpers_that_call_each_other_draw_the_same_warnings_in_every_build()
    {
        var sources = Enumerable
            .Range(0, 80)
            .Select(k =>
                $$"""
                    static class C{{k}}
                    {
                        public static double Step{{k}}(double re, int n) =>
                            FormulaGen.PipeFlow.Friction.Blasius(re) + (n > 0 ? C{{k ^ 1}}.Step{{k
                        ^ 1}}(re, n - 1) : 0);
                        public static double Start() => Step{{k}}(2e5, 3) + FormulaGen.PipeFlow.Friction.Blasius(3e5);
                    }
                    """
            )
            .ToArray();
        var random = new Random(1);
        for (var run = 0; run < 12; run++)
        {
            random.Shuffle(sources);

            var warnings = new Build(Projects.Create(sources)).Warnings();

            // Recursion tells its callers nothing, so only the direct calls are reported.
            Assert.Equal(80, warnings.Count);
            Assert.All(warnings, warning =>
                Assert.Contains("300000", Build.Message(warning), StringComparison.Ordinal)
            );
        }
    }
}
