using System.Text.RegularExpressions;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Pasting;

/// <summary>Numbers as other languages and printed pages write them.</summary>
internal static class NumberHabits
{
    private static readonly Regex _grouped = new(
        @"\G(\d+(_\d+)+(\.\d+(_\d+)*)?|\d*\.\d+(_\d+)+|\d{1,3}([\p{Zs}'’]\d{3})+(?!\d)(\.\d+)?|"
            + @"\d*\.\d{3}(\p{Zs}\d{3})*\p{Zs}\d{1,3}(?![\d.^]))([eE][-+]?\d+)?"
    );
    private static readonly Regex _fortran = new(
        @"\G(?<digits>\d+\.?\d*|\.\d+)((?<letter>[dD])|(?<=\.)[eE])(?<power>[-+]?\d+)(?![\w.])"
    );
    private static readonly Regex _suffixed = new(
        @"\G(?<number>[\d.]+([eE][-+]?\d+)?)(?<suffix>[dDfFML]|_dp|_wp|_sp|_rk|_real64)(?![\w(])"
    );

    private static readonly Regex _spaced = new(@"\G[\d.]+( [eE] ?|[eE] )[-+]?\d+(?![\w.])");

    public static Rewrite? Spelling(PastedText p, int k)
    {
        var start = p[k].Extent.Start;
        if (p[k].Kind != TokenKind.Number)
        {
            return null;
        }

        if (_fortran.Match(p.Text, start) is { Success: true } fortran)
        {
            var digits = fortran.Groups["digits"].Value.TrimEnd('.');
            var letter = fortran.Groups["letter"].Value;
            var power = fortran.Groups["power"].Value;
            var number = power.All(c => c is '0' or '+' or '-') ? digits : $"{digits}e{power}";
            var product = p.IsValue(letter + (char.IsDigit(power[0]) ? power : ""))
                ? $"{digits}*{letter}{power}"
                : null;
            return Either(new(start, fortran.Length), "An exponent follows an e. Write", number, product);
        }

        if (!p.IsValue("e") && !p.IsValue("E") && _spaced.Match(p.Text, start) is { Success: true } spaced)
        {
            return new(new(start, spaced.Length), "A number has no spaces. Write", spaced.Value.Replace(" ", ""));
        }

        if (_suffixed.Match(p.Text, start) is { Success: true } suffixed)
        {
            var number = suffixed.Groups["number"].Value;
            var suffix = suffixed.Groups["suffix"].Value;
            return Either(
                new(start, suffixed.Length),
                "Every number is a double, and takes no suffix. Write",
                number,
                p.IsValue(suffix) ? $"{number}*{suffix}" : null
            );
        }

        return _grouped.Match(p.Text, start) is { Success: true } grouped
            ? new(
                new(start, grouped.Length),
                "A number has no separators. Write",
                Regex.Replace(grouped.Value, @"[\s_'’]", "")
            )
            : null;
    }

    /// <summary>A percent sign, or the remainder of C or Python.</summary>
    public static Rewrite? Percent(PastedText p, int k)
    {
        if (
            (p[k].Kind != TokenKind.Percent && !(p.IsWord(k, "mod") && p.EndsValue(k - 1)))
            || !p.EndsValue(k - 1)
            || p[k - 2].Is("within")
        )
        {
            return null;
        }

        var isSigned = p[k + 1].Kind is TokenKind.Minus or TokenKind.Plus && !p.Touches(k - 1, k);
        if (
            (p.StartsValue(k + 1) || isSigned)
            && p.ProductStart(k - 1) is >= 0 and var first
            && p.PowerEnd(k + 1) is >= 0 and var last
        )
        {
            return Remainder(p, first, last, (first, k - 1), (k + 1, last));
        }

        var start = p.PrimaryStart(k - 1);
        var value =
            p[k - 1].Kind == TokenKind.Number && Numbers.TryParse(p[k - 1].Text, out var number)
                ? Numbers.Rounded(number / 100, 15)
                : p.Fitted(start, k, p.Of(start, k - 1) + "/100");
        return start < 0 ? null : new(p.Span(start, k), "There is no percent sign. Write", value);
    }

    /// <summary>Languages differ on the sign of a remainder.</summary>
    public static Rewrite Remainder(
        PastedText p,
        int first,
        int last,
        (int First, int Last) x,
        (int First, int Last) y
    ) =>
        new(
            p.Span(first, last),
            "A remainder has the sign of the dividend in C and Fortran, and of the divisor in Python, MATLAB "
                + "and Excel. Write",
            $"rem({p.Loose(x.First, x.Last)}, {p.Loose(y.First, y.Last)})",
            Floored(p, first, last, x, y)
        );

    public static string Floored(PastedText p, int first, int last, (int First, int Last) x, (int First, int Last) y) =>
        p.Fitted(
            first,
            last,
            $"{p.Of(x.First, x.Last)} - "
                + $"{p.Tight(y.First, y.Last)}*floor({p.Tight(x.First, x.Last)}/{p.Tight(y.First, y.Last)})"
        );

    public static Rewrite? Degrees(PastedText p, int k)
    {
        if (p.Of(k) != "°" || p.PrimaryStart(k - 1) is not (>= 0 and var first))
        {
            return null;
        }

        var angle = p.Loose(first, k - 1);
        var scale = p.Touches(k, k + 1) && p[k + 1].Text is "C" or "F" or "R";
        var isAngle =
            p[first - 1].Kind == TokenKind.OpenParen
            && p[k + 1].Kind == TokenKind.CloseParen
            && p[first - 2].Text is "sin" or "cos" or "tan" or "cot";
        return scale
                ? new(
                    p.Span(first, k + 1),
                    "A unit goes in square brackets. Write",
                    $"{p.Of(first, k - 1)} [°{p[k + 1].Text}]"
                )
            : isAngle ? new(p.Span(first, k), "Angles are in radians. Write", $"radians({angle})")
            : new(
                p.Span(first, k),
                "There is no degree sign. Among angles in radians, or else in degrees, write",
                $"radians({angle})",
                p.Of(first, k - 1)
            );
    }

    private static Rewrite Either(Extent extent, string lead, string number, string? product) =>
        product is null
            ? new(extent, lead, number)
            : new(extent, "This is a number or a product. Write", number, product);
}
