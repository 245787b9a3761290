using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>The attributes that warn a method's callers off it, and so belong on every member of a formula.</summary>
internal static class CallerWarnings
{
    public static IEnumerable<AttributeData> On(IMethodSymbol method) =>
        method
            .GetAttributes()
            .Where(attribute =>
                attribute.AttributeConstructor is not null
                && attribute.AttributeClass?.ToDisplayString()
                    is "System.ObsoleteAttribute"
                        or "System.Diagnostics.CodeAnalysis.ExperimentalAttribute"
            );

    /// <summary>The attribute as C#. The arguments of both are strings and truth values.</summary>
    public static string Print(AttributeData attribute)
    {
        var arguments = attribute
            .ConstructorArguments.Select(Print)
            .Concat(attribute.NamedArguments.Select(argument => $"{argument.Key} = {Print(argument.Value)}"));
        return $"[global::{attribute.AttributeClass!.ToDisplayString()}({CSharp.List(arguments)})]";
    }

    /// <summary>The id of the attribute's own diagnostic, if it has one that a pragma can name.</summary>
    public static string? Id(AttributeData attribute)
    {
        var id =
            attribute.AttributeClass!.Name == "ExperimentalAttribute"
                ? Attributes.Text(attribute)
                : attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "DiagnosticId").Value.Value
                    as string;
        return SyntaxFacts.IsValidIdentifier(id) ? id : null;
    }

    private static string Print(TypedConstant argument) =>
        argument.Value is bool truth ? (truth ? "true" : "false") : CSharp.Quote(argument.Value as string);
}
