using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Roslyn.Bodies.Values;

/// <summary>Finds which of a translated body's steps depend on some names.</summary>
internal static class Dependence
{
    public static bool Mentions(Expr? expr, HashSet<string> names) =>
        expr is not null && SyntaxWalk.Descend([expr]).Any(part => part is NameExpr name && names.Contains(name.Name));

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
