using System.Globalization;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>Reads what a method takes and gives, and its place among overrides.</summary>
public static class Signatures
{
    public const string TablesNamespace = "FormulaGen.Tables";

    public static string TypeName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static Signature Of(IMethodSymbol method) =>
        new(
            method.Name,
            string.Join(
                ",",
                method.Parameters.Select(parameter =>
                    (parameter.RefKind is RefKind.Out or RefKind.Ref ? "out " : "") + TypeName(parameter.Type)
                )
            )
        );

    public static Role RoleOf(ITypeSymbol type) =>
        type.SpecialType switch
        {
            SpecialType.System_Double => Role.Input,
            SpecialType.System_Boolean => Role.Truth,
            >= SpecialType.System_SByte and <= SpecialType.System_Int64 and not SpecialType.System_UInt32 => Role.Whole,
            _ => type is INamedTypeSymbol { EnumUnderlyingType: { } whole } && RoleOf(whole) == Role.Whole
                ? Role.Enumeration
                : TableRoleOf(type) ?? Role.Opaque,
        };

    /// <summary>Null unless the type is Curve or Grid.</summary>
    public static Role? TableRoleOf(ITypeSymbol? type) =>
        type?.Name is nameof(Role.Curve) or nameof(Role.Grid) && type.ContainingNamespace.ToString() == TablesNamespace
            ? type.Name == nameof(Role.Curve)
                ? Role.Curve
                : Role.Grid
            : null;

    /// <summary>The parameters of a formula, which are all but those that are results.</summary>
    public static EquatableArray<Parameter> Parameters(IMethodSymbol method) =>
        [
            .. method
                .Parameters.Where(parameter => parameter.RefKind != RefKind.Out)
                .Select(parameter =>
                {
                    var role = RoleOf(parameter.Type);
                    var isNumber = role is not (Role.Opaque or Role.Curve or Role.Grid);
                    var value = parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null;
                    var isLast = method
                        .Parameters.Skip(parameter.Ordinal)
                        .All(later => later.IsOptional || later.IsParams);
                    return new Parameter(
                        parameter.Name,
                        !isNumber ? null
                            : value is bool truth ? (truth ? 1 : 0)
                            : Numeric.ValueOf(value),
                        IsNumber: isNumber
                    )
                    {
                        Role = role,
                        Type = TypeName(parameter.Type),
                        IsParams = parameter.IsParams,
                        IsRequired =
                            parameter is { NullableAnnotation: NullableAnnotation.NotAnnotated, IsOptional: false },
                        Unit = Attributes.UnitOf(parameter),
                        DefaultCode =
                            role == Role.Input || !parameter.HasExplicitDefaultValue || !isLast ? null
                            : value is null ? $"default({TypeName(parameter.Type)})"
                            : Literal(
                                value,
                                parameter.Type is INamedTypeSymbol { IsValueType: true, TypeArguments: [var inner] }
                                    ? inner
                                    : parameter.Type
                            ),
                    };
                }),
        ];

    public static EquatableArray<Result> Results(IMethodSymbol method)
    {
        var outs = method
            .Parameters.Where(parameter => parameter.RefKind == RefKind.Out)
            .Select(parameter => new Result(parameter.Name, parameter.Ordinal))
            .ToList();
        IEnumerable<string> returned =
            method.ReturnType is INamedTypeSymbol { IsTupleType: true } tuple
                ? tuple.TupleElements.Select(element => element.Name)
            : method.ReturnsVoid || outs.Count == 0 ? []
            : ["Value"];
        return [.. returned.Select(name => new Result(name)), .. outs];
    }

    /// <summary>The unit of each result. A tuple has them between commas.</summary>
    public static EquatableArray<string?> ResultUnits(IMethodSymbol method)
    {
        var written = Attributes.UnitOf(method)?.Split(',') ?? [];
        var count =
            method.ReturnsVoid ? 0
            : method.ReturnType is INamedTypeSymbol { IsTupleType: true } tuple ? tuple.TupleElements.Length
            : 1;
        return
        [
            .. Enumerable.Range(0, count).Select(k => written.ElementAtOrDefault(written.Length == 1 ? 0 : k)?.Trim()),
            .. method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out).Select(Attributes.UnitOf),
        ];
    }

    public static string Literal(object constant, ITypeSymbol? type) =>
        constant switch
        {
            bool truth => truth ? "true" : "false",
            string text => CSharp.Quote(text),
            double number => $"({CSharp.Number(number)})",
            float number => $"((float)({CSharp.Number(number)}))",
            decimal number => $"({number.ToString(CultureInfo.InvariantCulture)}m)",
            char letter => $"((char){Numbers.Whole(letter)})",
            _ => "(("
                + (type is { TypeKind: TypeKind.Enum } ? TypeName(type) : "global::" + constant.GetType().FullName)
                + $")({System.Convert.ToString(constant, CultureInfo.InvariantCulture)}))",
        };

    public static MemberSet MembersOf(IMethodSymbol formula) =>
        formula
            .GetAttributes()
            .Where(attribute => Attributes.KindOf(attribute) == ClauseKind.Body)
            .SelectMany(attribute => attribute.NamedArguments)
            .FirstOrDefault(argument => argument.Key == "Members")
            .Value.Value
            is int chosen
            ? (MemberSet)chosen & (MemberSet.Default | MemberSet.Hessian)
            : MemberSet.Default;

    /// <summary>Null for a static method.</summary>
    public static Instance? InstanceOf(IMethodSymbol method)
    {
        var inherited = WithOverridden(method).Skip(1).Where(Attributes.IsFormula).ToList();
        var isOverridable =
            (method.IsVirtual || method.IsOverride) && !method.IsSealed && !method.ContainingType.IsSealed;
        return method.IsStatic
            ? null
            : new Instance(
                isOverridable,
                method.IsReadOnly,
                inherited.Count == 0
                    ? null
                    : inherited.Aggregate(MemberSet.None, (all, formula) => all | MembersOf(formula)),
                [
                    .. (inherited.LastOrDefault() ?? Implemented(method).FirstOrDefault(Attributes.IsFormula) ?? method)
                        .Parameters.Where(parameter =>
                            parameter.RefKind != RefKind.Out && RoleOf(parameter.Type) == Role.Input
                        )
                        .Select(parameter => parameter.Name),
                ]
            );
    }

    /// <summary>The methods of interfaces that a method implements.</summary>
    public static IEnumerable<IMethodSymbol> Implemented(IMethodSymbol method) =>
        method
            .ContainingType.AllInterfaces.SelectMany(contract => contract.GetMembers(method.Name))
            .OfType<IMethodSymbol>()
            .Where(member =>
                SymbolEqualityComparer.Default.Equals(
                    method.ContainingType.FindImplementationForInterfaceMember(member),
                    method
                )
            )
            .Concat(method.ExplicitInterfaceImplementations);

    public static IEnumerable<IMethodSymbol> WithOverridden(IMethodSymbol? method)
    {
        for (var depth = 0; method is not null && depth < 1000; method = method.OverriddenMethod, depth++)
        {
            yield return method;
        }
    }

    /// <summary>The parameter of a record that declares a property, and so holds what is said of it.</summary>
    public static IParameterSymbol? PositionalParameter(ISymbol member) =>
        member is IPropertySymbol { ContainingType: { } type }
        && (type.IsRecord || !type.GetMembers("Deconstruct").IsEmpty)
            ? type
                .InstanceConstructors.SelectMany(constructor => constructor.Parameters)
                .FirstOrDefault(parameter => parameter.Name == member.Name)
            : null;

    public static IEnumerable<ITypeSymbol> WithBases(ITypeSymbol? type)
    {
        for (var depth = 0; type is not null && depth < 1000; type = type.BaseType, depth++)
        {
            yield return type;
        }
    }
}
