using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace FormulaGen.Tests.Support;

/// <summary>Calls the generated members of a formula of any number of parameters.</summary>
internal sealed class Members(Type type, string name)
{
    private const BindingFlags Static = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly Dictionary<string, Action<double[][]>> _spanMembers = [];

    public double Value(params double[] x) => (double)Scalar("", x);

    public bool IsValid(params double[] x) => (bool)Scalar("IsValid", x);

    public double Checked(params double[] x) => (double)Scalar("Checked", x);

    /// <summary>The value, then each derivative.</summary>
    public double[] Gradient(params double[] x) =>
        Scalar("Gradient", x) is ITuple tuple
            ? [.. Enumerable.Range(0, tuple.Length).Select(index => (double)tuple[index])]
            : [Value(x)];

    /// <summary>The results of the span member for each row of arguments.</summary>
    public double[] Values(IReadOnlyList<double[]> rows) => Span("", rows, 1)[0];

    public double[][] Gradients(IReadOnlyList<double[]> rows)
    {
        var columns = Span("Gradient", rows, rows[0].Length + 1);
        return [.. rows.Select((_, row) => columns.Select(column => column[row]).ToArray())];
    }

    /// <summary>
    /// Holds both span members and the gradient's value to the scalar members, to the bit, and returns the gradients.
    /// </summary>
    public double[][] Consistent(IReadOnlyList<double[]> rows)
    {
        var (values, gradients) = (Values(rows), Gradients(rows));
        foreach (var (index, row) in rows.Index())
        {
            var expected = Gradient(row);
            var at = $"{name}({string.Join(", ", row)})";
            Close.Identical(expected[0], values[index], at + " in a span");
            Assert.All(expected.Index(), entry =>
                Close.Identical(
                    entry.Item,
                    gradients[index][entry.Index],
                    $"{at}, output {entry.Index} of the span gradient"
                )
            );
        }

        return gradients;
    }

    /// <summary>
    /// The gradient at a point, which must be the same wherever in a span the point stands among others.
    /// </summary>
    public double[] Among(double[] point, Func<int, double[]> other)
    {
        foreach (var length in new[] { 1, 3, 4, 7, 8, 9, 21, 150 })
        {
            Consistent([
                .. Enumerable.Range(0, length).Select(row => row % 37 == 2 || row == length - 1 ? point : other(row)),
            ]);
        }

        return Gradient(point);
    }

    /// <summary>
    /// Holds the span members to the scalar ones where some inputs repeat the first row's and some slopes are skipped.
    /// </summary>
    public void ConsistentWhenShort(IReadOnlyList<double[]> rows, int repeated, int skipped)
    {
        var values = Span("", rows, 1, repeated)[0];
        var columns = Span("Gradient", rows, rows[0].Length + 1, repeated, skipped << 1);
        foreach (var (index, row) in rows.Index())
        {
            double[] point = [.. row.Select((x, k) => Has(repeated, k) ? rows[0][k] : x)];
            var (expected, at) = (
                Gradient(point),
                $"{name}({string.Join(", ", point)}), with {repeated:b} repeated and {skipped:b} skipped"
            );
            Close.Identical(expected[0], values[index], at);
            foreach (var (k, column) in columns.Index().Where(column => column.Item.Length > 0))
            {
                Close.Identical(expected[k], column[index], $"{at}, output {k}");
            }
        }
    }

    private static bool Has(int bits, int index) => index < 32 && ((bits >> index) & 1) != 0;

    private object Scalar(string suffix, double[] x) =>
        type.GetMethod(name + suffix, Static, [.. x.Select(_ => typeof(double))])
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [.. x.Cast<object>()], null);

    private double[][] Span(string suffix, IReadOnlyList<double[]> rows, int outputs, int repeated = 0, int skipped = 0)
    {
        double[][] inputs =
        [
            .. rows[0]
                .Select(
                    (_, column) =>
                        rows.Take(Has(repeated, column) ? 1 : rows.Count).Select(row => row[column]).ToArray()
                ),
        ];
        double[][] results =
        [
            .. Enumerable.Range(0, outputs).Select(k => new double[Has(skipped, k) ? 0 : rows.Count]),
        ];
        if (!_spanMembers.TryGetValue(suffix, out var call))
        {
            Type[] types =
            [
                .. inputs.Select(_ => typeof(ReadOnlySpan<double>)),
                .. results.Select(_ => typeof(Span<double>)),
            ];
            var arrays = Expression.Parameter(typeof(double[][]));
            var spans = types.Select(
                (span, index) => Expression.Convert(Expression.ArrayIndex(arrays, Expression.Constant(index)), span)
            );
            _spanMembers[suffix] = call = Expression
                .Lambda<Action<double[][]>>(
                    Expression.Call(type.GetMethod(name + suffix, Static, types), spans),
                    arrays
                )
                .Compile();
        }

        call([.. inputs, .. results]);
        return results;
    }
}
