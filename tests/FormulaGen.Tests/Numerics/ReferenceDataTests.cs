using System.Globalization;
using System.Reflection;
using FormulaGen.PipeFlow;

namespace FormulaGen.Tests.Numerics;

/// <summary>
/// reference.csv holds values and derivatives from 60-digit arithmetic. A '_' marks one that is infinite or
/// ill-conditioned.
/// </summary>
public class ReferenceDataTests
{
    private static readonly ILookup<string, double[][]> _rows = Repository
        .Read("tests/FormulaGen.Tests/Numerics/reference.csv")
        .Trim()
        .Split('\n')
        .Skip(1)
        .Select(line => line.Split(','))
        .ToLookup(cells => cells[0], cells => cells.Skip(1).Select(Numbers).ToArray());

    public static TheoryData<string> Names => [.. _rows.Select(group => group.Key)];

    [Fact]
    public void The_data_covers_the_whole_catalogue() =>
        Assert.Equal(
            _rows.Select(group => group.Key).Order(),
            new[] { ("Coil", Coil.AllFormulas), ("Friction", Friction.AllFormulas), ("Pipe", Pipe.AllFormulas) }
                .SelectMany(type => type.Item2.Select(formula => $"{type.Item1}.{formula.Name}"))
                .Order()
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_row_holds_for_every_member(string name) => Check(typeof(Friction).Assembly, name);

    internal static void CheckAll(Assembly catalogue) => Assert.All(_rows, group => Check(catalogue, group.Key));

    private static void Check(Assembly catalogue, string name)
    {
        var members = new Members(catalogue.GetType("FormulaGen.PipeFlow." + name.Split('.')[0]), name.Split('.')[1]);
        foreach (var (row, actual) in _rows[name].Zip(members.Consistent([.. _rows[name].Select(row => row[0])])))
        {
            var (x, value, at) = (row[0], row[1][0], $"{name}({string.Join(", ", row[0])})");
            Close.To(value, actual[0], 1e-13, at);
            Close.Identical(actual[0], members.Value(x), at);
            foreach (var (k, slope) in row[2].Index().Where(entry => !double.IsNaN(entry.Item)))
            {
                var scale = Math.Max(Math.Abs(slope), Math.Abs(x[k] == 0 ? value : value / x[k]));
                Assert.True(
                    Math.Abs(actual[k + 1] - slope) <= 1e-10 * scale,
                    $"{at}: slope {k} is {actual[k + 1]:R}, not {slope:R}"
                );
            }
        }
    }

    private static double[] Numbers(string cell) =>
        [
            .. cell.Split(' ')
                .Select(text => text == "_" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture)),
        ];
}
