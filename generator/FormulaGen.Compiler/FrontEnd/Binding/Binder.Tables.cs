using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.FrontEnd.Binding;

// Tables, sums and derivatives. Like a tuple, a table is gone again before a formula's definition is made.
internal sealed partial class Binder
{
    private int _terms;

    private static FormulaException Misshapen(string message, Extent extent) =>
        new(ErrorCode.BadTable, message, extent);

    // Thousands of numbers would fill the graph, so a plain one gets no node.
    private static double? Plain(Expr cell) =>
        cell switch
        {
            NumberExpr number => number.Value,
            MeasureExpr measure => Plain(measure.Value),
            UnaryExpr { Operator: TokenKind.Minus, Operand: NumberExpr number } => -number.Value,
            _ => null,
        };

    private Node Form(CallExpr call) =>
        (call.Target.Name, call.Arguments) switch
        {
            (Words.Extrapolate, [var inner]) => Quietly(inner),
            (Words.Diff, [var value, var variable]) => Derivative(Number(value), variable),
            (Words.Interpolate or Words.Pchip, [var x, var table]) => Interpolate(call, Number(x), table),
            var (name, _) => throw DecimalCommaIn(call.Arguments)
                ?? new FormulaException(
                    ErrorCode.WrongArgumentCount,
                    $"These are not the arguments of {name}. Write {Words.Forms[name]}.",
                    call.Target.Extent
                ),
        };

    private Node Derivative(Node value, Expr variable)
    {
        var x = variable is NameExpr name && _locals.TryGetValue(name.Name, out var local) ? local : null;
        var isVariable =
            x is { Op: Op.Parameter }
            && (
                x.Index < 0
                    ? _unknowns.Contains((((NameExpr)variable).Name, x))
                    : IsOption(x, Role.Input) && declaration.Parameters[x.Index].Name == ((NameExpr)variable).Name
            );
        return isVariable
            ? WrittenDerivative.Of(graph, value, x!, cancellation)
            : throw new FormulaException(
                ErrorCode.UnusableName,
                "A derivative is in a double parameter, or in an unknown inside its own solve. For any other "
                    + "value, move the expression into a formula that takes it.",
                variable.Extent
            );
    }

    private Node Tabulate(TableExpr written)
    {
        var rows = written
            .Rows.Select(IReadOnlyList<Expr> (row) => row is TupleExpr tuple ? tuple.Items : [row])
            .ToList();
        if (rows.Count == 0)
        {
            throw Misshapen("This table is empty. Write its rows between the brackets.", written.Extent);
        }

        // The most common length counts as the right one, since the first row may be the wrong one.
        var width = rows.GroupBy(row => row.Count).OrderByDescending(group => group.Count()).First().Key;
        if (rows.FindIndex(row => row.Count != width) is >= 0 and var odd)
        {
            throw Misshapen(
                $"This row has {Prose.Count(rows[odd].Count, "number")}, but others have {Numbers.Whole(width)}. "
                    + "Give every row as many, with a point in each decimal.",
                written.Rows[odd].Extent
            );
        }

        var cells = rows.SelectMany(row => row).Select(Cell).ToList();
        var table = new Table(width, cells.Select(cell => cell.Value))
        {
            Rows =
            [
                .. written.Rows.Select(row =>
                    declaration.SpotOf(clause, row.Extent) with
                    {
                        Owner = declaration.Identity,
                    }
                ),
            ],
        };
        var varies = cells.Exists(cell => cell.Node is { IsConstant: false });
        return graph.Make(
            Op.Table,
            varies ? [.. cells.Select(cell => cell.Node ?? graph.Constant(cell.Value))] : [],
            table
        );
    }

    private (double Value, Node? Node) Cell(Expr cell)
    {
        var node = Plain(cell) is null ? Number(cell) : null;
        return (Plain(cell) ?? (node!.IsConstant ? node.Value : double.NaN), node);
    }

    private (Node Node, Table Table) TableOf(Expr expr) =>
        Bind(expr) is { Payload: Table table } node
            ? (node, table)
            : throw Misshapen("A table is needed here, such as [(0, 1), (1, 2.5)], or the name of one.", expr.Extent);

    private Node Interpolate(CallExpr call, Node x, Expr written)
    {
        var (node, table) = TableOf(written);
        var rows = Enumerable.Range(0, table.Count);
        if (table.Width != 2 || table.Count < 2)
        {
            throw Misshapen(
                $"{call.Target.Name} needs two rows or more, each an (x, y). This table has "
                    + $"{Prose.Count(table.Count, "row")} of {Prose.Count(table.Width, "number")}.",
                written.Extent
            );
        }

        if (rows.Any(row => !Doubles.IsFinite(table[row])))
        {
            throw Misshapen("The first column of this table must hold finite constants.", written.Extent);
        }

        if (table.FirstUnsorted is { } late)
        {
            var message =
                $"For {call.Target.Name}, the first column must rise, but {Numbers.Exact(table[late])} follows "
                + $"{Numbers.Exact(table[late - 1])}. Sort the rows, and drop any repeat.";
            throw new FormulaException(ErrorCode.BadTable, message) { Elsewhere = table.Rows[late] };
        }

        var constants = new Graph();
        Node[] values =
        [
            .. rows.Select(row => node.Operands.Count > 0 ? node[(2 * row) + 1] : constants.Constant(table[row, 1])),
        ];
        var segment = Lookups.Segment(new Table(1, rows.Select(row => table[row])), _extrapolating);
        Note(call.Extent, graph.Call(segment, x));
        return call.Target.Name == Words.Pchip
            ? Interpolation.Monotone(graph, x, segment, values)
            : Interpolation.Linear(graph, x, segment, values);
    }

    private Node Fold(FoldExpr fold)
    {
        var (count, width, cell) = RowsOf(fold.Rows);
        if (width != fold.Names.Count)
        {
            throw Misshapen(
                $"Each row has {Prose.Count(width, "number")}, but {Prose.Count(fold.Names.Count, "name")} stand "
                    + "for them. Name each, with _ for one that is not used.",
                fold.Names[0].Extent.Through(fold.Names[fold.Names.Count - 1].Extent)
            );
        }

        if (count > Limits.Terms - _terms)
        {
            throw Limits.Exceeded(
                "The number of terms in the sums and products of a formula",
                Limits.Terms,
                "Take fewer, or join the parts in C#.",
                fold.Rows.Extent
            );
        }

        _terms += (int)count;
        var columns = fold
            .Names.Select((name, column) => (name, column))
            .Where(entry => entry.name.Name != "_")
            .ToList();
        foreach (var (name, _) in columns)
        {
            CheckIsNew(name);
            _locals[name.Name] = graph.Constant(1);
        }

        // With no row, the term is still checked.
        var total = count > 0 ? null : Under(graph.Truth(false), () => Number(fold.Term));
        for (var row = 0; row < count; row++)
        {
            columns.ForEach(entry => _locals[entry.name.Name] = cell(row, entry.column));
            total = total is null
                ? Number(fold.Term)
                : graph.Make(fold.IsSum ? Op.Add : Op.Multiply, [total, Number(fold.Term)]);
        }

        columns.ForEach(entry => _locals.Remove(entry.name.Name));
        return count > 0 ? total! : graph.Constant(fold.IsSum ? 0 : 1);
    }

    private (double Count, int Width, Func<int, int, Node> Cell) RowsOf(Expr rows)
    {
        if (rows is RangeExpr range)
        {
            var first = End(range.First);
            var last = End(range.Last);
            return (Math.Max(0, last - first + 1), 1, (row, _) => graph.Constant(first + row));
        }

        var (node, table) = TableOf(rows);
        return (table.Count, table.Width, (row, column) =>
            node.Operands.Count > 0 ? node[(row * table.Width) + column] : graph.Constant(table[row, column])
        );

        double End(Expr end) =>
            Number(end) is { IsConstant: true, Value: var value } && value % 1 == 0
                ? value
                : throw Misshapen(
                    "Each end of a range must be a constant whole number. For a count that varies, go to the "
                        + "largest, as in 'k <= n ? term : 0'.",
                    end.Extent
                );
    }
}
