using FormulaGen.Compiler.FrontEnd.Declarations;

namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>
/// Finds the members that a name can mean, by the scope rules of C#, among C# types and .formula classes alike.
/// </summary>
public sealed class NameLookup(ISymbolTable symbols, IReadOnlyList<FormulaFile> files)
{
    /// <summary>Marks a name that the C# compiler has already resolved.</summary>
    public const string Absolute = "global::";

    private readonly HashSet<string> _fileClasses =
    [
        .. files.SelectMany(file => file.Classes).Select(type => type.Type.Key),
    ];
    private readonly ILookup<string, Declared> _fileMembers = files
        .SelectMany(file => file.Declarations)
        .ToLookup(declared => ContainingType.Join(declared.Declaration.Type.Key, declared.Declaration.Name));

    /// <summary>The members of the nearest scope that has any, with their types.</summary>
    public List<(string Type, Member Member)> Find(string name, Declaration from)
    {
        var simple = name.Substring(name.LastIndexOf('.') + 1);

        // C# has allowed such a name where it stands, which may be in a method of another type.
        var user = name.StartsWith(Absolute, StringComparison.Ordinal)
            ? name.Substring(Absolute.Length, name.Length - Absolute.Length - simple.Length - 1)
            : from.Type.Key;
        return Types(name, from)
            .Select(level =>
                level
                    .Distinct()
                    .SelectMany(type => Members(type, simple, user).Select(member => (type, member)))
                    .ToList()
            )
            .FirstOrDefault(found => found.Count > 0)
            ?? [];
    }

    /// <summary>The names that stand where this one was looked for.</summary>
    public IEnumerable<string> Neighbours(string name, Declaration from) =>
        Types(name, from)
            .SelectMany(level => level)
            .SelectMany(type =>
                symbols
                    .Names(type)
                    .Concat(
                        _fileMembers
                            .Select(group => group.First().Declaration)
                            .Where(member => member.Type.Key == type)
                            .Select(member => member.Name)
                    )
            );

    /// <summary>The keys of the types that a name can mean. There are several only if it is ambiguous.</summary>
    public List<string> FindType(string name, Declaration from) =>
        [.. Types(name + ".", from).SelectMany(level => level).Distinct()];

    public bool HasQualifier(string name, Declaration from) => Types(name, from).Any(level => level.Any());

    private IEnumerable<Member> Members(string type, string name, string from)
    {
        var declared = _fileMembers[ContainingType.Join(type, name)].ToList();
        var inside = from == type || from.StartsWith(type + ".", StringComparison.Ordinal);
        var fromFiles = declared.Select(
            Member (member) =>
                member.Declaration.Kind == DeclarationKind.FileConstant && !inside
                    ? new UnusableMember("a const, and private to its class")
                    : new DeclaredMember(member)
        );

        // After generation a file's members are in C# as well. Only a formula with an attribute can stand beside them.
        return fromFiles.Concat(
            symbols.Find(type, name, from).Where(member => declared.Count == 0 || member is DeclaredMember)
        );
    }

    // The types in which to look for the last part of a name, in groups of equal rank.
    private IEnumerable<IEnumerable<string>> Types(string name, Declaration from)
    {
        var dot = name.LastIndexOf('.');
        if (dot < 0)
        {
            return from
                .Type.Keys.Select(IEnumerable<string> (type) => [type])
                .Concat(
                    from.Scope.Levels.Select(level =>
                        level.Imports.Where(import => import.IsStatic).Select(import => import.Target)
                    )
                );
        }

        var qualifier = name.Substring(0, dot);
        if (qualifier.StartsWith(Absolute, StringComparison.Ordinal))
        {
            return
            [
                [qualifier.Substring(Absolute.Length)],
            ];
        }

        var nested = from.Type.Keys.Select(IEnumerable<string> (type) => [type + "." + qualifier]);
        var outside = from.Scope.Levels.SelectMany(
            IEnumerable<IEnumerable<string>> (level) =>
                [
                    [ContainingType.Join(level.Namespace, qualifier)],
                    level.Imports.Select(import => Through(import, qualifier)).OfType<string>(),
                ]
        );
        var generic = from.Type.Keys.Where(type =>
            type.Substring(type.LastIndexOf('.') + 1).StartsWith(qualifier + "`", StringComparison.Ordinal)
        );
        return nested
            .Concat(outside)
            .Append(generic)
            .Select(level => level.Where(type => _fileClasses.Contains(type) || symbols.HasType(type)).ToList())
            .Where(level => level.Count > 0)
            .Take(1);
    }

    private static string? Through(Import import, string qualifier) =>
        import.Alias is null ? ContainingType.Join(import.Target, qualifier)
        : qualifier == import.Alias || qualifier.StartsWith(import.Alias + ".", StringComparison.Ordinal)
            ? import.Target + qualifier.Substring(import.Alias.Length)
        : null;
}
