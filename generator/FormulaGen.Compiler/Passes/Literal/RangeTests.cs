using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>The valid range as the IsValid and Checked members test it: as written, so that a bound is exact.</summary>
/// <param name="Graph">The graph. After the parameters comes a flag for each tape.</param>
/// <param name="IsValid">Whether every condition holds, and no argument is NaN.</param>
/// <param name="Broken">For each condition: whether it fails, or mentions an argument that is NaN.</param>
/// <param name="Tapes">The conditions that System.Math alone cannot compute.</param>
internal sealed record RangeTests(Graph Graph, Node IsValid, IReadOnlyList<Node> Broken, IReadOnlyList<string> Tapes)
{
    public static RangeTests Of(Definition definition, CancellationToken cancellation)
    {
        var (g, tapes) = (new Graph(cancellation: cancellation), new List<string>());
        var parameters = g.Parameters([.. definition.Parameters.Select(parameter => parameter.Name)]);
        var tests = definition.Conditions.Select(condition => Test(condition.Test)).ToList();
        return new RangeTests(
            g,
            RejectNaN(g.All(tests), parameters),
            [
                .. definition.Conditions.Zip(tests, (condition, test) =>
                    g.Not(RejectNaN(test, condition.Parameters.Select(g.Parameter)))
                ),
            ],
            tapes
        );

        Node Test(Node test)
        {
            if (
                Walk.Order([test])
                    .Any(node => node.Op == Op.Solve || node.Function?.Has(Traits.InSystemMath | Traits.Exact) == false)
            )
            {
                tapes.Add(TapeWriter.Write(test, cancellation));
                return g.Flag(parameters.Length + tapes.Count - 1);
            }

            return g.Rewrite([g.Import(test, parameters)], (node, x) =>
                node.Function == Builtins.Pow && x[1].Is(2) ? g.Square(x[0]) : null
            )[0];
        }

        Node RejectNaN(Node test, IEnumerable<Node> arguments)
        {
            var compared = Walk.Conjuncts(test).Where(part => part.IsComparison).SelectMany(part => part.Operands);
            return g.All(arguments.Except(compared).Select(g.IsNumber).Prepend(test));
        }
    }
}
