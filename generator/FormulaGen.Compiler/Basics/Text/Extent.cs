namespace FormulaGen.Compiler.Basics.Text;

/// <summary>A run of characters.</summary>
public readonly record struct Extent(int Start, int Length)
{
    public int End => Start + Length;

    public Extent Through(Extent last) => new(Start, Math.Max(0, last.End - Start));

    public Extent Shifted(int offset) => new(Start + offset, Length);

    public string In(string text) => text.Substring(Start, Length);
}
