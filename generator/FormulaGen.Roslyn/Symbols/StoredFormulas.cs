using System.Runtime.CompilerServices;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Storage;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>A formula that has been generated, in this assembly or another.</summary>
/// <param name="Text">Its stored definition.</param>
/// <param name="Definition">The same, or null if it comes from a later release.</param>
public sealed record StoredFormula(string Text, Definition? Definition);

/// <summary>
/// Finds the definitions that the generator stored: on a Checked member, or for want of one on the type.
/// </summary>
public static class StoredFormulas
{
    private static readonly ConditionalWeakTable<string, StoredFormula> _read = new();
    private static readonly ConditionalWeakTable<INamedTypeSymbol, ILookup<string?, StoredFormula>> _onTypes = new();

    /// <summary>Reads a definition once, for as long as the compiler keeps its text.</summary>
    public static StoredFormula Read(string stored) =>
        _read.GetValue(stored, text => new(text, DefinitionFormat.TryRead(text)));

    public static IEnumerable<StoredFormula> On(ISymbol symbol) =>
        symbol
            .GetAttributes()
            .Where(attribute => Attributes.IsRuntime(attribute, "CompiledFormulaAttribute"))
            .Select(attribute => Attributes.Text(attribute))
            .OfType<string>()
            .Select(Read);

    /// <summary>The formula that a method is the given member of, or by default the value of.</summary>
    public static StoredFormula? Of(IMethodSymbol method, GeneratedMember? member = null)
    {
        method = method.OriginalDefinition;
        member = member ?? GeneratedMember.Value;
        if (method.ContainingType is not { } type || !method.Name.EndsWith(member.Suffix, StringComparison.Ordinal))
        {
            return null;
        }

        var name = method.Name.Substring(0, method.Name.Length - member.Suffix.Length);
        var carriers = type.GetMembers(name + GeneratedMember.Checked.Suffix).OfType<IMethodSymbol>().ToList();
        var onType = _onTypes.GetValue(type, key => On(key).ToLookup(stored => stored.Definition?.Name));
        return carriers
            .SelectMany(On)
            .Concat(onType[name])
            .FirstOrDefault(stored =>
                stored.Definition is { } known
                && member.SignatureFor(name, known.Parameters, known.Results) == Signatures.Of(method)
            )
            ?? carriers
                .Where(carrier => Signatures.Of(carrier).Types == Signatures.Of(method).Types)
                .SelectMany(On)
                .FirstOrDefault(stored => stored.Definition is null);
    }

    /// <summary>Those of a type's formulas that some code may call.</summary>
    public static IEnumerable<Definition> In(INamedTypeSymbol type, Func<ISymbol, bool> isAccessible) =>
        type.GetMembers()
            .Where(member => member is IMethodSymbol && isAccessible(member))
            .SelectMany(On)
            .Concat(
                On(type)
                    .Where(stored => stored.Definition is { } known && type.GetMembers(known.Name).Any(isAccessible))
            )
            .Select(stored => stored.Definition)
            .OfType<Definition>();
}
