namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>The built-in names that are not functions. None is reserved.</summary>
internal static class Words
{
    public const string Extrapolate = "extrapolate";

    public static bool IsPi(string name) => name is "pi" or "π";
}
