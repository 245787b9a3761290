using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>The wording of errors about names.</summary>
public static class Messages
{
    public const string TablesAtRunTime =
        "For rows that only the running program knows, make a Curve or a Grid of FormulaGen.Tables in C#, as by "
        + "Curve.Linear(xs, ys). Give the formula an option 'Curve table', and call that: table(x).";

    public static string Held(string name, Role role) =>
        $"'{name}' is a {role}, which knows how to interpolate. "
        + $"Call it: {name}({(role == Role.Curve ? "x" : "x, y")}).";

    private const string Inside = "Inside ";

    public static string NotCallable(string name) =>
        $"'{name}' is a number, not a function. To multiply, insert *: {name}*(...)";

    /// <summary>
    /// An error in an ordinary method, as its caller reports it. A chain of calls reads "Inside A -> B: ...".
    /// </summary>
    public static string InHelper(string method, string message) =>
        message.StartsWith(Inside, StringComparison.Ordinal)
            ? $"{Inside}{method} -> {message.Substring(Inside.Length)}"
            : $"{Inside}{method}: {message}";

    public static string Unknown(string name, bool called, string? similar) =>
        similar is null
            ? $"There is no {(called ? "function or formula" : "parameter, earlier step or const")} "
                + $"'{Prose.Brief(name)}'. Check the spelling, or declare it."
        : string.Equals(name, similar, StringComparison.OrdinalIgnoreCase)
            ? $"There is no '{name}'. Names are case-sensitive: write '{similar}'."
        : $"There is no '{name}'. Did you mean '{similar}'?";

    public static string Arity(string name, int arity, int given)
    {
        var count = name switch
        {
            "min" or "max" => "at least 2 arguments",
            "round" => "1 or 2 arguments",
            _ => Prose.Count(arity, "argument"),
        };
        return $"{name} takes {count}, not {Numbers.Whole(given)}. Write "
            + $"{name}({string.Join(", ", "xyz".Take(arity))}).";
    }

    /// <summary>Advice for the habits that other notations leave behind.</summary>
    public static string? Hint(string name, bool called)
    {
        var simple = name.Substring(name.LastIndexOf('.') + 1).ToLowerInvariant();
        return (name, called) switch
        {
            ("e", false) => "There is no constant e. Write exp(x) for e^x.",
            ("pi" or "π", true) => NotCallable(name),
            (_, false) when Words.Forms.TryGetValue(name, out var form) =>
                $"There is no value '{name}'. Declare it, or for the built-in write {form}.",
            (_, false) when Builtins.Find(name) is not null =>
                $"'{name}' is a function. Put its argument in brackets: {name}(x).",
            (_, true) when simple != name && name.IndexOf('.') > 0 && Builtins.Find(simple) is not null =>
                $"Write the built-in {simple} instead of '{name}'.",
            (_, true)
                when name.StartsWith("arc", StringComparison.Ordinal)
                    && Builtins.Find("a" + name.Substring(3)) is { } inverse => $"Write {inverse.Name} for '{name}'.",
            _ => null,
        };
    }
}
