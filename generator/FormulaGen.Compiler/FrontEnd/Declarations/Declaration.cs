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

    /// <summary>The names of the results, or none for a formula that just returns a double.</summary>
    public EquatableArray<Result> Results { get; init; }

    /// <summary>The unit that each result is declared in, or none.</summary>
    public EquatableArray<string?> ResultUnits { get; init; }

    /// <summary>Whether its body works on bare numbers, so that only its callers' units are checked.</summary>
    public bool IsEmpirical { get; init; }

    public EquatableArray<Clause> Clauses { get; init; }

    public MemberSet Members { get; init; } = MemberSet.Default;

    /// <summary>How the method takes part in inheritance, or null if it is static.</summary>
    public Instance? Instance { get; init; }

    /// <summary>The fields and properties that its text names.</summary>
    public EquatableArray<StateName> StateNames { get; init; }

    public EquatableArray<NamedType> NamedTypes { get; init; }

    /// <summary>Whether it is a static method of doubles, as every formula of the first release was.</summary>
    public bool IsPlain => Instance is null && Results.Count == 0 && !Parameters.Any(parameter => parameter.IsOption);

    /// <summary>The parameters that have derivatives.</summary>
    public IEnumerable<Parameter> Inputs => Parameters.Where(parameter => !parameter.IsOption);

    public Signature Signature => GeneratedMember.Value.SignatureFor(Name, Parameters, Results);

    public string Accessibility { get; init; } = "public";

    /// <summary>The signature that implements a partial method, which even a broken one must get.</summary>
    public string? PartialSignature { get; init; }

    /// <summary>
    /// The documentation id of a C# method. A local function, which has none, gets its position after a '#'.
    /// </summary>
    public string? MethodId { get; init; }

    public string? Source { get; init; }

    public string? Summary { get; init; }

    /// <summary>For a C# body: its LaTeX, which comes from the C# as written.</summary>
    public string? Latex { get; init; }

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
        MethodId ?? $"{Type.Key}.{Name}/{(Kind == DeclarationKind.FileConstant ? "const" : Overload)}";

    private string Overload => IsPlain ? Numbers.Whole(Parameters.Count) : Signature.Types;

    public Spot NameSpot => Spot.InDeclaration(NameExtent);

    /// <summary>The text of each clause of a kind. The valid clauses include those among the steps.</summary>
    public IEnumerable<string> Texts(ClauseKind kind) =>
        Clauses
            .Where(clause => clause.Kind == kind)
            .Select(clause => clause.Text)
            .Concat(
                from clause in Clauses
                where kind == ClauseKind.Valid && clause.Kind == ClauseKind.Body
                from step in ((clause.Syntax as BodySyntax)?.Steps ?? []).OfType<ValidStep>()
                select step.Condition.Extent.In(clause.Text)
            );

    /// <summary>The whole of one clause.</summary>
    public Spot SpotOf(int clause) =>
        Clauses[clause].IsCSharp ? NameSpot : new(clause, new Extent(0, Clauses[clause].Text.Length));

    /// <summary>Part of one clause. The extents of a C# body count from the start of the declaration.</summary>
    public Spot SpotOf(int clause, Extent? extent) =>
        extent is { } part ? new(Clauses[clause].IsCSharp ? -1 : clause, part) : SpotOf(clause);
}

/// <summary>What the members of an instance formula take from its method.</summary>
/// <param name="IsOverridable">Whether a derived type can replace the body.</param>
/// <param name="IsReadOnly">Whether it is a readonly member of a struct.</param>
/// <param name="Inherited">The members of the formula that it overrides, if it overrides one.</param>
/// <param name="FirstNames">The names of the inputs in that formula, which the parts of a gradient must keep.</param>
public sealed record Instance(
    bool IsOverridable,
    bool IsReadOnly,
    MemberSet? Inherited,
    EquatableArray<string> FirstNames
);

/// <summary>A field or property in formula text.</summary>
/// <param name="Name">As written, with any dots.</param>
/// <param name="Code">How a prelude reads it as a number.</param>
/// <param name="IsTruth">Whether it is a bool.</param>
/// <param name="IsHarmless">Whether nobody can tell if it is read needlessly.</param>
/// <param name="Constant">Its value, if it is static and read-only, with a constant initialiser.</param>
public sealed record StateName(string Name, string Code, bool IsTruth, bool IsHarmless, double? Constant)
{
    /// <summary>The same for an instance member. Only the build-time checks may assume it.</summary>
    public double? Initial { get; init; }

    public string? Unit { get; init; }

    /// <summary>For a curve or a grid: which of the two it is. Its code then gives its handle.</summary>
    public Role? Table { get; init; }
}

/// <summary>In a file: an option whose type only the C# compiler can find.</summary>
/// <param name="Index">Its position among the parameters.</param>
/// <param name="Type">Where its type is written.</param>
/// <param name="Default">Where its default is written, if it has one.</param>
public sealed record NamedType(int Index, Extent Type, Extent? Default);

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
