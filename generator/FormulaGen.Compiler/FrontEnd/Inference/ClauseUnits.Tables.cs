using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Compiler.FrontEnd.Inference;

internal sealed partial class ClauseUnits
{
    // The numbers of each table that has been met, by its columns. A sum needs them for its exponents.
    private readonly Dictionary<object, (int Count, Func<int, int, double?> Cell)> _tables = [];
    private int _terms;

    private Quantity Table(List<Quantity> columns, int count, Func<int, int, double?> cell)
    {
        List<(string, Quantity)> items =
        [
            .. columns.Select(column =>
                ("", Tie(column.Unit is null ? Quantity.Fixed : column with { Number = null }))
            ),
        ];
        _tables[items] = (count, cell);
        return Quantity.Unknown with { Items = items };
    }

    private Quantity Columns(Table table, EquatableArray<string?> units) =>
        Table(
            [.. Enumerable.Range(0, table.Width).Select(k => Quantity.In(units.ElementAtOrDefault(k)))],
            table.Count,
            (row, column) => table[row, column]
        );

    // A unit on any number of a column is that of its bare numbers too.
    private Quantity Tabulate(TableExpr table)
    {
        var rows = table
            .Rows.Select(IReadOnlyList<Expr> (row) => row is TupleExpr tuple ? tuple.Items : [row])
            .ToList();
        var cells = rows.ConvertAll(row => row.Select(Infer).ToList());
        var columns = Enumerable
            .Range(0, rows.Count == 0 ? 0 : rows.Min(row => row.Count))
            .Select(k =>
                Enumerable
                    .Range(1, rows.Count - 1)
                    .Aggregate(cells[0][k], (column, row) =>
                        _rules.Match(column, cells[row][k], "This column holds {0} and {1}", rows[row][k].Extent)
                    )
            );
        return Table([.. columns], rows.Count, (row, column) => cells[row][column].Number);
    }

    private Quantity Fold(FoldExpr fold)
    {
        var (first, last) = fold.Rows is RangeExpr range
            ? (Infer(range.First).Number, Infer(range.Last).Number)
            : (null, null);
        var columns = fold.Rows is RangeExpr ? [("", Quantity.Bare(null))] : Infer(fold.Rows).Items;
        var (count, cell) = _tables.TryGetValue(columns, out var table)
            ? table
            : ((int)Math.Min(Limits.Terms + 1, last - first + 1 ?? 0), (row, _) => first + row);

        // The terms are counted against a limit, with room for a solve being read three times. Past the limit, binding
        // reports the error.
        var isKnown = count > 0 && (_terms += count) <= 3 * Limits.Terms;
        var at = new Extent(fold.Extent.Start, fold.IsSum ? "sum".Length : "product".Length);
        Quantity? total = null;
        for (var row = 0; row < (isKnown ? count : 1); row++)
        {
            foreach (var (name, k) in fold.Names.Select((name, k) => (name.Name, k)))
            {
                _locals[name] =
                    k < columns.Count
                        ? columns[k].Value with
                        {
                            Number = isKnown ? cell(row, k) : null,
                        }
                        : Quantity.Unknown;
            }

            var term = Infer(fold.Term);
            var reported = Findings.Count;
            total =
                total is null ? term
                : fold.IsSum ? _rules.Add(total, term, 1, at)
                : _rules.Multiply(total, term);
            (isKnown, count) = Findings.Count > reported ? (false, 0) : (isKnown, count);
        }

        fold.Names.ToList().ForEach(name => _locals.Remove(name.Name));
        return isKnown ? total! : Quantity.Unknown;
    }
}
