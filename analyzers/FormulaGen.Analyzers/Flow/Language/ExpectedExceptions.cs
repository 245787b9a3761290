namespace FormulaGen.Analyzers.Flow.Language;

/// <summary>Tells whether the code around a call is ready for it to throw ArgumentOutOfRangeException.</summary>
internal static class ExpectedExceptions
{
    public static bool Around(SyntaxNode call) =>
        call.Ancestors()
            .Any(node =>
                node switch
                {
                    TryStatementSyntax attempt => attempt.Block.Contains(call) && attempt.Catches.Any(Catches),
                    AnonymousFunctionExpressionSyntax lambda => Users(lambda).Any(AssertsThrow),
                    MethodDeclarationSyntax test => test.AttributeLists.Any(list =>
                        Words(list).Any(word => word.StartsWith("ExpectedException", StringComparison.Ordinal))
                    ),
                    _ => false,
                }
            );

    private static bool Catches(CatchClauseSyntax clause) =>
        clause.Declaration?.Type.GetLastToken().ValueText
            is null
                or nameof(ArgumentOutOfRangeException)
                or nameof(ArgumentException)
                or nameof(SystemException)
                or nameof(Exception);

    // The chain of calls that a lambda is passed to, or the statements that use the local which holds it.
    private static IEnumerable<SyntaxNode> Users(AnonymousFunctionExpressionSyntax lambda) =>
        lambda.Parent is EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax local }
            ? local
                .FirstAncestorOrSelf<BlockSyntax>()
                ?.Statements.Where(statement => Words(statement).Contains(local.Identifier.ValueText))
                ?? []
            : lambda
                .Ancestors()
                .TakeWhile(node =>
                    node is not (StatementSyntax or MemberDeclarationSyntax or AnonymousFunctionExpressionSyntax)
                )
                .Reverse()
                .Take(1);

    // The test frameworks share their words: Assert.Throws, Should().Throw, ShouldThrow, Throws.TypeOf, Assert.Catch
    // and Record.Exception.
    private static bool AssertsThrow(SyntaxNode code)
    {
        var words = Words(code).ToList();
        return !words.Exists(word => word is "Nothing" or "ThrowsNothing")
            && (
                words.Exists(word =>
                    word is "Throw" or "ThrowExactly" or "ThrowAsync" or "Catch" or "CatchAsync"
                    || word.StartsWith("Throws", StringComparison.Ordinal)
                    || word.StartsWith("ShouldThrow", StringComparison.Ordinal)
                )
                || words
                    .Zip(words.Skip(1), (type, method) =>
                        type == "Record" && method.StartsWith(nameof(Exception), StringComparison.Ordinal)
                    )
                    .Contains(true)
            );
    }

    private static IEnumerable<string> Words(SyntaxNode code) =>
        code.DescendantNodes(node => node is not AnonymousFunctionExpressionSyntax)
            .OfType<SimpleNameSyntax>()
            .Select(name => name.Identifier.ValueText);
}
