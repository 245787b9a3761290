using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Text;
using FormulaGen.Tests.Numerics;

namespace FormulaGen.Tests.Packaging;

[Collection(nameof(Packages))]
public class PackageTests(Packages packages)
{
    private const string ConsumerOutput = "1.000000000000 0.250000000000 1.570796326795 At(m, e) 0";

    [Fact]
    public void Old_and_strict_projects_build_and_an_application_gets_everything_through_their_library()
    {
        var folder = packages.NewConsumer("strict");

        Packages.Dotnet(folder, "build", "Library");
        var build = Packages.Dotnet(folder, "build", "App");

        Assert.Contains(
            "warning FG1001: Kepler is valid for 0 <= e <= MostEccentric, but e is 1.5 here",
            build,
            StringComparison.Ordinal
        );
        Assert.Equal(ConsumerOutput, Packages.Dotnet(folder, "App/bin/Debug/net10.0/App.dll").Trim());
    }

    [Fact]
    public void One_reference_to_the_catalogue_brings_the_generator_the_analyzers_and_files_in_any_encoding()
    {
        const string Text = "class #;\r\nformula Twice(µ) {\r\n\tsource \"Müller’s – 1913\";\r\n\t2·µ²/µ }";
        var folder = packages.NewFolder("catalogue");
        var files = Directory.CreateDirectory(Path.Combine(folder, "my formulas")).FullName;
        (string Name, Encoding Encoding)[] encodings =
        [
            ("A", Encoding.UTF8),
            ("B", Encoding.Unicode),
            ("C", Encoding.BigEndianUnicode),
            ("D", CodePagesEncodingProvider.Instance.GetEncoding(1252)),
        ];
        Array.ForEach(encodings, entry =>
            File.WriteAllText(
                Path.Combine(files, $"{entry.Name} file.formula"),
                Text.Replace("#", entry.Name, StringComparison.Ordinal),
                entry.Encoding
            )
        );
        File.WriteAllText(
            Path.Combine(files, "Wrong.formula"),
            "class Wrong;\nformula F() {\n  example F() = 7;\n  1 }"
        );
        File.WriteAllText(
            Path.Combine(folder, ".editorconfig"),
            "[*.cs]\ndotnet_diagnostic.FG1003.severity = warning\ndotnet_diagnostic.FG1002.severity = none"
        );
        File.WriteAllText(
            Path.Combine(folder, "App.csproj"),
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>
              <ImplicitUsings>enable</ImplicitUsings>
              <InvariantGlobalization>true</InvariantGlobalization></PropertyGroup>
              <ItemGroup><PackageReference Include="FormulaGen.PipeFlow" Version="{Packages.Version}" /></ItemGroup>
            </Project>
            """
        );
        File.WriteAllText(
            Path.Combine(folder, "Program.cs"),
            """
            using FormulaGen.PipeFlow;
            Friction.Blasius(2.5e5);
            Friction.Blasius(args.Length > 0 ? 1e4 : 2e5);
            Friction.Blasius(args.Length);
            foreach (var info in new[] { A.AllFormulas[0], B.AllFormulas[0], C.AllFormulas[0], D.AllFormulas[0] })
                Console.Write($"{info.Evaluate(3)} {info.Source == "Müller’s – 1913"} ");
            Console.Write($"{Friction.Colebrook(2e6, 1e-5):F7}");
            """
        );

        var build = Packages.Dotnet(folder, "build");

        Assert.Contains(
            "Program.cs(2,1): warning FG1001: Blasius is valid for 4000 <= re <= 1e5, but re is 250000 here",
            build,
            StringComparison.Ordinal
        );
        Assert.Contains("Program.cs(4,1): warning FG1003", build, StringComparison.Ordinal);
        Assert.Contains("Wrong.formula(3,11): warning FG2001", build, StringComparison.Ordinal);
        Assert.Contains(" 3 Warning(s)", build, StringComparison.Ordinal);
        Assert.Equal("6 True 6 True 6 True 6 True 0.0107206", Packages.Dotnet(folder, "bin/Debug/net10.0/App.dll"));
    }

    [Theory]
    [InlineData("FormulaGen")]
    [InlineData("FormulaGen.PipeFlow")]
    public void The_packages_carry_their_docs_and_nothing_foreign(string name)
    {
        using var package = packages.Open(name);
        var entries = package.Entries.Select(entry => entry.FullName).ToList();

        Assert.Subset(
            entries.ToHashSet(),
            new HashSet<string> { "README.md", $"lib/net10.0/{name}.xml", $"lib/netstandard2.0/{name}.xml" }
        );
        Assert.All(entries.Where(entry => entry.EndsWith(".dll", StringComparison.Ordinal)), entry =>
            Assert.StartsWith("FormulaGen", Path.GetFileName(entry), StringComparison.Ordinal)
        );
        using var readme = new StreamReader(package.GetEntry("README.md").Open());

        // A link to a file of the repository would lead nowhere from a feed.
        Assert.DoesNotContain("](", readme.ReadToEnd(), StringComparison.Ordinal);
        using var manifest = package.GetEntry(name + ".nuspec").Open();
        var modern = System
            .Xml.Linq.XElement.Load(manifest)
            .Descendants()
            .Single(element => (string)element.Attribute("targetFramework") == "net10.0");
        Assert.Equal(
            name == "FormulaGen" ? [] : ["FormulaGen"],
            modern.Elements().Select(element => (string)element.Attribute("id"))
        );
    }

    [Theory]
    [InlineData("FormulaGen", 8)]
    [InlineData("FormulaGen.PipeFlow", 3)]
    public void Each_assembly_is_deterministic_and_has_symbols_that_name_no_folder_of_this_machine(
        string name,
        int count
    )
    {
        using var package = packages.Open(name);
        var assemblies = package.Entries.Where(entry => entry.Name.EndsWith(".dll", StringComparison.Ordinal)).ToList();

        Assert.Equal(count, assemblies.Count);
        Assert.All(assemblies, entry =>
        {
            using var image = new MemoryStream();
            entry.Open().CopyTo(image);
            using var reader = new PEReader([.. image.ToArray()]);
            var parts = reader.ReadDebugDirectory().ToDictionary(part => part.Type);
            using var provider = reader.ReadEmbeddedPortablePdbDebugDirectoryData(
                parts[DebugDirectoryEntryType.EmbeddedPortablePdb]
            );
            var symbols = provider.GetMetadataReader();

            Assert.Contains(DebugDirectoryEntryType.Reproducible, parts.Keys);
            Assert.Equal(-1, image.ToArray().AsSpan().IndexOf(Encoding.UTF8.GetBytes(Repository.Root)));
            Assert.All(symbols.Documents, document =>
                Assert.StartsWith(
                    "/_/",
                    symbols.GetString(symbols.GetDocument(document).Name),
                    StringComparison.Ordinal
                )
            );
        });
    }

    [Fact]
    public void The_portable_runtime_has_the_same_API_and_the_right_numbers()
    {
        var context = new AssemblyLoadContext("netstandard2.0");
        var (runtime, catalogue) = (Load("FormulaGen"), Load("FormulaGen.PipeFlow"));

        ReferenceDataTests.CheckAll(catalogue);
        SpecialValueTests.CheckAll(context);
        Assert.Equal(Api(typeof(FormulaInfo).Assembly), Api(runtime));

        Assembly Load(string name)
        {
            using var package = packages.Open(name);
            using var image = new MemoryStream();
            package.GetEntry($"lib/netstandard2.0/{name}.dll").Open().CopyTo(image);
            return context.LoadFromStream(new MemoryStream(image.ToArray()));
        }

        static IEnumerable<string> Api(Assembly assembly) =>
            assembly
                .GetExportedTypes()
                .SelectMany(type => type.GetMembers().Select(member => $"{type}: {member}"))
                .Order(StringComparer.Ordinal);
    }

    [NativeAotFact]
    public void Native_AOT_publishes_with_no_trim_warning_and_runs()
    {
        var folder = packages.NewConsumer("aot");
        var project = Path.Combine(folder, "App", "App.csproj");
        File.WriteAllText(
            project,
            File.ReadAllText(project)
                .Replace(
                    "<Nullable>",
                    "<PublishAot>true</PublishAot><TrimmerSingleWarn>false</TrimmerSingleWarn><Nullable>",
                    StringComparison.Ordinal
                )
        );

        var build = Packages.Dotnet(
            folder,
            "publish",
            "App",
            "-r",
            RuntimeInformation.RuntimeIdentifier,
            "-o",
            "native"
        );

        Assert.DoesNotContain("warning IL", build, StringComparison.Ordinal);
        Assert.Equal(ConsumerOutput, Packages.Run(Path.Combine(folder, "native", "App"), folder).Trim());
    }

    private sealed class NativeAotFactAttribute : FactAttribute
    {
        public NativeAotFactAttribute() =>
            Skip = Effort.IsThorough ? null : "It needs a C toolchain. Set FORMULAGEN_THOROUGH=1 to run it.";
    }
}
