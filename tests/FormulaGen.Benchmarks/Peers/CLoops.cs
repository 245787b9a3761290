using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.RegularExpressions;

namespace FormulaGen.Benchmarks.Peers;

/// <summary>Builds loops.c with gcc, checks that every loop was vectorised, and loads the result.</summary>
internal static partial class CLoops
{
    private static readonly Lazy<nint> _library = new(Build);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate void Loop(in double x, in double y, ref double result, int count);

    /// <summary>Null where there is no gcc.</summary>
    public static Action<double[], double[], double[]>? Find(string name)
    {
        if (_library.Value == 0)
        {
            return null;
        }

        var loop = Marshal.GetDelegateForFunctionPointer<Loop>(NativeLibrary.GetExport(_library.Value, name));
        return (x, y, result) => loop(in x[0], in y[0], ref result[0], result.Length);
    }

    private static nint Build()
    {
        // With AVX-512 switched off for .NET, C gets the same hardware.
        var flags =
            "-O3 -march=native "
            + $"{(Vector512.IsHardwareAccelerated ? "-mprefer-vector-width=512" : "-mno-avx512f")} -ffast-math "
            + "-fopenmp-simd -fPIC";
        var folder = Directory.CreateTempSubdirectory("formulagen-peers").FullName;

        // Linking apart from -ffast-math keeps out the start-up code that would flush subnormals for the whole process.
        if (
            !Gcc(folder, $"{flags} -S \"{Path.Combine(AppContext.BaseDirectory, "Peers", "loops.c")}\" -o loops.s")
            || !Gcc(folder, "-shared loops.s -o loops.so -lmvec -lm")
        )
        {
            Console.WriteLine("Skipping the C peers: they need gcc and glibc's vector maths.");
            return 0;
        }

        var scalar = Function()
            .Matches(File.ReadAllText(Path.Combine(folder, "loops.s")))
            .Where(function => !function.Value.Contains("_ZGV", StringComparison.Ordinal))
            .ToList();
        return scalar.Count == 0
            ? NativeLibrary.Load(Path.Combine(folder, "loops.so"))
            : throw new InvalidOperationException(
                $"gcc did not vectorise {string.Join(", ", scalar.Select(function => function.Groups[1].Value))}, "
                    + "so the comparison would flatter us."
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
}
