using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>A field, a property or a method, where a body names it.</summary>
/// <param name="Member">The member.</param>
/// <param name="Name">Its name, with whatever qualifies it.</param>
/// <param name="Receiver">Its object, unless it is static.</param>
internal sealed record MemberUse(ISymbol Member, ExpressionSyntax Name, Place? Receiver)
{
    /// <summary>For a static member of an interface: the type whose implementation is meant.</summary>
    public ITypeSymbol? Through { get; init; }
}

/// <summary>
/// Reads fields and properties, and runs methods in the prelude. The C# compiler has not yet seen the .formula files,
/// so the linker has the last word on a name that it cannot resolve.
/// </summary>
internal sealed class Members(Translator t)
{
    /// <summary>
    /// Whether the body reads something that <see cref="Attempt.AssumesInitialisers"/> would make constant.
    /// </summary>
    public bool HasMetInitialiser { get; private set; }

    /// <summary>Evaluates the object of a member.</summary>
    public MemberUse Use(ISymbol member, ExpressionSyntax name)
    {
        member = t.Stack.ActualMember(member);
        var left = (name as MemberAccessExpressionSyntax)?.Expression;
        if (member.IsStatic)
        {
            var through =
                member.ContainingType.TypeKind == TypeKind.Interface && left is not null ? t.Stack.TypeOf(left) : null;
            return Implementation(member, through) is { DeclaredAccessibility: Accessibility.Public } own
                ? new(own, name, null)
                : new(member, name, null) { Through = through };
        }

        var receiver = left is null ? t.Stack.Frame.This ?? throw t.Stack.Unsupported(name) : t.Places.Of(left);

        // A struct is used where it lies. Of anything else, the object is settled before the arguments are evaluated.
        return new(
            member,
            name,
            receiver.Type?.IsReferenceType == false ? receiver : Place.Temporary(receiver.Read(), receiver.Type)
        );
    }

    public Place PlaceOf(ExpressionSyntax name)
    {
        var type = t.Stack.TypeOf(name);
        switch (t.Stack.SymbolOf(name))
        {
            case null:
                return Place.Temporary(Unresolved(name), null);
            case IMethodSymbol { MethodKind: MethodKind.Ordinary or MethodKind.LocalFunction } method:
                var receiver = method.MethodKind == MethodKind.LocalFunction ? null : Use(method, name).Receiver;
                var bound = receiver is null ? null : Place.Temporary(Copy(receiver), receiver.Type);
                return Place.Temporary(new Value(Kind.Function) { Function = new(name, t.Stack.Frame, bound) }, null);
            case IFieldSymbol { CorrespondingTupleField: not null } item:
                return TupleItem(Use(item, name), type);
            case IFieldSymbol { IsConst: true } or ILocalSymbol { IsConst: true } or IMethodSymbol:
                return Place.Temporary(t.Printer.Run(name), type);
            case IPropertySymbol property:
                return Place.Temporary(Read(Use(property, name), type), type);
            case (
                IFieldSymbol
                or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } }
            )
            and var field:
                return Field(Use(field, name), type);
            default:
                throw t.Stack.Unsupported(name);
        }
    }

    /// <summary>What a place holds now. The formula's own struct is copied, since a later call may change it.</summary>
    public Value Copy(Place place) =>
        place.Read() is var value && value is { Code: "this", Type.IsValueType: true }
            ? value with
            {
                Code = t.Prelude.Local("copy", "this"),
            }
            : value;

    /// <summary>
    /// The linker looks a name up from the formula's own type, which a method that it calls may not be in.
    /// </summary>
    public string Linked(ExpressionSyntax name) =>
        TypeReader.Dotted(name) switch
        {
            var dotted when dotted.Contains('?') => throw t.Stack.Unsupported(name),
            var simple when t.Stack.Frame.Caller is not null && !simple.Contains('.') =>
                $"global::{TypeReader.Key(t.Stack.Frame.Method.ContainingType)}.{simple}",
            var dotted => dotted,
        };

    /// <summary>Reads a member or calls it in the prelude.</summary>
    /// <param name="use">The member.</param>
    /// <param name="type">The type of its value.</param>
    /// <param name="arguments">For a call: its arguments, in brackets.</param>
    /// <param name="footprint">What it reads and writes.</param>
    public Value Run(MemberUse use, ITypeSymbol? type, string? arguments, Lazy<Footprint> footprint)
    {
        var member = use.Member;
        var place = use.Receiver;
        var isStorage = ReadOnlyValues.IsStorage(member);
        var isStruct = IsChangeable(place?.Type);

        // The footprint of a method in the project can be costly to find, and would seldom let a call be shared.
        var isPure =
            (isStruct || member is not IMethodSymbol || member.DeclaringSyntaxReferences.IsEmpty)
            && footprint.Value.IsPure;
        var borrowed = isStruct && !isPure ? t.Places.Borrow(place!, use.Name) : default;
        var receiver =
            place is null ? null
            : borrowed.Code is not null
                ? new Value(Kind.Object)
                {
                    Code = borrowed.Code,
                    Type = place.Type,
                    IsVariable = true,
                }
            : ReceiverCode(use);
        if (borrowed.Code is not null && !IsState(place!))
        {
            // What the method does to a struct in a local goes no further than that variable.
            footprint.Value.Writes.RemoveWhere(entry => entry is not ITypeSymbol && entry.ContainingType.IsValueType);
        }

        var isOwn = receiver is null || receiver.Code == "this" || receiver.Type?.IsValueType == true;
        var result = t.State.Run(
            new StateCode(
                t.Access.Reference(use, receiver, arguments),
                type,
                type?.SpecialType == SpecialType.System_Void ? null : member.Name,
                use.Name
            )
            {
                IsPure = isPure,
                IsHarmless = isStorage && isOwn,
                IsSteady = isPure && member.Name is "Length" or "Count",

                Footprint = footprint,
            }
        );
        borrowed.WriteBack?.Invoke();
        return result;
    }

    /// <summary>An operator or a conversion. If it is one of C#'s own, it can throw but changes nothing.</summary>
    public StateCode Operator(string code, ITypeSymbol? type, IMethodSymbol? method, SyntaxNode syntax)
    {
        var isBuiltIn = method is null or { MethodKind: MethodKind.BuiltinOperator };
        var footprint = isBuiltIn ? new Footprint() : Footprints.Of(method!, [], t.Sources);
        return new StateCode(code, type, "result", syntax)
        {
            IsPure = footprint.IsPure,
            Footprint = new(() => footprint),
        };
    }

    /// <summary>The static method by which a type implements that of an interface, if that is known.</summary>
    public static IMethodSymbol? Implementation(ISymbol member, ITypeSymbol? type) =>
        member is IMethodSymbol method
        && type is INamedTypeSymbol
        && type.FindImplementationForInterfaceMember(method.ConstructedFrom) is IMethodSymbol found
            ? found.Arity == 0
                ? found
                : found.Construct([.. method.TypeArguments])
            : null;

    /// <summary>
    /// Whether a method can change a value of a type in place, as it can a struct that is not read-only.
    /// </summary>
    public static bool IsChangeable(ITypeSymbol? type) =>
        type
            is {
                IsReferenceType: false,
                IsReadOnly: false,
                IsTupleType: false,
                SpecialType: SpecialType.None,
                TypeKind: not TypeKind.Enum
            }
        && Conversions.NullableOf(type) is null;

    private static bool IsState(Place place) =>
        place.Field is var (owner, _) ? IsState(owner) : place.Location is not null;

    private Value ReceiverCode(MemberUse use)
    {
        var value = use.Receiver!.Read();
        var type = value.Type ?? use.Receiver.Type;
        return t.Printer.IsFixed(t.Stack.Usable(value, use.Name))
            ? new Value(Kind.Object)
            {
                Code = value.Kind == Kind.Object ? value.Code : $"({t.Printer.CodeAs(value, type, use.Name)})",
                Type = type,
            }
            : throw t.Stack.Unsupported(
                use.Name,
                $"'{use.Member.Name}' is asked of something that depends on the inputs. Write it with operators and "
                    + "Math functions."
            );
    }

    // A const of a .formula file, or one of the results of a formula there.
    private Value Unresolved(ExpressionSyntax name)
    {
        if (
            name is MemberAccessExpressionSyntax access
            && (
                access.Expression is not (NameSyntax or MemberAccessExpressionSyntax)
                || t.Stack.SymbolOf(access.Expression) is ILocalSymbol
            )
        )
        {
            return t.Expressions.Evaluate(access.Expression) is { Kind: Kind.Double, IsFixed: false } tuple
                ? t.Conversions.Part(tuple, access.Name.Identifier.ValueText, access.Name)
                : throw t.Stack.Unsupported(name);
        }

        return Value.Varying(new NameExpr(t.Stack.ExtentOf(name), Linked(name)));
    }

    private Place TupleItem(MemberUse use, ITypeSymbol? type)
    {
        var tuple = use.Receiver!;
        var index = Conversions.IndexOf((IFieldSymbol)t.Stack.SymbolOf(use.Name)!);
        return new Place(type, () => Items()[index])
        {
            Write = tuple.Write is null
                ? null
                : value =>
                    tuple.Write(
                        new Value(Kind.Tuple) { Items = [.. Items().Select((old, k) => k == index ? value : old)] }
                    ),
            Location = IsState(tuple)
                ? () => $"{t.Places.Borrow(tuple, use.Name).Code}.Item{Numbers.Whole(index + 1)}"
                : null,
        };

        List<Value> Items() =>
            t.Conversions.ItemsOf(tuple.Read(), use.Member.ContainingType.TupleElements.Length, use.Name);
    }

    private Place Field(MemberUse use, ITypeSymbol? type)
    {
        var place = new Place(type, () => Read(use, type));
        return use.Receiver is { Type.IsReferenceType: false } owner
            ? place with
            {
                Field = (owner, code => Direct(new Value(Kind.Object) { Code = code, Type = owner.Type })),
            }
            : place with
            {
                Location = () => Direct(use.Receiver is null ? null : ReceiverCode(use)),
            };

        // An accessor would give a copy.
        string Direct(Value? receiver) =>
            use.Member is IParameterSymbol || t.Access.Allows(use.Member, null)
                ? t.Access.Reference(use, receiver, null)
                : throw t.Stack.Unsupported(
                    use.Name,
                    $"A call changes '{use.Member.Name}', which is private to another type. Make it internal."
                );
    }

    private Value Read(MemberUse use, ITypeSymbol? type)
    {
        t.Findings.NoteName(use.Name, use.Member);
        if (use.Receiver is not { } receiver)
        {
            return Library.NumberConstant(use) ?? ReadOwn(use, type);
        }

        return t.Paths.Distribute(t.Stack.Usable(receiver.Read(), use.Name), value => (value, use.Member.Name) switch
            {
                ({ Kind: Kind.Element }, _) => t.Lookups.Member(value, use, type, FootprintOf(use).Value),
                (
                    { Array: not null }
                        or { Initial: not null }
                        or { Type: IArrayTypeSymbol { Rank: 1 } },
                    "Length"
                        or "Count"
                ) => t.Elements.Length(value, use.Name),
                ({ IsScalar: true }, "HasValue") => Value.Truth(true),
                ({ IsScalar: true }, "Value") => value,
                ({ Code: "this" }, _) => ReadOwn(use, type),
                _ => Run(use with { Receiver = receiver with { Read = () => value } }, type, null, FootprintOf(use)),
            });
    }

    private Lazy<Footprint> FootprintOf(MemberUse use) =>
        new(() =>
            use.Member is IPropertySymbol { GetMethod: { } getter } && !ReadOnlyValues.IsStorage(use.Member)
                ? Footprints.Of(getter, [use.Receiver?.Type], t.Sources)
                : Footprint.Reading(use.Member)
        );

    // A static member, or one of the formula's own object. Either may have a constant initialiser.
    private Value ReadOwn(MemberUse use, ITypeSymbol? type)
    {
        var kind = Value.KindOf(type);
        var number = kind == Kind.Object ? null : ReadOnlyValues.Of(use.Member, t.Sources);
        var initial =
            number is not { } value || (kind == Kind.Int64 && Math.Abs(value) >= 1L << 53) ? null
            : kind == Kind.Bool ? Value.Truth(value != 0)
            : Value.Number(value, kind);
        var isCertain = use.Member.IsStatic || !ReadOnlyValues.IsStorage(use.Member);
        if (initial is not null && isCertain)
        {
            return initial;
        }

        var read = Run(use, type, null, FootprintOf(use));
        if (ReadOnlyValues.Elements(use.Member, t.Sources) is { } elements)
        {
            var differs = $"{read.Code} == null || {read.Code}.Length != {Numbers.Whole(elements.Count)}";
            return isCertain || Assumes(use, differs) ? read with { Initial = elements } : read;
        }

        return initial is null ? read
            : kind is not (Kind.Double or Kind.Single) && Assumes(use, $"{read.Code} != {initial.Code}") ? initial
            : t.Values.Assuming(read, initial.Constant!.Value);
    }

    // A deserialiser can set a read-only field. So the members check what the translation has taken for granted.
    private bool Assumes(MemberUse use, string differs)
    {
        HasMetInitialiser = true;
        if (t.Attempt.AssumesInitialisers)
        {
            var message =
                $"A formula was compiled for the initial value or length of '{use.Member.Name}', "
                + "which has been changed.";
            t.Prelude.Line($"if ({differs}) throw new Sys::InvalidOperationException({CSharp.Quote(message)});");
            t.Prelude.NoteEffect();
        }

        return t.Attempt.AssumesInitialisers;
    }
}
