using System.Text.RegularExpressions;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Functions;
using TextMateSharp.Grammars;
using TextMateSharp.Internal.Grammars.Reader;
using TextMateSharp.Internal.Types;
using TextMateSharp.Registry;
using TextMateSharp.Themes;

namespace FormulaGen.Tests.Documentation;

public class GrammarTests
{
    private const string EveryKeyword = """
        namespace Plant; using static Other;
        class Pump;
        const g = 9.81 [m/s^2];
        formula A(x [m], bool on = true, int n = 1, long m = 2) -> [1] {
            source "Nobody"; members gradient, spans; empirical;
            valid x > 0; example A(1) = 2; approximates B(x) within 1% where x > 1;
            solve u in [0, inf] from 1: u = sum(x^k for k in 1..3) * product(pi for k in [1, 2]);
            on == false ? convert(u, [mm]) : nan
        }
        """;

    private static readonly IGrammar _grammar = new Registry(new Options()).LoadGrammar("source.formula");

    [Theory]
    [InlineData("Friction")]
    [InlineData("Pipe")]
    [InlineData("Coil")]
    [InlineData("Water")]
    public void All_of_the_catalogue_has_a_scope_and_its_keywords_are_keywords(string type)
    {
        var (tokens, keywords) = (Tokens(Repository.Catalogue(type)), Keywords());

        Assert.DoesNotContain(tokens, token =>
            token.Scope == "source.formula" || (IsPlain(token.Scope) && keywords.Contains(token.Text))
        );
        Assert.Contains(tokens, token => token.Scope == "support.type.unit.formula");
    }

    [Fact]
    public void Every_word_that_the_parsers_look_for_is_highlighted()
    {
        string[] functions = [.. Builtins.All.Select(function => function.Name), .. Words.Forms.Keys];
        string[] members = [.. Enum.GetNames<MemberSet>().Select(name => name.ToLowerInvariant())];

        var tokens = Tokens(
            $"{EveryKeyword}\n{string.Join(" + ", functions.Select(name => name + "(x)"))}; members "
                + $"{string.Join(", ", members)};"
        );

        Assert.InRange(Keywords().Count, 18, 60);
        Assert.Empty(
            Keywords()
                .Concat(functions)
                .Concat(members)
                .Except(tokens.Where(token => !IsPlain(token.Scope)).SelectMany(token => token.Text.Split(' ')))
        );
    }

    [Fact]
    public void A_word_that_is_used_as_a_name_is_not() =>
        Assert.All(
            Tokens("source = 2; valid = from*sum + gamma; valid*source").Where(token => char.IsLetter(token.Text[0])),
            token => Assert.True(IsPlain(token.Scope), token.Text)
        );

    private static bool IsPlain(string scope) => scope is "variable.other.formula" or "entity.name.function.formula";

    // From the parsers' own source, so that a new one cannot be forgotten.
    private static List<string> Keywords() =>
        [
            .. Directory
                .GetFiles(
                    Path.Combine(Repository.Root, "generator/FormulaGen.Compiler/FrontEnd"),
                    "*Parser.cs",
                    SearchOption.AllDirectories
                )
                .SelectMany(path => Regex.Matches(File.ReadAllText(path), @"\.(?:Is|TryTake)\(""(\w+)""\)"))
                .Select(match => match.Groups[1].Value)
                .Distinct(),
        ];

    private static List<(string Text, string Scope)> Tokens(string text)
    {
        var (tokens, state) = (new List<(string, string)>(), (IStateStack)null);
        foreach (var line in text.ReplaceLineEndings("\n").Split('\n'))
        {
            var result = _grammar.TokenizeLine(line, state, TimeSpan.MaxValue);
            state = result.RuleStack;
            tokens.AddRange(
                result
                    .Tokens.Select(token =>
                        (
                            Text: line[Math.Min(token.StartIndex, line.Length)..Math.Min(token.EndIndex, line.Length)]
                                .Trim(),
                            token.Scopes[^1]
                        )
                    )
                    .Where(token => token.Text.Length > 0)
            );
        }

        return tokens;
    }

    private sealed class Options : IRegistryOptions
    {
        public IRawGrammar GetGrammar(string scopeName)
        {
            using var reader = new StreamReader(Path.Combine(Repository.Root, "tools/vscode/formula.tmLanguage.json"));
            return GrammarReader.ReadGrammarSync(reader);
        }

        public ICollection<string> GetInjections(string scopeName) => null;

        public IRawTheme GetTheme(string scopeName) => null;

        public IRawTheme GetDefaultTheme() =>
            TextMateSharp.Internal.Themes.Reader.ThemeReader.ReadThemeSync(
                new StreamReader(new MemoryStream("{}"u8.ToArray()))
            );
    }
}
