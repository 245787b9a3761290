using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

// Several results. A tuple is taken apart again before a definition is made.
internal sealed partial class Binder
{
    private static EquatableArray<string> NamesOf(Node tuple) => (EquatableArray<string>)tuple.Payload!;

    private static Node Member(Node tuple, NameExpr name)
    {
        if (tuple.Op != Op.Tuple)
        {
            throw new FormulaException(
                ErrorCode.UnknownName,
                $"This has one result, so it has no '{name.Name}'. Remove that.",
                name.Extent
            );
        }

        var items = tuple.Operands.Select((_, index) => "Item" + Numbers.Whole(index + 1)).ToList();
        var names = NamesOf(tuple).Count > 0 ? NamesOf(tuple).ToList() : items;
        var index = names.Contains(name.Name) ? names.IndexOf(name.Name) : items.IndexOf(name.Name);
        return index >= 0
            ? tuple[index]
            : throw new FormulaException(
                ErrorCode.UnknownName,
                $"There is no result '{name.Name}'. Write {Prose.List(names, "or")}.",
                name.Extent
            );
    }

    private static IReadOnlyList<Node> Items(Node tuple, int count, Expr expr) =>
        (tuple.Op == Op.Tuple ? tuple.Operands.Count : 1) is var given && given == count
            ? tuple.Operands
            : throw new FormulaException(
                ErrorCode.WrongArgumentCount,
                $"This has {Prose.Count(given, "result")}, but {Numbers.Whole(count)} are needed here. Write them "
                    + "in brackets, between commas.",
                expr.Extent
            );

    private FormulaException NotOne(Node tuple, Expr expr) =>
        (expr is TupleExpr written ? DecimalCommaIn(written.Items) : null)
        ?? new FormulaException(
            ErrorCode.WrongArgumentCount,
            $"This has {Prose.Count(tuple.Operands.Count, "result")}, but one number is needed here. "
                + (
                    NamesOf(tuple) is [var first, ..]
                        ? $"Choose one, as in '.{first}'."
                        : "A formula with several declares them, as in '-> (a, b)' or with a tuple as its return type."
                ),
            expr.Extent
        );

    private Node Tuple(Node[] items, EquatableArray<string> names) => graph.Make(Op.Tuple, items, names);

    private Node Split(SplitStep split)
    {
        var tuple = Bind(split.Value);
        foreach (
            var (name, item) in split
                .Names.Zip(Items(tuple, split.Names.Count, split.Value), (name, item) => (name, item))
                .Where(entry => entry.name.Name != "_")
        )
        {
            CheckIsNew(name);
            _locals[name.Name] = graph.Name(item, name.Name, replace: true);
        }

        return tuple;
    }

    private IReadOnlyList<Node> Results(Node result, StepSyntax last)
    {
        var expr = last switch
        {
            ValueStep step => step.Value,
            SplitStep split => split.Value,
            _ => last.Name ?? ((SolveStep)last).Unknowns[0].Name,
        };
        return result.Op == Op.Table && declaration.Kind == DeclarationKind.FileConstant ? [result]
            : declaration.Results.Count < 2 ? [AsNumber(result, expr)]
            : Items(result, declaration.Results.Count, expr);
    }
}
