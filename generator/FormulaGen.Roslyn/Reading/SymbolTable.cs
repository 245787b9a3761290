using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Reading;

/// <summary>Answers the linker's questions from a compilation. The linker asks from one thread at a time.</summary>
/// <param name="compilation">The compilation.</param>
/// <param name="read">Gives the declaration of one of its formulas, or of an ordinary method that one calls.</param>
public sealed class SymbolTable(Compilation compilation, Func<IMethodSymbol, Declared?> read) : ISymbolTable
{
    private readonly Dictionary<string, List<INamedTypeSymbol>> _types = [];

    public bool HasType(string type) => Types(type).Count > 0;

    public IEnumerable<string> Names(string type) => WithBases(type).SelectMany(symbol => symbol.MemberNames);

    public IEnumerable<Member> Find(string type, string name, string from)
    {
        var user = (ISymbol?)InSource(from) ?? compilation.Assembly;
        return WithBases(type)
            .Select(owner => owner.GetMembers(name).Select(symbol => Describe(symbol, user)).ToList())
            .FirstOrDefault(found => found.Count > 0)
            ?? [];
    }

    /// <summary>The type of this compilation that has the key.</summary>
    public INamedTypeSymbol? InSource(string type) => Types(type).FirstOrDefault(IsOwn);

    /// <summary>The type that the key means in this compilation.</summary>
    public INamedTypeSymbol? Visible(string type) =>
        InSource(type)
        ?? Types(type).FirstOrDefault(symbol => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly));

    private bool IsOwn(ISymbol symbol) =>
        SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, compilation.Assembly);

    private IEnumerable<INamedTypeSymbol> WithBases(string key)
    {
        var type = Visible(key);
        for (var depth = 0; type is not null && depth < 100; type = type.BaseType?.OriginalDefinition, depth++)
        {
            yield return type;
        }
    }

    private List<INamedTypeSymbol> Types(string key)
    {
        if (!_types.TryGetValue(key, out var types))
        {
            List<INamespaceOrTypeSymbol> found = [compilation.GlobalNamespace];
            foreach (var part in key.Split('.'))
            {
                var name = part.Split('`')[0];
                found =
                [
                    .. found
                        .SelectMany(container =>
                            container is INamespaceSymbol space
                                ? space.GetMembers(name)
                                : container.GetTypeMembers(name)
                        )
                        .Where(symbol =>
                            ContainingType.KeyPart(name, (symbol as INamedTypeSymbol)?.Arity ?? 0) == part
                        ),
                ];
            }

            _types[key] = types = [.. found.OfType<INamedTypeSymbol>()];
        }

        return types;
    }

    private Member Describe(ISymbol symbol, ISymbol user) =>
        symbol switch
        {
            _ when !compilation.IsSymbolAccessibleWithin(symbol, user) => new UnusableMember("not accessible here"),
            IFieldSymbol { IsConst: true } field
                when (Numeric.IsNumber(field.Type) || field.Type.TypeKind == TypeKind.Enum)
                    && Numeric.ValueOf(field.ConstantValue) is { } value => new ConstantMember(
                value,
                Attributes.UnitOf(field)
            ),
            IFieldSymbol { Type: IArrayTypeSymbol } array => ArrayTables.Read(array, compilation),
            IFieldSymbol field => new UnusableMember(
                field.IsConst ? "a const that is not a number" : "a field that is not const"
            ),
            IMethodSymbol method => Describe(method),
            _ => new UnusableMember(symbol is IPropertySymbol ? "a property" : "not a number"),
        };

    private Member Describe(IMethodSymbol method)
    {
        var ofDoubles = SignatureRules.IsOfDoubles(method);
        if (IsOwn(method))
        {
            // Only a formula hides a built-in function.
            var isCallable =
                Attributes.IsFormula(method)
                || (SignatureRules.IsCallable(method) && Builtins.Find(method.Name)?.Has(Traits.Recent) != false);
            if (isCallable && read(method) is { } declared)
            {
                return new DeclaredMember(declared);
            }
        }
        else if (StoredFormulas.Of(method) is { } stored)
        {
            return new CompiledMember(stored.Text);
        }

        var required = method.Parameters.Count(parameter => !parameter.IsOptional);
        return new UnusableMember(
            "a method without [Formula]",
            ofDoubles ? (required, method.Parameters.Length) : null
        );
    }
}
