using FormulaGen.Compiler.Basics.Collections;

namespace FormulaGen.Compiler.FrontEnd.Declarations;

/// <summary>
/// Where names are looked up outside the containing types: one level for each namespace, innermost first.
/// </summary>
public sealed record Scope(EquatableArray<ScopeLevel> Levels)
{
    /// <summary>A namespace and those around it, with the using directives of each.</summary>
    public static Scope Of(string name, Func<string, IEnumerable<Import>> imports)
    {
        var parts = name.Length == 0 ? [] : name.Split('.');
        var namespaces = Enumerable
            .Range(0, parts.Length + 1)
            .Reverse()
            .Select(count => string.Join(".", parts.Take(count)));
        return new Scope([.. namespaces.Select(space => new ScopeLevel(space, [.. imports(space)]))]);
    }
}

public sealed record ScopeLevel(string Namespace, EquatableArray<Import> Imports);

/// <summary>A using directive.</summary>
/// <param name="Target">The namespace or type key.</param>
/// <param name="IsStatic">Whether it brings in a type's members.</param>
/// <param name="Alias">The name that it gives the target.</param>
public sealed record Import(string Target, bool IsStatic = false, string? Alias = null);
