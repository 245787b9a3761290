using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Storage;

namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>Chooses among the members that a name can mean, or says why none will do.</summary>
internal sealed class Resolver(NameLookup lookup)
{
    private readonly Dictionary<string, CompiledCallee?> _compiled = [];

    /// <summary>The target, or for a declaration that may not be linked yet, that declaration.</summary>
    public (Target? Target, Declared? Declared) Resolve(Reference reference, Declaration from)
    {
        var name = reference.Name.Replace(NameLookup.Absolute, "");
        var found = lookup.Find(reference.Name, from);
        var usable = found.Where(entry => entry.Member is not UnusableMember).ToList();
        if (usable.Count == 0)
        {
            return (
                found.Count == 0
                    ? Missing(reference, name, from)
                    : Unusable(name, (UnusableMember)found[0].Member, yields: true),
                null
            );
        }

        var candidates = usable.Select(entry => Describe(entry.Type, entry.Member)).ToList();
        var fitting = candidates
            .Where(candidate => candidate.Fits(reference.Arguments) && candidate.Is(reference.Overload))
            .OrderBy(candidate => candidate.Parameters?.Count ?? 0)
            .ToList();

        // Every number in formula text is a double, so an overload of doubles comes first.
        fitting = fitting.Exists(candidate => candidate.IsPlain)
            ? fitting.FindAll(candidate => candidate.IsPlain)
            : fitting;
        if (fitting.Count == 0)
        {
            return (
                candidates.Select(candidate => candidate.Target).OfType<FailedTarget>().FirstOrDefault()
                    ?? Misused(reference, name, candidates),
                null
            );
        }

        // C# would call that overload, so the formula must not stand in for it.
        var better = found
            .Select(entry => entry.Member)
            .OfType<UnusableMember>()
            .FirstOrDefault(member =>
                member.Arguments is var (fewest, most)
                && fewest <= reference.Arguments
                && reference.Arguments <= most
                && most < fitting[0].Parameters?.Count
            );
        if (better is not null)
        {
            return (Unusable(name, better, yields: false), null);
        }

        return fitting.FirstOrDefault(other => other.Type != fitting[0].Type) is { } rival
            ? (
                new FailedTarget(
                    ErrorCode.AmbiguousName,
                    $"'{name}' is in both {fitting[0].Type} and {rival.Type}. "
                        + "Write the full name of the one that you mean."
                ),
                null
            )
            : (fitting[0].Target, fitting[0].Declared);
    }

    private static FailedTarget Unusable(string name, UnusableMember member, bool yields) =>
        new(
            ErrorCode.UnusableName,
            $"'{name}' is {member.Description}. "
                + "Formula text can use numbers, other formulas, and methods of doubles whose source is in this "
                + "project: make it one, or pass it as a parameter.",
            yields
        );

    private static FailedTarget Misused(Reference reference, string name, List<Candidate> candidates)
    {
        var signatures = candidates
            .Where(candidate => candidate.Parameters is not null)
            .Select(candidate =>
                $"{name}({string.Join(", ", candidate.Parameters!.Select(parameter => parameter.Name))})"
            )
            .ToList();
        return signatures.Count == 0 ? new(ErrorCode.MissingOperator, Messages.NotCallable(name))
            : reference.Arguments is { } count
                ? new(
                    ErrorCode.WrongArgumentCount,
                    $"This call has {Prose.Count(count, "argument")}. Write {Prose.List(signatures, "or")}."
                )
            : new(ErrorCode.WrongArgumentCount, $"'{name}' is a formula. Call it: {Prose.List(signatures, "or")}.");
    }

    private FailedTarget Missing(Reference reference, string name, Declaration from)
    {
        var dot = name.LastIndexOf('.');
        if (
            dot < 0
            && (
                Builtins.Find(name) is not null
                || Words.Number(name) is not null
                || Words.Truth(name) is not null
                || Words.Forms.ContainsKey(name)
            )
        )
        {
            return new(ErrorCode.UnknownName, "", YieldsToBuiltin: true);
        }

        if (dot >= 0 && !lookup.HasQualifier(reference.Name, from))
        {
            return new(
                ErrorCode.UnknownName,
                $"There is no type '{name.Substring(0, dot)}' in scope. Write its full name, or add a using directive."
            );
        }

        var similar = Spelling.Closest(name.Substring(dot + 1), lookup.Neighbours(reference.Name, from));
        return new(
            ErrorCode.UnknownName,
            Messages.Unknown(
                name,
                reference.Arguments is not null,
                similar is null ? null : name.Substring(0, dot + 1) + similar
            ),
            YieldsToBuiltin: true
        );
    }

    private Candidate Describe(string type, Member member)
    {
        switch (member)
        {
            case ConstantMember constant:
                return new(type, null, new ConstantTarget(constant.Value, constant.Unit), null);
            case BrokenMember { Problem: var problem }:
                return new(
                    type,
                    null,
                    new FailedTarget(problem.Code, problem.Message) { Elsewhere = problem.Spot },
                    null
                );
            case TableMember table:
                return new(type, null, new TableTarget(table.Table), null);
            case DeclaredMember { Declared: var declared }:
                return new(
                    type,
                    declared.Declaration.Kind == DeclarationKind.FileConstant ? null : declared.Declaration.Parameters,
                    null,
                    declared
                );
            default:
                var stored = ((CompiledMember)member).Stored;
                if (!_compiled.TryGetValue(type + stored, out var callee))
                {
                    _compiled[type + stored] = callee = DefinitionFormat.TryRead(stored) is { } definition
                        ? new CompiledCallee(type, stored, definition)
                        : null;
                }

                return callee is not null
                    ? new(type, callee.Parameters, new FormulaTarget(callee), null)
                    : new(
                        type,
                        null,
                        new FailedTarget(
                            ErrorCode.UnreadableDefinition,
                            $"{type} was compiled by a later FormulaGen than this project's. "
                                + "Update the FormulaGen package."
                        ),
                        null
                    );
        }
    }

    private sealed record Candidate(
        string Type,
        IReadOnlyList<Parameter>? Parameters,
        Target? Target,
        Declared? Declared
    )
    {
        public bool IsPlain =>
            Declared?.Declaration.IsPlain ?? Parameters?.Any(parameter => parameter.IsOption) != true;

        public bool Is(string? overload) =>
            overload is null
            || Declared?.Declaration.Problem is not null
            || overload
                == (
                    Declared?.Declaration.Signature.Types
                    ?? (
                        Target is FormulaTarget { Callee: var callee }
                            ? GeneratedMember.Value.SignatureFor("", callee.Parameters, callee.Results).Types
                            : null
                    )
                );

        // A broken declaration fits any use, so that its own error stays the only one.
        public bool Fits(int? arguments) =>
            Declared?.Declaration is { Problem: not null, Kind: not DeclarationKind.Helper }
            || (
                Parameters is null
                    ? arguments is null && Target is not FailedTarget
                    : arguments is { } count
                        && count <= Parameters.Count
                        && Parameters.Count(parameter => parameter.Default is null) <= count
            );
    }
}
