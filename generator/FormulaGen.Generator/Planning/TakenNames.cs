using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Generator.Planning;

/// <summary>
/// The members that one type has, in C# and in .formula files, against those that generation would add.
/// </summary>
internal sealed class TakenNames(ContainingType type, INamedTypeSymbol? symbol, List<Declared> declarations)
{
    private ILookup<Signature, string>? _wanted;
    private readonly HashSet<string> _identities = [];
    private readonly ILookup<string, Declared> _fromFiles = declarations
        .Where(declared => declared.IsInFormulaFile)
        .ToLookup(declared => declared.Declaration.Name);

    /// <summary>
    /// False if the declaration repeats a member. Between two C# methods, the C# compiler has already said so.
    /// </summary>
    public bool TryDeclare(Declared declared, out Problem? problem)
    {
        var declaration = declared.Declaration;
        problem = null;
        if (!declared.IsInFormulaFile)
        {
            return _identities.Add(declaration.Identity);
        }

        var name = declaration.Name;
        var signature = declaration.Kind == DeclarationKind.FileConstant ? (Signature?)null : declaration.Signature;
        var earlier = _fromFiles[name]
            .TakeWhile(other => !ReferenceEquals(other, declared))
            .Any(other => Collides(other.Declaration, signature));
        if (name == type.Name)
        {
            problem = new Problem(
                ErrorCode.NameTaken,
                $"C# does not allow a member with the name of its class. Rename '{name}' or the class.",
                declaration.NameSpot
            );
        }
        else if (earlier || InCSharp(name, signature))
        {
            problem = new Problem(
                ErrorCode.DefinedTwice,
                $"'{type.Name}' already has a '{name}'. Remove or rename one of them.",
                declaration.NameSpot
            );
        }

        return problem is null;
    }

    public (Problem? Problem, EquatableArray<Signature> Taken) Clashes(Declaration formula)
    {
        if (!formula.HasMembers || formula.Kind is DeclarationKind.RangeOnly or DeclarationKind.FileConstant)
        {
            return default;
        }

        var members = Members(formula)
            .Select(entry => (entry.Member, entry.Signature, IsTaken: IsTaken(formula, entry.Member, entry.Signature)))
            .ToList();
        EquatableArray<Signature> taken = [.. members.Where(entry => entry.IsTaken).Select(entry => entry.Signature)];

        // For kinds of formula that the first release did not have, a member is left out if the user has one with its
        // signature, unless an override needs it.
        var insists = formula.IsPlain || formula.Instance is { IsOverridable: true } or { Inherited: not null };
        var name = members
            .Where(entry => entry.IsTaken && insists && (!entry.Member.IsRecent || !formula.IsPlain))
            .Select(entry => entry.Signature.Name)
            .FirstOrDefault()
            ?? (Has(GeneratedMember.Kernel(formula), null) ? GeneratedMember.Kernel(formula) : null);
        return (name is null ? Hidden(formula) : Clash(name, formula), taken);
    }

    public Problem? ClashWithList(Declaration first) =>
        new[] { GeneratedMember.AllFormulas, GeneratedMember.AllFormulasHolder }.FirstOrDefault(name => Has(name, null))
            is { } taken
            ? Clash(taken, first)
            : null;

    private static IEnumerable<(GeneratedMember Member, Signature Signature)> Members(Declaration formula) =>
        GeneratedMember
            .All.Where(member => member != GeneratedMember.Value && member.IsIn(formula.Members))
            .Select(member => (member, member.SignatureFor(formula.Name, formula.Parameters, formula.Results)));

    // Two formulas can want one member, as F(x) and F(x, out y) do. A plain one has it, or else the first.
    private bool IsTaken(Declaration formula, GeneratedMember member, Signature signature)
    {
        _wanted ??= declarations
            .Select(declared => declared.Declaration)
            .Where(other =>
                other is { HasMembers: true, Kind: not (DeclarationKind.RangeOnly or DeclarationKind.FileConstant) }
            )
            .OrderBy(other => !other.IsPlain)
            .SelectMany(other => Members(other).Select(entry => (entry.Signature, other.Identity)))
            .ToLookup(entry => entry.Signature, entry => entry.Identity);
        return Has(signature.Name, member.Kind == MemberKind.IndexOfInvalid ? null : signature)
            || _wanted[signature].First() != formula.Identity;
    }

    private static bool Collides(Declaration other, Signature? signature) =>
        signature is null || other.Kind == DeclarationKind.FileConstant || signature == other.Signature;

    private static Signature? SignatureOf(IMethodSymbol method) =>
        method.Arity == 0 && method.Parameters.All(parameter => parameter.RefKind != RefKind.In)
            ? Signatures.Of(method)
            : null;

    // The body was bound before the members from .formula files existed. If one of them now hides a name in it, its
    // meaning has changed.
    private Problem? Hidden(Declaration formula) =>
        formula.OuterNames.FirstOrDefault(use => _fromFiles.Contains(use.Name)) is ({ } name, var extent)
            ? new Problem(
                ErrorCode.AmbiguousName,
                $"'{name}' is both a member of another type and, through a .formula file, of '{type.Name}'. "
                    + "Write the full name of the one that you mean.",
                Spot.InDeclaration(extent)
            )
            : null;

    private Problem Clash(string name, Declaration formula) =>
        new(
            ErrorCode.NameTaken,
            $"The formula '{formula.Name}' generates a member '{name}', but '{type.Name}' already has that name. "
                + "Rename one of them.",
            formula.NameSpot
        );

    // A null signature stands for a member that cannot be overloaded.
    private bool Has(string name, Signature? signature) =>
        name == type.Name
        || InCSharp(name, signature)
        || _fromFiles[name].Any(other => Collides(other.Declaration, signature));

    private bool InCSharp(string name, Signature? signature) =>
        symbol is not null
        && (
            symbol.TypeParameters.Any(parameter => parameter.Name == name)
            || symbol
                .GetMembers(name)
                .Any(member =>
                    signature is null || member is not IMethodSymbol method || SignatureOf(method) == signature
                )
        );
}
