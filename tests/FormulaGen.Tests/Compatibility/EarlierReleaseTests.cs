namespace FormulaGen.Tests.Compatibility;

/// <summary>
/// Code that earlier releases generated, as it stands in users' assemblies, against today's product.
/// </summary>
public class EarlierReleaseTests
{
    private static readonly Dictionary<string, Build> _libraries = new()
    {
        ["Version1"] = Library("Version1", "Mixed.g", "Kepler.g"),
        ["Version2"] = Library("Version2", "Mixed.g", "Kepler.g", "LogMean.g", "Decay.g", "Bodies"),
    };

    private static readonly double[][] _rows =
    [
        .. Enumerable.Range(1, 300).Select(k => new[] { k / 300.0, k * 0.618 % 0.9 }),
    ];

    public static TheoryData<string> Versions => [.. _libraries.Keys];

    [Theory]
    [MemberData(nameof(Versions))]
    public void Their_members_run_on_this_runtime(string version)
    {
        var type = _libraries[version].Load(version + ".Released");
        Assert.All(_rows.Zip(new Members(type, "Mixed").Consistent(_rows)), row =>
            Close.To(Mixed(row.First[0], row.First[1]), row.Second[0], 1e-12)
        );
        Assert.All(_rows.Zip(new Members(type, "Kepler").Consistent(_rows)), row =>
        {
            var (m, e, a) = (row.First[0], row.First[1], row.Second[0]);
            Close.To(m, a - (e * Math.Sin(a)), 1e-14);
            Close.To(1 / (1 - (e * Math.Cos(a))), row.Second[1], 1e-13);
        });
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Their_stored_formulas_can_be_called_and_their_ranges_are_checked(string version)
    {
        var consumer = _libraries[version]
            .Consumer(
                $$"""class C { double M() => {{version}}.Released.Mixed(2, 1); }""",
                $"using {version}; class F;"
                    + "formula G(x, y) { Released.Mixed(x, Released.Kepler(y - 0.5*sin(y), 0.5)) }"
            );
        Assert.Contains("0 < x <= 1", Build.Message(Assert.Single(consumer.Warnings())), StringComparison.Ordinal);

        var caller = new Members(consumer.Load(), "G");
        Assert.All(_rows, row => Close.To(Mixed(row[0], row[1]), caller.Value(row), 1e-12));
    }

    [Fact]
    public void Vector_code_that_stops_at_a_doubtful_element_is_resumed()
    {
        var logMean = new Members(_libraries["Version2"].Load("Version2.Released"), "LogMean");
        Assert.Equal([7, 0.5, 0.5], logMean.Among([7, 7], row => [row + 2.5, 1]), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.All(logMean.Among([double.NaN, 7], row => [row + 2.5, 1]), number => Assert.Equal(double.NaN, number));
    }

    [Fact]
    public void A_loop_of_unknown_length_still_runs()
    {
        var decay = new Members(_libraries["Version2"].Load("Version2.Bodies"), "Decay");
        Assert.All(_rows.Zip(decay.Gradients(_rows)), row =>
        {
            var (u, scale) = (Math.Exp(-row.First[0]), row.First[1]);
            Close.To(scale * (u + (u * u) + (u * u * u)), row.Second[0], 1e-13);
            Close.To(-scale * (u + (2 * u * u) + (3 * u * u * u)), row.Second[1], 1e-13);
        });
    }

    private static Build Library(string version, params string[] files) =>
        new(
            Projects.Create(
                files
                    .Select(name => Repository.Read($"tests/FormulaGen.Tests/Compatibility/{version}/{name}.cs"))
                    // The members are there already, so today's generator must not see a formula.
                    .Select(text => text.Replace("[Formula(", "// [Formula(", StringComparison.Ordinal))
                    .Append($"namespace {version};\n/// <summary/>\npublic static partial class Released;"),
                withCatalogue: false,
                Projects.Latest
            )
        );

    private static double Mixed(double x, double y) =>
        x < 0.5
            ? Math.Pow(x, y) + (Math.Log(x) * Math.Sin(y))
            : (Math.Exp(-y) * Math.Atan(x)) + (Math.Cbrt(y) / Math.Tanh(x));
}
