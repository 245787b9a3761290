using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Linking;

/// <summary>
/// Resolves the names in declarations, on demand. It builds no graph, so it is cheap enough to run after every edit.
/// Several threads may use it.
/// </summary>
public sealed class Linker(ISymbolTable symbols, IReadOnlyList<FormulaFile> files)
{
    private readonly Resolver _resolver = new(new NameLookup(symbols, files));
    private readonly Dictionary<(string Path, int Start, DeclarationKind Kind), LinkedFormula> _linked = [];
    private readonly object _gate = new();

    public LinkedFormula Link(Declared declared, CancellationToken cancellation)
    {
        lock (_gate)
        {
            return LinkWithCallees(declared, cancellation);
        }
    }

    /// <summary>
    /// Resolves the names in a formula's claims. Two formulas may cite each other, so this comes after linking.
    /// </summary>
    public IReadOnlyDictionary<Reference, Target> LinkClaims(Declared declared, CancellationToken cancellation)
    {
        lock (_gate)
        {
            return References(declared.Declaration, claims: true)
                .ToDictionary(
                    reference => reference,
                    reference =>
                        _resolver.Resolve(reference, declared.Declaration) is var (target, callee) && target is not null
                            ? target
                            : new FormulaTarget(LinkWithCallees(callee!, cancellation))
                );
        }
    }

    private static (string, int, DeclarationKind) KeyOf(Declared declared) =>
        (declared.Path, declared.Start, declared.Declaration.Kind);

    private static List<Reference> References(Declaration declaration, bool claims)
    {
        var references = new List<Reference>();
        foreach (
            var clause in declaration.Clauses.Where(clause =>
                claims == clause.Kind is ClauseKind.Example or ClauseKind.Approximates
            )
        )
        {
            var locals = new HashSet<string>(
                declaration
                    .Parameters.Select(parameter => parameter.Name)
                    .Concat(declaration.StateNames.Select(name => name.Name))
            );
            foreach (var step in (clause.Syntax as BodySyntax)?.Steps ?? [])
            {
                if (step is SolveStep solve)
                {
                    locals.UnionWith(solve.Unknowns.Select(unknown => unknown.Name.Name));
                }

                Collect(new BodySyntax([step]), locals);
                locals.UnionWith((step as SplitStep)?.Names.Select(name => name.Name) ?? []);
                if (step.Name is not null)
                {
                    locals.Add(step.Name.Name);
                }
            }

            if (clause.Syntax is not (null or BodySyntax))
            {
                Collect(clause.Syntax, locals);
            }
        }

        return [.. references.Distinct()];

        void Collect(ClauseSyntax syntax, HashSet<string> locals) =>
            references.AddRange(
                SyntaxWalk
                    .Free(syntax.Expressions())
                    .Select(expr =>
                        expr switch
                        {
                            NameExpr name => new Reference(name.Name, null),
                            CallExpr call => new Reference(call.Target.Name, call.Arguments.Count, call.Overload),
                            _ => default,
                        }
                    )
                    .Where(reference =>
                        reference.Name is not null && !locals.Contains(reference.Name) && !reference.Name.Contains('#')
                    )
            );
    }

    // Depth first with a stack of its own, since a chain of calls can be longer than the thread's stack is deep.
    private LinkedFormula LinkWithCallees(Declared root, CancellationToken cancellation)
    {
        var path = new List<Pending>();
        var onPath = new HashSet<(string, int, DeclarationKind)>();
        Enter(root);
        while (path.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var current = path[path.Count - 1];
            if (current.Targets.Count == current.References.Count)
            {
                _linked[KeyOf(current.Declared)] = new LinkedFormula(current.Declared.Declaration, current.Targets);
                onPath.Remove(KeyOf(current.Declared));
                path.RemoveAt(path.Count - 1);
                continue;
            }

            var reference = current.References[current.Targets.Count];
            var (target, callee) = _resolver.Resolve(reference, current.Declared.Declaration);
            target ??=
                _linked.TryGetValue(KeyOf(callee!), out var linked) ? new FormulaTarget(linked)
                : onPath.Contains(KeyOf(callee!)) ? Cycle(path, callee!)
                : null;
            if (target is null)
            {
                Enter(callee!);
            }
            else
            {
                current.Targets[reference] = target;
            }
        }

        return _linked[KeyOf(root)];

        void Enter(Declared declared)
        {
            if (!_linked.ContainsKey(KeyOf(declared)) && onPath.Add(KeyOf(declared)))
            {
                path.Add(new Pending(declared, References(declared.Declaration, claims: false), []));
            }
        }
    }

    private static FailedTarget Cycle(List<Pending> path, Declared callee)
    {
        var names = path.SkipWhile(pending => KeyOf(pending.Declared) != KeyOf(callee))
            .Select(pending => pending.Declared.Declaration.Name)
            .Append(callee.Declaration.Name);
        return new(
            ErrorCode.Recursion,
            $"'{callee.Declaration.Name}' depends on itself ({Prose.Brief(string.Join(" -> ", names))}). "
                + "For an implicit equation, write a solve."
        );
    }

    private sealed record Pending(Declared Declared, List<Reference> References, Dictionary<Reference, Target> Targets);
}
