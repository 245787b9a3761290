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

    /// <summary>
    /// The text of a clause without its positions, for fingerprints of bodies that have no formula text.
    /// </summary>
    public static IEnumerable<string?> Describe(BodySyntax body) =>
        body
            .Steps.Select(step => step.Name?.Name)
            .Concat(
                Descend(body.Expressions())
                    .Select(expr =>
                        expr switch
                        {
                            NumberExpr number => Numbers.Bits(number.Value),
                            TruthExpr truth => truth.Value ? "true" : "false",
                            NameExpr name => "$" + name.Name,
                            CallExpr call => $"{call.Target.Name}({Numbers.Whole(call.Arguments.Count)}:"
                                + $"{string.Join(",", call.Labels)})",
                            BuiltinExpr call => call.Function + "()",
                            UnaryExpr unary => "unary " + unary.Operator,
                            ChainExpr chain => string.Join(" ", chain.Links.Select(link => link.Operator)),
                            _ => "?:",
                        }
                    )
            );

    private static IEnumerable<Expr> Children(Expr expr) =>
        expr switch
        {
            CallExpr call => call.Arguments,
            BuiltinExpr call => call.Arguments,
            UnaryExpr unary => [unary.Operand],
            ConditionalExpr conditional => [conditional.Condition, conditional.WhenTrue, conditional.WhenFalse],
            ChainExpr chain => chain.Operands,
            _ => [],
        };
}
