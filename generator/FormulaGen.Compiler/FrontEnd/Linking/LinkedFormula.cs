using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Binding;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Linking;

/// <summary>A declaration with its names resolved. It is bound to a graph only when something needs that.</summary>
public sealed class LinkedFormula : Callee
{
    private BoundFormula? _bound;

    internal LinkedFormula(Declaration declaration, IReadOnlyDictionary<Reference, Target> targets)
    {
        Declaration = declaration;
        Targets = targets;
        Depth = 1 + Callees.Select(callee => callee.Depth).DefaultIfEmpty().Max();
        Fingerprint = Basics.Text.Fingerprint.Of([
            Type,
            Name,
            declaration.Source,
            declaration.Problem?.Message,
            .. declaration.Parameters.SelectMany(parameter =>
                new[]
                {
                    parameter.Name,
                    parameter.Type,
                    parameter.Role.ToString(),
                    parameter.Default is { } value ? Numbers.Exact(value) : null,
                }
            ),
            .. declaration
                .Clauses.Where(clause => clause.Kind <= ClauseKind.Valid)
                .SelectMany(clause => new[] { clause.Kind.ToString(), clause.Text, clause.Meaning }),
            .. declaration.Results.Select(result => result.Name),
            .. declaration.StateNames.Select(name =>
                name.Constant is { } value ? Numbers.Bits(value) : $"{name.Code} {name.IsHarmless}"
            ),
            .. declaration.Parameters.Select(parameter => parameter.Unit),
            .. declaration.StateNames.Select(name => name.Unit),
            .. declaration.ResultUnits,
            declaration.IsEmpirical.ToString(),
            declaration.Instance?.IsOverridable.ToString(),
            declaration.Problem is { Spot: { Path: { } path, Extent: var at } } ? path + Numbers.Whole(at.Start) : null,
            .. targets.Values.Select(target => target.Identity),
        ]);
    }

    public Declaration Declaration { get; }

    public IReadOnlyDictionary<Reference, Target> Targets { get; }

    public override string Name => Declaration.Name;

    public override string Type => Declaration.Type.Key;

    public override IReadOnlyList<Parameter> Parameters => Declaration.Parameters;

    public override IReadOnlyList<Result> Results => Declaration.Results;

    public override bool IsStatic => Declaration.Instance is null;

    public override bool IsOverridable => Declaration.Instance?.IsOverridable == true;

    public override string Fingerprint { get; }

    public override int Depth { get; }

    private IEnumerable<Callee> Callees => Targets.Values.OfType<FormulaTarget>().Select(target => target.Callee);

    public override Definition? Define(CancellationToken cancellation) => Bind(cancellation).Definition;

    public override Problem? ProblemForCallers(CancellationToken cancellation) =>
        Declaration.Kind == DeclarationKind.Helper ? Bind(cancellation).Problem : null;

    public BoundFormula Bind(CancellationToken cancellation)
    {
        // Callees first, so that binding never recurses along a chain of calls. Two threads may bind one formula: both
        // get the same.
        var pending = new Stack<LinkedFormula>([this]);
        while (pending.Count > 0)
        {
            var next = pending.Peek();
            if (
                next._bound is null
                && next.Callees.OfType<LinkedFormula>().FirstOrDefault(callee => callee._bound is null) is { } callee
            )
            {
                pending.Push(callee);
            }
            else
            {
                pending.Pop()._bound ??= FormulaBinder.Bind(next.Declaration, next.Targets, next.Depth, cancellation);
            }
        }

        return _bound!;
    }
}
