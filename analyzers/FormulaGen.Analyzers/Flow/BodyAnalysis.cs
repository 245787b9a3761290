using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Analyzers.Flow;

/// <summary>Analyses one method body, and words what it finds as diagnostics.</summary>
internal static class BodyAnalysis
{
    public static List<Diagnostic> Run(IOperation body, RangedMethods methods, CancellationToken cancellation)
    {
        try
        {
            return StackGuard.Run(() =>
                GraphOf(body, cancellation) is { } graph ? Run(graph, body, methods, cancellation) : []
            );
        }
        catch (InsufficientExecutionStackException)
        {
            return [];
        }
    }

    private static ControlFlowGraph? GraphOf(IOperation body, CancellationToken cancellation) =>
        body switch
        {
            IMethodBodyOperation method => ControlFlowGraph.Create(method, cancellation),
            IConstructorBodyOperation constructor => ControlFlowGraph.Create(constructor, cancellation),
            IBlockOperation block => ControlFlowGraph.Create(block, cancellation),
            IFieldInitializerOperation field => ControlFlowGraph.Create(field, cancellation),
            IPropertyInitializerOperation property => ControlFlowGraph.Create(property, cancellation),
            _ => null,
        };

    private static List<Diagnostic> Run(
        ControlFlowGraph graph,
        IOperation body,
        RangedMethods methods,
        CancellationToken cancellation
    )
    {
        var model = body.SemanticModel!;
        var survey = new VariableSurvey(graph, methods, cancellation);
        var method =
            (
                model.GetDeclaredSymbol(body.Syntax, cancellation)
                ?? model.GetEnclosingSymbol(body.Syntax.Span.End - 1, cancellation)
            ) as IMethodSymbol;

        // A method too tangled to follow still has each block checked by itself.
        return Attempt((context, start) => new GraphWalk(context, graph).Run(method, start))
            ??
            [
                .. graph
                    .Blocks.Where(block => block.IsReachable)
                    .SelectMany(block =>
                        Attempt((context, start) => RunAlone(block, new Interpreter(context, graph, start))) ?? []
                    ),
            ];

        List<Diagnostic>? Attempt(Action<FlowContext, FlowState> analyse)
        {
            try
            {
                var context = new FlowContext(methods, survey, model, cancellation);
                analyse(
                    context,
                    new FlowState(ImmutableDictionary<object, Node>.Empty, new PathCondition(context.Symbols))
                );
                return Judge(context);
            }
            catch (Exception limit) when (limit is OutOfBudgetException or FormulaException or NotSupportedException)
            {
                return null;
            }
        }
    }

    private static void RunAlone(BasicBlock block, Interpreter interpreter)
    {
        foreach (var operation in VariableSurvey.StatementsOf(block))
        {
            interpreter.Run(operation);
        }
    }

    // A span call is as bad as its worst element. A Checked call needs no proof, since it checks for itself.
    private static List<Diagnostic> Judge(FlowContext context)
    {
        var calls = context.Calls.Select(record => record.Call).ToList();
        return
        [
            .. context
                .Calls.GroupBy(record => record.Operation.Syntax)
                .Select(elements =>
                    (
                        Records: elements.ToList(),
                        Findings: elements.Select(record => RangeJudge.Judge(record.Call, calls)).ToList()
                    )
                )
                .Select(call =>
                    (
                        Record: call.Records[0],
                        Alone: call.Records.Count == 1,
                        Finding: call.Findings.OfType<RangeFinding>()
                            .OrderBy(finding => finding.Verdict)
                            .FirstOrDefault()
                    )
                )
                .Where(call =>
                    call.Finding is not null
                    && (
                        call.Finding.Verdict != Verdict.NotProven
                        || call.Record.Method.Member.Kind != MemberKind.Checked
                    )
                )
                .Select(call =>
                    Diagnostic.Create(
                        Rules.For(call.Finding.Verdict),
                        call.Record.Operation.Syntax.GetLocation(),
                        call.Alone ? FixAdvice.For(call.Record, call.Finding, context) : null,
                        call.Finding.Message
                    )
                ),
        ];
    }
}
