using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;

namespace FormulaGen.Generator.Planning;

/// <summary>
/// The members that one type has, in C# and in .formula files, against those that generation would add.
/// </summary>
internal sealed class TakenNames(ContainingType type, INamedTypeSymbol? symbol, List<Declared> declarations)
{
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
        var signature =
            declaration.Kind == DeclarationKind.FileConstant
                ? (Signature?)null
                : new Signature(name, declaration.Parameters.Count);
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

        var methods = GeneratedMember
            .All.Except([GeneratedMember.Value])
            .Select(member => member.SignatureFor(formula.Name, formula.Parameters.Count));
        EquatableArray<Signature> taken = [.. methods.Where(method => Has(method.Name, method))];
        var name =
            taken.Count > 0 ? taken[0].Name
            : Has(GeneratedMember.Kernel(formula), null) ? GeneratedMember.Kernel(formula)
            : null;
        return (name is null ? Hidden(formula) : Clash(name, formula), taken);
    }

    public Problem? ClashWithList(Declaration first) =>
        new[] { GeneratedMember.AllFormulas, GeneratedMember.AllFormulasHolder }.FirstOrDefault(name => Has(name, null))
            is { } taken
            ? Clash(taken, first)
            : null;

    private static bool Collides(Declaration other, Signature? signature) =>
        signature is null
        || other.Kind == DeclarationKind.FileConstant
        || signature == new Signature(other.Name, other.Parameters.Count);

    private static Signature? SignatureOf(IMethodSymbol method)
    {
        var types = method
            .Parameters.Select(parameter => parameter.RefKind == RefKind.None ? parameter.Type.ToDisplayString() : "")
            .ToList();
        var signature = new Signature(
            method.Name,
            types.Count(name => name == "double"),
            types.Count(name => name == "System.ReadOnlySpan<double>"),
            types.Count(name => name == "System.Span<double>")
        );
        return method.Arity == 0 && signature.Doubles + signature.Inputs + signature.Outputs == types.Count
            ? signature
            : null;
    }

    // The body was read before C# had seen the files, and will mean something else afterwards.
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
