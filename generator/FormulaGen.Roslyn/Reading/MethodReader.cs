using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies;
using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Roslyn.Reading;

/// <summary>Turns a method with attributes into a record. Nothing after this step sees a symbol.</summary>
public static class MethodReader
{
    // Roslyn puts it in the path of every generated file.
    private const string GeneratorName = "FormulaGen.Generator.FormulaGenerator";

    /// <summary>Reads a method of the compilation, given only its symbol.</summary>
    public static Declared? Read(IMethodSymbol method, Compilation compilation, CancellationToken cancellation) =>
        (method.PartialDefinitionPart ?? method).DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation)
            is { } syntax
        && compilation.ContainsSyntaxTree(syntax.SyntaxTree)
            ? Read(method, syntax, compilation, cancellation)
            : null;

    public static Declared Read(
        IMethodSymbol method,
        SyntaxNode syntax,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var attributes = method.GetAttributes().Where(attribute => Attributes.KindOf(attribute) is not null).ToList();
        var formula = attributes.FirstOrDefault(attribute => Attributes.KindOf(attribute) == ClauseKind.Body);
        var kind =
            formula is null ? DeclarationKind.RangeOnly
            : method.IsPartialDefinition ? DeclarationKind.PartialMethod
            : DeclarationKind.CSharpBody;
        var written = attributes
            .Where(attribute =>
                Attributes.Text(attribute) is not null
                && (formula is not null || Attributes.KindOf(attribute) == ClauseKind.Valid)
            )
            .ToList();
        var declaration = new Declaration(
            kind,
            TypeReader.Read(
                Extensions.IsInBlock(method) ? method.ContainingType.ContainingType : method.ContainingType
            ),
            TypeReader.ScopeOf(method, syntax, compilation, cancellation),
            method.Name,
            syntax.ExtentOf(NameOf(syntax))
        )
        {
            Parameters = [.. Extensions.Parameters(method).Select(Read)],
            Clauses =
            [
                .. written.Select(attribute => new Clause(
                    Attributes.KindOf(attribute)!.Value,
                    Attributes.Text(attribute)!
                )),
            ],
            Accessibility = SyntaxFacts.GetText(method.DeclaredAccessibility),
            MethodId = method.MethodKind is MethodKind.LocalFunction or MethodKind.AnonymousFunction
                ? $"{syntax.SyntaxTree.FilePath}#{Numbers.Whole(syntax.SpanStart)}"
                : method.GetDocumentationCommentId(),
            Source = formula?.NamedArguments.FirstOrDefault(argument => argument.Key == "Source").Value.Value as string,
            HasDocComment = syntax.GetLeadingTrivia().Any(IsDocComment),
        };
        if (formula is not null)
        {
            declaration = AsFormula(
                declaration,
                method,
                syntax,
                Attributes.Text(formula) is not null,
                compilation,
                cancellation
            );
        }

        return new Declared(
            declaration,
            syntax.SyntaxTree.FilePath,
            syntax.SpanStart,
            [.. written.Select(attribute => ArgumentOf(attribute, syntax.SyntaxTree, cancellation))]
        );
    }

    /// <summary>
    /// Reads an ordinary method that a formula calls, or gives null if the compilation lacks its body.
    /// </summary>
    public static Declared? ReadHelper(IMethodSymbol method, Compilation compilation, CancellationToken cancellation)
    {
        var syntax = (method.PartialImplementationPart ?? method)
            .DeclaringSyntaxReferences.FirstOrDefault()
            ?.GetSyntax(cancellation);
        if (BodyOf(syntax) is not { } body || !compilation.ContainsSyntaxTree(body.SyntaxTree))
        {
            return null;
        }

        var declared = Read(method, syntax!, compilation, cancellation);
        var helper = declared.Declaration with { Kind = DeclarationKind.Helper, Clauses = [] };
        var model = compilation.GetSemanticModel(body.SyntaxTree);
        return declared with { Declaration = BodyTranslator.Translate(helper, syntax!, body, model, cancellation) };
    }

    private static Declaration AsFormula(
        Declaration declaration,
        IMethodSymbol method,
        SyntaxNode syntax,
        bool hasText,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var (problem, canExtend) = SignatureRules.Check(method, syntax, cancellation);
        var unimplemented =
            method.IsPartialDefinition && (method.PartialImplementationPart?.Locations.All(IsGenerated) ?? true);
        declaration = declaration with
        {
            Problem = problem,
            HasMembers = problem is null,
            Warnings = [.. CallerWarnings.On(method).Select(CallerWarnings.Print)],
            WarningIds = [.. CallerWarnings.On(method).Select(CallerWarnings.Id).OfType<string>()],
            HasJitOptions = method
                .GetAttributes()
                .Any(attribute => attribute.AttributeClass?.Name == "MethodImplAttribute"),
            PartialSignature =
                canExtend && unimplemented && syntax is MethodDeclarationSyntax partial
                    ? SignatureRules.Implementation(method, partial)
                    : null,
        };
        if (problem is not null || (hasText && unimplemented))
        {
            return declaration;
        }

        var body = BodyOf(syntax);
        if (hasText || body is null)
        {
            var message = hasText
                ? "A formula has its text in the attribute or in a C# body, not both. "
                    + "Make this a partial method with no body, or write [Formula] with no text."
                : "Give the formula's text, as in [Formula(\"0.316 / re^0.25\")], or put [Formula] on a method "
                    + "that has its own body.";
            return declaration with { Problem = new Problem(ErrorCode.TextOrBody, message, declaration.NameSpot) };
        }

        return BodyTranslator.Translate(
            declaration,
            syntax,
            body,
            compilation.GetSemanticModel(syntax.SyntaxTree),
            cancellation
        );
    }

    private static SyntaxNode? BodyOf(SyntaxNode? syntax) =>
        syntax is MethodDeclarationSyntax method ? method.Body ?? (SyntaxNode?)method.ExpressionBody?.Expression : null;

    // The analyzers read methods after generation, when a partial formula has its implementation.
    private static bool IsGenerated(Location location) => location.SourceTree?.FilePath.Contains(GeneratorName) == true;

    // Doc comments are plain comments to the parser unless the project builds documentation.
    private static bool IsDocComment(SyntaxTrivia trivia) =>
        trivia.Kind()
            is SyntaxKind.SingleLineDocumentationCommentTrivia
                or SyntaxKind.MultiLineDocumentationCommentTrivia
        || (
            trivia.IsKind(SyntaxKind.SingleLineCommentTrivia)
            && trivia.ToString().StartsWith("///", StringComparison.Ordinal)
        );

    private static Parameter Read(IParameterSymbol parameter) =>
        new(
            parameter.Name,
            parameter.HasExplicitDefaultValue ? Numeric.ValueOf(parameter.ExplicitDefaultValue) : null,
            IsNumber: Numeric.IsNumber(parameter.Type)
        );

    private static TextSpan NameOf(SyntaxNode syntax) =>
        syntax switch
        {
            MethodDeclarationSyntax method => method.Identifier.Span,
            LocalFunctionStatementSyntax function => function.Identifier.Span,
            _ => syntax.ChildNodes().OfType<AttributeListSyntax>().FirstOrDefault()?.Span ?? syntax.Span,
        };

    private static Extent ArgumentOf(AttributeData attribute, SyntaxTree tree, CancellationToken cancellation) =>
        attribute.ApplicationSyntaxReference?.GetSyntax(cancellation)
            is AttributeSyntax { ArgumentList.Arguments: [var first, ..] } syntax
        && syntax.SyntaxTree == tree
            ? new Extent(first.Expression.SpanStart, first.Expression.Span.Length)
            : default;
}
