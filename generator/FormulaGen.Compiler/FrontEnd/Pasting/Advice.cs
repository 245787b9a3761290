using System.Text.RegularExpressions;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Pasting;

/// <summary>
/// Words an error that comes of another notation. It rewrites habit after habit until the text parses, and shows the
/// result. It runs only on text that has an error, so what builds keeps its meaning.
/// </summary>
internal sealed class Advice(
    Declaration declaration,
    ClauseKind kind,
    IReadOnlyDictionary<Reference, Target> targets,
    CancellationToken cancellation
)
{
    private const int LongestText = 4000;
    private const int MostRewrites = 40;
    private const int LongestShown = 120;

    // The habits that can be read in two ways come first, or a later habit would silently pick one reading.
    private static readonly Func<PastedText, int, Rewrite?>[] _habits =
    [
        StatementHabits.Semicolons,
        NumberHabits.Spelling,
        StatementHabits.Operator,
        StatementHabits.If,
        StatementHabits.Opening,
        StatementHabits.Bars,
        NumberHabits.Degrees,
        NumberHabits.Percent,
        ProductHabits.Applied,
        ProductHabits.Ambiguous,
        ProductHabits.Euler,
        ForeignFunctions.Find,
        ProductHabits.Plain,
        StatementHabits.Equation,
    ];

    public static Problem For(
        FormulaException error,
        Declaration declaration,
        int clause,
        IReadOnlyDictionary<Reference, Target> targets,
        CancellationToken cancellation
    )
    {
        var problem = new Problem(
            error.Code,
            error.Message,
            error.Elsewhere ?? declaration.SpotOf(clause, error.Extent)
        );
        var written = declaration.Clauses[clause];
        if (
            written.Error is not null
            && FloorDivision
                .In(written.Text, declaration.Parameters.Select(parameter => parameter.Name))
                .FirstOrDefault()
                is (var comment, { } message)
        )
        {
            return new(error.Code, message, declaration.SpotOf(clause, comment));
        }

        var mayBePasted =
            error is { Elsewhere: null, Extent: not null, Code: <= ErrorCode.UnknownName or ErrorCode.UnusableName }
            && written is { IsCSharp: false, Text.Length: <= LongestText };
        return mayBePasted
            ? new Advice(declaration, written.Kind, targets, cancellation).Reword(
                problem,
                written.Text,
                isSyntax: written.Error is not null
            )
            : problem;
    }

    private static string Applied(string text, Rewrite rewrite, int reading) =>
        text.Remove(rewrite.Extent.Start, rewrite.Extent.Length)
            .Insert(rewrite.Extent.Start, rewrite.Readings[reading]);

    // How many characters two texts share at their starts, and at their ends.
    private static (int Before, int After) Shared(string a, string b)
    {
        var before = a.Zip(b, (x, y) => x == y).TakeWhile(same => same).Count();
        return (
            before,
            a.Skip(before).Reverse().Zip(b.Skip(before).Reverse(), (x, y) => x == y).TakeWhile(same => same).Count()
        );
    }

    // All of a short text, or else the steps that differ, or of a long step the part around the difference.
    private static string Shown(string text, string rewritten)
    {
        var (before, after) = rewritten.Length <= LongestShown ? (0, 0) : Shared(text, rewritten);
        var start = before == 0 ? 0 : rewritten.LastIndexOf(';', before - 1) + 1;
        var end = rewritten.IndexOf(';', rewritten.Length - after) is >= 0 and var next ? next : rewritten.Length;
        var (from, to) =
            end - start <= LongestShown
                ? (start, end)
                : (Math.Max(start, before - 20), Math.Min(end, rewritten.Length - after + 20));
        return (from > start ? "..." : "")
            + Prose.OneLine(rewritten.Substring(from, to - from))
            + (to < end ? "..." : "");
    }

    private Problem Reword(Problem problem, string text, bool isSyntax)
    {
        var at = problem.Spot.Extent;
        var all = Habits(text).ToList();
        var cause = all.Find(rewrite => rewrite.Extent.Start <= at.End && at.Start <= rewrite.Extent.End)
            ?? (isSyntax ? all.FirstOrDefault() : null);
        if (cause is null || (problem.Code == ErrorCode.DecimalComma && !text.Contains(';')))
        {
            return problem;
        }

        var (readings, lead, isWhole) = Rewritten(text, cause.Lead);
        if (!isWhole && (cause.Extent.Start > at.End || at.Start > cause.Extent.End))
        {
            return problem;
        }

        // Excel binds a sign before a power, and it and MATLAB take powers from the left.
        var isSpreadsheet =
            text.TrimStart()[0] == '=' || text.Contains(".^") || Regex.IsMatch(text, @"\b[A-Z]{2,}\d*\(");
        var caution =
            isSpreadsheet && ReadsOtherwise(Read(readings.FirstOrDefault() ?? ""), signToo: !text.Contains(".^"));
        var message =
            readings.Count == 0
                ? lead
                : $"{lead} {string.Join(" or ", readings.Select(reading => Shown(text, reading)))}";
        if (caution)
        {
            return problem with
            {
                Message =
                    "Excel reads -x^2 as (-x)^2, and it and MATLAB read a^b^c as (a^b)^c. Here they are -(x^2) "
                    + "and a^(b^c). Add the brackets that you mean",
            };
        }

        var (before, after) = Shared(text, readings.FirstOrDefault() ?? text);
        var isCertain = isWhole && readings.Count == 1;

        // A replacement needs a character to replace.
        (before, after) =
            before + after < text.Length ? (before, after)
            : before > 0 ? (before - 1, after)
            : (0, after - 1);
        return problem with
        {
            Message = message,
            Fix = isCertain
                ? (
                    problem.Spot with
                    {
                        Extent = new(before, text.Length - before - after),
                    },
                    readings[0].Substring(before, readings[0].Length - before - after)
                )
                : null,
        };
    }

    private static bool ReadsOtherwise(PastedText p, bool signToo) =>
        Enumerable
            .Range(0, p.Count)
            .Any(k =>
                (p[k].Kind == TokenKind.Caret || (signToo && p[k].Kind == TokenKind.Minus && !p.EndsValue(k - 1)))
                && p.PrimaryEnd(k + 1) is >= 0 and var end
                && p[end + 1].Kind == TokenKind.Caret
                && p.Of(end + 1) == "^"
            );

    // At the first habit that has two readings, both are followed. At a second such habit it gives up.
    private (List<string> Readings, string Lead, bool IsWhole) Rewritten(string text, string lead)
    {
        var (settled, open) = Settled(text);
        if (open is null || open.Readings.Length == 0)
        {
            return open is null ? ([settled], lead, Parses(settled)) : ([], open.Lead, false);
        }

        var forks = open.Readings.Select((_, reading) => Settled(Applied(settled, open, reading))).ToList();
        return (
            [.. forks.Select(fork => fork.Text)],
            open.Lead,
            forks.TrueForAll(fork => fork.Open is not null || Parses(fork.Text))
        );
    }

    private (string Text, Rewrite? Open) Settled(string text)
    {
        for (
            var count = 0;
            count < MostRewrites && text.Length <= 2 * LongestText && Habits(text).FirstOrDefault() is { } next;
            count++
        )
        {
            if (next.Readings.Length != 1)
            {
                return (text, next);
            }

            text = Applied(text, next, 0);
        }

        return (text, null);
    }

    private PastedText Read(string text) =>
        new(
            text,
            kind,
            declaration
                .Parameters.Select(parameter => parameter.Name)
                .Concat(declaration.StateNames.Select(name => name.Name)),
            name => targets.Any(entry => entry.Key.Name == name && entry.Value is not FailedTarget)
        );

    private IEnumerable<Rewrite> Habits(string text)
    {
        cancellation.ThrowIfCancellationRequested();
        var passage = Read(text);
        return _habits
            .SelectMany(habit =>
                Enumerable.Range(0, passage.Count).Select(k => passage.IsInUnit(k) ? null : habit(passage, k))
            )
            .OfType<Rewrite>();
    }

    private bool Parses(string text) => new Clause(kind, text).Error is null;
}
