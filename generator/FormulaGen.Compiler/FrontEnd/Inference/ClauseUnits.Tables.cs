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

    // The points come first, then the axes and the values, as lists or as the columns of one table.
    private Quantity Interpolate(Quantity[] arguments, Extent at)
    {
        var axes = arguments.Length == 5 ? 2 : 1;
        var columns = arguments.Skip(axes).SelectMany(table => table.Items).Select(item => item.Value).ToList();
        if (columns.Count <= axes)
        {
            return Quantity.Unknown;
        }

        for (var k = 0; k < axes; k++)
        {
            _rules.Match(arguments[k], columns[k], "This looks {0} up in a column that holds {1}", at);
        }

        var values = columns.Skip(axes).ToList();
        return (values.Find(column => column.Unit is not null) ?? values[0]) with { Number = null };
    }

    // A table of the running program is in units that the build does not know, but they are fixed.
    private Quantity Held(Quantity[] arguments)
    {
        _rules.IsTiedToUnits |= arguments.Any(argument => argument.HasDimension);
        return Quantity.Unknown;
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

        if (fold.Kind == FoldKind.Table)
        {
            NameColumns(fold, columns, _ => null);
            var row = Infer(fold.Term);
            fold.Names.ToList().ForEach(name => _locals.Remove(name.Name));
            return Table(fold.Term is TupleExpr ? [.. row.Items.Select(item => item.Value)] : [row], count, (_, _) =>
                null
            );
        }

        // The terms are counted against a limit, with room for a solve being read three times. Past the limit, binding
        // reports the error.
        var isKnown = count > 0 && (_terms += count) <= 3 * Limits.Terms;
        var isSum = fold.Kind == FoldKind.Sum;
        var at = new Extent(fold.Extent.Start, isSum ? "sum".Length : "product".Length);
        Quantity? total = null;
        for (var row = 0; row < (isKnown ? count : 1); row++)
        {
            NameColumns(fold, columns, k => isKnown ? cell(row, k) : null);

            var term = Infer(fold.Term);
            var reported = Findings.Count;
            total =
                total is null ? term
                : isSum ? _rules.Add(total, term, 1, at)
                : _rules.Multiply(total, term);
            (isKnown, count) = Findings.Count > reported ? (false, 0) : (isKnown, count);
        }

        fold.Names.ToList().ForEach(name => _locals.Remove(name.Name));
        return isKnown ? total! : Quantity.Unknown;
    }

    private void NameColumns(FoldExpr fold, IReadOnlyList<(string, Quantity Value)> columns, Func<int, double?> number)
    {
        for (var k = 0; k < fold.Names.Count; k++)
        {
            _locals[fold.Names[k].Name] =
                k < columns.Count ? columns[k].Value with { Number = number(k) } : Quantity.Unknown;
        }
    }
}
