using System.Linq.Expressions;
using FormulaGen.Benchmarks.Peers;

namespace FormulaGen.Benchmarks.Contests;

/// <summary>The values and gradients of many short formulas, against the C that SymPy writes for them.</summary>
internal static class TextbookContests
{
    public static IEnumerable<Contest> All() =>
        Textbook.AllFormulas.SelectMany(formula =>
            new[]
            {
                Of(formula.Name, formula.Parameters.Count, outputs: 1),
                Of(formula.Name + "Gradient", formula.Parameters.Count, formula.Parameters.Count + 1),
            }
        );

    private static Contest Of(string member, int inputs, int outputs)
    {
        var random = new Random(1);
        Memory<double>[] columns =
        [
            .. Enumerable.Range(0, inputs + outputs).Select(_ => Inputs.Column(random, (1, 3))),
        ];
        Type[] types = [.. columns.Select((_, k) => k < inputs ? typeof(ReadOnlySpan<double>) : typeof(Span<double>))];
        var spans = columns.Zip(types, (column, type) =>
            Expression.Convert(Expression.Property(Expression.Constant(column), "Span"), type)
        );
        var run = Expression
            .Lambda<Action>(Expression.Call(typeof(Textbook).GetMethod(member, types), spans))
            .Compile();
        var ours = new Contender(member, run, Inputs.Count, columns[inputs..]);
        var inC = CLoops.Bind(member, columns, Inputs.Count);
        return new(
            ours,
            inC is null ? null : ours with { Name = member + " in C", Run = inC },
            0.8,
            Tolerance: 1e-10,
            Floor: 1e-3
        );
    }
}
