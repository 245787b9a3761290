using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>Recognises FormulaGen's attributes, by name, so that it works whichever assembly they come from.</summary>
public static class Attributes
{
    public static ClauseKind? KindOf(AttributeData attribute) =>
        attribute.AttributeClass
            is not { ContainingNamespace: { Name: "FormulaGen", ContainingNamespace.IsGlobalNamespace: true } } type
            ? null
            : type.Name switch
            {
                "FormulaAttribute" => ClauseKind.Body,
                "ValidAttribute" => ClauseKind.Valid,
                "ExampleAttribute" => ClauseKind.Example,
                "ApproximatesAttribute" => ClauseKind.Approximates,
                _ => null,
            };

    public static bool Has(ISymbol method, ClauseKind kind) =>
        method.GetAttributes().Any(attribute => KindOf(attribute) == kind);

    public static bool IsFormula(ISymbol method) => Has(method, ClauseKind.Body);

    public static string? Text(AttributeData attribute, int argument = 0) =>
        attribute.ConstructorArguments.Length > argument
        && attribute.ConstructorArguments[argument] is { Kind: TypedConstantKind.Primitive, Value: string text }
            ? text
            : null;

    public static bool IsRuntime(AttributeData attribute, string name) =>
        attribute.AttributeClass
            is { ContainingNamespace: { Name: "Runtime", ContainingNamespace.Name: "FormulaGen" } } type
        && type.Name == name;

    public static bool IsUnit(AttributeData attribute) =>
        attribute.AttributeClass
            is {
                Name: "UnitAttribute",
                ContainingNamespace: { Name: "FormulaGen", ContainingNamespace.IsGlobalNamespace: true }
            };

    /// <summary>The unit of a parameter, field or property, or of what a method returns.</summary>
    public static string? UnitOf(ISymbol symbol) =>
        (
            symbol is IMethodSymbol method
                ? method.GetReturnTypeAttributes().AddRange(method.GetAttributes())
                : symbol.GetAttributes()
        ).FirstOrDefault(IsUnit)
            is { } attribute
            ? Text(attribute)
            : null;

    public static bool IsEmpirical(ISymbol method) =>
        method
            .GetAttributes()
            .Any(attribute =>
                KindOf(attribute) == ClauseKind.Body
                && attribute.NamedArguments.Any(argument => argument is { Key: "Empirical", Value.Value: true })
            );
}
