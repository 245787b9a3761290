using FormulaGen.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace FormulaGen.Tests.Generation;

public class PartialFixTests
{
    private const string Member = "{ [Formula] public static double F(double x) => x * x; }";

    [Theory]
    [InlineData("public static class A @", "public static partial class A @")]
    [InlineData("/* note */ class A @", "/* note */ partial class A @")]
    [InlineData("readonly record struct A @", "readonly partial record struct A @")]
    [InlineData(
        "class A { partial struct B { internal ref struct C @ } }",
        "partial class A { partial struct B { internal ref partial struct C @ } }"
    )]
    public async Task Every_enclosing_type_becomes_partial(string before, string after)
    {
        var build = Build.Of(before.Replace("@", Member, StringComparison.Ordinal));
        using var workspace = new AdhocWorkspace();
        var document = workspace
            .AddProject("P", LanguageNames.CSharp)
            .AddDocument("C.cs", await build.Output.SyntaxTrees.First().GetTextAsync());
        var fixes = new List<CodeAction>();

        await new PartialCodeFix().RegisterCodeFixesAsync(
            new CodeFixContext(document, Assert.Single(build.Problems), (fix, _) => fixes.Add(fix), default)
        );

        var changed = (await Assert.Single(fixes).GetOperationsAsync(default))
            .OfType<ApplyChangesOperation>()
            .Single()
            .ChangedSolution;
        after = after.Replace("@", Member, StringComparison.Ordinal);
        Assert.Equal(Build.Usings + after, (await changed.GetDocument(document.Id).GetTextAsync()).ToString());
        Assert.Empty(Build.Of(after).Problems);
    }
}
