using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

public static class SyntaxWalk
{
    /// <summary>
    /// Every expression under the roots, parents first and left to right. The target of a call is not among them.
    /// </summary>
    public static IEnumerable<Expr> Descend(IEnumerable<Expr> roots)
    {
        var pending = new Stack<Expr>(roots.Reverse());
        while (pending.Count > 0)
        {
            var expr = pending.Pop();
            yield return expr;
            foreach (var child in Children(expr).Reverse())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The same, without the names that a sum or a product gives to its columns.</summary>
    public static IEnumerable<Expr> Free(IEnumerable<Expr> roots)
    {
        var folds = new List<FoldExpr>();
        foreach (var expr in Descend(roots))
        {
            folds.RemoveAll(fold => fold.Term.Extent.End <= expr.Extent.Start);
            folds.AddRange(expr is FoldExpr inner ? [inner] : []);
            if (expr is not NameExpr name || !folds.Exists(fold => fold.Names.Any(column => column.Name == name.Name)))
            {
                yield return expr;
            }
        }
    }

    /// <summary>
    /// The text of a clause without its positions, for fingerprints of bodies that have no formula text.
    /// </summary>
    public static IEnumerable<string?> Describe(BodySyntax body) =>
        Names(body.Steps)
            .Concat(body.Prelude?.Lines ?? [])
            .Concat(body.Prelude?.Slots.Select(slot => slot.Known is { } known ? Numbers.Bits(known) : slot.Name) ?? [])
            .Concat(body.Prelude?.Accessors.SelectMany(accessor => accessor.Hosts.Append(accessor.Code)) ?? [])
            .Append(Numbers.Whole(body.Throws.Count))
            .Concat(
                Descend(body.Expressions())
                    .Select(expr =>
                        expr switch
                        {
                            NumberExpr number => Numbers.Bits(number.Value),
                            TruthExpr truth => truth.Value ? "true" : "false",
                            NameExpr name => "$" + name.Name,
                            CallExpr call => $"{call.Target.Name}({Numbers.Whole(call.Arguments.Count)}:"
                                + $"{string.Join(",", call.Labels)}){call.Overload}",
                            TupleExpr tuple => "tuple " + Numbers.Whole(tuple.Items.Count),
                            MemberExpr member => "." + member.Name.Name,
                            BuiltinExpr call => call.Function + "()",
                            UnaryExpr unary => "unary " + unary.Operator,
                            ChainExpr chain => string.Join(" ", chain.Links.Select(link => link.Operator)),
                            _ => "?:",
                        }
                    )
            );

    private static IEnumerable<string?> Names(IEnumerable<StepSyntax> steps) =>
        steps.SelectMany(step =>
            step is LoopStep loop
                ? [.. loop.Row, .. loop.Carried.Select(value => value.Name), .. Names(loop.Steps), "end"]
                : new[] { step.Name?.Name }
        );

    private static IEnumerable<Expr> Children(Expr expr) =>
        expr switch
        {
            TupleExpr tuple => tuple.Items,
            TableExpr table => table.Rows,
            RangeExpr range => [range.First, range.Last],
            FoldExpr fold => [fold.Term, fold.Rows],
            MemberExpr member => [member.Tuple],
            MeasureExpr measure => [measure.Value],
            ConvertExpr convert => [convert.Value],
            CallExpr call => call.Arguments,
            BuiltinExpr call => call.Arguments,
            UnaryExpr unary => [unary.Operand],
            ConditionalExpr conditional => [conditional.Condition, conditional.WhenTrue, conditional.WhenFalse],
            ChainExpr chain => chain.Operands,
            _ => [],
        };
}
