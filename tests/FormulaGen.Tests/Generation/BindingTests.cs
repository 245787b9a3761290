namespace FormulaGen.Tests.Generation;

/// <summary>The generated members must mean what the C# around them means.</summary>
public class BindingTests
{
    private const string Overloads =
        "public static double Loss(double q) => 7 * q; "
        + "[Formula] public static double Loss(double q, double k = 2) => k * q;";

    [Theory]
    [InlineData("[Formula] public static double Total(double q) => Loss(q);", 7)]
    [InlineData("[Formula(\"Loss(q)\")] public static partial double Total(double q);", 7)]
    [InlineData("[Formula] public static double Total(double q) => Loss(q, 5);", 5)]
    public void A_call_takes_the_overload_that_CSharp_takes(string total, double factor)
    {
        var members = new Members(Build.OfMembers(Overloads + total).Load(), "Total");
        Assert.Equal([3 * factor, 3 * factor, factor], [members.Value(3), .. members.Among([3], row => [row])]);
    }

    [Fact]
    public void An_overload_without_source_is_an_error_and_not_passed_over()
    {
        var consumer = Build
            .OfMembers(Overloads)
            .Consumer("partial class C { [Formula] static double Total(double q) => F.Loss(q); }");
        var error = Assert.Single(consumer.Problems);
        Assert.Equal(("FG0025", "F.Loss"), (error.Id, consumer.TextAt(error)));
    }

    [Theory]
    [InlineData("Sqrt(x)", "formula Sqrt(x) { 2*x }", "Sqrt")]
    [InlineData("E * x", "const E = 2e11;", "E")]
    public void A_name_that_a_file_would_take_over_is_an_error(string body, string file, string at)
    {
        var build = Build.Of(
            "using static System.Math; "
                + $"public static partial class F {{ [Formula] static double A(double x) => {body}; }}",
            "class F;" + file
        );
        var error = Assert.Single(build.Problems);
        Assert.Equal(("FG0011", at), (error.Id, build.TextAt(error)));
    }

    [Fact]
    public void An_error_in_an_ordinary_method_names_the_chain_of_calls()
    {
        var build = Build.OfMembers(
            "static double C(double x) => Math.BitIncrement(x); static double B(double x) => C(x); "
                + "[Formula] static double A(double x) => B(x);"
        );
        Assert.StartsWith(
            "Inside A -> B -> C: ",
            Build.Message(Assert.Single(build.Problems)),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("=> Math.Clamp(x, y, 1);", 0.5, 5)]
    [InlineData("=> Math.Sign(x) > 0 ? 1 : y;", double.NaN, 2)]
    [InlineData("{ var unused = Math.Sign(Math.Sqrt(x)); return y; }", -1, 2)]
    [InlineData("=> y + 1 / Math.Sign(x);", 0, 2)]
    [InlineData("=> (x switch { < 0 => false, > 0 => true }) ? 1 : y;", 0, 2)]
    public void Where_the_body_throws_the_members_give_NaN(string body, double x, double y)
    {
        var members = new Members(
            Build
                .OfMembers(
                    $"#pragma warning disable CS8509\n[Formula] public static double A(double x, double y) {body}"
                )
                .Load(),
            "A"
        );
        Assert.NotNull(Record.Exception(() => members.Value(x, y)));
        Assert.All(members.Among([x, y], row => [row + 1, 0]), number => Assert.Equal(double.NaN, number));
        Assert.Equal(members.Value(1, 0), members.Gradient(1, 0)[0]);
    }

    [Theory]
    [InlineData("=> y > 1 ? y : Math.Clamp(x, y, 1);")]
    [InlineData("=> y <= 1 && Math.Clamp(x, y, 1) > 0 ? 0 : y;")]
    [InlineData("=> y switch { > 1 => y, _ => Math.Clamp(x, y, 1) };")]
    [InlineData("{ if (y > 1) return y; return Math.Clamp(x, y, 1); }")]
    public void A_throw_that_is_not_reached_does_not_count(string body) =>
        Assert.Equal(
            [5, 0, 1],
            new Members(
                Build.OfMembers($"[Formula] public static double A(double x, double y) {body}").Load(),
                "A"
            ).Gradient(0.5, 5)
        );

    [Theory]
    [InlineData("[System.Diagnostics.CodeAnalysis.Experimental(\"X1\")]", "X1")]
    [InlineData("[Obsolete(\"\", true)]", "CS0619")]
    [InlineData("[Obsolete(DiagnosticId = \"X1\")]", "X1")]
    [InlineData("[Obsolete(\"Use \\\"B\\\".\")]", "CS0618")]
    [InlineData(
        "[System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]",
        null
    )]
    public void An_attribute_builds_cleanly_and_warns_the_callers_of_every_member(string attribute, string? id)
    {
        var library = Build.OfMembers(
            $"{attribute} [Formula(\"sqrt(ln(x) - 1)\")] public static partial double A(double x); "
                + $"{attribute} [Formula] public static double B(double x) => x;"
        );
        var consumer = library.Consumer(
            "class C { void M(double[] v) { F.A(1); F.AGradient(1); F.A(v, v); F.AGradient(v, v, []); "
                + "F.AIsValid(1); F.BChecked(1); _ = F.AllFormulas; } }"
        );
        Assert.Equal(Enumerable.Repeat(id, id is null ? 0 : 6), consumer.Problems.Select(problem => problem.Id));
    }

    [Fact]
    public void One_file_may_be_in_a_library_and_in_its_user()
    {
        const string File = "class F; formula A(x) { 2*x }";
        Assert.Empty(Build.OfFile(File).Consumer("", File).Problems);
    }
}
