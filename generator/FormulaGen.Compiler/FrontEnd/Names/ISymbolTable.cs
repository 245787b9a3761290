using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>
/// What the C# compiler knows about types and their members. Types go by the keys of <see cref="ContainingType"/>.
/// </summary>
public interface ISymbolTable
{
    bool HasType(string type);

    /// <summary>The members with a name, inherited ones too, that code in another type may use.</summary>
    IEnumerable<Member> Find(string type, string name, string from);

    /// <summary>The names of a type's members, to suggest from.</summary>
    IEnumerable<string> Names(string type);
}

/// <summary>Something that a name in a formula can refer to.</summary>
public abstract record Member;

public sealed record ConstantMember(double Value, string? Unit) : Member;

/// <summary>A static readonly array with a constant initialiser.</summary>
public sealed record TableMember(Table Table) : Member;

/// <summary>An array that cannot be a table, for a reason that stands in it.</summary>
public sealed record BrokenMember(Problem Problem) : Member;

/// <summary>A formula, a file's constant or an ordinary method of this compilation.</summary>
public sealed record DeclaredMember(Declared Declared) : Member;

/// <summary>A formula of a referenced assembly.</summary>
public sealed record CompiledMember(string Stored) : Member;

/// <param name="Description">What it is instead, such as "a property".</param>
/// <param name="Arguments">
/// For a method of doubles: with how many it can be called, so that it can win over a formula.
/// </param>
public sealed record UnusableMember(string Description, (int Fewest, int Most)? Arguments = null) : Member;
