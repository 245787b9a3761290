using FormulaGen.Analyzers.Flow.Execution;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Flow.Surveying;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Analyzers.Flow;

/// <summary>Analyses one body, and sums it up.</summary>
internal static class BodyAnalysis
{
    // The budget grows with the length of the body, so that the analysis takes time in proportion to the size of a
    // project.
    private const int StepsPerCharacter = 20;
    private const int LeastSteps = 20_000;
    private const int MostSteps = 200_000;
    private const int StepsForHelper = 5000;

    public static Summary? Run(SyntaxNode body, Purpose purpose, SummaryQuery query)
    {
        StackGuard.Check();
        var model = query.Helpers.Model(body.SyntaxTree);
        var cancellation = query.Cancellation;
        var method =
            (
                (
                    body is AnonymousFunctionExpressionSyntax
                        ? model.GetSymbolInfo(body, cancellation).Symbol
                        : model.GetDeclaredSymbol(body, cancellation)
                ) ?? model.GetEnclosingSymbol(body.Span.End - 1, cancellation)
            ) as IMethodSymbol;
        if (GraphOf(body, model, cancellation) is not { } graph)
        {
            return null;
        }

        var survey = new VariableSurvey(graph, purpose, query);
        var budget =
            purpose == Purpose.Ranges && survey.CallsRangeDirectly
                ? Math.Min(MostSteps, LeastSteps + (StepsPerCharacter * body.Span.Length))
                : StepsForHelper;
        var whole = Attempt(
            (context, start) =>
            {
                var walk = new GraphWalk(context, graph);
                walk.Run(method, start);
                return purpose == Purpose.Value
                    ? Exports.Value(context, walk, method)
                    : Exports.Ranges(context, walk.Parameters, method);
            }
        );
        if (whole is not null || purpose == Purpose.Value)
        {
            return whole;
        }

        // A method too tangled to follow still has each block checked by itself.
        var blocks = graph
            .Blocks.Where(block => block.IsReachable)
            .Select(block =>
                Attempt((context, start) => RunAlone(block, context, new Interpreter(context, graph, start)))
            )
            .OfType<Summary>()
            .ToList();
        return blocks.Count == 0
            ? null
            : blocks[0] with
            {
                Needs = [],
                Warnings = [.. blocks.SelectMany(block => block.Warnings)],
            };

        Summary? Attempt(Func<FlowContext, FlowState, Summary> analyse)
        {
            try
            {
                var context = new FlowContext(query, survey, model, budget) { IsRecording = purpose == Purpose.Ranges };
                return analyse(
                    context,
                    new FlowState(ImmutableDictionary<object, Node>.Empty, new PathCondition(context.Symbols))
                );
            }
            catch (Exception limit) when (limit is OutOfBudgetException or FormulaException or NotSupportedException)
            {
                return null;
            }
        }
    }

    private static ControlFlowGraph? GraphOf(SyntaxNode body, SemanticModel model, CancellationToken cancellation)
    {
        var isNested = body is LocalFunctionStatementSyntax or AnonymousFunctionExpressionSyntax;
        var graph = (
            (isNested ? TextScan.BodyAround(body) : body) is { } root ? model.GetOperation(root, cancellation) : null
        ) switch
        {
            IMethodBodyOperation method => ControlFlowGraph.Create(method, cancellation),
            IConstructorBodyOperation constructor => ControlFlowGraph.Create(constructor, cancellation),
            IBlockOperation { Parent: null } block => ControlFlowGraph.Create(block, cancellation),
            IFieldInitializerOperation field => ControlFlowGraph.Create(field, cancellation),
            IPropertyInitializerOperation property => ControlFlowGraph.Create(property, cancellation),
            _ => null,
        };
        while (isNested && graph is not null && graph.OriginalOperation.Syntax != body)
        {
            var outer = graph;
            graph = outer
                .LocalFunctions.Where(function =>
                    function.DeclaringSyntaxReferences.Any(part => part.Span.Contains(body.Span))
                )
                .Select(function => outer.GetLocalFunctionControlFlowGraph(function, cancellation))
                .FirstOrDefault()
                ?? outer
                    .Blocks.SelectMany(block => VariableSurvey.StatementsOf(block))
                    .SelectMany(statement => statement.DescendantsAndSelf())
                    .OfType<IFlowAnonymousFunctionOperation>()
                    .Where(lambda => lambda.Syntax.Span.Contains(body.Span))
                    .Select(lambda => outer.GetAnonymousFunctionControlFlowGraph(lambda, cancellation))
                    .FirstOrDefault();
        }

        return graph;
    }

    private static Summary RunAlone(BasicBlock block, FlowContext context, Interpreter interpreter)
    {
        foreach (var operation in VariableSurvey.StatementsOf(block))
        {
            interpreter.Run(operation);
        }

        return Exports.Ranges(context, [], null);
    }
}
