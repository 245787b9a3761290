using System.Reflection;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>
/// The members of C# 14's extension blocks. The Roslyn that this is built against has no names for them.
/// </summary>
public static class Extensions
{
    private static readonly PropertyInfo? _receiver = typeof(INamedTypeSymbol).GetProperty("ExtensionParameter")
        ?? typeof(ITypeSymbol).GetProperty("ExtensionParameter");

    public static bool IsInBlock(IMethodSymbol? method) => method is not null && BlockParameter(method) is not null;

    /// <summary>The receiver of an instance member of an extension block, or null for any other method.</summary>
    public static IParameterSymbol? Receiver(IMethodSymbol method) =>
        method
            is { IsStatic: false, MethodKind: MethodKind.Ordinary or MethodKind.PropertyGet or MethodKind.PropertySet }
            ? BlockParameter(method)
            : null;

    /// <summary>The parameters that a range may mention: any such receiver, and then the method's own.</summary>
    public static IReadOnlyList<IParameterSymbol> Parameters(IMethodSymbol method) =>
        Receiver(method) is { } receiver ? method.Parameters.Insert(0, receiver) : method.Parameters;

    private static IParameterSymbol? BlockParameter(IMethodSymbol method) =>
        method.ContainingType is { } type ? _receiver?.GetValue(type) as IParameterSymbol : null;
}
