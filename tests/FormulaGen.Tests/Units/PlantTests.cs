namespace FormulaGen.Tests.Units;

/// <summary>
/// The folder Plant holds one cooling loop, written three times: in SI units, in US units and with UnitsNet. A line
/// that ends in "// slip: right => wrong" names a mistake that an engineer could make there.
/// </summary>
public class PlantTests
{
    private const string Marker = "// slip: ";
    private const string Folder = "tests/FormulaGen.Tests/Units/Plant/";

    private static readonly Lazy<MetadataReference[]> _references = new(() =>
        [
            MetadataReference.CreateFromImage(Formulas().Emit()),
            MetadataReference.CreateFromFile(typeof(UnitsNet.Length).Assembly.Location),
        ]
    );

    public static TheoryData<string> Files => ["Metric.cs", "Customary.cs", "Typed.cs"];

    [Fact]
    public void The_three_versions_draw_no_warning_and_agree()
    {
        var script = Script.Program(
            "using Plant; using UnitsNet;",
            """
            var (metric, customary, typed) = (new MetricLoop(), new CustomaryLoop(), new TypedLoop());
            var reynolds = metric.Reynolds(new("", 102.2604, 1, 0, 0));
            Near(reynolds, metric.HandbookReynolds(new("", 102.2604, 1, 0, 0)));
            Near(reynolds, customary.Reynolds(new(4.026, 1, 0)), 1e-6);
            Near(reynolds, typed.Reynolds(Length.FromInches(4.026)), 1e-6);
            Near(reynolds, typed.CustomaryReynolds(Length.FromInches(4.026)), 1e-6);
            Near(typed.PumpHead().Meters, metric.PumpHeadM(), 1e-6);
            Near(typed.PumpHead().Feet, customary.PumpHead(), 1e-4);
            Near((double)Power.FromKilowatts(metric.PowerKw()).MechanicalHorsepower, customary.Power(), 1e-3);
            Near((double)typed.Duty().Kilowatts, metric.DutyKw(), 1e-6);
            Near((double)typed.Duty().BritishThermalUnitsPerHour, customary.Duty(), 1e-3);
            """
        );
        var sources = Files
            .Select<string, string>(file => Repository.Read(Folder + file))
            .Append(Build.Usings + script);
        var build = new Build(
            Projects.Create(sources).AddReferences(_references.Value[1]),
            Build.Files(Repository.Read(Folder + "Cooling.formula"))
        );

        Assert.Empty(build.Warnings());
        Script.Run(build);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void Each_slip_draws_one_warning_on_its_line(string file)
    {
        var lines = Repository.Read(Folder + file).Split('\n');
        var slips = lines.Index().Where(line => line.Item.Contains(Marker, StringComparison.Ordinal)).ToList();

        Assert.NotEmpty(slips);
        Assert.All(slips, line =>
        {
            var (code, slip) = (line.Item.Split(Marker)[0], line.Item.Split(Marker)[1].Split(" =>"));
            string[] wrong = [.. lines];
            wrong[line.Index] = code.Replace(slip[0], slip[1].TrimStart(), StringComparison.Ordinal);

            var build = new Build(Projects.Create([string.Join('\n', wrong)]).AddReferences(_references.Value));

            Assert.Equal(
                [line.Index],
                build.Warnings().Select(warning => warning.Location.GetLineSpan().StartLinePosition.Line)
            );
        });
    }

    private static Build Formulas() => Build.OfFile(Repository.Read(Folder + "Cooling.formula"));
}
