using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FormulaGen.Benchmarks.Contests;
using Perfolizer.Horology;
using Perfolizer.Mathematics.OutlierDetection;

namespace FormulaGen.Benchmarks;

/// <summary>
/// Times every contender of some contests with BenchmarkDotNet, in one process, and prints the ratios.
/// </summary>
public class Race
{
    // On a shared machine a busy second can halve the speed, so each contender gets several turns, and its best counts.
    private const int Rounds = 6;

    public static IEnumerable<Contender> Entrants { get; private set; } = [];

    [ParamsSource(nameof(Entrants))]
    public Contender Contender { get; set; }

    [Benchmark]
    public void Run() => Contender.Run();

    internal static void Hold(List<Contest> contests, bool summarise = false)
    {
        // Without gcc, a contest has no peer.
        contests.RemoveAll(contest => contest.Peer is null);
        if (contests.Count == 0)
        {
            return;
        }

        contests.ForEach(contest => contest.CheckAgreement());
        Entrants =
        [
            .. contests
                .SelectMany(contest => new[] { contest.Ours, contest.Peer })
                .DistinctBy(contender => contender.Name),
        ];
        var job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(10))
            .WithWarmupCount(2)
            .WithIterationCount(5)
            .WithEvaluateOverhead(false)
            .WithGcForce(false)
            .WithOutlierMode(OutlierMode.DontRemove)
            .WithUnrollFactor(1);
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "artifacts"));
        var reports = Enumerable
            .Range(0, Rounds)
            .SelectMany(_ => BenchmarkRunner.Run<Race>(config).Reports)
            .ToLookup(report => report.BenchmarkCase.Parameters[nameof(Contender)].ToString());

        Console.WriteLine(
            "| FormulaGen | ns | peer | ns | times as fast | target | bytes |\n|---|--:|---|--:|--:|--:|--:|"
        );
        foreach (var (ours, peer, target, _, _) in contests)
        {
            var ratio = Time(peer) / Time(ours);
            Console.WriteLine(
                $"| {ours} | {Time(ours):F2} | {peer} | {Time(peer):F2} | {ratio:F2} | "
                    + $"{target:0.###}{(ratio < target ? " MISSED" : "")} | {Allocated(ours)} |"
            );
        }

        if (summarise)
        {
            var ratios = contests.Select(contest => Time(contest.Peer) / Time(contest.Ours)).ToList();
            var met = contests.Zip(ratios).Count(entry => entry.Second >= entry.First.Target);
            Console.WriteLine(
                $"\nGeometric mean {Math.Exp(ratios.Average(Math.Log)):F2}. {met} of {ratios.Count} meet their target."
            );
        }

        double Time(Contender contender) =>
            reports[contender.Name].Min(report => report.ResultStatistics.Min) / contender.Items;
    }

    // BenchmarkDotNet's own figure counts the whole process, in which its harness also runs.
    private static long Allocated(Contender contender)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        contender.Run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
