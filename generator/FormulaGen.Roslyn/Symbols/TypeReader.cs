using System.Runtime.CompilerServices;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>Reads the type and the using directives around a method.</summary>
public static class TypeReader
{
    private static readonly ConditionalWeakTable<Compilation, List<UsingDirectiveSyntax>> _globalUsings = new();

    public static ContainingType Read(INamedTypeSymbol type)
    {
        var parts = new Stack<TypePart>();
        for (var part = type; part is not null; part = part.ContainingType)
        {
            var keyword =
                part.TypeKind == TypeKind.Interface ? "interface"
                : part.IsRecord ? (part.IsValueType ? "record struct" : "record")
                : part.IsValueType ? "struct"
                : "class";
            parts.Push(
                new TypePart(
                    "partial " + keyword,
                    part.Name,
                    [
                        .. part.TypeParameters.Select(parameter =>
                            parameter.Variance switch
                            {
                                VarianceKind.In => "in ",
                                VarianceKind.Out => "out ",
                                _ => "",
                            } + CSharp.Identifier(parameter.Name)
                        ),
                    ]
                )
            );
        }

        return new ContainingType(Key(type.ContainingNamespace), [.. parts]);
    }

    /// <summary>The key of a type, or the full name of a namespace.</summary>
    public static string Key(ISymbol? symbol) =>
        symbol is null or INamespaceSymbol { IsGlobalNamespace: true } or IModuleSymbol
            ? ""
            : ContainingType.Join(
                Key(symbol.ContainingSymbol),
                ContainingType.KeyPart(symbol.Name, (symbol as INamedTypeSymbol)?.Arity ?? 0)
            );

    public static Scope ScopeOf(
        IMethodSymbol method,
        SyntaxNode syntax,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var directives = new List<(string Namespace, UsingDirectiveSyntax Directive)>();
        var space = "";
        foreach (var ancestor in syntax.Ancestors().Reverse())
        {
            space = ancestor is BaseNamespaceDeclarationSyntax inner
                ? ContainingType.Join(space, Dotted(inner.Name))
                : space;
            var usings = (ancestor as BaseNamespaceDeclarationSyntax)?.Usings
                ?? (ancestor as CompilationUnitSyntax)?.Usings
                ?? default;
            directives.AddRange(
                usings.Where(directive => directive.GlobalKeyword == default).Select(directive => (space, directive))
            );
        }

        directives.AddRange(
            _globalUsings
                .GetValue(compilation, _ => GlobalUsings(compilation, cancellation))
                .Select(directive => ("", directive))
        );
        return Scope.Of(Key(method.ContainingNamespace), level =>
            directives.Where(entry => entry.Namespace == level).SelectMany(entry => Imports(entry.Directive, level))
        );
    }

    /// <summary>A name as dotted identifiers, without its alias qualifier.</summary>
    public static string Dotted(SyntaxNode name) =>
        name switch
        {
            QualifiedNameSyntax qualified => Dotted(qualified.Left) + "." + Dotted(qualified.Right),
            MemberAccessExpressionSyntax access => Dotted(access.Expression) + "." + Dotted(access.Name),
            AliasQualifiedNameSyntax alias => Dotted(alias.Name),
            SimpleNameSyntax simple => ContainingType.KeyPart(simple.Identifier.ValueText, simple.Arity),
            _ => "?",
        };

    private static List<UsingDirectiveSyntax> GlobalUsings(Compilation compilation, CancellationToken cancellation) =>
        [
            .. compilation
                .SyntaxTrees.SelectMany(tree => tree.GetCompilationUnitRoot(cancellation).Usings)
                .Where(directive => directive.GlobalKeyword != default),
        ];

    // The C# compiler cannot resolve a directive that names a .formula class, so each reading of it is kept.
    private static IEnumerable<Import> Imports(UsingDirectiveSyntax directive, string space) =>
        directive.Name is not { } name
            ? []
            : Scope
                .Of(space, _ => [])
                .Levels.Select(level => new Import(
                    ContainingType.Join(level.Namespace, Dotted(name)),
                    directive.StaticKeyword != default,
                    directive.Alias?.Name.Identifier.ValueText
                ));
}
