namespace FormulaGen.Analyzers.Reporting;

/// <summary>The properties by which a warning tells the code fixes what applies.</summary>
internal static class FixData
{
    public const char Separator = '\n';

    /// <summary>The names of two parameters whose arguments to swap.</summary>
    public const string Swap = "Swap";

    /// <summary>The names of members to call instead.</summary>
    public const string Alternatives = "Alternatives";

    /// <summary>The name of the Checked member.</summary>
    public const string Checked = "Checked";

    /// <summary>The range, in the names of the calling method's parameters.</summary>
    public const string Carry = "Carry";

    /// <summary>
    /// The numbers a, b, c and d of the conversion (x + a) * b / c + d, for each additional location.
    /// </summary>
    public const string Convert = "Convert";

    /// <summary>The units that they convert to.</summary>
    public const string Unit = "Unit";
}
