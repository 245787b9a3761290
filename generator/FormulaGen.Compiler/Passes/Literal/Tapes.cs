using FormulaGen.Compiler.Passes.Numbering;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>A formula as the runtime interprets it.</summary>
/// <param name="Each">A tape for each result.</param>
/// <param name="All">For a formula with a loop: one tape that gives them all.</param>
internal sealed record Tapes(IReadOnlyList<WrittenTape> Each, WrittenTape? All)
{
    public static Tapes Of(NumberedFormula formula, CancellationToken cancellation) =>
        new(
            [.. formula.Values.Select(value => TapeWriter.Write([value], cancellation))],
            formula.HasLoop ? TapeWriter.Write(formula.Values, cancellation) : null
        );
}
