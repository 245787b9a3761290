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
    public const int DiffDepth = 8;
    public const int Unknowns = 8;
    public const int RowsForTable = 200_000;
    public const int TableRows = 10_000;

    /// <summary>
    /// Characters in a clause, counting those of its tables, which <see cref="TextLength"/> does not.
    /// </summary>
    public const int TextWithTables = 1_000_000;

    /// <summary>The terms of all the sums and products in a clause.</summary>
    public const int Terms = 5000;

    /// <summary>Distinct operations in a formula, after calls are expanded.</summary>
    public const int Operations = 10_000;

    /// <summary>The same, once derivatives, solver steps and tests of edges are added.</summary>
    public const int DerivedOperations = 150_000;

    public static FormulaException Exceeded(string what, int limit, string remedy, Extent? extent = null) =>
        new(ErrorCode.LimitExceeded, $"{what} is limited to {Numbers.Whole(limit)}. {remedy}", extent);
}
