using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Basics.Diagnostics;

/// <summary>The limits that keep every build quick. docs/language.md states them.</summary>
public static class Limits
{
    public const int TextLength = 100_000;
    public const int Nesting = 1000;
    public const int Parameters = 64;
    public const int LoopIterations = 2000;
    public const int CallDepth = 1000;
    public const int SolveDepth = 4;

    /// <summary>Distinct operations in a formula, after calls are expanded.</summary>
    public const int Operations = 10_000;

    /// <summary>The same, once derivatives, solver steps and tests of edges are added.</summary>
    public const int DerivedOperations = 150_000;

    public static FormulaException Exceeded(string what, int limit, string remedy, Extent? extent = null) =>
        new(ErrorCode.LimitExceeded, $"{what} is limited to {Numbers.Whole(limit)}. {remedy}", extent);
}
