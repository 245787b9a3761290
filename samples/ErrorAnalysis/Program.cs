using ErrorAnalysis;
using ErrorAnalysis.Charts;
using FormulaGen.PipeFlow;
using ScottPlot;

var folder = Directory.CreateDirectory(args.Length > 0 ? args[0] : Path.Combine("artifacts", "charts")).FullName;
var times = Timing.PerValue([.. Friction.AllFormulas.Where(formula => formula.Parameters.Count == 2)]);
var results = ErrorSurvey
    .Approximations.Select(formula =>
        (Formula: formula, Errors: ErrorSurvey.Measure(formula, inOwnRange: false), Time: times[formula.Name])
    )
    .OrderBy(result => result.Errors.Largest)
    .ToList();
var exactTime = times[nameof(Friction.Colebrook)];

Console.WriteLine(
    "Error against Colebrook for 4000 <= re <= 1e8 and 1e-6 <= eD <= 0.05, and time per value in a span.\n"
);
Console.WriteLine(
    $"{"formula", -22} {"largest %", 10} {"at re", 9} {"and eD", 9} {"mean %", 10} {"own range %", 12} {"ns", 6}"
);
foreach (var (formula, errors, time) in results)
{
    var own = ErrorSurvey.Measure(formula, inOwnRange: true);
    Console.WriteLine(
        $"{formula.Name, -22} {100 * errors.Largest, 10:G3} {errors.Re, 9:0.0e0} {errors.Roughness, 9:0.0e0} "
            + $"{100 * errors.Mean, 10:G3} {100 * own.Largest, 12:G3} {time, 6:F2}"
    );
}

Console.WriteLine($"{"Colebrook (exact)", -22} {exactTime, 61:F2}");

MoodyChart.Draw().SavePng(Path.Combine(folder, "moody.png"), 1400, 950);
SpeedChart
    .Draw([.. results.Select(result => (result.Formula.Name, result.Errors.Largest, result.Time))], exactTime)
    .SavePng(Path.Combine(folder, "error-against-speed.png"), 1400, 950);
ErrorCurves
    .Draw([.. results.Select(result => result.Formula)])
    .SavePng(Path.Combine(folder, "error-curves.png"), 1600, 2500);
Console.WriteLine($"\nThe charts are in {folder}");
