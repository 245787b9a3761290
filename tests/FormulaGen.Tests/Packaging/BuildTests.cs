using System.Text;

namespace FormulaGen.Tests.Packaging;

/// <summary>What only the real SDK can show: up-to-date checks, project settings, and the newest C#.</summary>
[Collection(nameof(Packages))]
public class BuildTests(Packages packages)
{
    private const string Package = $"""<PackageReference Include="FormulaGen" Version="{Packages.Version}" />""";
    private const string ListFormulas =
        """Console.Write(string.Join(" ", F.AllFormulas.Select(f => $"{f.Name}={f.Evaluate()}")));""";

    [Fact]
    public void A_deleted_or_older_file_never_goes_on_running()
    {
        var folder = packages.NewFolder(
            "stale",
            ("App.csproj", Project("", Package)),
            ("Program.cs", ListFormulas),
            ("A.formula", "class F; formula A() { 1 }"),
            ("A.older", "class F; formula A() { 3 }"),
            ("B.formula", "class F; formula B() { 2 }")
        );
        Assert.Equal("A=1 B=2", Packages.Dotnet(folder, "run"));
        File.Delete(Path.Combine(folder, "B.formula"));
        Assert.Equal("A=1", Packages.Dotnet(folder, "run", "--no-restore"));
        File.Move(Path.Combine(folder, "A.older"), Path.Combine(folder, "A.formula"), overwrite: true);
        Assert.Equal("A=3", Packages.Dotnet(folder, "run", "--no-restore"));
    }

    [Fact]
    public void A_file_based_program_sees_an_edit_of_its_formula()
    {
        var program = $"#:package FormulaGen@{Packages.Version}\n#:property PublishAot=false\n{ListFormulas}";
        var folder = packages.NewFolder("script", ("app.cs", program), ("A.formula", "class F; formula A() { 1 }"));
        Assert.Equal("A=1", Packages.Dotnet(folder, "run", "app.cs"));
        File.WriteAllText(Path.Combine(folder, "A.formula"), "class F; formula A() { 2 }");
        Assert.Equal("A=2", Packages.Dotnet(folder, "run", "app.cs"));
    }

    [Fact]
    public void Strict_settings_a_code_page_and_extension_blocks_work()
    {
        const string Settings = """
            <EnableDefaultItems>false</EnableDefaultItems><CodePage>1251</CodePage>
            <GenerateDocumentationFile>true</GenerateDocumentationFile>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors><WarningsNotAsErrors>FG1001</WarningsNotAsErrors>
            <EnforceCodeStyleInBuild>true</EnforceCodeStyleInBuild>
            """;
        const string Program = """
            using FormulaGen;
            Console.Write(string.Join(" ", F.AllFormulas.Select(f => f.Summary == "\u0427\u0438\u0441\u043b\u043e")));
            5.0.Half();
            Ranged.Half(6.0);
            20.0.Half();

            /// <summary>See <see cref="Twice"/>.</summary>
            static partial class Documented
            {
                private const double Factor = 2;
                [Formula("Factor*x")] public static partial double Twice(double x);
            }

            static class Ranged
            {
                extension(double re)
                {
                    [Valid("re > 10")] public double Half() => re / 2;
                }
            }
            """;
        var folder = packages.NewFolder(
            "settings",
            (
                "App.csproj",
                Project(
                    Settings,
                    Package + """<Compile Include="Program.cs" /><AdditionalFiles Include="Listed.formula" />"""
                )
            ),
            (".editorconfig", "[*.cs]\ndotnet_diagnostic.IDE0051.severity = warning"),
            ("Program.cs", Program),
            ("Unlisted.formula", "not a formula file")
        );
        var listed = CodePagesEncodingProvider
            .Instance.GetEncoding(1251)
            .GetBytes("class F;\n/// Число\nformula A() { 1 }");
        File.WriteAllBytes(Path.Combine(folder, "Listed.formula"), listed);
        var build = Packages.Dotnet(folder, "build");
        Assert.Contains(
            "(3,1): warning FG1001: Half is valid for re > 10, but re is 5 here",
            build,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "(4,1): warning FG1001: Half is valid for re > 10, but re is 6 here",
            build,
            StringComparison.Ordinal
        );
        Assert.Contains(" 2 Warning(s)", build, StringComparison.Ordinal);
        Assert.Equal("True", Packages.Dotnet(folder, "bin/Debug/net10.0/App.dll"));
    }

    [Fact]
    public void An_application_gets_range_warnings_through_a_library_that_uses_a_clone()
    {
        var import =
            $"""<Import Project="{Path.Combine(Repository.Root, "build", "FromSource.targets")}" /></Project>""";
        var folder = packages.NewFolder(
            "clone",
            (
                "Library/Library.csproj",
                Project("<OutputType>Library</OutputType>", "").Replace("</Project>", import, StringComparison.Ordinal)
            ),
            ("Library/A.formula", "class F; formula A(x) { valid x > 0; x }"),
            ("App/App.csproj", Project("", """<ProjectReference Include="../Library/Library.csproj" />""")),
            ("App/Program.cs", "F.A(-1);")
        );

        // The clone's own projects were built for the packages, and are left as they are.
        Packages.Dotnet(folder, "restore", "Library", "-p:RestoreRecursive=false");
        Packages.Dotnet(folder, "restore", "App", "-p:RestoreRecursive=false");
        Packages.Dotnet(folder, "build", "Library", "-c", Packages.Configuration, "--no-restore", "--no-dependencies");
        var build = Packages.Dotnet(
            folder,
            "build",
            "App",
            "-c",
            Packages.Configuration,
            "--no-restore",
            "--no-dependencies"
        );
        Assert.Contains("warning FG1001: A is valid for x > 0", build, StringComparison.Ordinal);
    }

    [Fact]
    public void A_Razor_page_gets_its_warnings_at_its_own_lines()
    {
        var folder = packages.NewFolder(
            "razor",
            (
                "App.csproj",
                Project("", Package).Replace("Microsoft.NET.Sdk", "Microsoft.NET.Sdk.Web", StringComparison.Ordinal)
            ),
            ("Program.cs", "Console.Write(F.A(1));"),
            ("A.formula", "class F; formula A(x) { valid x > 0; x }"),
            ("Pages/Index.cshtml", "@page\n<p>@F.A(-1)</p>"),
            ("Card.razor", "<p>@Twice(-2) @Twice(2)</p>\n@code {\ndouble Twice(double x) => 2 * F.A(x);\n}")
        );

        var build = Packages.Dotnet(folder, "build");

        Assert.Matches(@"Index\.cshtml\(2,\d+\): warning FG1001", build);
        Assert.Matches(@"Card\.razor\(1,\d+\): warning FG1001", build);
        Assert.Contains(" 2 Warning(s)", build, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("generator/FormulaGen.Compiler")]
    [InlineData("analyzers/FormulaGen.CodeFixes")]
    [InlineData("src/FormulaGen")]
    public void Publishing_an_application_natively_leaves_the_clones_projects_alone(string project) =>
        Assert.Equal(
            "false",
            Packages.Dotnet(Repository.Root, "msbuild", project, "-p:PublishAot=true", "-getProperty:PublishAot").Trim()
        );

    private static string Project(string properties, string items) =>
        $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>{properties}
              </PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
            </Project>
            """;
}
