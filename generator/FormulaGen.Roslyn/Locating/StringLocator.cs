using FormulaGen.Compiler.Basics.Text;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Roslyn.Locating;

/// <summary>
/// Finds characters of a constant string in the source: through escapes, raw indentation, concatenation and consts.
/// </summary>
public sealed class StringLocator(Compilation compilation, CancellationToken cancellation)
{
    private const int MostConstants = 100;

    public Location Find(ExpressionSyntax expression, Extent extent)
    {
        var characters = Characters(expression);
        if (extent.Length == 0 || extent.End > characters.Count)
        {
            return expression.GetLocation();
        }

        var first = characters[extent.Start];
        var last = characters[extent.End - 1];
        return Location.Create(
            first.Tree,
            first.Tree == last.Tree && last.Span.End > first.Span.Start
                ? TextSpan.FromBounds(first.Span.Start, last.Span.End)
                : first.Span
        );
    }

    // Reading backwards from the end of each line skips the indentation that a raw string drops.
    private static TextSpan[] Raw(SyntaxToken token)
    {
        var text = token.Text;
        var value = token.ValueText;
        var spans = new TextSpan[value.Length];
        var position = text.TrimEnd('"').Length;
        if (token.IsKind(SyntaxKind.MultiLineRawStringLiteralToken))
        {
            position = text.LastIndexOf('\n');
            position -= position > 0 && text[position - 1] == '\r' ? 1 : 0;
        }

        for (var i = value.Length - 1; i >= 0; i--)
        {
            position = Math.Max(0, text.LastIndexOf(value[i], Math.Max(0, position - 1)));
            spans[i] = new TextSpan(token.SpanStart + position, 1);
        }

        return spans;
    }

    private static IEnumerable<TextSpan> Escaped(SyntaxToken token, int start, bool verbatim)
    {
        var text = token.Text;
        for (int position = start, count = 0; count < token.ValueText.Length && position < text.Length; count++)
        {
            var length =
                verbatim ? (text[position] == '"' ? 2 : 1)
                : text[position] != '\\' || position + 1 == text.Length ? 1
                : text[position + 1] switch
                {
                    'u' => 6,
                    'U' => 10,
                    'x' => 2 + text.Skip(position + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
                    _ => 2,
                };
            yield return new TextSpan(token.SpanStart + position, length);

            // One long escape can stand for two characters.
            position += length == 10 && char.IsHighSurrogate(token.ValueText[count]) ? 0 : length;
        }
    }

    private List<(SyntaxTree Tree, TextSpan Span)> Characters(ExpressionSyntax whole)
    {
        var characters = new List<(SyntaxTree, TextSpan)>();
        var pending = new Stack<SyntaxNode>([whole]);
        var constants = 0;
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            var parts = Parts(node) ?? (constants++ < MostConstants ? Initializer(node) : null);
            foreach (var part in Enumerable.Reverse(parts ?? []))
            {
                pending.Push(part);
            }

            if (parts is null)
            {
                characters.AddRange(Spans(node).Select(span => (node.SyntaxTree, span)));
            }
        }

        return characters;
    }

    private static SyntaxNode[]? Parts(SyntaxNode node) =>
        node switch
        {
            ParenthesizedExpressionSyntax brackets => [brackets.Expression],
            BinaryExpressionSyntax sum => [sum.Left, sum.Right],
            InterpolatedStringExpressionSyntax interpolated => [.. interpolated.Contents],
            InterpolationSyntax hole => [hole.Expression],
            _ => null,
        };

    private SyntaxNode[]? Initializer(SyntaxNode node) =>
        node is NameSyntax or MemberAccessExpressionSyntax
        && compilation
            .GetSemanticModel(node.SyntaxTree)
            .GetSymbolInfo(node, cancellation)
            .Symbol?.DeclaringSyntaxReferences.FirstOrDefault()
            ?.GetSyntax(cancellation)
            is VariableDeclaratorSyntax { Initializer.Value: var value }
        && compilation.ContainsSyntaxTree(value.SyntaxTree)
            ? [value]
            : null;

    private IEnumerable<TextSpan> Spans(SyntaxNode node) =>
        node switch
        {
            LiteralExpressionSyntax { Token: var token } when token.IsKind(SyntaxKind.StringLiteralToken) => Escaped(
                token,
                token.IsVerbatimStringLiteral() ? 2 : 1,
                token.IsVerbatimStringLiteral()
            ),
            LiteralExpressionSyntax { Token: var token } => Raw(token),
            InterpolatedStringTextSyntax
            {
                TextToken: var token,
                Parent: InterpolatedStringExpressionSyntax { StringStartToken.Text: var opening }
            } => opening.EndsWith("\"\"\"", StringComparison.Ordinal) || opening.Contains('\n')
                ? Raw(token)
                : Escaped(token, 0, opening.Contains('@')),
            _ => Enumerable.Repeat(
                node.Span,
                (
                    compilation.GetSemanticModel(node.SyntaxTree).GetConstantValue(node, cancellation).Value as string
                )?.Length
                    ?? 0
            ),
        };
}
