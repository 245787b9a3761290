using System.Runtime.InteropServices;
using FormulaGen.Benchmarks;
using FormulaGen.Benchmarks.Contests;
using FormulaGen.Benchmarks.Tooling;
using FormulaGen.Runtime;

var suites = new Dictionary<string, Action>
{
    ["first-call"] = FirstCall.Report,
    ["pipes"] = () => Race.Hold([.. PipeContests.All()]),
    ["messy"] = () => Race.Hold([.. MessyContests.All()]),
    ["textbook"] = () => Race.Hold([.. TextbookContests.All()], summarise: true),
    ["functions"] = () => Race.Hold([.. FunctionContests.All()]),
    ["peers"] = () => Race.Hold([.. SpeedContests.Peers()]),
    ["state"] = () => Race.Hold([.. SpeedContests.State()]),
    ["systems"] = () => Race.Hold([.. SpeedContests.Systems()]),
    ["tables"] = () => Race.Hold([.. TableContests.All()]),
    ["lengths"] = () => Race.Hold([.. SpeedContests.Lengths()]),
    ["catalogue"] = () => Race.Hold([.. SpeedContests.Catalogue()]),
    ["accuracy"] = Accuracy.Report,
    ["build"] = BuildCosts.Report,
    ["analyzers"] = BuildCosts.ReportAnalyzers,
    ["editing"] = BuildCosts.ReportEditing,
};
if (args.Except(suites.Keys).Any())
{
    Console.Error.WriteLine($"Name any of the suites {string.Join(", ", suites.Keys)}, or none to run them all.");
    return 1;
}

Console.WriteLine(
    $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, "
        + $"{Spans.Width(int.MaxValue)}-bit vectors"
);
foreach (var (name, run) in suites.Where(suite => args.Length == 0 || args.Contains(suite.Key)))
{
    Console.WriteLine($"\n## {name}\n");
    run();
}

return 0;
