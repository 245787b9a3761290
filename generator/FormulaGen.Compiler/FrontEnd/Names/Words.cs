namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>The built-in names that are not functions of numbers. None is reserved.</summary>
public static class Words
{
    public const string Extrapolate = "extrapolate";
    public const string Diff = "diff";
    public const string Interpolate = "interpolate";
    public const string Pchip = "pchip";
    public const string LogLog = "loglog";

    /// <summary>What looks like a call, and how each is written.</summary>
    public static IReadOnlyDictionary<string, string> Forms { get; } =
        new Dictionary<string, string>
        {
            [Extrapolate] = "extrapolate(x)",
            [Diff] = "diff(y, x)",
            [Interpolate] = "interpolate(x, table), interpolate(x, xs, ys) or interpolate(x, y, xs, ys, values)",
            [Pchip] = "pchip(x, table) or pchip(x, xs, ys)",
            [LogLog] = "loglog(x, table) or loglog(x, xs, ys)",
            ["convert"] = "convert(x, [m])",
            ["sum"] = "sum(x^k for k in 1..3)",
            ["product"] = "product(x - k for k in 1..3)",
        };

    public static bool IsInterpolation(string name) => name is Interpolate or Pchip or LogLog;

    /// <summary>The curve or grid that a call names. Text may write head.At(q), as C# does, for head(q).</summary>
    public static string WithoutAt(string called) =>
        called.EndsWith(".At", StringComparison.Ordinal) ? called.Substring(0, called.Length - ".At".Length) : called;

    public static bool IsPi(string name) => name is "pi" or "π";

    /// <summary>The number that a word stands for, unless the user has such a name.</summary>
    public static double? Number(string name) =>
        name switch
        {
            "nan" => double.NaN,
            "inf" => double.PositiveInfinity,
            _ => IsPi(name) ? Math.PI : null,
        };

    /// <summary>The same for a truth value.</summary>
    public static bool? Truth(string name) => name is "true" or "false" ? name == "true" : null;
}
