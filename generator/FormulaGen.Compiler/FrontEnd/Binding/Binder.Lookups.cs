using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.FrontEnd.Binding;

// Interpolation: in tables that the source has, and in the curves and grids of the running program.
internal sealed partial class Binder
{
    private static void Refuse(TableFault? fault, Written list)
    {
        if (fault is null)
        {
            return;
        }

        // The place of a row in a C# array is watched only if that row is out of order.
        var place = fault.Row is { } row
            ? list.Table.Rows.Skip(row).Select(each => (Spot?)each).FirstOrDefault()
            : null;
        var isCurrent = place?.Path is null || fault.Row == list.Table.FirstUnsorted;
        throw new FormulaException(ErrorCode.BadTable, fault.Message, list.Expr.Extent)
        {
            Elsewhere = isCurrent ? place : null,
        };
    }

    private static double[] Axis(Written list, string name, string line = "row")
    {
        var cells = list.Node.Operands.Where((_, k) => k % list.Table.Width == 0);
        if (cells.Any(cell => !cell.IsConstant))
        {
            throw Misshapen(
                $"The {name} of each {line} must be a constant. {Messages.TablesAtRunTime}",
                list.Expr.Extent
            );
        }

        var axis = list.Table.ColumnAt(0);
        Refuse(TableFault.InAxis(axis, name, line), list);
        return axis;
    }

    private Node Interpolate(CallExpr call)
    {
        var name = call.Target.Name;
        var x = Number(call.Arguments[0]);
        var isPaired = call.Arguments.Count == 2;
        var abscissae = TableIn(call, 1, isPaired ? 2 : 1);
        var values = isPaired ? abscissae : TableIn(call, 2, 1);
        var y = values.Table.ColumnAt(values.Table.Width - 1);
        Refuse(TableFault.InLength(abscissae.Table.Count, y.Length, "x"), values);
        var axis = Axis(abscissae, "x");
        var shape = name switch
        {
            Words.Pchip => CurveShape.Pchip,
            Words.LogLog => CurveShape.LogLog,
            _ => CurveShape.Linear,
        };
        if (shape == CurveShape.LogLog)
        {
            Refuse(TableFault.InLogarithms(axis, "x"), abscissae);
            Refuse(TableFault.InLogarithms(y, "y"), values);
        }

        var nodes = values.Node.Operands.Where((_, k) => !isPaired || k % 2 == 1).ToList();
        var columns = WrittenColumns.OfCurve(graph, shape, axis, y, nodes.Count > 0 ? nodes : null, _extrapolating);
        Note(call.Extent, columns.Segment(TableColumn.Knots, x));
        return Interpolation.Curve(graph, x, columns);
    }

    private Node InterpolateGrid(CallExpr call)
    {
        var x = Number(call.Arguments[0]);
        var y = Number(call.Arguments[1]);
        var alongX = Axis(TableIn(call, 2, 1), "x");
        var alongY = Axis(TableIn(call, 3, 1), "y", "column");
        var values = TableIn(call, 4, null);
        Refuse(TableFault.InLength(alongX.Length, values.Table.Count, "x"), values);
        Refuse(TableFault.InLength(alongY.Length, values.Table.Width, "y", "column"), values);
        var nodes = values.Node.Operands.Count > 0 ? values.Node.Operands : null;
        var columns = WrittenColumns.OfGrid(graph, alongX, alongY, values.Table, nodes, _extrapolating);
        Note(call.Extent, columns.Segment(TableColumn.Knots, x));
        Note(call.Extent, columns.Segment(TableColumn.KnotsY, y));
        return Interpolation.Grid(graph, x, y, columns);
    }

    private Written TableIn(CallExpr call, int position, int? width)
    {
        var expr = call.Arguments[position];
        var text = Prose.Brief(expr.Extent.In(Text));
        if (expr is NameExpr { Name: var name } && RoleOfHeld(name) is null && IsObject(name))
        {
            throw Misshapen($"The build cannot know the rows of '{name}'. {Messages.TablesAtRunTime}", expr.Extent);
        }

        var (node, table) = TableOf(expr);
        if (width is null || table.Width == width)
        {
            return new(expr, node, table);
        }

        var function = call.Target.Name;
        var wanted = width == 1 ? "x" : "(x, y)";
        var names = string.Join(
            ", ",
            Enumerable.Range(0, table.Width).Select(k => k < width ? (k == 0 ? "a" : "b") : "_")
        );
        var remedy =
            table.Width == 1
                ? $"Add the values as a second list, as in {function}(x, [0, 1], [5, 7])."
                : $"Choose the columns, as in [{(width == 1 ? "a" : "(a, b)")} for ({names}) in {text}].";
        throw Misshapen(
            $"Each row here must be an {wanted}, but has {Prose.Count(table.Width, "number")}. {remedy}",
            expr.Extent
        );
    }

    // Whether a name is an option or a field that is no number, such as an array that is filled at run time.
    private bool IsObject(string name) =>
        declaration.Parameters.Any(parameter => parameter.Name == name && parameter.IsObject)
        || (
            targets.TryGetValue(new Reference(name, null), out var target)
            && target is FailedTarget { Code: ErrorCode.UnusableName, YieldsToBuiltin: true }
        );

    private Role? RoleOfHeld(string name) =>
        _locals.ContainsKey(name) ? null
        : declaration.Parameters.FirstOrDefault(parameter => parameter.Name == name) is { IsTable: true } option
            ? option.Role
        : declaration.StateNames.FirstOrDefault(state => state.Name == name)?.Table;

    private Node HandleOf(string name) =>
        prelude is null && ExpandsCalls ? throw new UnknownStateException()
        : declaration.Parameters.ToList().FindIndex(parameter => parameter.Name == name) is >= 0 and var option
            ? graph.Parameter(option)
        : Read(declaration.StateNames.First(state => state.Name == name));

    // Null unless it calls a curve or a grid.
    private Node? CallHeld(CallExpr call)
    {
        var name = Words.WithoutAt(call.Target.Name);
        if (RoleOfHeld(name) is not { } role)
        {
            return null;
        }

        var function = role == Role.Curve ? HeldLookups.Curve : HeldLookups.Grid;
        return call.Arguments.Count == function.Arity - 1
            ? graph.Call(function, [.. call.Arguments.Select(Number), HandleOf(name)])
            : throw new FormulaException(ErrorCode.WrongArgumentCount, Messages.Held(name, role), call.Target.Extent);
    }

    private Node HeldArgument(Expr expr, Parameter parameter) =>
        expr is NameExpr { Name: var name } && RoleOfHeld(name) == parameter.Role ? HandleOf(name)
        : declaration.Clauses[clause].IsCSharp ? Number(expr)
        : throw new FormulaException(
            ErrorCode.UnusableName,
            $"'{parameter.Name}' takes a {parameter.Role}. Pass an option, a field or a property of that type.",
            expr.Extent
        );

    /// <summary>A table as an argument. Unless all its cells are constant, they are the operands of its node.</summary>
    private sealed record Written(Expr Expr, Node Node, Table Table);
}
