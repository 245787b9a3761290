using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Numbering;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>A formula as the runtime interprets it.</summary>
/// <param name="Each">A tape for each result.</param>
/// <param name="All">For a formula with a loop: one tape that gives them all.</param>
internal sealed record Tapes(IReadOnlyList<WrittenTape> Each, WrittenTape? All)
{
    // In operations times inputs. A larger gradient would cost the assembly more than it saves on rare points.
    private const int LargestGradient = 4000;

    /// <param name="formula">The formula.</param>
    /// <param name="withGradient">Whether a result's tape is to hold its derivatives by the chain rule too.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Tapes Of(NumberedFormula formula, Func<int, bool> withGradient, CancellationToken cancellation) =>
        new(
            [
                .. formula.Values.Select(
                    (value, k) =>
                        formula.HasLoop
                            ? TapeWriter.Write([value], cancellation)
                            : TapeWriter.Write(
                                [value],
                                cancellation,
                                withGradient(k) ? NaNFlow.NeededBy(value, formula.Inputs) : 0,
                                withGradient(k) ? Gradient(formula, value, cancellation) : null
                            )
                ),
            ],
            formula.HasLoop ? TapeWriter.Write(formula.Values, cancellation) : null
        );

    private static Node[]? Gradient(NumberedFormula formula, Node written, CancellationToken cancellation)
    {
        if (formula.Inputs == 0 || Walk.Order([written]).Count * formula.Inputs > LargestGradient)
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
