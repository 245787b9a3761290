using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Files;

/// <summary>
/// Reads the outline of a .formula file, and cuts out each clause for <see cref="ClauseParser"/>. After an error it
/// picks up at the next declaration.
/// </summary>
public sealed class FormulaFileParser
{
    private readonly FileTokens _tokens;
    private readonly string _path;
    private readonly List<FileClass> _classes = [];
    private readonly List<Declared> _declarations = [];
    private readonly List<Problem> _problems = [];
    private readonly List<Import> _imports = [];
    private string _namespace = "";
    private Scope? _scope;

    private FormulaFileParser(string path, FileTokens tokens)
    {
        _path = path;
        _tokens = tokens;
    }

    public static FormulaFile Parse(string path, string text, CancellationToken cancellation) =>
        new FormulaFileParser(path, new FileTokens(text, cancellation)).Parse(cancellation);

    private FormulaFile Parse(CancellationToken cancellation)
    {
        while (_tokens.Current.Kind != TokenKind.End)
        {
            cancellation.ThrowIfCancellationRequested();
            var first = _tokens.Current;
            try
            {
                ParseDirectiveOrDeclaration();
            }
            catch (FormulaException error)
            {
                _problems.Add(error.ToProblem(Spot.InDeclaration(first.Extent)));

                // Without its class, every declaration would be an error of its own.
                if (_classes.Count == 0)
                {
                    break;
                }

                _tokens.SkipToDeclaration(first);
            }
        }

        return new FormulaFile(_path, [.. _classes], [.. _declarations], [.. _problems]);
    }

    private void ParseDirectiveOrDeclaration()
    {
        var keyword = _tokens.Current;
        var summary = _tokens.Summary;
        if (keyword.Is("formula") || keyword.Is("const"))
        {
            var type = _classes.LastOrDefault()?.Type
                ?? throw new FormulaException(
                    ErrorCode.Syntax,
                    "Name the class first, with a line such as 'class Friction;'.",
                    keyword.Extent
                );
            _scope ??= Scope.Of(_namespace, space => space.Length == 0 ? _imports : []);
            _declarations.Add(new FileDeclarationParser(_tokens, _path, type, _scope).Parse());
            return;
        }

        if (_tokens.TryTake("class"))
        {
            var name = _tokens.Expect(TokenKind.Name, "the name of the class");
            _classes.Add(
                new FileClass(
                    new ContainingType(_namespace, [new TypePart("partial class", name.Text)]),
                    summary,
                    name.Extent
                )
            );
        }
        else if (_classes.Count == 0 && _namespace.Length == 0 && _tokens.TryTake("namespace"))
        {
            _namespace = DottedName();
        }
        else if (_declarations.Count == 0 && _tokens.TryTake("using"))
        {
            var isStatic = _tokens.TryTake("static");
            _imports.Add(new Import(DottedName(), isStatic));
        }
        else
        {
            throw _tokens.Unexpected(_classes.Count == 0 ? "'namespace', 'using' or 'class'" : "'formula' or 'const'");
        }

        _tokens.ExpectSemicolon();
    }

    private string DottedName()
    {
        var parts = new List<string>();
        do
        {
            parts.Add(_tokens.Expect(TokenKind.Name, "a name").Text);
        } while (parts.Count < 100 && _tokens.TryTake(TokenKind.Dot));

        return string.Join(".", parts);
    }
}
