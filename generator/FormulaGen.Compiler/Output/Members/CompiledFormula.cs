using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Compiler.Passes.Scheduling;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Everything that the passes made of a formula. All that is left is to print it.</summary>
/// <param name="Definition">The formula as written.</param>
/// <param name="Fast">The fast code.</param>
/// <param name="Tape">The slow path.</param>
/// <param name="Range">The tests of the valid range.</param>
internal sealed record CompiledFormula(
    Definition Definition,
    ScheduledFormula Fast,
    string Tape,
    RangeTests Range,
    bool IsOptimized
);
