namespace FormulaGen.Compiler.FrontEnd.Syntax;

/// <summary>
/// The italic, bold and other letters that a PDF gives. A compiler may run with no tables to normalise them.
/// </summary>
internal static class MathAlphabets
{
    private const int FirstLatin = 0x1D400,
        FirstGreek = 0x1D6A8,
        End = 0x1D7CA;
    private const string Latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    public static char? Plain(int letter) =>
        letter is >= FirstGreek and < End ? Greek[(letter - FirstGreek) % Greek.Length]
        : letter is >= FirstLatin and < FirstLatin + (13 * 52) ? Latin[(letter - FirstLatin) % Latin.Length]
        : null;
}
