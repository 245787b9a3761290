using System.Diagnostics.CodeAnalysis;
using FormulaGen.PipeFlow;

namespace FormulaGen.Tests.Generation;

public class MemberTests
{
    private static readonly Members _root = new(
        Build
            .OfFile(
                "class F; formula Root(x, y, free) { valid x != 0; valid y/10 <= 0.3 || y == 7; sqrt(x) + y + free }"
            )
            .Load(),
        "Root"
    );

    [Theory]
    [InlineData(1, 3, 0, true)]
    [InlineData(1, 7, 0, true)]
    [InlineData(1, 3.0000000000000004, 0, false)]
    [InlineData(0, 3, 0, false)]
    [InlineData(double.NaN, 3, 0, false)]
    [InlineData(1, 3, double.NaN, false)]
    public void IsValid_has_exact_bounds_and_rejects_NaN(double x, double y, double free, bool expected) =>
        Assert.Equal(expected, _root.IsValid(x, y, free));

    [Fact]
    [SuppressMessage("FormulaGen", "FG1001", Justification = "These calls are meant to throw.")]
    public void Checked_names_the_condition_and_the_argument()
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>("eD", () => Friction.HaalandChecked(1e5, 0.06));

        Assert.Equal(0.06, error.ActualValue);
        Assert.Contains("Haaland is valid for 0 <= eD <= 0.05", error.Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentOutOfRangeException>("re", () => Coil.MishraGuptaChecked(3000, 0.02, 0.2, 0.1));
        Assert.Throws<ArgumentOutOfRangeException>("x", () => _root.Checked(double.NaN, 0, 0));
        Assert.Throws<ArithmeticException>(() => _root.Checked(-1, 0, 0));
        Assert.Equal(5, _root.Checked(4, 3, 0));
    }

    [Fact]
    public void AllFormulas_describes_and_evaluates()
    {
        var info = Friction.AllFormulas.Single(formula => formula.Name == "Blasius");
        var values = new double[2];
        info.Evaluate(
            [
                [1e4, 16e4],
            ],
            values
        );

        Assert.Equal(("Blasius(re)", "0.316 / re^0.25", "Blasius (1913)"), (info.ToString(), info.Text, info.Source));
        Assert.Equal(
            ["4000 <= re <= 1e5", "Colebrook(re, 0) within 2.71%"],
            [.. info.Conditions, .. info.Approximations]
        );
        Assert.All(values.Append(info.Evaluate(1e4)).Zip([0.0316, 0.0158, 0.0316]), pair =>
            Close.To(pair.Second, pair.First, 1e-15)
        );
        Assert.Equal((true, false), (info.IsValid(1e5), info.IsValid(100001)));
        Assert.Throws<ArgumentException>(() => info.Evaluate(1, 2));
    }

    [Fact]
    public void Derivatives_and_vector_code_go_through_calls_into_other_assemblies()
    {
        var library = Build.Of(
            """
            public static partial class L
            {
                private const double K = 3;
                [Formula] private static double Hidden(double x)
                { var sum = 0.0; for (var i = 0; i < K; i++) sum += x; return sum; }
                [Formula("solve r: Hidden(r^3) = K*x*scale")]
                public static partial double Root(double x, double scale = 1);
            }
            """
        );
        var consumer = library.Consumer(
            "public static partial class F { [Formula(\"2*L.Root(x)\")] public static partial double A(double x); }"
        );

        var gradient = new Members(consumer.Load(), "A").Consistent([.. Enumerable.Repeat(new[] { 8.0 }, 9)])[8];

        Close.To(4, gradient[0], 1e-15);
        Close.To(1.0 / 6, gradient[1], 1e-15);
    }
}
