namespace FormulaGen.Tests.Language;

public class ErrorTests
{
    [Theory]
    [InlineData("log(re)", "FG0004", "log", "ln for the natural logarithm, or log10")]
    [InlineData("2 re", "FG0002", "re", "insert *: 2*re")]
    [InlineData("2re", "FG0002", "re", "insert *")]
    [InlineData("2(re + 1)", "FG0002", "(", "insert *")]
    [InlineData("re(1 + eD)", "FG0002", "re", "insert *")]
    [InlineData("0,316 / re", "FG0003", "0,316", "0.316")]
    [InlineData("re * (1 + 0,5)", "FG0003", "0,5", "0.5")]
    [InlineData("pow(re, 0,25)", "FG0003", "0,25", "0.25")]
    [InlineData("max(re, 1,500)", "FG0003", "1,500", "1.500 or 1500")]
    [InlineData("64 / Re", "FG0005", "Re", "write 're'")]
    [InlineData("Sqrt(re)", "FG0005", "Sqrt", "write sqrt(re)")]
    [InlineData("Math.Sqrt(re)", "FG0005", "Math.Sqrt", "built-in sqrt")]
    [InlineData("e^re", "FG0005", "e", "exp(x)")]
    [InlineData("Godo(re)", "FG0005", "Godo", "'Good'")]
    [InlineData("a = b; b = 1; a", "FG0005", "b", "earlier step")]
    [InlineData("solve x from x: x = re", "FG0005", "x", "cannot use its unknown")]
    [InlineData("sqrt", "FG0005", "sqrt", "sqrt(x)")]
    [InlineData("sqrt(re, eD)", "FG0006", "sqrt", "1 argument, not 2")]
    [InlineData("Good(re, eD)", "FG0006", "Good", "Good(x)")]
    [InlineData("Good + 1", "FG0006", "Good", "Call it")]
    [InlineData("re < 1", "FG0007", "re < 1", "number is needed")]
    [InlineData("re ? 1 : 2", "FG0007", "re", "Compare it")]
    [InlineData("re = 2; re", "FG0008", "re", "new name")]
    [InlineData("1 + Bad(re, eD)", "FG0009", "Bad", "Bad -> Bad")]
    [InlineData("solve x: re = eD", "FG0010", "x", "does not depend")]
    [InlineData("re * Label", "FG0012", "Label", "not a number")]
    [InlineData("Plain(re)", "FG0025", "Field", "Inside Bad -> Plain: This writes to 'Field'")]
    [InlineData("Math.BitIncrement(re)", "FG0012", "Math.BitIncrement", "without [Formula]")]
    [InlineData("(re + 1", "FG0001", "(", "never closed")]
    [InlineData("re + 1)", "FG0001", ")", "closes nothing")]
    [InlineData("re +", "FG0001", "+", "after '+'")]
    [InlineData("re; eD", "FG0001", "re", "last step")]
    [InlineData("a = re b = eD; a", "FG0001", "b", "';'")]
    [InlineData("re + 1 = 2 ? 1 : 0", "FG0001", "=", "==")]
    [InlineData("0 < re > 1 ? 1 : 0", "FG0001", ">", "one way")]
    [InlineData("re > 0 & eD > 0 ? 1 : 0", "FG0001", "&", "&&")]
    [InlineData("re⁰·²⁵", "FG0001", "⁰·²⁵", "x^0.25")]
    [InlineData("√re", "FG0001", "√", "sqrt(re)")]
    [InlineData("1e999 * re", "FG0001", "1e999", "double can hold")]
    [InlineData("2*[re + 1]", "FG0001", "[", "round brackets")]
    public void A_mistake_costs_one_error_at_its_characters(string text, string id, string at, string advice)
    {
        var build = Build.OfMembers(
            $$"""
            public static double Field = 2;
            public const string Label = "";
            public static double Plain(double x) => Field = x;
            [Formula("2*x")] public static partial double Good(double x);
            [Formula("{{text}}")] public static partial double Bad(double re, double eD);
            [Formula("Bad(x, x)")] public static partial double Caller(double x);
            public static double Use() => GoodGradient(1).d_x + BadGradient(1, 2).d_re +
            BadChecked(1, 2) + Caller(1) + AllFormulas.Count;
            """
        );

        var error = Assert.Single(build.Problems);
        Assert.Equal((id, at), (error.Id, build.TextAt(error)));
        Assert.Contains(advice, Build.Message(error), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"x +\\t\\u0020\\x20 oops\"")]
    [InlineData("@\"x // \"\"quoted\"\" \\n\n + oops\"")]
    [InlineData("\"\"\"x + oops\"\"\"")]
    [InlineData("\"\"\"\n        a = x;\n\n          a + oops +\n        1\n        \"\"\"")]
    [InlineData("\"\"\"\r\n        a = x;\r\n        a + oops\r\n        \"\"\"")]
    [InlineData("\"x + \" + (\"1 + \" + \"oops\")")]
    [InlineData("Whole")]
    [InlineData("F.Start + \"oops\"")]
    [InlineData("$\"{Start} 1 + oops\"")]
    [InlineData("nameof(x) + \" + oops\"")]
    public void The_place_is_found_in_any_kind_of_string(string argument)
    {
        var build = Build.OfMembers(
            "const string Start = \"x + \", Whole = Start + \"oops\"; "
                + $"[Formula({argument})] public static partial double A(double x);"
        );

        Assert.Equal("oops", build.TextAt(Assert.Single(build.Problems)));
    }

    [Theory]
    [InlineData("[Valid(\"x\")]", "FG0007", "x")]
    [InlineData("[Valid(\"y > 0\")]", "FG0005", "y")]
    [InlineData("[Valid(\"\")]", "FG0001", "\"\"")]
    [InlineData("[Example(\"A(x) = 1\")]", "FG0012", "x")]
    [InlineData("[Example(\"A(1) = 0,5\")]", "FG0003", "0,5")]
    [InlineData("[Example(\"A(1, 2) = 1\")]", "FG0006", "A")]
    [InlineData("[Approximates(\"Missing(x) within 1%\")]", "FG0005", "Missing")]
    [InlineData("[Approximates(\"x within 0.01\")]", "FG0001", "0.01")]
    public void Clauses_have_errors_too(string attribute, string id, string at)
    {
        var build = Build.OfMembers($"[Formula(\"x\")] {attribute} public static partial double A(double x);");

        var error = Assert.Single(build.Problems);
        Assert.Equal((id, at), (error.Id, build.TextAt(error)));
    }

    [Fact]
    public void A_cycle_through_both_kinds_of_declaration_is_one_error() =>
        Assert.Equal(
            "FG0009",
            Assert
                .Single(
                    Build
                        .OfMembers(
                            "[Formula(\"B(x)\")] public static partial double A(double x);",
                            "class F; formula B(x) { C(x) } formula C(x) { A(x) }"
                        )
                        .Problems
                )
                .Id
        );
}
