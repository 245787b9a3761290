using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Files;

/// <summary>Reads one formula or constant of a file. Once its name is known, an error stays with it.</summary>
internal sealed class FileDeclarationParser(FileTokens tokens, string path, ContainingType type, Scope scope)
{
    private readonly List<Parameter> _parameters = [];
    private readonly List<Clause> _clauses = [];
    private readonly List<Extent> _extents = [];
    private bool _hasSignature;
    private string? _source;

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
            Parameters = [.. _parameters],
            Clauses = [.. _clauses],
            Source = _source,
            Summary = summary,
            Problem = problem,
            HasMembers = _hasSignature,
        };
        return new Declared(declaration, path, start, [.. _extents]);
    }

    private void ParseConstant()
    {
        tokens.Expect(TokenKind.Assign, "'=' and a value, as in 'const g = 9.80665;'");
        AddClause(ClauseKind.Body, "a value", () => tokens.Current.Kind == TokenKind.Semicolon);
        tokens.ExpectSemicolon();
    }

    private void ParseFormula()
    {
        ParseParameters();
        var open = tokens.Expect(TokenKind.OpenBrace, "'{'");
        while (AtClause())
        {
            ParseClause();
        }

        AddClause(ClauseKind.Body, "the formula", () =>
            tokens.Previous.Kind == TokenKind.Semicolon && AtClause(afterSteps: true)
        );
        if (AtClause())
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                $"Move this '{tokens.Current.Text}' clause up: clauses come before the steps.",
                tokens.Current.Extent
            );
        }

        if (!tokens.TryTake(TokenKind.CloseBrace))
        {
            throw new FormulaException(
                ErrorCode.Syntax,
                "This '{' is never closed. Add '}' after the formula.",
                open.Extent
            );
        }

        tokens.TryTake(TokenKind.Semicolon);
    }

    private void ParseParameters()
    {
        tokens.Expect(TokenKind.OpenParen, "'(' and the parameters");
        while (_parameters.Count == 0 ? tokens.Current.Kind != TokenKind.CloseParen : tokens.TryTake(TokenKind.Comma))
        {
            var summary = tokens.Summary;
            var name = tokens.Expect(TokenKind.Name, "the name of a parameter");
            if (name.Is("double") && tokens.Current.Kind == TokenKind.Name)
            {
                throw new FormulaException(
                    ErrorCode.Syntax,
                    "Every parameter is a double. Write only its name.",
                    name.Extent
                );
            }

            if (_parameters.Any(parameter => parameter.Name == name.Text))
            {
                throw new FormulaException(
                    ErrorCode.DefinedTwice,
                    $"There is already a parameter '{name.Text}'. Rename one of them.",
                    name.Extent
                );
            }

            if (_parameters.Count == Limits.Parameters)
            {
                throw Limits.Exceeded("The number of parameters", Limits.Parameters, "Split the formula.", name.Extent);
            }

            _parameters.Add(new Parameter(name.Text, Summary: summary));
        }

        tokens.Expect(TokenKind.CloseParen, "',' or ')'");
        _hasSignature = true;
    }

    // The keywords are not reserved: 'source = 2*x' is a step, and 'source * 2' uses a parameter.
    private bool AtClause(bool afterSteps = false)
    {
        var word = tokens.Current;
        var mayBeValue = afterSteps || _parameters.Any(parameter => word.Is(parameter.Name));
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
    }
}
