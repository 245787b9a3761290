using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Numbering;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>
/// The conditions that members test outside the fast code: as written, so that a plain bound is exact.
/// </summary>
/// <param name="Graph">The graph. After the parameters comes a flag for each tape.</param>
/// <param name="IsValid">Whether every condition of the range holds, and no input is NaN.</param>
/// <param name="Broken">For each condition: whether it fails, or mentions an input that is NaN.</param>
/// <param name="Reaches">What the prelude asks about.</param>
/// <param name="Tapes">The conditions that System.Math alone cannot compute.</param>
internal sealed record RangeTests(
    Graph Graph,
    Node IsValid,
    IReadOnlyList<Node> Broken,
    IReadOnlyList<Node> Reaches,
    IReadOnlyList<string> Tapes
)
{
    public static RangeTests Of(NumberedFormula formula, CancellationToken cancellation)
    {
        var g = new Graph(cancellation: cancellation);
        var own = new Graph(cancellation: cancellation) { KeepsFaults = true };
        var tapes = new List<string>();
        var parameters = g.Parameters(formula.Names);
        var tests = formula
            .Conditions.Select(condition => Test(ComputedBounds.Widened(own, condition, own.Parameters(formula.Names))))
            .ToList();
        return new RangeTests(
            g,
            RejectNaN(g.All(tests), parameters),
            [
                .. formula.Conditions.Zip(tests, (condition, test) =>
                    g.Not(RejectNaN(test, Walk.Inputs([condition]).Select(input => parameters[input.Index])))
                ),
            ],
            [.. formula.Reaches.Select(Test)],
            tapes
        );

        Node Test(Node test)
        {
            if (
                Walk.Order([test])
                    .Any(node => node.IsCompound || node.Function?.Has(Traits.InSystemMath | Traits.Exact) == false)
            )
            {
                tapes.Add(TapeWriter.Write([test], cancellation));
                return g.Flag(parameters.Length + tapes.Count - 1);
            }

            return g.WithSquares([g.Import(test, parameters)])[0];
        }

        Node RejectNaN(Node test, IEnumerable<Node> arguments)
        {
            var compared = Walk.Conjuncts(test).Where(part => part.IsComparison).SelectMany(part => part.Operands);
            return g.All(
                arguments
                    .Where(argument => argument.Index < formula.Inputs)
                    .Except(compared)
                    .Select(g.IsNumber)
                    .Prepend(test)
            );
        }
    }
}
