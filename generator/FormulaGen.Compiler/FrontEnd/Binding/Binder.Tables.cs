using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Inference;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

// Tables, sums and derivatives. Like a tuple, a table is gone again before a formula's definition is made.
internal sealed partial class Binder
{
    private int _terms;
    private double _rowsRead;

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
            (var name, [_, _] or [_, _, _]) when Words.IsInterpolation(name) => Interpolate(call),
            (Words.Interpolate, [_, _, _, _, _]) => InterpolateGrid(call),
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

    private (Node Node, Table Table) TableOf(Expr expr)
    {
        var node = Bind(expr);
        var table =
            node.Payload as Table
            ?? throw Misshapen("A table is needed here, such as [(0, 1), (1, 2.5)], or the name of one.", expr.Extent);
        _rowsRead += table.Count * table.Width / 2.0;
        return (node, table);
    }

    private Node Fold(FoldExpr fold)
    {
        var source = RowsOf(fold.Rows);
        var (count, width, _, _) = source;
        if (width != fold.Names.Count)
        {
            throw Misshapen(
                $"Each row has {Prose.Count(width, "number")}, but {Prose.Count(fold.Names.Count, "name")} stand "
                    + "for them. Name each, with _ for one that is not used.",
                fold.Names[0].Extent.Through(fold.Names[fold.Names.Count - 1].Extent)
            );
        }

        if (fold.Kind == FoldKind.Table)
        {
            return Transform(fold, source);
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
        var isSum = fold.Kind == FoldKind.Sum;
        if (count == 0)
        {
            // With no row, the term is still checked.
            ForRow(fold, _ => graph.Constant(1), () => Under(graph.Truth(false), () => Number(fold.Term)));
            return graph.Constant(isSum ? 0 : 1);
        }

        return Enumerable
            .Range(0, (int)count)
            .Select(row => ForRow(fold, column => source.Cell(graph, row, column), () => Number(fold.Term)))
            .Aggregate((total, term) => isSum ? graph.Add(total, term) : graph.Multiply(total, term));
    }

    // Binds something while the names of a fold stand for the cells of one row.
    private T ForRow<T>(FoldExpr fold, Func<int, Node> cell, Func<T> bind)
    {
        foreach (var (name, column) in fold.Names.Select((name, column) => (name, column)))
        {
            if (name.Name != "_")
            {
                CheckIsNew(name);
                _locals[name.Name] = cell(column);
            }
        }

        var result = bind();
        foreach (var name in fold.Names.Where(name => name.Name != "_"))
        {
            _locals.Remove(name.Name);
        }

        return result;
    }

    private Node Transform(FoldExpr fold, Rows source)
    {
        if (source.Count is 0 or > Limits.TableRows)
        {
            throw source.Count == 0
                ? Misshapen("This table is empty. Give its range an end that is not below its start.", fold.Extent)
                : Limits.Exceeded("The number of rows in a table", Limits.TableRows, "Take fewer.", fold.Rows.Extent);
        }

        var terms = fold.Term is TupleExpr tuple ? tuple.Items : [fold.Term];
        var isConstant = source.Node?.Operands.Count is null or 0 && SyntaxWalk.Descend([fold.Term]).All(IsConstant);
        var cells = new List<Node>();
        var readBefore = _rowsRead;
        for (var row = 0; row < source.Count; row++)
        {
            var binder = isConstant ? Scratch() : this;
            cells.AddRange(binder.BindRow(fold, source, row, terms));
            _rowsRead += 1 + (isConstant ? binder._rowsRead + binder._terms : 0);
            if (_rowsRead - readBefore > Limits.RowsForTable)
            {
                throw Limits.Exceeded(
                    "The number of rows and terms that go into making one table",
                    Limits.RowsForTable,
                    "Make it in C#, as a Curve.",
                    fold.Extent
                );
            }
        }

        // A change to a C# array's place regenerates nothing, so only a place in a formula can be kept.
        var places = (source.Node?.Payload as Table)?.Rows.Where(place => place.Path is null);
        var table = new Table(terms.Count, cells.Select(cell => cell.IsConstant ? cell.Value : double.NaN))
        {
            Rows = [.. places ?? []],
        };
        return graph.Make(Op.Table, isConstant || cells.TrueForAll(cell => cell.IsConstant) ? [] : [.. cells], table);
    }

    private List<Node> BindRow(FoldExpr fold, Rows source, int row, EquatableArray<Expr> terms) =>
        ForRow(fold, column => source.Cell(graph, row, column), () => terms.Select(Number).ToList());

    // Whether a part of a term depends on nothing but constants and the term's own row.
    private bool IsConstant(Expr part) =>
        part switch
        {
            NameExpr { Name: var name } => !declaration.StateNames.Any(state => state.Name == name)
                && (!_locals.TryGetValue(name.Split('.')[0], out var local) || local.IsConstant),
            CallExpr call => Resolve(call.Target, call.Arguments.Count) is FailedTarget { YieldsToBuiltin: true },
            _ => true,
        };

    // Thousands of constant rows would fill the formula's graph, so each is worked out in one of its own.
    private Binder Scratch()
    {
        var own = new Graph(cancellation: cancellation);
        var binder = new Binder(own, declaration, clause, targets, new SourceTrace(), null, cancellation);
        foreach (var local in _locals.Where(local => local.Value.IsConstant))
        {
            binder._locals[local.Key] = own.Like(local.Value, []);
        }

        binder._units = _units ??= ClauseUnits.Of(declaration, clause, targets, cancellation);
        return binder;
    }

    private Rows RowsOf(Expr rows)
    {
        if (rows is RangeExpr range)
        {
            var first = End(range.First);
            var last = End(range.Last);
            return new(Math.Max(0, last - first + 1), 1, (g, row, _) => g.Constant(first + row), null);
        }

        var (node, table) = TableOf(rows);
        return new(
            table.Count,
            table.Width,
            (g, row, column) =>
                node.Operands.Count > 0 ? node[(row * table.Width) + column] : g.Constant(table[row, column]),
            node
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

    /// <summary>What a fold runs over: a table, or a range, which has no node.</summary>
    private sealed record Rows(double Count, int Width, Func<Graph, int, int, Node> Cell, Node? Node);
}
