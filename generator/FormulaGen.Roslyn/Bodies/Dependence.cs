using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>Finds which of a translated body's steps depend on some names.</summary>
internal static class Dependence
{
    public static bool Mentions(Expr? expr, HashSet<string> names) =>
        expr is not null && SyntaxWalk.Descend([expr]).Any(part => part is NameExpr name && names.Contains(name.Name));

    /// <summary>Whether an expression comes, by some steps, from a product with a name.</summary>
    public static bool IsMultipleOf(Expr? expr, string name, IEnumerable<StepSyntax> steps)
    {
        var products = new HashSet<string>(
            steps.OfType<ValueStep>().Where(step => Multiplies(step.Value)).Select(step => step.Name!.Name)
        );
        Spread(steps, products);
        return expr is not null && (Multiplies(expr) || Mentions(expr, products));

        bool Multiplies(Expr value) =>
            SyntaxWalk
                .Descend([value])
                .Any(part => part is ChainExpr { Links: [{ Operator: TokenKind.Times }] } && Mentions(part, [name]));
    }

    /// <summary>Adds the name of each step that depends on one of the names.</summary>
    public static void Spread(IEnumerable<StepSyntax> steps, HashSet<string> names)
    {
        StackGuard.Check();
        foreach (var step in steps)
        {
            if (step is ValueStep value && Mentions(value.Value, names))
            {
                names.Add(value.Name!.Name);
            }

            for (var known = -1; step is LoopStep loop && known < names.Count; )
            {
                known = names.Count;
                Spread(loop.Steps, names);
                names.UnionWith([
                    .. loop
                        .Carried.Where(each => Mentions(each.Start, names) || Mentions(each.Next, names))
                        .Select(each => each.Name),
                ]);
            }
        }
    }
}
