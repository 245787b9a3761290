using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;

namespace FormulaGen.Tests.Packaging;

[CollectionDefinition(nameof(Packages))]
public sealed class SharedPackages : ICollectionFixture<Packages>;

/// <summary>
/// Packs the solution once, into a folder outside the checkout in which users' projects are then built.
/// </summary>
public sealed class Packages : IDisposable
{
    public const string Version = "0.0.0-test";

    private readonly string _root = Directory.CreateTempSubdirectory("formulagen-test-").FullName;

    /// <summary>That of the tests themselves, so that packing does not build everything again.</summary>
    public static string Configuration { get; } =
        typeof(Packages).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;

    public Packages()
    {
        Dotnet(
            Repository.Root,
            "pack",
            "FormulaGen.sln",
            "-c",
            Configuration,
            "-o",
            Feed,
            $"-p:PackageVersion={Version}",
            "--no-restore"
        );

        // A package folder of its own keeps out the packages of an earlier run. The shared one only saves downloads.
        var shared = Dotnet(_root, "nuget", "locals", "global-packages", "--list").Split(':', 2)[1].Trim();
        File.WriteAllText(
            Path.Combine(_root, "nuget.config"),
            $"""
            <configuration>
              <config><add key="globalPackagesFolder" value="packages" /></config>
              <fallbackPackageFolders><add key="shared" value="{shared}" /></fallbackPackageFolders>
              <packageSources><add key="packed" value="feed" /></packageSources>
            </configuration>
            """
        );
    }

    private string Feed => Path.Combine(_root, "feed");

    public static string Dotnet(string folder, params string[] arguments) => Run("dotnet", folder, arguments);

    /// <summary>The output of a command that must succeed.</summary>
    public static string Run(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start
            .Environment.Keys.Where(name =>
                name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase) || name == "NUGET_PACKAGES"
            )
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        (start.Environment["MSBUILDDISABLENODEREUSE"], start.Environment["DOTNET_CLI_UI_LANGUAGE"]) = ("1", "en");
        using var process = Process.Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd() + errors.GetAwaiter().GetResult();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }

    public ZipArchive Open(string package) => ZipFile.OpenRead(Path.Combine(Feed, $"{package}.{Version}.nupkg"));

    /// <summary>A folder with these files in it.</summary>
    public string NewFolder(string name, params (string Path, string Text)[] files)
    {
        var folder = Directory.CreateDirectory(Path.Combine(_root, name)).FullName;
        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, path)));
            File.WriteAllText(Path.Combine(folder, path), text);
        }

        return folder;
    }

    /// <summary>A copy of the projects in Packaging/Consumer.</summary>
    public string NewConsumer(string name)
    {
        var (source, target) = (
            Path.Combine(Repository.Root, "tests/FormulaGen.Tests/Packaging/Consumer"),
            NewFolder(name)
        );
        foreach (var file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(Path.Combine(target, Path.GetRelativePath(source, file)));
            copy.Directory.Create();
            File.Copy(file, copy.FullName);
        }

        return target;
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(_root, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // On Windows the compiler server may still hold the analyzers open.
        }
    }
}
