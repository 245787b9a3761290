namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>The built-in names that are not functions. None is reserved.</summary>
public static class Words
{
    public const string Extrapolate = "extrapolate";

    public static bool IsPi(string name) => name is "pi" or "π";

    /// <summary>The truth value that a word stands for, unless the user has such a name.</summary>
    public static bool? Truth(string name) => name is "true" or "false" ? name == "true" : null;
}
