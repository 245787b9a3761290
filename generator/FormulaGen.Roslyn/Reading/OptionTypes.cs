using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Reading;

/// <summary>Finds the enums and classes that the options in .formula files are declared with.</summary>
public sealed class OptionTypes
{
    private readonly SymbolTable _symbols;
    private readonly NameLookup _lookup;
    private readonly Sources _sources;

    public OptionTypes(Compilation compilation, CancellationToken cancellation)
    {
        _symbols = new SymbolTable(compilation, _ => null);
        _lookup = new NameLookup(_symbols, []);
        _sources = new Sources(compilation, cancellation);
    }

    public FormulaFile Resolve(FormulaFile file) =>
        file with
        {
            Declarations =
            [
                .. file.Declarations.Select(declared =>
                    declared.Declaration.NamedTypes.Count == 0
                        ? declared
                        : declared with
                        {
                            Declaration = Resolve(declared.Declaration),
                        }
                ),
            ],
        };

    private static FormulaException Unusable(string message, Extent extent) =>
        new(ErrorCode.UnusableName, message, extent);

    private static Parameter Typed(Parameter written, INamedTypeSymbol type, Extent? defaultExtent)
    {
        var role = Signatures.RoleOf(type);
        var parameter = written with
        {
            Role = role,
            Type = Signatures.TypeName(type),
            IsNumber = role == Role.Enumeration,
        };
        if (defaultExtent is not { } at || (written.DefaultCode == "null" && type.IsReferenceType))
        {
            return parameter;
        }

        var members = type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(field => field.IsConst && type.TypeKind == TypeKind.Enum)
            .ToList();
        return
            members.Find(field => $".{type}.{field.Name}".EndsWith("." + written.DefaultCode, StringComparison.Ordinal))
                is { } member
            ? parameter with
            {
                Default = parameter.IsNumber ? Numeric.ValueOf(member.ConstantValue) : null,
                DefaultCode = Signatures.Literal(member.ConstantValue!, type),
            }
            : throw Unusable(
                members.Count > 0
                    ? $"The default must be a member of {type.Name}, such as {type.Name}.{members[0].Name}."
                    : $"'{written.Name}' cannot have this default. Remove it.",
                at
            );
    }

    // C# allows no member to be more visible than a type in its signature.
    private static string AccessibilityFor(IEnumerable<INamedTypeSymbol> types)
    {
        var levels = types.SelectMany(WithOuter).Select(type => type.DeclaredAccessibility).ToList();
        return levels.TrueForAll(level => level == Accessibility.Public) ? "public"
            : levels.Exists(level => level < Accessibility.Internal) ? "private"
            : "internal";

        static IEnumerable<INamedTypeSymbol> WithOuter(INamedTypeSymbol type) =>
            type.ContainingType is { } outer ? WithOuter(outer).Append(type) : [type];
    }

    private Declaration Resolve(Declaration declaration)
    {
        var viewer = (ISymbol?)_symbols.InSource(declaration.Type.Key) ?? _sources.Compilation.Assembly;
        var parameters = declaration.Parameters.ToList();
        var types = new Dictionary<string, INamedTypeSymbol>();
        try
        {
            foreach (
                var (index, at, defaultExtent) in declaration.NamedTypes.Where(each => each.Index < parameters.Count)
            )
            {
                var type = types[parameters[index].Name] = Find(parameters[index], declaration, viewer, at);
                parameters[index] = Typed(parameters[index], type, defaultExtent);
            }
        }
        catch (FormulaException error)
        {
            return declaration with
            {
                Problem = new Problem(error.Code, error.Message, Spot.InDeclaration(error.Extent!.Value)),
                HasMembers = false,
            };
        }

        var typed = declaration with { Parameters = [.. parameters], Accessibility = AccessibilityFor(types.Values) };
        var state = new TextState(typed, viewer, name => types.TryGetValue(name, out var type) ? type : null, _sources);
        return typed with { StateNames = state.Read(_ => null) };
    }

    private INamedTypeSymbol Find(Parameter option, Declaration from, ISymbol viewer, Extent at)
    {
        var name = option.Type;
        var keys = _lookup.FindType(name, from).DefaultIfEmpty($"{Signatures.TablesNamespace}.{name}").ToList();
        if (keys.Count > 1)
        {
            throw new FormulaException(
                ErrorCode.AmbiguousName,
                $"'{name}' may be {Prose.List(keys, "or")}. Write the full name of the one that you mean.",
                at
            );
        }

        var type = _symbols.Visible(keys[0])
            ?? throw new FormulaException(
                ErrorCode.UnknownName,
                $"There is no type '{name}' in scope. Add a using directive for it. "
                    + $"If '{name}' and '{option.Name}' are two parameters, put a comma between them.",
                at
            );
        var isUsable =
            type is { IsStatic: false, IsGenericType: false, IsRefLikeType: false }
            && (type.SpecialType == SpecialType.None || type.IsReferenceType)
            && _sources.Compilation.IsSymbolAccessibleWithin(type, viewer);
        return isUsable
            ? type
            : throw Unusable(
                $"An option cannot be a {name} here. Write bool, int or long, or an accessible enum or class that is "
                    + "neither static nor generic.",
                at
            );
    }
}
