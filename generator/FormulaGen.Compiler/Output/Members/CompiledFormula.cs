using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Scheduling;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Everything that the passes made of a formula. All that is left is to print it.</summary>
/// <param name="Definition">The formula as written.</param>
/// <param name="Numbered">The same over inputs and state.</param>
/// <param name="Fast">The fast code.</param>
/// <param name="Tapes">The slow path of each result.</param>
/// <param name="Range">The tests of the valid range.</param>
/// <param name="IsOptimized">Whether the JIT will optimise the code.</param>
internal sealed record CompiledFormula(
    Definition Definition,
    NumberedFormula Numbered,
    ScheduledFormula Fast,
    IReadOnlyList<string> Tapes,
    RangeTests Range,
    bool IsOptimized
);
