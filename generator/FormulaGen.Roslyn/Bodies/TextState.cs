using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>Finds the fields and properties that the text of a formula or its range names.</summary>
/// <param name="declaration">The formula.</param>
/// <param name="viewer">The type or assembly from which they must be accessible.</param>
/// <param name="typeOf">Gives the type of an option, by its name.</param>
/// <param name="sources">The compilation.</param>
internal sealed class TextState(
    Declaration declaration,
    ISymbol viewer,
    Func<string, ITypeSymbol?> typeOf,
    Sources sources
)
{
    /// <summary>For a method, whose text may also name members of its own type and static ones of others.</summary>
    public static EquatableArray<StateName> Read(
        Declaration declaration,
        IMethodSymbol method,
        SyntaxNode syntax,
        Sources sources
    )
    {
        var state = new TextState(
            declaration,
            method.ContainingType,
            name => method.Parameters.First(parameter => parameter.Name == name).Type,
            sources
        );
        return state.Read(name => state.Around(method, syntax, name));
    }

    /// <param name="findOther">Finds a name that does not start with an option.</param>
    public EquatableArray<StateName> Read(Func<string, StateName?> findOther)
    {
        var parts = declaration.Clauses.SelectMany(clause => SyntaxWalk.Descend(clause.Syntax?.Expressions() ?? []));
        var values = parts.OfType<NameExpr>().Select(name => name.Name).Where(name => !Words.IsPi(name));
        var called = parts.OfType<CallExpr>().Select(call => Words.WithoutAt(call.Target.Name));
        return
        [
            .. values
                .Distinct()
                .Select(Find)
                .Concat(called.Distinct().Select(Find).Where(state => state?.Table is not null))
                .OfType<StateName>()
                .Distinct(),
        ];

        StateName? Find(string name)
        {
            var path = name.Split('.');
            var option = declaration.Parameters.ToList().FindIndex(parameter => parameter.Name == path[0]);
            return option < 0 ? findOther(name)
                : path.Length > 1 && typeOf(path[0]) is { } type
                    ? Follow(name, Prelude.Write(Mark.Option, option), type, path.Skip(1), isOwn: false)
                : null;
        }
    }

    private StateName? Around(IMethodSymbol method, SyntaxNode syntax, string name)
    {
        var parts = name.Split('.');
        if (MemberOf(method.ContainingType, parts[0]) is { } own)
        {
            return own.IsStatic
                    ? Follow(name, Signatures.TypeName(own.ContainingType), own.ContainingType, parts, isOwn: true)
                : method.IsStatic ? null
                : Follow(name, "this", method.ContainingType, parts, isOwn: true);
        }

        var captured = method.IsStatic
            ? null
            : method
                .ContainingType.InstanceConstructors.Where(constructor =>
                    constructor.DeclaringSyntaxReferences.Any(part =>
                        part.GetSyntax(sources.Cancellation) is TypeDeclarationSyntax
                    )
                )
                .SelectMany(constructor => constructor.Parameters)
                .FirstOrDefault(parameter => parameter.Name == parts[0]);
        if (captured is not null)
        {
            return Follow(
                name,
                CSharp.Identifier(captured.Name),
                captured.Type,
                parts.Skip(1),
                isOwn: parts.Length == 1,
                Attributes.UnitOf(captured)
            );
        }

        return
            parts.Length > 1
            && sources.Model(syntax.SyntaxTree).LookupNamespacesAndTypes(syntax.SpanStart, name: parts[0])
                is [INamedTypeSymbol { IsGenericType: false } other]
            && MemberOf(other, parts[1]) is { IsStatic: true }
            ? Follow(name, Signatures.TypeName(other), other, parts.Skip(1), isOwn: true)
            : null;
    }

    private StateName? Follow(
        string name,
        string code,
        ITypeSymbol type,
        IEnumerable<string> parts,
        bool isOwn,
        string? unit = null
    )
    {
        var isHarmless = isOwn || type.IsValueType;
        var isStatic = false;
        double? initial = null;
        foreach (var (part, index) in parts.Select((part, index) => (part, index)))
        {
            if (
                MemberOf(type, part) is not { } member
                || member is IFieldSymbol { IsConst: true }
                || (member.IsStatic && (index > 0 || !isOwn))
            )
            {
                return null;
            }

            unit = Attributes.UnitOf(member) ?? Attributes.UnitOf(Signatures.PositionalParameter(member) ?? member);
            isHarmless &= ReadOnlyValues.IsStorage(member) && (index == 0 || type.IsValueType);
            isStatic = member.IsStatic;
            initial = index == 0 && isOwn ? ReadOnlyValues.Of(member, sources) : null;
            code = $"{code}.{CSharp.Identifier(part)}";
            type = (member as IFieldSymbol)?.Type ?? ((IPropertySymbol)member).Type;
        }

        if (Signatures.TableRoleOf(type) is { } table)
        {
            var required = type.NullableAnnotation == NullableAnnotation.NotAnnotated ? name : null;
            return new StateName(name, CSharp.Hold(code, required), false, isHarmless, null) { Table = table };
        }

        var isTruth = type.SpecialType == SpecialType.System_Boolean;
        return isTruth || type.TypeKind == TypeKind.Enum || Numeric.IsNumber(type)
            ? new StateName(
                name,
                isTruth ? code + " ? 1 : 0" : "(double)" + code,
                isTruth,
                isHarmless,
                isStatic ? initial : null
            )
            {
                Initial = initial,
                Unit = unit,
            }
            : null;
    }

    private ISymbol? MemberOf(ITypeSymbol type, string name) =>
        Signatures
            .WithBases(type)
            .Concat(type.TypeKind == TypeKind.Interface ? type.AllInterfaces.ToList() : [])
            .SelectMany(owner => owner.GetMembers(name))
            .FirstOrDefault(member =>
                sources.Compilation.IsSymbolAccessibleWithin((member as IPropertySymbol)?.GetMethod ?? member, viewer)
            )
            is (IFieldSymbol or IPropertySymbol { IsWriteOnly: false })
                and var found
            ? found
            : null;
}
