using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.FrontEnd.Declarations;

/// <summary>The type that holds a declaration.</summary>
/// <param name="Namespace">The namespace, or empty.</param>
/// <param name="Nesting">The type and those around it, outermost first.</param>
public sealed record ContainingType(string Namespace, EquatableArray<TypePart> Nesting)
{
    /// <summary>The dotted full name, with a backtick and the arity after a generic type.</summary>
    public string Key => KeyAt(Nesting.Count);

    public string Name => Nesting[Nesting.Count - 1].Name;

    /// <summary>The keys of this type and those around it, innermost first.</summary>
    public IEnumerable<string> Keys => Enumerable.Range(1, Nesting.Count).Reverse().Select(KeyAt);

    public static string Join(string prefix, string name) => prefix.Length == 0 ? name : prefix + "." + name;

    public static string KeyPart(string name, int arity) => arity == 0 ? name : name + "`" + Numbers.Whole(arity);

    private string KeyAt(int depth) =>
        Join(
            Namespace,
            string.Join(".", Nesting.Take(depth).Select(part => KeyPart(part.Name, part.TypeParameters.Count)))
        );
}

/// <param name="Keywords">What stands before the name, such as "partial record struct".</param>
/// <param name="Name">The name, without any @.</param>
/// <param name="TypeParameters">The type parameters, with any variance.</param>
public sealed record TypePart(string Keywords, string Name, EquatableArray<string> TypeParameters = default);
