using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Inference;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Pasting;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

/// <summary>Binds the body and range of a declaration, and stops at the first error.</summary>
internal static class FormulaBinder
{
    public static BoundFormula Bind(
        Declaration declaration,
        IReadOnlyDictionary<Reference, Target> targets,
        int callDepth,
        CancellationToken cancellation
    ) =>
        StackGuard.Run(() =>
        {
            var graph = new Graph(Limits.Operations, cancellation)
            {
                KeepsFaults = declaration.Kind != DeclarationKind.FileConstant,
            };
            var trace = new SourceTrace();
            if (declaration.Problem is not null)
            {
                return new BoundFormula(null, declaration.Problem, graph, trace);
            }

            IReadOnlyList<Node> values = [];
            var prelude = new PreludeBuilder(graph, declaration.Parameters.Count);
            var throws = new List<Node>();
            var conditions = new List<Condition>();
            var later = new List<Condition>();
            for (var index = 0; index < declaration.Clauses.Count; index++)
            {
                var clause = declaration.Clauses[index];
                try
                {
                    var binder = new Binder(graph, declaration, index, targets, trace, prelude, cancellation);
                    if (clause.Kind == ClauseKind.Body)
                    {
                        values = binder.Body((BodySyntax)(clause.Syntax ?? throw clause.Error!));
                        throws.AddRange(binder.Throws);
                        later.AddRange(binder.Range);
                        CheckBody(declaration, callDepth, values[0]);
                    }
                    else if (clause.Kind == ClauseKind.Valid)
                    {
                        conditions.AddRange(
                            binder.Conditions(((ValidSyntax)(clause.Syntax ?? throw clause.Error!)).Condition)
                        );
                    }
                }
                catch (FormulaException error)
                {
                    var problem =
                        error.Code == ErrorCode.None
                            ? null
                            : Advice.For(error, declaration, index, targets, cancellation);
                    return new BoundFormula(null, problem, graph, trace);
                }
            }

            conditions.AddRange(later);
            var reads = prelude.Finish();
            Parameter[] all =
            [
                .. declaration.Parameters,
                .. reads?.Slots.Select(slot => new Parameter(slot.Name.Split('#')[0])) ?? [],
            ];
            conditions.AddRange(
                GuardConditions
                    .Of(graph, throws, index => all[index])
                    .Where(guard => conditions.TrueForAll(stated => stated.Test != guard.Test))
                    .ToList()
            );
            return new BoundFormula(
                new Definition(declaration.Name, declaration.Parameters, values, conditions, declaration.Source)
                {
                    Results = declaration.Results,
                    Units = FormulaUnits.Signature(declaration, targets, cancellation),
                    Approximates =
                    [
                        .. declaration
                            .Clauses.Select(clause => (clause.Syntax as ApproximatesSyntax)?.Reference)
                            .OfType<CallExpr>()
                            .Select(call => call.Target.Name)
                            .Distinct(),
                    ],
                    Prelude = reads,
                    Reaches = prelude.Reaches,
                },
                null,
                graph,
                trace
            );
        });

    private static void CheckBody(Declaration declaration, int callDepth, Node value)
    {
        if (callDepth > Limits.CallDepth)
        {
            throw Limits.Exceeded(
                "The length of a chain of calls",
                Limits.CallDepth,
                "Call the inner formulas from C# instead."
            );
        }

        if (declaration.Kind == DeclarationKind.FileConstant && value.Operands.Count > 0)
        {
            throw new FormulaException(
                ErrorCode.UnusableName,
                "A const cannot need a solve. Make it a formula with no parameters."
            );
        }
    }
}
