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

    // Each class has a file of its own, and the two of a pair are neighbours, so that threads enter a cycle from both
    // ends at once. The work after the call keeps the cycle open for long enough.
    [Fact]
    public void Helpers_that_call_each_other_draw_the_same_warnings_in_every_build()
    {
        var random = new Random(1);
        var pairs = Enumerable.Range(0, 80).Select(Source).Chunk(2).ToArray();
        for (var run = 0; run < 6; run++)
        {
            random.Shuffle(pairs);

            var warnings = new Build(Projects.Create(pairs.SelectMany(pair => pair))).Warnings();

            // Recursion tells its callers nothing, so only the direct calls are reported.
            Assert.Equal(80, warnings.Count);
            Assert.All(warnings, warning =>
                Assert.Contains("300000", Build.Message(warning), StringComparison.Ordinal)
            );
        }

        string Source(int own)
        {
            var other = own ^ 1;
            var work = string.Concat(Enumerable.Repeat("sum += n > 1 ? Blasius(re) : 1; ", random.Next(8)));
            return $$"""
                using static FormulaGen.PipeFlow.Friction;
                static class C{{own}}
                {
                    public static double Start() => Step{{own}}(2e5, 3) + Blasius(3e5);
                    public static double Step{{own}}(double re, int n)
                    {
                        var sum = Blasius(re);
                        {{(own % 2 == 0 ? "" : work)}}
                        sum += n > 0 ? C{{other}}.Step{{other}}(re, n - 1) : 0;
                        {{(own % 2 == 0 ? work : "")}}
                        return sum;
                    }
                }
                """;
        }
    }
}
