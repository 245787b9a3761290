using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Declarations;

public enum DeclarationKind
{
    PartialMethod,
    CSharpBody,
    FileFormula,
    FileConstant,

    /// <summary>An ordinary method that has only a range.</summary>
    RangeOnly,

    /// <summary>An ordinary method that a formula calls. It is read as a C# body is, and generates nothing.</summary>
    Helper,
}

/// <summary>What the user declared, in any of the three ways. It holds no position in its file.</summary>
public sealed record Declaration(DeclarationKind Kind, ContainingType Type, Scope Scope, string Name, Extent NameExtent)
{
    public EquatableArray<Parameter> Parameters { get; init; }

    public EquatableArray<Clause> Clauses { get; init; }

    public string Accessibility { get; init; } = "public";

    /// <summary>The signature that implements a partial method, which even a broken one must get.</summary>
    public string? PartialSignature { get; init; }

    /// <summary>
    /// The documentation id of a C# method. A local function, which has none, gets its position after a '#'.
    /// </summary>
    public string? MethodId { get; init; }

    public string? Source { get; init; }

    public string? Summary { get; init; }

    /// <summary>Whether the user's C# declaration has a doc comment, which a generated one would replace.</summary>
    public bool HasDocComment { get; init; }

    /// <summary>The attributes, as C#, by which the user warns callers off. Every member gets them.</summary>
    public EquatableArray<string> Warnings { get; init; }

    /// <summary>The ids of the diagnostics that those attributes raise.</summary>
    public EquatableArray<string> WarningIds { get; init; }

    /// <summary>
    /// Whether the user's declaration says how it is to be compiled, which its implementation then must not.
    /// </summary>
    public bool HasJitOptions { get; init; }

    /// <summary>
    /// The simple names in a C# body that mean members of other types, unless a .formula file hides them.
    /// </summary>
    public EquatableArray<(string Name, Extent Extent)> OuterNames { get; init; }

    /// <summary>Where a C# body lies. The extents in its translation move with it.</summary>
    public Extent BodyExtent { get; init; }

    /// <summary>The integer divisions in a C# body that drop a remainder.</summary>
    public EquatableArray<(Extent Extent, string Result)> Truncations { get; init; }

    /// <summary>An error found while reading the declaration.</summary>
    public Problem? Problem { get; init; }

    /// <summary>False where the signature is too far off for the generated members to make sense.</summary>
    public bool HasMembers { get; init; } = true;

    /// <summary>Tells it from every other declaration that can legally stand beside it.</summary>
    public string Identity =>
        MethodId
        ?? $"{Type.Key}.{Name}/{(Kind == DeclarationKind.FileConstant ? "const" : Numbers.Whole(Parameters.Count))}";

    public Spot NameSpot => Spot.InDeclaration(NameExtent);

    public IEnumerable<string> Texts(ClauseKind kind) =>
        Clauses.Where(clause => clause.Kind == kind).Select(clause => clause.Text);

    /// <summary>The whole of one clause.</summary>
    public Spot SpotOf(int clause) =>
        Clauses[clause].IsCSharp ? NameSpot : new(clause, new Extent(0, Clauses[clause].Text.Length));

    /// <summary>Part of one clause. The extents of a C# body count from the start of the declaration.</summary>
    public Spot SpotOf(int clause, Extent? extent) =>
        extent is { } part ? new(Clauses[clause].IsCSharp ? -1 : clause, part) : SpotOf(clause);
}

/// <summary>One clause, parsed on first use.</summary>
public sealed class Clause(ClauseKind kind, string text, BodySyntax? translated = null) : IEquatable<Clause>
{
    private object? _parsed = translated;

    public ClauseKind Kind { get; } = kind;

    public string Text { get; } = text;

    /// <summary>Whether the text is C#, and the syntax its translation.</summary>
    public bool IsCSharp { get; } = translated is not null;

    /// <summary>
    /// What a translation adds to the text: the values of its constants and the methods that it calls.
    /// </summary>
    public string? Meaning { get; } = translated is null ? null : Fingerprint.Of(SyntaxWalk.Describe(translated));

    public ClauseSyntax? Syntax => Parsed() as ClauseSyntax;

    public FormulaException? Error => Parsed() as FormulaException;

    public bool Equals(Clause? other) =>
        other is not null && Kind == other.Kind && Text == other.Text && Meaning == other.Meaning;

    public override bool Equals(object? obj) => Equals(obj as Clause);

    public override int GetHashCode() => Text.GetHashCode();

    private object Parsed()
    {
        try
        {
            return _parsed ??= ClauseParser.Parse(Kind, Text);
        }
        catch (FormulaException error)
        {
            return _parsed = error;
        }
    }
}
