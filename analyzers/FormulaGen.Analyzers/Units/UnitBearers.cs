using System.Collections.Concurrent;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Units;

/// <summary>The names by which a unit can enter a body, and the bodies that have them.</summary>
internal sealed class UnitBearers(Compilation compilation)
{
    private readonly ConcurrentDictionary<string, bool> _endInUnits = new();
    private TextScan.Filter? _names;

    public List<SyntaxToken> In(SyntaxTree tree, CancellationToken cancellation)
    {
        var names = LazyInitializer.EnsureInitialized(ref _names, () => Collect(cancellation))!;
        return TextScan.Find(
            tree,
            (text, start, end) =>
                names(text, start, end)
                || (
                    NamedUnits.MayHave(text, start, end)
                    && _endInUnits.GetOrAdd(text.Substring(start, end - start), name => NamedUnits.Of(name) is not null)
                ),
            cancellation
        );
    }

    public static IEnumerable<SyntaxNode> Bodies(List<SyntaxToken> names) =>
        names.SelectMany(name => BodiesOf(name.Parent)).Distinct();

    // What is said of a property holds in its accessors and its initialiser.
    private static IEnumerable<SyntaxNode> BodiesOf(SyntaxNode? node) =>
        TextScan.BodyAround(node) is { } body ? [body]
        : node?.FirstAncestorOrSelf<MemberDeclarationSyntax>() is PropertyDeclarationSyntax property
            ? new SyntaxNode?[] { property.ExpressionBody, property.Initializer }
                .Concat(property.AccessorList?.Accessors.ToList() ?? [])
                .OfType<SyntaxNode>()
        : [];

    private TextScan.Filter Collect(CancellationToken cancellation)
    {
        HashSet<string> all = ["Unit", "UnitAttribute"];
        foreach (var member in TextScan.Members(compilation, cancellation))
        {
            var parameters = (member as IMethodSymbol)?.Parameters ?? ImmutableArray<IParameterSymbol>.Empty;
            if (
                Attributes.UnitOf(member) is not null
                || parameters.Any(parameter =>
                    parameter.RefKind == RefKind.Out && Attributes.UnitOf(parameter) is not null
                )
            )
            {
                all.Add(member.Name);
            }

            // The parameters of a primary constructor, and of a method that is overridden, are in scope far from here.
            all.UnionWith(
                parameters
                    .Where(parameter =>
                        Attributes.UnitOf(parameter) is not null
                        && (
                            member is IMethodSymbol { MethodKind: MethodKind.Constructor }
                            || member.IsVirtual
                            || member.IsAbstract
                        )
                    )
                    .Select(parameter => parameter.Name)
            );
            foreach (
                var formula in StoredFormulas
                    .On(member)
                    .Select(stored => stored.Definition)
                    .Where(formula => formula?.Units is not null)
            )
            {
                // A formula with only pure numbers is not worth analysing a body for: it can be wrong only together
                // with a unit from elsewhere.
                var measures = formula!.Units!.Results.Any(unit => unit is not (null or "1"));
                all.UnionWith(measures ? GeneratedMember.All.Select(generated => formula.Name + generated.Suffix) : []);
            }
        }

        var quantities = compilation
            .GetTypeByMetadataName("UnitsNet.Length")
            ?.ContainingNamespace.GetTypeMembers()
            .ToList()
            ?? [];
        all.UnionWith(
            quantities
                .SelectMany(type => type.MemberNames)
                .Distinct()
                .Where(name => NamedUnits.SpelledOut(name) is not null)
        );
        return TextScan.Among(all);
    }
}
