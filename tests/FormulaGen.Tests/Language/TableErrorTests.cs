using FormulaGen.Tables;

namespace FormulaGen.Tests.Language;

/// <summary>Bad data is named by its row and cause, and what an error advises does work.</summary>
public class TableErrorTests
{
    private const string RunTime = "Give the formula an option 'Curve table', and call that: table(x)";
    private const string OnCurve = "formula A(x, Curve table) { table(x) }";

    [Theory]
    [InlineData(new[] { 1, 3, 2, 4.0 }, new[] { 1, 1, 1, 1.0 }, "row 3 (index 2), x = 2 follows 3")]
    [InlineData(new[] { 4, 2, 3, 1.0 }, new[] { 1, 1, 1, 1.0 }, "row 3 (index 2), x = 3 follows 2")]
    [InlineData(new[] { 1, 2, 2.0 }, new[] { 1, 1, 1.0 }, "row 3 (index 2), x = 2 is repeated")]
    [InlineData(new[] { 1, 2, 3.0 }, new[] { 1, 1.0 }, "row 3 (index 2), there is no value")]
    [InlineData(new[] { 1.0 }, new[] { 1.0 }, "at least 2 rows, but this has 1")]
    [InlineData(new[] { 1, double.NaN, 3 }, new[] { 1, 1, 1.0 }, "row 2 (index 1), x is NaN")]
    [InlineData(new[] { 0, 1.0 }, new[] { 1, 1.0 }, "row 1 (index 0), x is 0, but a logarithmic axis")]
    [InlineData(new[] { 1, 2.0 }, new[] { 1, -1.0 }, "row 2 (index 1), y is -1, but a logarithmic axis")]
    public void The_build_and_the_running_program_name_the_row_and_the_cause(double[] x, double[] y, string says)
    {
        var thrown = Assert.Throws<ArgumentException>(() => Curve.LogLog(x, y));
        var error = Assert.Single(
            Build.OfFile($"class F; formula A(x) {{ loglog(x, {List(x)}, {List(y)}) }}").Problems
        );

        Assert.Contains(says, thrown.Message, StringComparison.Ordinal);
        Assert.Contains(says, Build.Message(error), StringComparison.Ordinal);

        static string List(double[] numbers) =>
            $"[{string.Join(", ", numbers.Select(each => double.IsNaN(each) ? "nan" : $"{each}"))}]";
    }

    [Fact]
    public void A_grid_names_the_axis_that_does_not_fit() =>
        Assert.Contains(
            "column 3 (index 2), there is no y",
            Assert.Throws<ArgumentException>(() => Grid.Linear([0, 1], [0, 1], new double[2, 3])).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("formula A(x) { pchip(x, t) }", "[(a, b) for (a, b, _) in t]", "formula A(x) { pchip(x, @) }")]
    [InlineData(
        "formula A(x) { pchip(x, t, [1, 2]) }",
        "[a for (a, _, _) in t]",
        "formula A(x) { pchip(x, @, [1, 2]) }"
    )]
    [InlineData("formula A(x) { pchip(x, [0, 1]) }", "pchip(x, [0, 1], [5, 7])", "formula A(x) { @ }")]
    [InlineData("formula A(x, a) { pchip(x, [(0, 1), (a, 2)]) }", RunTime, OnCurve)]
    [InlineData("formula A(x) { pchip(x, Data.Loaded, Data.Loaded) }", RunTime, OnCurve)]
    [InlineData("formula A(x, Data data) { pchip(x, data) }", RunTime, OnCurve)]
    [InlineData("formula A(x, Curve head) { pchip(x, head) }", "head(x)", "formula A(x, Curve head) { @ }")]
    [InlineData("formula A(x, y, Grid map) { map(x) }", "map(x, y)", "formula A(x, y, Grid map) { @ }")]
    [InlineData(
        "formula A(x, y, xs, ys) { interpolate(x, y, t, t) }",
        "interpolate(x, y, xs, ys, values)",
        "const xs = [0, 1]; const ys = [0, 1, 2]; formula A(x, y) { values = t; @ }"
    )]
    public void The_advice_compiles(string wrong, string advice, string mended)
    {
        var error = Assert.Single(Compile(wrong).Problems);

        Assert.Contains(advice, Build.Message(error), StringComparison.Ordinal);
        Assert.Empty(Compile(mended.Replace("@", advice, StringComparison.Ordinal)).Problems);

        static Build Compile(string text) =>
            Build.Of(
                "public class Data { public static double[] Loaded = [0, 1]; }",
                "class F; const t = [(0, 1, 2), (3, 4, 5)]; " + text
            );
    }

    [Theory]
    [InlineData("[Formula(\"pchip(x, xs, ys)\")] public static partial double A(double x, double[] xs, double[] ys);")]
    [InlineData("public double[] Xs; [Formula(\"pchip(x, Xs, Xs)\")] public partial double A(double x);")]
    public void Arrays_of_the_running_program_are_sent_to_a_curve(string members) =>
        Assert.Contains(
            RunTime,
            Build.Message(Assert.Single(Build.Of($"public partial class F {{ {members} }}").Problems)),
            StringComparison.Ordinal
        );
}
