using System.Globalization;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>C#'s numeric types and constants, as doubles.</summary>
public static class Numeric
{
    public static bool IsNumber(ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    /// <summary>
    /// The value of a static readonly field of this compilation, if a constant initialises it and nothing else does.
    /// </summary>
    public static double? InitialValue(IFieldSymbol field, Compilation compilation, CancellationToken cancellation)
    {
        if (
            field is not { IsStatic: true, IsReadOnly: true }
            || field.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation)
                is not VariableDeclaratorSyntax { Initializer.Value: var value }
            || !compilation.ContainsSyntaxTree(value.SyntaxTree)
        )
        {
            return null;
        }

        // Only a static constructor or another static initialiser can write it. Any write of that name counts.
        var written = field
            .ContainingType.DeclaringSyntaxReferences.Select(part => part.GetSyntax(cancellation))
            .OfType<TypeDeclarationSyntax>()
            .SelectMany(type => type.Members)
            .Where(member =>
                member is ConstructorDeclarationSyntax or FieldDeclarationSyntax
                && member.Modifiers.Any(SyntaxKind.StaticKeyword)
            )
            .SelectMany(member => member.DescendantNodes().OfType<IdentifierNameSyntax>())
            .Where(name => name.Identifier.ValueText == field.Name)
            .Select(name => name.Parent is MemberAccessExpressionSyntax access ? access : (ExpressionSyntax)name)
            .Any(use =>
                use.Parent
                    is PostfixUnaryExpressionSyntax
                        or PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" }
                        or RefExpressionSyntax
                        or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
                        or ArgumentSyntax { Parent: TupleExpressionSyntax }
                || (use.Parent as AssignmentExpressionSyntax)?.Left == use
            );
        var constant = written
            ? null
            : compilation.GetSemanticModel(value.SyntaxTree).GetConstantValue(value, cancellation).Value;
        var number = constant is bool truth ? (truth ? 1 : 0) : ValueOf(constant);
        return field.Type.SpecialType == SpecialType.System_Single ? (float?)number : number;
    }

    public static double? ValueOf(object? constant) =>
        constant is sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal
            ? Convert.ToDouble(constant, CultureInfo.InvariantCulture)
            : null;
}
