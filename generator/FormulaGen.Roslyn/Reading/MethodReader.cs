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
            IsEmpirical = Attributes.IsEmpirical(method),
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
        var sources = new Sources(compilation, cancellation);
        if (sources.Of(method) is not { } syntax)
        {
            return null;
        }

        var declared = Read(method, syntax, compilation, cancellation);
        var helper = WithSignature(declared.Declaration, method) with { Kind = DeclarationKind.Helper, Clauses = [] };
        return declared with { Declaration = new BodyTranslator(sources).Translate(helper, syntax) };
    }

    private static Declaration WithSignature(Declaration declaration, IMethodSymbol method) =>
        declaration with
        {
            Parameters = Signatures.Parameters(method),
            Results = Signatures.Results(method),
            ResultUnits = Signatures.ResultUnits(method),
            Instance = Signatures.InstanceOf(method),
        };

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
            method.IsPartialDefinition
            && (method.PartialImplementationPart?.Locations.All(Sources.IsGenerated) ?? true);
        var sources = new Sources(compilation, cancellation);
        declaration = WithSignature(declaration, method);
        var implemented = Signatures.Implemented(method).Where(Attributes.IsFormula).Select(Signatures.MembersOf);
        declaration = declaration with
        {
            Members = implemented.Aggregate(
                Signatures.MembersOf(method) | (declaration.Instance?.Inherited ?? MemberSet.None),
                (all, more) => all | more
            ),
            StateNames = problem is null ? TextState.Read(declaration, method, syntax, sources) : [],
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

        if (hasText || Sources.BodyOf(syntax) is null)
        {
            var message = hasText
                ? "A formula has its text in the attribute or in a C# body, not both. "
                    + "Make this a partial method with no body, or write [Formula] with no text."
                : "Give the formula's text, as in [Formula(\"0.316 / re^0.25\")], or put [Formula] on a method "
                    + "that has its own body.";
            return declaration with { Problem = new Problem(ErrorCode.TextOrBody, message, declaration.NameSpot) };
        }

        return new BodyTranslator(sources).Translate(declaration, syntax) with
        {
            Latex = declaration.Instance is null
                ? BodyNotation.Latex(
                    method.Name,
                    Sources.BodyOf(syntax)!,
                    sources.Model(syntax.SyntaxTree),
                    cancellation
                )
                : null,
        };
    }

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
        )
        {
            Unit = Attributes.UnitOf(parameter),
        };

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
