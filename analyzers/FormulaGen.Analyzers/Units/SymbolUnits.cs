using System.Collections.Concurrent;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Units;

/// <summary>The unit that is declared for a symbol: by an attribute, by UnitsNet, or by its name.</summary>
internal sealed class SymbolUnits
{
    private readonly ConcurrentDictionary<ISymbol, Quantity> _known = new(SymbolEqualityComparer.Default);

    /// <summary>Whether a type is a number, or holds only numbers.</summary>
    public static bool IsNumeric(ITypeSymbol? type) =>
        Numeric.IsNumber(type)
        || type switch
        {
            IArrayTypeSymbol array => IsNumeric(array.ElementType),
            INamedTypeSymbol
            {
                TypeArguments: [var element],
                Name: "Nullable"
                    or "Span"
                    or "ReadOnlySpan"
                    or "Memory"
                    or "ReadOnlyMemory"
                    or "List"
                    or "IList"
                    or "IReadOnlyList"
                    or "IEnumerable"
                    or "ImmutableArray"
            } => Numeric.IsNumber(element),
            _ => false,
        };

    public static bool IsUnitsNet(ISymbol? symbol) =>
        symbol?.ContainingNamespace is { Name: "UnitsNet", ContainingNamespace.IsGlobalNamespace: true };

    /// <summary>For a method it is the unit of what it returns.</summary>
    public Quantity Of(ISymbol symbol) => _known.GetOrAdd(symbol.OriginalDefinition, Read);

    private static Quantity Read(ISymbol symbol)
    {
        if (Inherited(symbol).Select(Attributes.UnitOf).FirstOrDefault(unit => unit is not null) is { } text)
        {
            return symbol is IMethodSymbol { ReturnType: INamedTypeSymbol { IsTupleType: true } tuple }
                ? Quantity.Unknown with
                {
                    Items =
                    [
                        .. tuple.TupleElements.Select(
                            (element, k) =>
                                (
                                    element.Name,
                                    Quantity.In(text.Contains(',') ? text.Split(',').ElementAtOrDefault(k) : text)
                                )
                        ),
                    ],
                }
                : Quantity.In(text);
        }

        var type = symbol switch
        {
            ILocalSymbol local => local.Type,
            IParameterSymbol parameter => parameter.Type,
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IMethodSymbol method => method.ReturnType,
            _ => null,
        };
        if (IsUnitsNet(symbol))
        {
            var name = symbol switch
            {
                IParameterSymbol { ContainingSymbol: IMethodSymbol { Parameters.Length: 1, Name: var factory } }
                    when factory.StartsWith("From", StringComparison.Ordinal) => factory.Substring(4),
                IPropertySymbol when IsNumeric(type) => symbol.Name,
                _ => "",
            };
            return new(NamedUnits.SpelledOut(name))
            {
                Zeros = symbol.ContainingType?.Name == "TemperatureDelta" ? 0 : 1,
            };
        }

        // A const such as InchInMm is a conversion factor, and not a length in millimetres.
        var isFactor =
            symbol is IFieldSymbol { IsConst: true } or ILocalSymbol { IsConst: true }
            && symbol.Name.IndexOf("to", StringComparison.OrdinalIgnoreCase) >= 0;
        return IsNumeric(type) && !isFactor ? NamedUnits.QuantityOf(symbol.Name) : Quantity.Unknown;
    }

    // The symbol, and those that it overrides or implements, whose units hold for it too.
    private static IEnumerable<ISymbol> Inherited(ISymbol symbol) =>
        symbol switch
        {
            IMethodSymbol { AssociatedSymbol: { } property } => Inherited(property).Prepend(symbol),
            IMethodSymbol method => Signatures
                .WithOverridden(method)
                .Concat(method.ContainingType is null || method.IsStatic ? [] : Signatures.Implemented(method)),
            IParameterSymbol
            {
                ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.PropertySet, AssociatedSymbol: { } property },
                IsImplicitlyDeclared: true
            } => Inherited(property),
            IParameterSymbol
            {
                ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor, ContainingType: var type },
                Name: var name
            } => type.GetMembers(name)
                .Where(member => Signatures.PositionalParameter(member) is not null)
                .Prepend(symbol),
            IParameterSymbol { ContainingSymbol: IMethodSymbol method, Ordinal: >= 0 and var k } => Inherited(method)
                .OfType<IMethodSymbol>()
                .Select(other => other.Parameters.ElementAtOrDefault(k))
                .OfType<ISymbol>(),
            IPropertySymbol property => new ISymbol?[]
            {
                property,
                property.GetMethod,
                property.OverriddenProperty,
                Signatures.PositionalParameter(property),
            }.OfType<ISymbol>(),
            _ => [symbol],
        };
}
