using FormulaGen.Compiler.Basics.Collections;

namespace FormulaGen.Compiler.Model.Units;

/// <summary>The units that a method takes and gives, as text. Null is unknown.</summary>
/// <param name="Parameters">One for each parameter.</param>
/// <param name="Results">One for each result, declared or worked out, or for each column of a table.</param>
/// <param name="IsScalable">Whether it holds in any consistent units of the same dimensions.</param>
public sealed record UnitSignature(
    EquatableArray<string?> Parameters,
    EquatableArray<string?> Results,
    bool IsScalable
);
