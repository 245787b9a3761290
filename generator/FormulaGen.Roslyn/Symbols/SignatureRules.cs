using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Output.Printing;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>What a method must look like to be a formula.</summary>
internal static class SignatureRules
{
    private static readonly SymbolDisplayFormat _qualified = SymbolDisplayFormat.FullyQualifiedFormat;

    /// <summary>Whether a method has the shape of a formula, so that one can call it.</summary>
    public static bool IsOfDoubles(IMethodSymbol? method) =>
        method
            is {
                IsStatic: true,
                IsVirtual: false,
                IsAbstract: false,
                MethodKind: MethodKind.Ordinary,
                Arity: 0,
                RefKind: RefKind.None
            }
        && method.ReturnType.SpecialType == SpecialType.System_Double
        && method.Parameters.All(parameter =>
            parameter is { Type.SpecialType: SpecialType.System_Double, RefKind: RefKind.None }
        );

    /// <summary>Whether a method takes and gives what a formula may, so that formula text can call it.</summary>
    public static bool IsCallable(IMethodSymbol method) =>
        method is { IsAbstract: false, MethodKind: MethodKind.Ordinary, Arity: 0 }
        && (method.IsSealed || method.ContainingType.IsSealed || !(method.IsVirtual || method.IsOverride))
        && GivesDoubles(method)
        && method.Parameters.All(Fits);

    private static bool GivesDoubles(IMethodSymbol method) =>
        method.RefKind == RefKind.None
        && method.ReturnType switch
        {
            INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: > 1 } elements } => elements.All(element =>
                element.Type.SpecialType == SpecialType.System_Double
            ),
            _ when method.ReturnsVoid => method.Parameters.Any(parameter => parameter.RefKind == RefKind.Out),
            var type => type.SpecialType == SpecialType.System_Double,
        };

    private static bool Fits(IParameterSymbol parameter) =>
        parameter.RefKind switch
        {
            RefKind.Ref => false,
            RefKind.Out => parameter.Type.SpecialType == SpecialType.System_Double
                && parameter.ContainingSymbol is not IMethodSymbol { IsPartialDefinition: true },
            _ => parameter.Type.TypeKind is not (TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Dynamic)
                && parameter.RefKind is RefKind.None or RefKind.In,
        };

    /// <summary>The first rule that is broken, and whether code can be added to the type at all.</summary>
    public static (Problem? Problem, bool CanExtend) Check(
        IMethodSymbol method,
        SyntaxNode syntax,
        CancellationToken cancellation
    )
    {
        if (syntax is not MethodDeclarationSyntax declaration)
        {
            var span = (syntax as LocalFunctionStatementSyntax)?.Identifier.Span ?? syntax.Span;
            return (
                At(
                    span,
                    ErrorCode.UnsupportedMethod,
                    "A formula must be an ordinary method of a type. Move it into one."
                ),
                false
            );
        }

        if (Extensions.IsInBlock(method))
        {
            const string Message =
                "A formula cannot stand in an extension block. Declare it beside the block, with a 'this' parameter.";
            return (At(declaration.Identifier.Span, ErrorCode.UnsupportedMethod, Message), false);
        }

        foreach (var type in declaration.Ancestors().OfType<TypeDeclarationSyntax>())
        {
            cancellation.ThrowIfCancellationRequested();
            var name = type.Identifier.ValueText;
            var obstacle =
                type.Modifiers.Any(SyntaxKind.FileKeyword)
                    ? $"'{name}' is file-local, so generated code cannot add to it. Remove 'file'."
                : !type.Modifiers.Any(SyntaxKind.PartialKeyword)
                    ? $"'{name}' must be partial, so that the members of '{method.Name}' can be added to it. "
                        + "Add 'partial'."
                : null;
            if (obstacle is not null)
            {
                return (At(declaration.Identifier.Span, ErrorCode.TypeNotExtensible, obstacle), false);
            }
        }

        var variant = declaration
            .Ancestors()
            .OfType<InterfaceDeclarationSyntax>()
            .FirstOrDefault(type =>
                type.TypeParameterList?.Parameters.Any(parameter => parameter.VarianceKeyword != default) == true
            );
        var message =
            $"'{variant?.Identifier.ValueText}' has an 'in' or 'out' type parameter, so it cannot hold the class "
            + "that a formula needs. "
            + "Move the formula to another type.";
        return (
            variant is null ? CheckMethod() : At(declaration.Identifier.Span, ErrorCode.TypeNotExtensible, message),
            true
        );

        Problem? CheckMethod()
        {
            var wrong = method.Parameters.FirstOrDefault(parameter => !Fits(parameter));
            if (
                method.IsAbstract
                || (method.IsStatic && method.IsVirtual)
                || !method.ExplicitInterfaceImplementations.IsEmpty
            )
            {
                return At(
                    declaration.Identifier.Span,
                    ErrorCode.UnsupportedMethod,
                    "A formula cannot be abstract, static virtual, or an explicit implementation. Put the body "
                        + "in an ordinary method, and mark that."
                );
            }

            if (declaration.TypeParameterList is { } generic)
            {
                return At(
                    generic.Span,
                    ErrorCode.UnsupportedMethod,
                    "A formula cannot be generic. Remove the type parameters, and use double."
                );
            }

            if (!GivesDoubles(method))
            {
                return At(
                    declaration.ReturnType.Span,
                    ErrorCode.NotDouble,
                    "A formula returns a double, or a tuple of them. Change the return type."
                );
            }

            if (wrong is not null)
            {
                return At(
                    TypeOf(declaration.ParameterList.Parameters[wrong.Ordinal]),
                    ErrorCode.NotDouble,
                    "A formula takes its parameters by value, and only a C# body has 'out' ones, which are "
                        + $"doubles. Pass '{wrong.Name}' by value, or return a tuple."
                );
            }

            var results = Signatures.Results(method);
            if (results.Select(result => result.Name).Distinct().Count() < results.Count)
            {
                return At(
                    declaration.Identifier.Span,
                    ErrorCode.DefinedTwice,
                    "Two results have one name, and a returned double is called 'Value'. Rename the 'out' parameter."
                );
            }

            var tooMany = Limits.Exceeded("The number of parameters", Limits.Parameters, "Split the formula.");
            return method.Parameters.Length > Limits.Parameters
                ? At(declaration.Identifier.Span, tooMany.Code, tooMany.Message)
                : null;
        }

        Problem At(TextSpan span, ErrorCode code, string message) =>
            new(code, message, Spot.InDeclaration(syntax.ExtentOf(span)));
    }

    /// <summary>The header of the method that implements a partial one.</summary>
    public static string Implementation(IMethodSymbol method, MethodDeclarationSyntax syntax)
    {
        var parameters = method.Parameters.Zip(syntax.ParameterList.Parameters, (symbol, written) =>
            $"{Words(written.Modifiers)}{symbol.Type.ToDisplayString(_qualified)} {CSharp.Identifier(symbol.Name)}"
        );
        var returns =
            (
                method.ReturnsByRefReadonly ? "ref readonly "
                : method.ReturnsByRef ? "ref "
                : ""
            ) + method.ReturnType.ToDisplayString(_qualified);
        var constraints = string.Concat(syntax.ConstraintClauses.Select(clause => " " + clause));
        return $"{Words(syntax.Modifiers)}{returns} "
            + $"{CSharp.Identifier(method.Name)}{syntax.TypeParameterList}({CSharp.List(parameters)}){constraints}";
    }

    private static string Words(SyntaxTokenList modifiers) =>
        string.Concat(modifiers.Select(modifier => modifier.Text + " "));

    private static TextSpan TypeOf(ParameterSyntax parameter) =>
        parameter.Type is null
            ? parameter.Span
            : TextSpan.FromBounds(
                parameter.Modifiers.Count > 0 ? parameter.Modifiers.Span.Start : parameter.Type.SpanStart,
                parameter.Type.Span.End
            );
}
