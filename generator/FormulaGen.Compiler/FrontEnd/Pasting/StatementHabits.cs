using System.Text.RegularExpressions;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Pasting;

/// <summary>Conditions, statements and equations as other languages write them.</summary>
internal static class StatementHabits
{
    public const string Choice = "A choice is 'condition ? a : b'. Write";

    private static readonly Regex _operator = new(
        @"\G(\.\^|\.\*|\./|~=|<>|=<|=>|\.(and|or|lt|le|gt|ge|eq|ne)\.)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private static readonly Dictionary<string, string> _operators =
        ".^ ^,.* *,./ /,~= !=,<> !=,=< <=,=> >=,.and. &&,.or. ||,.lt. <,.le. <=,.gt. >,.ge. >=,.eq. ==,.ne. !="
            .Split(',')
            .ToDictionary(entry => entry.Split(' ')[0], entry => entry.Split(' ')[1]);

    public static Rewrite? Operator(PastedText p, int k)
    {
        if (
            _operator.Match(p.Text, p[k].Extent.Start) is { Success: true } found
            && (
                found.Value != "=>"
                || p[k - 2].Kind is not TokenKind.End
                || p.Kind != ClauseKind.Body
                || p.Text.Contains('?')
            )
        )
        {
            return new(
                new(found.Index, found.Length),
                $"There is no operator '{found.Value}'. Write",
                _operators[found.Value.ToLowerInvariant()]
            );
        }

        var last = p.IsWord(k, "not")
            ? p.Reach(k + 1, 1, j =>
                p.IsWord(j) || p[j].Kind is TokenKind.AndAlso or TokenKind.OrElse or TokenKind.Question
            )
            : k;
        return last > k ? new(p.Span(k, last), "Write ! for 'not':", $"!({p.Loose(k + 1, last)})")
            : p.EndsValue(k - 1) && (p.IsWord(k, "and") || p.IsWord(k, "or"))
                ? new(p[k].Extent, "Write && for 'and', and || for 'or':", p.IsWord(k, "or") ? "||" : "&&")
            : p.Of(k) == "∞" ? new(p[k].Extent, "Infinity is inf. Write", "inf")
            : null;
    }

    public static Rewrite? Bars(PastedText p, int k) =>
        p.Of(k) == "|"
        && !p.EndsValue(k - 1)
        && p.Reach(k + 1, 1, j => p.Of(j) == "|") is var last
        && last > k
        && p.EndsValue(last)
        && p.Of(last + 1) == "|"
            ? new(
                p.Span(k, last + 1),
                "An absolute value is abs. Write",
                $" abs({p.Of(k + 1, last)})".Substring(p.Touches(k - 1, k) && p[k - 1].Kind == TokenKind.Name ? 0 : 1)
            )
            : null;

    /// <summary>Where ';' separates arguments, a comma between digits is a decimal point.</summary>
    public static Rewrite? Semicolons(PastedText p, int k)
    {
        if (
            p[k].Kind != TokenKind.OpenParen
            || p[k - 1].Kind != TokenKind.Name
            || !Enumerable.Range(k, Math.Max(0, p.Partner(k) - k)).Any(j => p[j].Kind == TokenKind.Semicolon)
        )
        {
            return null;
        }

        var inside = Regex.Replace(p.Of(k, p.Partner(k)), @"(?<![\w.])(\d+),(\d)", "$1.$2");
        return inside.Contains(',')
            ? null
            : new(
                p.Span(k, p.Partner(k)),
                "Arguments are separated by commas. Write",
                Regex.Replace(inside, @"\s*;\s*", ", ")
            );
    }

    public static Rewrite? Opening(PastedText p, int k)
    {
        var isFirst = p[k - 1].Kind is TokenKind.End or TokenKind.Semicolon;
        var close = p[k + 1].Kind == TokenKind.OpenParen ? p.Partner(k + 1) : -1;
        var isHeader =
            k == 0
            && p.Kind == ClauseKind.Body
            && p[k].Kind == TokenKind.Name
            && !p.IsFunction(k)
            && !p.IsValue(p[k].Text)
            && close > 0
            && p[close + 1].Kind == TokenKind.Assign
            && p.Arguments(1)
                .TrueForAll(argument => argument.First == argument.Last && p.IsValue(p[argument.First].Text));
        return k == 0 && p[k].Kind == TokenKind.Assign
                ? new(new(0, p[1].Extent.Start), "A formula does not start with '='. Write", "")
            : isFirst && p.IsWord(k, "return")
                ? new(
                    new(p[k].Extent.Start, p[k + 1].Extent.Start - p[k].Extent.Start),
                    "The last step is the result, with no 'return'. Write",
                    ""
                )
            : isHeader
                ? new(
                    new(0, p[close + 2].Extent.Start),
                    "The declaration already has the name and the parameters. Write",
                    ""
                )
            : null;
    }

    /// <summary>a if c else b, if c then a else b, and if (c) a else b.</summary>
    public static Rewrite? If(PastedText p, int k)
    {
        if (!p.IsWord(k, "if") || (p[k + 1].Kind == TokenKind.OpenParen && p.Arguments(k + 1).Count > 1))
        {
            return null;
        }

        var test = p.Reach(k + 1, 1, j => p.IsWord(j, "then") || p.IsWord(j, "else"));
        var isPython = p.EndsValue(k - 1);
        var hasThen = p.IsWord(test + 1, "then");
        test = isPython || hasThen ? test : p.Partner(k + 1);
        var first = isPython
            ? p.Reach(k - 1, -1, j => p[j].Kind is TokenKind.Assign or TokenKind.Colon || p.IsWord(j, "return"))
            : k;
        var yes = isPython ? (First: first, Last: k - 1) : Arm(p, test + (hasThen ? 2 : 1));
        var after = (isPython ? test : yes.Last) + 1;
        after += p[after].Kind == TokenKind.Semicolon ? 1 : 0;
        var goesOn = p.IsWord(after, "else") || (p.IsWord(after, "return") && p.IsWord(yes.First - 1, "return"));
        var no = Arm(p, p.IsWord(after, "else") ? after + 1 : after, toTheEnd: true);
        var last = no.Last + (p.IsWord(no.Last + 1, "end") || p.IsWord(no.Last + 1, "endif") ? 1 : 0);
        var isPlain =
            test > k
            && goesOn
            && yes.First <= yes.Last
            && no.First <= no.Last
            && Enumerable
                .Range(yes.First, yes.Last - yes.First + 1)
                .All(j => p[j].Kind != TokenKind.Assign && !p.IsWord(j, "if"));
        return isPlain
            ? new(
                p.Span(first, last),
                Choice,
                $"{Condition(p.Loose(k + 1, test))} ? {p.Of(yes.First, yes.Last)} : {p.Of(no.First, no.Last)}"
            )
            : new(
                p.Span(k, Math.Max(k, p.Reach(k, 1))),
                "There is no 'if'. Write 'condition ? a : b', with a value for each case."
            );
    }

    /// <summary>In a condition, a single = compares.</summary>
    public static string Condition(string text) => Regex.Replace(text, "(?<![<>=!~])=(?![<>=])", "==");

    public static Rewrite? Equation(PastedText p, int k)
    {
        var first = p.Reach(k - 1, -1);
        var last = p.Reach(k + 1, 1);
        if (
            p[k].Kind != TokenKind.Assign
            || p.Kind != ClauseKind.Body
            || first == k
            || p[first - 1].Kind is not (TokenKind.End or TokenKind.Semicolon)
            || Enumerable
                .Range(first, last - first + 1)
                .Any(j =>
                    p.IsWord(j)
                    || p[j].Kind == TokenKind.Invalid
                    || (j != k && p[j].Kind is TokenKind.Assign or TokenKind.Question)
                )
        )
        {
            return null;
        }

        List<string> left = Names(first, k - 1),
            right = Names(k + 1, last);
        var isStep = first == k - 1 && p[first].Kind == TokenKind.Name;
        var isNew =
            isStep && Enumerable.Range(0, first).All(j => !p[j].Is(p[first].Text)) && !p.IsParameter(p[first].Text);
        var free = isStep
            ? left.Intersect(right).Where(_ => isNew).ToList()
            : [.. left.Union(right).Where(name => !p.IsUsers(name) && !Words.IsPi(name))];
        free = free.Count > 1 && free.Intersect(left).Intersect(right).ToList() is [var both] ? [both] : free;
        return free is [var unknown]
                ? new(
                    p.Span(first, last),
                    "An equation needs a solve, which names its unknown. Write",
                    $"solve {unknown}: {p.Of(first, last)}"
                )
            : free.Count > 1 && p.Partner(first) != k - 1
                ? new(
                    p.Span(first, last),
                    $"An equation needs a solve, which names its unknown. Put 'solve {free[0]}:' before it, or "
                        + "the name that you mean."
                )
            : null;

        List<string> Names(int from, int to) =>
            [
                .. Enumerable
                    .Range(from, Math.Max(0, to - from + 1))
                    .Where(j =>
                        p[j].Kind == TokenKind.Name
                        && p[j + 1].Kind is not (TokenKind.OpenParen or TokenKind.Dot)
                        && p[j - 1].Kind != TokenKind.Dot
                    )
                    .Select(j => p[j].Text),
            ];
    }

    private static (int First, int Last) Arm(PastedText p, int first, bool toTheEnd = false)
    {
        first += p.IsWord(first, "return") ? 1 : 0;
        return (
            first,
            p.Reach(first, 1, j => p.IsWord(j, "end") || p.IsWord(j, "endif") || (!toTheEnd && p.IsWord(j, "else")))
        );
    }
}
