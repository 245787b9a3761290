using System.Text.RegularExpressions;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Pasting;

/// <summary>Finds Python's floor division, which here starts a comment.</summary>
public static class FloorDivision
{
    /// <summary>The comments that directly follow an operand and read as arithmetic, each with what to say.</summary>
    /// <param name="text">A clause, up to the end of its last line.</param>
    /// <param name="parameters">The names that have values in it.</param>
    public static IEnumerable<(Extent Extent, string Message)> In(string text, IEnumerable<string> parameters)
    {
        var p = text.Contains("//") ? new PastedText(text, ClauseKind.Body, parameters, _ => false) : null;
        for (var k = 0; k < p?.Count; k++)
        {
            var gap = new Extent(p[k].Extent.End, p[k + 1].Extent.Start - p[k].Extent.End).In(text);
            var line = new string([.. gap.TakeWhile(c => !Lexer.IsLineBreak(c))]);
            var at = line.IndexOf("//", StringComparison.Ordinal);
            if (at < 0 || !p.EndsValue(k) || p.ProductStart(k) is not (>= 0 and var first))
            {
                continue;
            }

            // A year, or the number of an equation, is a comment like any other.
            var comment = new PastedText(line.Substring(at + 2).TrimEnd(' ', '}'), ClauseKind.Body, parameters, _ =>
                false
            );
            var isReference =
                at > 0 && Regex.IsMatch(comment.Text, @"^\s*(\([\d.]+\)|(1[6-9]|20)\d\d|\d+\.\d+(\.\d+)*)\s*$");
            if (!isReference && comment.PowerEnd(0) is >= 0 and var last && IsArithmetic(comment, p))
            {
                yield return (
                    new(p[k].Extent.End + at, line.TrimEnd().Length - at),
                    $"'//' starts a comment, so '{Prose.Brief(comment.Text)}' is ignored. For a floor "
                        + $"division, write floor({Prose.OneLine(p.Of(first, k))}/{comment.Of(0, last)})"
                );
            }
        }
    }

    // Values that the formula has, with an operator between each two.
    private static bool IsArithmetic(PastedText comment, PastedText formula) =>
        Enumerable
            .Range(0, comment.Count)
            .All(k =>
                comment[k].Kind is not (TokenKind.Invalid or TokenKind.Quoted)
                && (
                    comment[k].Kind != TokenKind.Name
                    || formula.IsValue(comment[k].Text)
                    || Words.IsPi(comment[k].Text)
                    || comment[k + 1].Kind is TokenKind.OpenParen && comment.IsFunction(k)
                    || (k > 0 && comment[k - 1].Kind == TokenKind.Semicolon)
                )
                && !(comment.EndsValue(k) && comment.StartsValue(k + 1))
                && (comment[k].Kind != TokenKind.Assign || comment[k - 2].Kind == TokenKind.Semicolon)
            );
}
