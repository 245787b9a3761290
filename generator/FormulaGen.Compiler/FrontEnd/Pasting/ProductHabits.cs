using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;

namespace FormulaGen.Compiler.FrontEnd.Pasting;

/// <summary>What a printed page leaves to the eye: products, and the arguments of functions.</summary>
internal static class ProductHabits
{
    public const string TwoWays = "This can be read in two ways. Write";

    /// <summary>A product with no sign, just after a division or a power.</summary>
    public static Rewrite? Ambiguous(PastedText p, int k)
    {
        var first = k + (p[k + 1].Kind == TokenKind.Minus ? 2 : 1);
        var end =
            p[k].Kind == TokenKind.Slash ? p.PowerEnd(first)
            : p[k].Kind == TokenKind.Caret ? p.PrimaryEnd(first)
            : -1;
        if (end < 0 || !Abuts(p, end) || RunEnd(p, end + 1) is not (>= 0 and var last))
        {
            return null;
        }

        // A space after an exponent ends it.
        var product = $"{p.Of(k + 1, end)}*{p.Of(end + 1, last)}";
        return p[k].Kind == TokenKind.Caret && (!p.Touches(end, end + 1) || p[end].Kind == TokenKind.CloseParen)
            ? null
            : new(p.Span(k + 1, last), TwoWays, $"({product})", product);
    }

    public static Rewrite? Plain(PastedText p, int k)
    {
        if (!Abuts(p, k))
        {
            return null;
        }

        if (p[k].Kind == TokenKind.Number && p[k + 1].Text is "x" or "X" && p[k + 2].Text == "10")
        {
            string[] readings =
            [
                p.Of(k) + "*10",
                .. p.IsValue(p[k + 1].Text) ? [$"{p.Of(k)}*{p.Of(k + 1)}*10"] : Array.Empty<string>(),
            ];
            return new(p.Span(k, k + 2), readings.Length > 1 ? TwoWays : "To multiply, insert *:", readings);
        }

        // Text that is copied from a page often loses its superscripts, so that Re^0.8 arrives as Re0.8.
        var left = p.Of(k);
        var right = p.Of(k + 1);
        var extent = p.Span(k, k + 1);
        return p[k + 1].Kind == TokenKind.Number && p[k + 2].Kind is not (TokenKind.Caret or TokenKind.Superscript)
            ? p[k].Kind == TokenKind.Number
                ? new(
                    extent,
                    $"There is no operator between '{left}' and '{right}'. Insert one, or join them into one number."
                )
                : p[k].Kind == TokenKind.Superscript || p[k - 1].Kind == TokenKind.Caret
                    ? null
                    : new(extent, TwoWays, $"{left}*{right}", $"{left}^{right}")
            : new(
                extent,
                $"There is no operator between '{left}' and '{right}'. To multiply, insert *:",
                $"{left}*{right}"
            );
    }

    /// <summary>ln x, sin²(x) and √x.</summary>
    public static Rewrite? Applied(PastedText p, int k)
    {
        var name =
            p.Of(k) == "√" ? "sqrt"
            : p.IsFunction(k) && p[k - 1].Kind != TokenKind.Dot ? p[k].Text
            : null;
        var powerEnd =
            p[k + 1].Kind == TokenKind.Superscript ? k + 1
            : p[k + 1].Kind == TokenKind.Caret && p[k + 2].Kind == TokenKind.Minus ? k + 3
            : p[k + 1].Kind == TokenKind.Caret
                ? Math.Max(k, p[k + 2].Kind == TokenKind.OpenParen ? p.Partner(k + 2) : k + 2)
            : k;
        var first = powerEnd + 1;
        var isBracketed = p[powerEnd + 1].Kind == TokenKind.OpenParen;
        var end =
            name is null || !p.StartsValue(first) ? -1
            : isBracketed ? p.Partner(first)
            : p.PowerEnd(first);
        if (end < 0 || (isBracketed && powerEnd == k && p[k].Kind == TokenKind.Name))
        {
            return null;
        }

        var power = p[powerEnd].Kind == TokenKind.Superscript ? p[powerEnd].Text : p.Loose(k + 2, powerEnd);
        var raised =
            powerEnd == k ? "" : "^" + (p[powerEnd].Kind == TokenKind.Superscript ? power : p.Of(k + 2, powerEnd));
        var last =
            isBracketed || p.IsFunction(end + 1) ? end
            : Abuts(p, end) ? Math.Max(end, RunEnd(p, end + 1))
            : p[end + 1].Kind is TokenKind.Times or TokenKind.Slash && !p.IsFunction(end + 2)
                ? Math.Max(end, p.PowerEnd(end + 2))
            : end;
        var rest = last == end ? "" : (Abuts(p, end) ? "*" : "") + p.Of(end + 1, last);
        var call = $"{name}({p.Loose(first, end)})";
        return power is "-1" or "−1" && Builtins.Find("a" + name) is not null
                ? new(p.Span(k, end), TwoWays, "a" + call, call + raised)
            : last > end
                ? new(p.Span(k, last), TwoWays, $"{name}({p.Of(first, end)}{rest}){raised}", call + raised + rest)
            : new(
                p.Span(k, end),
                powerEnd == k
                    ? "A function takes its argument in brackets. Write"
                    : "A power goes after the argument. Write",
                call + raised
            );
    }

    public static Rewrite? Euler(PastedText p, int k)
    {
        var first = p[k - 1].Kind == TokenKind.Dot && ForeignFunctions.IsLibrary(p[k - 2].Text) ? k - 2 : k;
        if (
            p[k].Kind != TokenKind.Name
            || (
                first == k
                    ? p[k].Text != "e" || p.IsUsers("e") || p[k - 1].Kind == TokenKind.Dot
                    : p[k].Text is not ("e" or "E")
            )
        )
        {
            return null;
        }

        // A lone e may as well be a parameter that is missing.
        return p[k + 1].Kind == TokenKind.Caret && p.PowerEnd(k + 2) is >= 0 and var last
                ? new(
                    p.Span(first, last),
                    "There is no constant e, but there is exp(x). Write",
                    $"exp({p.Loose(k + 2, last)})"
                )
            : first < k ? new(p.Span(first, k), "There is no constant e. Write", "exp(1)")
            : null;
    }

    // On two lines, or before 'name =', it is a ';' that is missing.
    private static bool Abuts(PastedText p, int k) =>
        p.EndsValue(k)
        && p.StartsValue(k + 1)
        && p[k + 2].Kind != TokenKind.Assign
        && !p.Of(k, k + 1).Any(Lexer.IsLineBreak)
        && (
            p[k].Kind != TokenKind.Name
            || p[k + 1].Kind != TokenKind.OpenParen
            || p.IsValue(p[k].Text)
            || Words.IsPi(p[k].Text)
        )
        && !(
            p[k].Kind == TokenKind.Name
            && p[k - 1].Kind is TokenKind.End or TokenKind.Semicolon
            && !p.IsValue(p[k].Text)
            && !Words.IsPi(p[k].Text)
        )
        && !(p[k].Kind == TokenKind.Superscript && p.IsFunction(k - 1))
        && !(p[k - 1].Kind == TokenKind.Caret && p.IsFunction(k - 2))
        && !(p[k - 1].Kind == TokenKind.Minus && p[k - 2].Kind == TokenKind.Caret && p.IsFunction(k - 3));

    private static int RunEnd(PastedText p, int first)
    {
        var last = p.PowerEnd(first);
        while (last >= 0 && Abuts(p, last) && !p.IsFunction(last + 1) && p.PowerEnd(last + 1) is >= 0 and var next)
        {
            last = next;
        }

        return last;
    }
}
