using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Files;

/// <summary>Reads one formula or constant of a file. Once its name is known, an error stays with it.</summary>
internal sealed class FileDeclarationParser(FileTokens tokens, string path, ContainingType type, Scope scope)
{
    private readonly FileHeaderParser _header = new(tokens);
    private readonly List<Clause> _clauses = [];
    private readonly List<Extent> _extents = [];
    private bool _hasSignature;
    private bool _isEmpirical;
    private string _trailing = "";
    private string? _source;
    private MemberSet? _members;

    public Declared Parse()
    {
        var summary = tokens.Summary;
        var keyword = tokens.Take();
        var start = keyword.Extent.Start;
        var name = tokens.Expect(TokenKind.Name, $"the name of the {keyword.Text}");
        var kind = keyword.Is("const") ? DeclarationKind.FileConstant : DeclarationKind.FileFormula;
        Problem? problem = null;
        try
        {
            (kind == DeclarationKind.FileConstant ? (Action)ParseConstant : ParseFormula)();
        }
        catch (FormulaException error)
        {
            problem = new Problem(
                error.Code,
                error.Message,
                Spot.InDeclaration((error.Extent ?? name.Extent).Shifted(-start))
            );
            tokens.SkipToDeclaration(keyword);
        }

        var declaration = new Declaration(kind, type, scope, name.Text, name.Extent.Shifted(-start))
        {
            Parameters = [.. _header.Parameters],
            NamedTypes =
            [
                .. _header.NamedTypes.Select(each =>
                    each with
                    {
                        Type = each.Type.Shifted(-start),
                        Default = each.Default?.Shifted(-start),
                    }
                ),
            ],
            Results = [.. _header.Results],
            ResultUnits = [.. _header.ResultUnits],
            IsEmpirical = _isEmpirical,
            Members = _members ?? MemberSet.Default,
            Clauses = [.. _clauses],
            Source = _source,
            Summary = summary,
            Problem = problem,
            HasMembers = _hasSignature,
        };
        return new Declared(declaration, path, start, [.. _extents]) { Trailing = _trailing };
    }

    private void ParseConstant()
    {
        tokens.Expect(TokenKind.Assign, "'=' and a value, as in 'const g = 9.80665;'");
        AddClause(ClauseKind.Body, "a value", () => tokens.Current.Kind == TokenKind.Semicolon);
        tokens.ExpectSemicolon();
    }

    private void ParseFormula()
    {
        _header.ParseParameters();
        _hasSignature = true;
        _header.ParseResults();
        var open = tokens.Expect(TokenKind.OpenBrace, "'{'");
        while (AtClause())
        {
            ParseClause();
        }

        AddClause(ClauseKind.Body, "the formula", () =>
            tokens.Previous.Kind == TokenKind.Semicolon && !tokens.Current.Is("valid") && AtClause(afterSteps: true)
        );
        if (AtClause())
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                $"Move this '{tokens.Current.Text}' clause up: only 'valid' may stand among the steps.",
                tokens.Current.Extent
            );
        }

        if (!tokens.TryTake(TokenKind.CloseBrace))
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                tokens.RestOfLine.Contains('}')
                    ? "This '{' is never closed, because '//' starts a comment. For a floor division, write floor(a/b)."
                    : "This '{' is never closed. Add '}' after the formula.",
                open.Extent
            );
        }

        tokens.TryTake(TokenKind.Semicolon);
    }

    // The keywords are not reserved: 'source = 2*x' is a step, and 'source * 2' uses a parameter.
    private bool AtClause(bool afterSteps = false)
    {
        var word = tokens.Current;
        var mayBeValue = afterSteps || _header.Parameters.Any(parameter => word.Is(parameter.Name));
        // As a last step it is the value of that name.
        if (word.Is("empirical"))
        {
            return tokens.Peek(1).Kind == TokenKind.Semicolon && tokens.Peek(2).Kind != TokenKind.CloseBrace;
        }

        if (word.Is("members"))
        {
            return tokens.Peek(1).Kind == TokenKind.Name;
        }

        return (word.Is("source") || word.Is("valid") || word.Is("example") || word.Is("approximates"))
            && tokens.Peek(1).Kind switch
            {
                TokenKind.Name or TokenKind.Number or TokenKind.Quoted or TokenKind.Bang or TokenKind.OpenParen => true,
                TokenKind.Assign => false,
                _ => !mayBeValue,
            };
    }

    private void ParseClause()
    {
        var keyword = tokens.Take();
        if (keyword.Is("source"))
        {
            var source = tokens.Expect(TokenKind.Quoted, "the source in double quotes").Text;
            _source = _source is null
                ? source
                : throw new FormulaException(
                    ErrorCode.DefinedTwice,
                    "A formula has one source clause. Join the two.",
                    keyword.Extent
                );
        }
        else if (keyword.Is("empirical"))
        {
            _isEmpirical = true;
        }
        else if (keyword.Is("members"))
        {
            do
            {
                _members = (_members ?? MemberSet.None) | ParseMember();
            } while (tokens.TryTake(TokenKind.Comma));
        }
        else
        {
            var kind =
                keyword.Is("valid") ? ClauseKind.Valid
                : keyword.Is("example") ? ClauseKind.Example
                : ClauseKind.Approximates;
            AddClause(kind, $"the text of the {keyword.Text} clause", () => tokens.Current.Kind == TokenKind.Semicolon);
        }

        tokens.ExpectSemicolon();
    }

    private MemberSet ParseMember()
    {
        var words = Enum.GetNames(typeof(MemberSet)).Select(name => name.ToLowerInvariant()).ToList();
        var choices = Prose.List(words, "or");
        var word = tokens.Expect(TokenKind.Name, choices);
        return words.Contains(word.Text)
            ? (MemberSet)Enum.Parse(typeof(MemberSet), word.Text, ignoreCase: true)
            : throw new FormulaException(
                ErrorCode.Syntax,
                $"There are no members '{word.Text}'. Write {choices}.",
                word.Extent
            );
    }

    private void AddClause(ClauseKind kind, string expected, Func<bool> atEnd)
    {
        var first = tokens.Current;
        var depth = 0;
        while (
            tokens.Current.Kind != TokenKind.End
            && (depth > 0 || tokens.Current.Kind != TokenKind.CloseBrace)
            && !tokens.AtDeclaration(inBraces: _hasSignature)
            && !atEnd()
        )
        {
            depth += tokens.Take().Kind switch
            {
                TokenKind.OpenBrace => 1,
                TokenKind.CloseBrace => -1,
                _ => 0,
            };
        }

        if (tokens.Current == first)
        {
            throw tokens.Unexpected(expected);
        }

        var extent = first.Extent.Through(tokens.Previous.Extent);
        _clauses.Add(new Clause(kind, tokens.TextOf(extent)));
        _extents.Add(extent);
        _trailing = tokens.RestOfLine.TrimStart().StartsWith("//", StringComparison.Ordinal) ? tokens.RestOfLine : "";
    }
}
