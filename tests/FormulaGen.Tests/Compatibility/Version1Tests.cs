namespace FormulaGen.Tests.Compatibility;

/// <summary>
/// Code that the first release generated, as it stands in users' assemblies, against today's product.
/// </summary>
public class Version1Tests
{
    private static readonly Build _library = new(
        Projects.Create(
            new[] { "Mixed", "Kepler" }
                .Select(name => Repository.Read($"tests/FormulaGen.Tests/Compatibility/Version1/{name}.g.cs"))
                .Append("namespace Version1;\n/// <summary/>\npublic static partial class Released;"),
            withCatalogue: false,
            Projects.Latest
        )
    );

    private static readonly double[][] _rows =
    [
        .. Enumerable.Range(1, 300).Select(k => new[] { k / 300.0, k * 0.618 % 0.9 }),
    ];

    [Fact]
    public void Its_members_run_on_this_runtime()
    {
        var type = _library.Load("Version1.Released");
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

    [Fact]
    public void Its_stored_formulas_can_be_called_and_its_ranges_are_checked()
    {
        var consumer = _library.Consumer(
            "class C { double M() => Version1.Released.Mixed(2, 1); }",
            "using Version1; class F; formula G(x, y) { Released.Mixed(x, Released.Kepler(y - 0.5*sin(y), 0.5)) }"
        );
        Assert.Contains("0 < x <= 1", Build.Message(Assert.Single(consumer.Warnings())), StringComparison.Ordinal);

        var caller = new Members(consumer.Load(), "G");
        Assert.All(_rows, row => Close.To(Mixed(row[0], row[1]), caller.Value(row), 1e-12));
    }

    private static double Mixed(double x, double y) =>
        x < 0.5
            ? Math.Pow(x, y) + (Math.Log(x) * Math.Sin(y))
            : (Math.Exp(-y) * Math.Atan(x)) + (Math.Cbrt(y) / Math.Tanh(x));
}
