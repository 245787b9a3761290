namespace FormulaGen.Runtime;

/// <summary>
/// One value of a <see cref="ColumnMachine{T}"/>: its column, then its errors, then one for each slope.
/// </summary>
internal unsafe struct Register
{
    /// <summary>The memory that goes with this register.</summary>
    public double* Own;

    /// <summary>Where the value lies. For an input that is another register's memory.</summary>
    public double* Data;

    /// <summary>A bit for each slope that is not zero throughout.</summary>
    public long Slopes;

    /// <summary>Whether it depends on no input. Then it has one vector alone.</summary>
    public bool IsFixed;

    /// <summary>Whether it may differ from the literal reading. Only then has it errors.</summary>
    public bool IsInexact;
}
