using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>
/// Writes names as the formula's own type must. What a method of another type reads may be private to that type. It is
/// then reached through a member that is added there, or if that type is not partial, through an unsafe accessor.
/// </summary>
internal sealed class Access(Compilation compilation, INamedTypeSymbol viewer, PreludeWriter prelude, CallStack stack)
{
    private const string Services = "System.Runtime.CompilerServices";

    public bool Allows(ISymbol symbol, ITypeSymbol? through)
    {
        var allows = compilation.IsSymbolAccessibleWithin(symbol, viewer, through);
        prelude.IsPrivate |= allows && !IsOpen(symbol);
        return allows;
    }

    public FormulaException Inaccessible(ISymbol symbol, SyntaxNode syntax) =>
        stack.Unsupported(
            syntax,
            "The generated members cannot reach "
                + $"'{symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)}' from the "
                + $"formula's type. Make it internal{(symbol is ITypeSymbol ? "" : ", or make its type partial")}."
        );

    public string NameOf(ITypeSymbol type, SyntaxNode syntax) => NameOf(type) ?? throw Inaccessible(type, syntax);

    /// <summary>Null if the type cannot be named here.</summary>
    public string? NameOf(ITypeSymbol type) =>
        Allows(type, null)
        && !type.IsAnonymousType
        && type is not (INamedTypeSymbol { IsFileLocal: true } or IPointerTypeSymbol or IErrorTypeSymbol)
            ? Signatures.TypeName(type)
            : null;

    /// <summary>A constant as code, or null if its type cannot be named here.</summary>
    public string? Literal(object constant, ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Enum } && NameOf(type) is null ? null : Signatures.Literal(constant, type);

    /// <summary>
    /// A field, a property, a parameter of a primary constructor or a call.
    /// </summary>
    /// <param name="use">The member, and how the body names it.</param>
    /// <param name="receiver">Its object, unless it is static.</param>
    /// <param name="arguments">For a call: its arguments, in brackets.</param>
    public string Reference(MemberUse use, Value? receiver, string? arguments)
    {
        if (use.Name is not MemberAccessExpressionSyntax { Expression: BaseExpressionSyntax })
        {
            return Reference(use.Member, receiver, arguments, use.Through) ?? throw Inaccessible(use.Member, use.Name);
        }

        return
            receiver!.Code == "this" && SymbolEqualityComparer.Default.Equals(stack.Frame.Method.ContainingType, viewer)
            ? $"base.{CSharp.Identifier(use.Member.Name)}{arguments}"
            : throw stack.Unsupported(
                use.Name,
                "Only its own type can use 'base' like this. Give the base class a non-virtual member for it."
            );
    }

    /// <summary>The same, but null if there is no way to it.</summary>
    public string? Reference(ISymbol member, Value? receiver, string? arguments, ITypeSymbol? through = null)
    {
        var owner = member.ContainingType;
        var name = CSharp.Identifier(member.Name);
        if (member is IMethodSymbol { Arity: > 0 } generic)
        {
            var types = generic.TypeArguments.Select(NameOf).ToList();
            name += types.Contains(null) ? "" : $"<{CSharp.List(types!)}>";
        }

        var isOwnParameter =
            member is IParameterSymbol
            && receiver!.Code == "this"
            && SymbolEqualityComparer.Default.Equals(owner, viewer);
        if (isOwnParameter)
        {
            prelude.IsPrivate = true;
            return name;
        }

        // A method of a base class means its own member, and not one that hides it.
        var isHidden =
            receiver?.Type is { IsReferenceType: true, TypeKind: not TypeKind.TypeParameter } type
            && owner.TypeKind != TypeKind.Error
            && (
                owner.TypeKind == TypeKind.Interface
                    ? type.TypeKind != TypeKind.Interface
                    : Signatures
                        .WithBases(type)
                        .TakeWhile(derived => !SymbolEqualityComparer.Default.Equals(derived, owner))
                        .Any(derived => derived.GetMembers(member.Name).Any(other => !other.IsOverride))
            );
        var target =
            receiver is null ? NameOf(through ?? owner)
            : !isHidden ? receiver.Code
            : NameOf(owner) is { } cast ? $"(({cast}){receiver.Code})"
            : null;
        var isExplicit = !isHidden && IsImplementedExplicitly(member, through ?? receiver?.Type);
        if (
            target is null
            || isExplicit
            || Extensions.IsInBlock((member as IPropertySymbol)?.GetMethod ?? member as IMethodSymbol)
        )
        {
            return null;
        }

        if (
            member is not IParameterSymbol
            && Allows((member as IPropertySymbol)?.GetMethod ?? member, isHidden ? owner : receiver?.Type)
        )
        {
            return $"{target}.{name}{arguments}";
        }

        var parameters = (member as IMethodSymbol)?.Parameters.ToList() ?? [];
        var canBeNamed =
            member is not IMethodSymbol { Arity: > 0 }
            && (member is not IMethodSymbol || arguments is not null)
            && IsOpen(owner)
            && IsOpen(TypeOf(member))
            && parameters.All(parameter => IsOpen(parameter.Type));
        return !canBeNamed ? null
            : IsPartial(owner) ? Forward(member, target, arguments)
            : Unsafe(member, receiver, arguments);
    }

    // In a generic method a member may come from an interface, which the actual type implements under another name.
    private static bool IsImplementedExplicitly(ISymbol member, ITypeSymbol? type) =>
        member.ContainingType.TypeKind == TypeKind.Interface
        && type is INamedTypeSymbol { TypeKind: not TypeKind.Interface }
        && type.FindImplementationForInterfaceMember((member as IMethodSymbol)?.ConstructedFrom ?? member)?.Name
            != member.Name;

    private static ITypeSymbol TypeOf(ISymbol member) =>
        member switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            IEventSymbol signal => signal.Type,
            _ => ((IMethodSymbol)member).ReturnType,
        };

    private static bool IsPartial(INamedTypeSymbol? type) =>
        type is null
        || (
            !type.IsFileLocal
            && type.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is TypeDeclarationSyntax syntax
            && syntax.Modifiers.Any(SyntaxKind.PartialKeyword)
            && IsPartial(type.ContainingType)
        );

    private static string NameFor(ISymbol member) =>
        $"Formula_{member.Name}_"
        + Fingerprint.Of([member.ContainingType.ToDisplayString(), member.ToDisplayString()]).Substring(0, 4)
        + Prelude.Write(Mark.Unique);

    private static IEnumerable<string> Parameters(ISymbol member, bool typed) =>
        ((member as IMethodSymbol)?.Parameters.ToList() ?? []).Select(parameter =>
            parameter.RefKind switch
            {
                RefKind.Out => "out ",
                RefKind.Ref => "ref ",
                RefKind.None => "",
                _ => "in ",
            }
            + (typed ? Signatures.TypeName(parameter.Type) + " " : "")
            + CSharp.Identifier(parameter.Name)
        );

    private bool IsOpen(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    private string Forward(ISymbol member, string target, string? arguments)
    {
        var own = member.OriginalDefinition;
        var name = NameFor(member);
        var host = TypeReader.Read(member.ContainingType.OriginalDefinition);
        var call =
            (own.IsStatic || own is IParameterSymbol ? "" : "this.")
            + CSharp.Identifier(own.Name)
            + (own is IMethodSymbol ? $"({CSharp.List(Parameters(own, typed: false))})" : "");
        var code =
            "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)] "
            + $"internal {(own.IsStatic ? "static " : "")}{Signatures.TypeName(TypeOf(own))} "
            + $"{name}({CSharp.List(Parameters(own, typed: true))}) => {call};";
        prelude.Add(new Accessor([.. SourceFile.Headers(host)], code));
        return $"{target}.{name}{arguments ?? "()"}";
    }

    private string? Unsafe(ISymbol member, Value? receiver, string? arguments)
    {
        var owner = member.ContainingType;
        if (
            compilation.GetTypeByMetadataName($"{Services}.UnsafeAccessor{(owner.IsStatic ? "Type" : "")}Attribute")
                is null
            || owner.IsGenericType
            || viewer.IsGenericType
        )
        {
            return null;
        }

        var isField = member is IFieldSymbol or IParameterSymbol;
        var name = NameFor(member);
        var stored = member switch
        {
            IParameterSymbol => $"<{member.Name}>P",
            IPropertySymbol property => property.GetMethod!.Name,
            _ => member.Name,
        };
        var byReference = owner.IsValueType && receiver is not null ? "ref " : "";
        var self = owner.IsStatic
            ? $"[global::{Services}.UnsafeAccessorType({CSharp.Quote(MetadataName(owner))})] object"
            : byReference + Signatures.TypeName(owner);
        var kind = (receiver is null ? "Static" : "") + (isField ? "Field" : "Method");
        var code =
            $"[global::{Services}.UnsafeAccessor(global::{Services}.UnsafeAccessorKind.{kind}, "
            + $"Name = {CSharp.Quote(stored)})] "
            + $"internal static extern {(isField ? "ref " : "")}{Signatures.TypeName(TypeOf(member))} "
            + $"{name}({CSharp.List(Parameters(member, typed: true).Prepend(self + " owner_"))});";
        prelude.Add(new Accessor([], code));
        var first =
            receiver is null ? "default"
            : byReference.Length == 0 ? receiver.Code
            : "ref " + (receiver.IsVariable ? receiver.Code : prelude.Local("copy", receiver.Code!));
        var rest = arguments is null or "()" ? ")" : ", " + arguments.Substring(1);
        return $"{Prelude.Write(Mark.Kernel)}.{name}({first}{rest}";

        static string MetadataName(INamedTypeSymbol type) =>
            type.ContainingType is { } outer ? $"{MetadataName(outer)}+{type.MetadataName}" : TypeReader.Key(type);
    }
}
