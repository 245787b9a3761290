using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;

namespace FormulaGen.Compiler.FrontEnd.Pasting;

/// <summary>The functions of Python, Excel, Fortran, MATLAB and C#, where they have other names or meanings.</summary>
internal static class ForeignFunctions
{
    private static readonly HashSet<string> _libraries =
    [
        "np",
        "numpy",
        "math",
        "Math",
        "MathF",
        "sympy",
        "sp",
        "scipy",
        "special",
        "jnp",
        "torch",
        "System",
    ];

    private static readonly Dictionary<string, string> _others = (
        "power pow,fabs abs,absolute abs,dabs abs,dsqrt sqrt,dexp exp,dlog ln,alog ln,dlog10 log10,alog10 "
        + "log10,dsin sin,dcos cos,dtan tan,"
        + "arcsin asin,arccos acos,arctan atan,arctan2 atan2,arcsinh asinh,arccosh acosh,arctanh atanh,maximum "
        + "max,minimum min,dmax1 max,dmin1 min,"
        + "clip clamp,fmod rem,ceiling ceil,truncate trunc,fix trunc,sgn sign,lgamma lngamma,gammaln lngamma,"
        + "deg2rad radians,rad2deg degrees"
    )
        .Split(',')
        .ToDictionary(entry => entry.Split(' ')[0], entry => entry.Split(' ')[1]);

    public static bool IsLibrary(string name) => _libraries.Contains(name);

    public static bool Has(string name) =>
        name == "log" || (name.StartsWith("arc", StringComparison.Ordinal) && _others.ContainsKey(name));

    public static Rewrite? Find(PastedText p, int first)
    {
        if (NormalDistribution(p, first) is { } normal)
        {
            return normal;
        }

        var k = first;
        while (IsLibrary(p[k].Text) && p[k + 1].Kind == TokenKind.Dot)
        {
            k += 2;
        }

        var whole = p.Of(first, k);
        var name = p[k].Text.ToLowerInvariant();
        var close = p[k + 1].Kind == TokenKind.OpenParen ? p.Partner(k + 1) : -1;
        if (
            p[k].Kind != TokenKind.Name
            || p[first - 1].Kind == TokenKind.Dot
            || p.IsUsers(whole)
            || p.IsValue(p[first].Text)
        )
        {
            return null;
        }

        if (name == "pi" && (k > first || close == k + 2))
        {
            return new(p.Span(first, close == k + 2 ? close : k), "The constant is pi, with no brackets. Write", "pi");
        }

        var own = _others.TryGetValue(name, out var other) ? other : Builtins.Find(name)?.Name;
        return close < 0 || own == whole
            ? null
            : Special(p, first, close, name, p.Arguments(k + 1), library: k > first ? p[k - 2].Text : null)
                ?? (
                    own is null
                        ? null
                        : new(p.Span(first, k), $"There is no '{whole}'. For the built-in {own}, write", own)
                );
    }

    // SciPy's norm.cdf and Excel's NORM.S.DIST, with their relatives. Excel's last argument asks for the cumulative
    // form.
    private static Rewrite? NormalDistribution(PastedText p, int first)
    {
        var k = first;
        while (k < first + 6 && p[k].Kind == TokenKind.Name && p[k + 1].Kind == TokenKind.Dot)
        {
            k += 2;
        }

        var close = p[k + 1].Kind == TokenKind.OpenParen ? p.Partner(k + 1) : -1;
        if (close < 0 || p[first - 1].Kind == TokenKind.Dot || p.IsUsers(p.Of(first, k)) || p.IsValue(p[first].Text))
        {
            return null;
        }

        var name = p.Of(first, k).ToLowerInvariant();
        var x = p.Arguments(k + 1).ConvertAll(argument => p.Of(argument.First, argument.Last));
        var isExcel = name is "norm.s.dist" or "normsdist" or "norm.dist" or "normdist";
        if (isExcel && x.Count is 2 or 4 && x[x.Count - 1].ToLowerInvariant() is "true" or "1")
        {
            x.RemoveAt(x.Count - 1);
        }

        var isKnown = isExcel || name.EndsWith("norm.cdf", StringComparison.Ordinal) || p[k].Text == "ndtr";
        return isKnown && x.Count is 1 or 3 && !x.Exists(argument => argument.Contains("="))
            ? new(
                p.Span(first, close),
                "The standard normal distribution function is normcdf. Write",
                x.Count == 1 ? $"normcdf({x[0]})" : $"normcdf(({x[0]} - {Bracketed(x[1])})/{Bracketed(x[2])})"
            )
            : null;
    }

    private static string Bracketed(string text) =>
        text.All(c => char.IsLetterOrDigit(c) || c is '.' or '_') ? text : $"({text})";

    private static Rewrite? Special(
        PastedText p,
        int first,
        int last,
        string name,
        List<(int First, int Last)> arguments,
        string? library
    )
    {
        var extent = p.Span(first, last);
        var x = arguments.ConvertAll(argument => p.Of(argument.First, argument.Last));
        return (name, x.Count, library) switch
        {
            ("if" or "iif" or "where" or "ifelse", 3, _) => new(
                extent,
                StatementHabits.Choice,
                p.Fitted(first, last, $"{StatementHabits.Condition(x[0])} ? {x[1]} : {x[2]}")
            ),
            ("and" or "or", > 1, null) => new(
                extent,
                "Write && for 'and', and || for 'or':",
                $"({StatementHabits.Condition(string.Join(name == "or" ? " || " : " && ", x))})"
            ),
            ("log", 1, not null) => new(extent, "The natural logarithm is ln. Write", $"ln({x[0]})"),
            ("log", 1, null) => new(
                extent,
                "'log' is ambiguous. Write ln for the natural logarithm, or log10 for base 10:",
                $"ln({x[0]})",
                $"log10({x[0]})"
            ),
            ("log", 2, _) when library is not null || p[first].Text == "LOG" => new(
                extent,
                "A logarithm to a base is a quotient. Write",
                p.Fitted(first, last, $"ln({x[0]})/ln({x[1]})")
            ),
            ("mod" or "modulo" or "remainder", 2, "np" or "numpy") => new(
                extent,
                "This remainder has the sign of the divisor. Write",
                NumberHabits.Floored(p, first, last, arguments[0], arguments[1])
            ),
            ("mod" or "modulo", 2, null) => NumberHabits.Remainder(p, first, last, arguments[0], arguments[1]),
            ("atan2", 2, null) => new(
                extent,
                "atan2 takes y first, as in Fortran, and Excel's takes x first. Write",
                $"atan2({x[0]}, {x[1]})",
                $"atan2({x[1]}, {x[0]})"
            ),
            ("int", 1, null) => new(
                extent,
                "This cuts towards zero in most languages, and rounds down in Excel. Write",
                $"trunc({x[0]})",
                $"floor({x[0]})"
            ),
            ("sinc", 1, not null and not ("sympy" or "sp")) => new(
                extent,
                "This sinc multiplies its argument by pi, and the built-in one does not. Write",
                $"sinc(pi*{Bracketed(x[0])})"
            ),
            ("sign", 2, null) => new(extent, "This is copysign. Write", $"copysign({x[0]}, {x[1]})"),
            ("round", _, null) => new(
                extent,
                "The built-in round takes a half to the even neighbour, where Excel and MATLAB take it away "
                    + "from zero. If that will do, write round."
            ),
            _ => null,
        };
    }
}
