using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.RegularExpressions;

namespace FormulaGen.Benchmarks.Peers;

/// <summary>Builds the C peers with gcc, checks that every loop was vectorised, and loads the result.</summary>
internal static partial class CLoops
{
    private static readonly string[] _sources = ["printed", "tuned", "textbook"];
    private static readonly Lazy<nint> _library = new(Build);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate void Loop(in nint columns, int count);

    /// <summary>A call of a function on some pinned columns, inputs first. Null where there is no gcc.</summary>
    public static Action? Bind(string name, IEnumerable<Memory<double>> columns, int count)
    {
        if (_library.Value == 0)
        {
            return null;
        }

        var loop = Marshal.GetDelegateForFunctionPointer<Loop>(NativeLibrary.GetExport(_library.Value, name));
        nint[] addresses = [.. columns.Select(Columns.Address)];
        return () => loop(in addresses[0], count);
    }

    private static nint Build()
    {
        // With AVX-512 switched off for .NET, C gets the same hardware. A sine and a cosine that gcc recognises
        // become one call, which it does not vectorise.
        var width = Vector512.IsHardwareAccelerated
            ? "-mprefer-vector-width=512"
            : "-mno-avx512f -mprefer-vector-width=256";
        var flags = $"-O3 -march=native {width} -ffast-math -fno-builtin-sin -fopenmp-simd -fPIC -S";
        var folder = Directory.CreateTempSubdirectory("formulagen-peers").FullName;

        // Linking apart from -ffast-math keeps out the start-up code that would flush subnormals for the whole process.
        var sources = _sources.Select(name => $"\"{Path.Combine(AppContext.BaseDirectory, "Peers", name)}.c\"");
        if (
            !Gcc(folder, $"{flags} {string.Join(" ", sources)}")
            || !Gcc(folder, $"-shared {string.Join(".s ", _sources)}.s -o loops.so -lmvec -lm")
        )
        {
            Console.WriteLine("Skipping the C peers: they need gcc and glibc's vector maths.");
            return 0;
        }

        var scalar = _sources
            .SelectMany(name => Function().Matches(File.ReadAllText(Path.Combine(folder, name + ".s"))))
            .Where(function =>
                !(LibraryCall().IsMatch(function.Value) ? VectorCall() : VectorArithmetic()).IsMatch(function.Value)
            )
            .Select(function => function.Groups[1].Value)
            .ToList();
        return scalar.Count == 0
            ? NativeLibrary.Load(Path.Combine(folder, "loops.so"))
            : throw new InvalidOperationException(
                $"gcc did not vectorise {string.Join(", ", scalar)}, so the comparison would flatter us."
            );
    }

    private static bool Gcc(string folder, string arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo("gcc", arguments) { WorkingDirectory = folder });
            process.WaitForExit();
            return process.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    [GeneratedRegex(@"\.type\s+(\w+), @function.*?\.size", RegexOptions.Singleline)]
    private static partial Regex Function();

    [GeneratedRegex(@"call\s+(?!mem)\w+@PLT")]
    private static partial Regex LibraryCall();

    [GeneratedRegex("_ZGV[de]")]
    private static partial Regex VectorCall();

    [GeneratedRegex(@"pd\s.*%[yz]mm")]
    private static partial Regex VectorArithmetic();
}
