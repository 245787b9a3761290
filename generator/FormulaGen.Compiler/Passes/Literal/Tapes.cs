using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Numbering;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>Writes a tape for each result of a formula.</summary>
internal static class Tapes
{
    // In operations times inputs. A larger gradient would cost the assembly more than it saves on rare points.
    private const int LargestGradient = 4000;

    /// <param name="formula">The formula.</param>
    /// <param name="withGradient">Whether a result's tape is to hold its derivatives by the chain rule too.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static string[] Of(NumberedFormula formula, Func<int, bool> withGradient, CancellationToken cancellation) =>
        [
            .. formula.Values.Select(
                (value, k) =>
                    withGradient(k)
                        ? TapeWriter.Write(
                            [value],
                            cancellation,
                            NaNFlow.NeededBy(value, formula.Inputs),
                            Gradient(formula, value, cancellation)
                        )
                        : TapeWriter.Write([value], cancellation)
            ),
        ];

    private static Node[]? Gradient(NumberedFormula formula, Node written, CancellationToken cancellation)
    {
        if (formula.Inputs == 0 || Walk.Deep([written]).Count * formula.Inputs > LargestGradient)
        {
            return null;
        }

        var g = new Graph(cancellation: cancellation);
        var parameters = g.Parameters(formula.Names.Count);
        var value = g.Import(written, parameters);
        var derivatives = new Differentiator(g)
            .Gradient(value, [.. parameters.Take(formula.Inputs)])
            .Select(each => g.Subtract(each.Slope, g.Select(each.Holds, g.Constant(0), g.Constant(double.NaN))));
        return WrittenDerivative.Plain(g, [value, .. derivatives]);
    }
}
