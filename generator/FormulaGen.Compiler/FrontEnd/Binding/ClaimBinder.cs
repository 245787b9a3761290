using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Pasting;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

/// <summary>An example or approximates clause as nodes.</summary>
/// <param name="Syntax">The clause.</param>
/// <param name="Value">What the example computes, or the reference.</param>
/// <param name="Where">The conditions of a where.</param>
public sealed record BoundClaim(ClauseSyntax Syntax, Node Value, IReadOnlyList<Condition> Where);

public static class ClaimBinder
{
    /// <summary>The first error in a declaration's claims, found without binding the formulas that they cite.</summary>
    public static Problem? Check(
        Declaration declaration,
        IReadOnlyDictionary<Reference, Target> targets,
        CancellationToken cancellation
    )
    {
        foreach (var index in Indexes(declaration))
        {
            try
            {
                Bind(
                    new Graph(Limits.Operations, cancellation),
                    declaration,
                    index,
                    targets,
                    expand: false,
                    cancellation
                );
            }
            catch (FormulaException error) when (error.Code != ErrorCode.None)
            {
                return Advice.For(error, declaration, index, targets, cancellation);
            }
            catch (FormulaException)
            {
                // It uses a broken const, which has its own error.
            }
        }

        return null;
    }

    public static IEnumerable<int> Indexes(Declaration declaration) =>
        Enumerable
            .Range(0, declaration.Clauses.Count)
            .Where(index => declaration.Clauses[index].Kind > ClauseKind.Valid);

    /// <exception cref="FormulaException">The claim, or a formula that it cites, has an error.</exception>
    public static BoundClaim Bind(
        Graph graph,
        Declaration declaration,
        int index,
        IReadOnlyDictionary<Reference, Target> targets,
        bool expand,
        CancellationToken cancellation
    ) =>
        StackGuard.Run(() =>
        {
            var clause = declaration.Clauses[index];
            var binder = new Binder(graph, declaration, index, targets, new SourceTrace(), prelude: null, cancellation)
            {
                ExpandsCalls = expand,
            };
            if ((clause.Syntax ?? throw clause.Error!) is ApproximatesSyntax claim)
            {
                return new BoundClaim(
                    claim,
                    binder.Number(claim.Reference),
                    claim.Where is null ? [] : binder.Conditions(claim.Where)
                );
            }

            var example = (ExampleSyntax)clause.Syntax;
            return
                SyntaxWalk
                    .Descend([example.Value])
                    .OfType<NameExpr>()
                    .FirstOrDefault(name => declaration.Parameters.Any(parameter => parameter.Name == name.Name))
                    is { } free
                ? throw new FormulaException(
                    ErrorCode.UnusableName,
                    $"An example needs a number in place of the parameter '{free.Name}'.",
                    free.Extent
                )
                : new BoundClaim(example, binder.Number(example.Value), []);
        });
}
