using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace FormulaGen.Tests.Support;

internal static class Fixes
{
    /// <summary>The first source file after each fix that is offered for a diagnostic.</summary>
    public static async Task<List<string>> Apply(CodeFixProvider provider, Build build, Diagnostic diagnostic)
    {
        using var workspace = new AdhocWorkspace();
        var document = workspace
            .AddProject("P", LanguageNames.CSharp)
            .WithMetadataReferences(build.Output.References)
            .AddDocument("C.cs", build.Output.SyntaxTrees.First().GetText());
        var (actions, texts) = (new List<CodeAction>(), new List<string>());
        Assert.Contains(diagnostic.Id, provider.FixableDiagnosticIds);
        await provider.RegisterCodeFixesAsync(
            new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default)
        );
        foreach (var action in actions)
        {
            var changed = (await action.GetOperationsAsync(default))
                .OfType<ApplyChangesOperation>()
                .Single()
                .ChangedSolution;
            texts.Add((await changed.GetDocument(document.Id).GetTextAsync()).ToString());
        }

        return texts;
    }
}
