using System.Diagnostics;
using Quickstart;

Console.WriteLine($"Blasius(5e4)         = {Friction.Blasius(5e4):F7}");
Console.WriteLine($"Haaland(2e6, 1e-5)   = {Friction.Haaland(2e6, 1e-5):F7}");
Console.WriteLine($"Colebrook(2e6, 1e-5) = {Friction.Colebrook(2e6, 1e-5):F7}");

// Exact derivatives, through the implicit equation.
var (f, dRe, dRoughness) = Friction.ColebrookGradient(2e6, 1e-5);
Console.WriteLine($"Gradient there: f = {f:F7}, df/dre = {dRe:E4}, df/deD = {dRoughness:F4}");

// Many values at once, with SIMD. A span of one value is repeated.
var re = new double[1_000_000];
var factors = new double[re.Length];
for (var i = 0; i < re.Length; i++)
{
    re[i] = 4000 * Math.Pow(25_000, (double)i / re.Length);
}

// The first call includes compiling the code, and touching the memory.
foreach (var call in new[] { "first", "second" })
{
    var started = Stopwatch.GetTimestamp();
    Friction.Colebrook(re, [1e-4], factors);
    Console.WriteLine(
        $"A million Colebrook values, {call} call: {Stopwatch.GetElapsedTime(started).TotalMilliseconds:F1} ms"
    );
}

// This line draws warning FG1001 when the sample is built: Blasius is valid only up to 1e5.
Console.WriteLine($"Blasius(2.5e5)       = {Friction.Blasius(2.5e5):F7}, outside its range (see the build's warning)");

// And this one draws FG3002: the bore is in millimetres, and the result is a thousand times too large.
double speedMetersPerSecond = 1.5,
    diameterMm = 50;
var slip = Friction.Reynolds(speedMetersPerSecond, diameterMm, 1e-6);
Console.WriteLine($"Reynolds with mm     = {slip:F0}, a slip of units (see the build's warning)");
