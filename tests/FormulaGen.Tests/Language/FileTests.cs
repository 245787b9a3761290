using FormulaGen.Analyzers.Ranges;
using FormulaGen.Roslyn.Reading;

namespace FormulaGen.Tests.Language;

public class FileTests
{
    private const string Sample = """
        namespace Plant.Hydraulics;

        /// Friction <factors> & more.
        class Friction;

        const twice = 2*g;
        const g = 9.80665;

        /// Darcy factor */ of a "smooth" pipe.
        formula Blasius(
            /// Reynolds number.
            re) {
            source "Blasius \"1913\"";
            valid 4000 <= re <= 1e5;
            example Blasius(1e4) = 0.0316;
            a = re^0.25;
            0.316 / a * twice/(2*g)
        }
        """;

    [Fact]
    public void A_file_makes_a_documented_public_static_class()
    {
        var build = Build.OfFile(Sample);
        var type = build.Load("Plant.Hydraulics.Friction");
        var info = Assert.Single((IReadOnlyList<FormulaInfo>)type.GetProperty("AllFormulas").GetValue(null));
        var docs = System.Xml.Linq.XElement.Parse(
            build.Output.GetTypeByMetadataName(type.FullName).GetMembers("Blasius")[0].GetDocumentationCommentXml()
        );

        Assert.True(type is { IsPublic: true, IsAbstract: true, IsSealed: true });
        Assert.Null(type.GetField("g"));
        Close.To(0.0316, info.Evaluate(1e4), 1e-15);
        Assert.Equal(
            ("Blasius \"1913\"", "4000 <= re <= 1e5", "Blasius(1e4) = 0.0316"),
            (info.Source, info.Conditions[0], info.Examples[0])
        );
        Assert.Equal(
            ("Darcy factor */ of a \"smooth\" pipe.", "Reynolds number."),
            (docs.Element("summary").Value, docs.Element("param").Value)
        );
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("    ", "\t")]
    [InlineData("namespace", "\ufeffnamespace")]
    [InlineData("}", "}\n\n")]
    [InlineData(";\n", ";  \n")]
    public void How_it_was_saved_does_not_change_the_output(string old, string replacement) =>
        Assert.Equal(
            Build.OfFile(Sample).Result.GeneratedTrees.Select(tree => tree.ToString()),
            Build
                .OfFile(Sample.Replace(old, replacement, StringComparison.Ordinal))
                .Result.GeneratedTrees.Select(tree => tree.ToString())
        );

    [Theory]
    [InlineData("")]
    [InlineData("// only a comment")]
    [InlineData("class Empty;")]
    public void A_file_may_declare_nothing(string text) => Assert.Empty(Build.OfFile(text).Problems);

    [Theory]
    [InlineData("4DFC6C6C65729273", "Müller’s")]
    [InlineData("4DC3BC6C6C6572C3B6FF", "Müllerö\ufffd")]
    public void A_file_that_is_not_UTF8_is_Windows_1252_unless_only_a_stray_byte_is_wrong(string hex, string expected)
    {
        byte[] bytes = [.. "class F; formula A() { source \""u8, .. Convert.FromHexString(hex), .. "\"; 1 }"u8];
        var path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.formula");
        File.WriteAllBytes(path, bytes);

        var file = FileReader.Read(new MemoryFile(path, System.Text.Encoding.UTF8.GetString(bytes)), default);
        File.Delete(path);

        Assert.Equal(expected, file.Declarations[0].Declaration.Source);
    }

    [Theory]
    [InlineData(1251, "Число Рейнольдса", "Windows-1252")]
    [InlineData(1251, "от 4000", "Windows-1252")]
    [InlineData(932, "レイノルズ数", "Windows-1252")]
    [InlineData(936, "雷诺数和相对粗糙度", "Windows-1252")]
    [InlineData(949, "레이놀즈 수", "Windows-1252")]
    [InlineData(1252, "Müller’s équação – où à «côté» “Größe” ±5 °C, m³·s, 2·µ²/µ, ×10³ Ø ¼ Å ————", null)]
    [InlineData(65001, "Число Рейнольдса", null)]
    public void Text_in_another_code_page_draws_a_warning_that_names_the_one_assumed(
        int codePage,
        string comment,
        string? assumed
    )
    {
        var encoding = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(codePage)
            ?? System.Text.Encoding.UTF8;
        var bytes = encoding.GetBytes($"class F;\n/// {comment}\nformula A() {{ 1 }}");
        var path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.formula");
        File.WriteAllBytes(path, bytes);
        var warnings = new Build(
            Projects.Create([""]),
            new MemoryFile(path, System.Text.Encoding.UTF8.GetString(bytes))
        ).Warnings();
        File.Delete(path);
        Assert.Equal(
            assumed is null ? [] : [("FG2005", 1)],
            warnings.Select(warning => (warning.Id, warning.Location.GetLineSpan().StartLinePosition.Line))
        );
        Assert.All(warnings, warning => Assert.Contains(assumed, Build.Message(warning), StringComparison.Ordinal));
    }

    [Fact]
    public void A_file_listed_twice_counts_once() =>
        Assert.Empty(
            new Build(
                Projects.Create([""]),
                new MemoryFile("/a b/F.formula", Sample),
                new MemoryFile("/a b/sub/../F.formula", Sample)
            ).Problems
        );

    [Fact]
    public void Files_attributes_and_bodies_share_a_class_and_call_each_other()
    {
        var type = Build
            .Of(
                """
                using Other;
                public static partial class F
                {
                    private const int Three = 3;
                    [Formula("FromFile(x) + G.Far(x) + k")] public static partial double FromText(double x);
                    [Formula] public static double FromBody(double x)
                    { var a = FromText(x); return Math.Abs(a) * G.Far(x) * k; }
                }
                """,
                "class F; const k = 10; formula FromFile(x) { Three*x }",
                "using Other; class F; formula Top(valid, source) { example = source; "
                    + "valid * FromBody(example) + G.Far(k) }",
                "namespace Other; class G; formula Far(x) { x^2 }"
            )
            .Load();

        Assert.Equal(
            [(2 * 20 * 4 * 10) + 100, 800, 2 * 10 * ((7 * 4) + (20 * 4))],
            new Members(type, "Top").Gradient(2, 2)
        );
    }

    [Theory]
    [InlineData("formula A(x) { x +\n  oops }", "FG0005", "oops", 2, 2)]
    [InlineData("formula A(x) { valid x > 0\n a = x; a }", "FG0002", "a", 2, 1)]
    [InlineData("formula A(x) { x ", "FG0001", "{", 1, 13)]
    [InlineData("formula A(x) { }", "FG0001", "}", 1, 15)]
    [InlineData("formula A(x, x) { x }", "FG0008", "x", 1, 13)]
    [InlineData("formula A(double x) { x }", "FG0001", "double", 1, 10)]
    [InlineData("formula A(x) { source \"open; x }", "FG0001", "\"", 1, 22)]
    [InlineData("formula A(x) { a = x; example A(1) = 1; a }", "FG0001", "example", 1, 22)]
    [InlineData("formula A(x) { const a = 2; a*x }", "FG0001", "const", 1, 15)]
    [InlineData("formula A(x) { x } formula A(y) { y }", "FG0008", "A", 1, 27)]
    [InlineData("const c = 1; const c = 2;", "FG0008", "c", 1, 19)]
    [InlineData("const c = c + 1;", "FG0009", "c", 1, 10)]
    [InlineData("const c = 1", "FG0001", "1", 1, 10)]
    [InlineData("formula F(x) { x }", "FG0023", "F", 1, 8)]
    [InlineData("formula A(x) { x } formula AChecked(x) { x }", "FG0023", "A", 1, 8)]
    [InlineData("formula A(x) { G.hidden } class G; const hidden = 1; class F;", "FG0012", "G.hidden", 1, 15)]
    [InlineData("formla A(x) { x }", "FG0001", "formla", 1, 0)]
    public void An_error_has_its_line_and_column_and_spares_the_rest(
        string text,
        string id,
        string at,
        int line,
        int column
    )
    {
        var build = Build.Of(
            "class User { double Use() => F.GoodGradient(1).d_x; }",
            $"class F;\n{text}\nformula Good(x) {{ x }}"
        );

        var error = Assert.Single(build.Problems);
        var place = error.Location.GetLineSpan();
        Assert.Equal(
            (id, at, "/project/File0.formula", line, column),
            (error.Id, build.TextAt(error), place.Path, place.StartLinePosition.Line, place.StartLinePosition.Character)
        );
    }

    [Theory]
    [InlineData("", "formula A(x) { x } formula B(x) { x }", "FG0001")]
    [InlineData("", "c\0l\0a\0s\0s\0", "FG0030")]
    [InlineData("public class F { }", "class F; formula A(x) { x }", "FG0020")]
    [InlineData(
        "public static partial class F { [Formula(\"x\")] public static partial double A(double x); }",
        "class F; formula A(x) { x }",
        "FG0008"
    )]
    public void A_file_that_cannot_be_used_is_one_error(string source, string file, string id) =>
        Assert.Equal(id, Assert.Single(Build.Of(source, file).Problems).Id);
}
