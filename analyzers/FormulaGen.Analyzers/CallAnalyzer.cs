using FormulaGen.Analyzers.Flow;
using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Model.Graphs;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Analyzers;

/// <summary>
/// Range-checks calls in C#. It looks for the names of ranged methods in the text first, so code that calls none is
/// never bound, let alone analysed.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CallAnalyzer : DiagnosticAnalyzer
{
    private int _bodiesAnalysed;

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(Rules.AlwaysOutside, Rules.SometimesOutside, Rules.NotProven, Rules.Swapped);

    /// <summary>How many method bodies have needed flow analysis.</summary>
    public int BodiesAnalysed => _bodiesAnalysed;

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var project = new ProjectFormulas(start.Compilation, start.Options.AdditionalFiles);
            var helpers = new Helpers(new RangedMethods(project), new RangedNames(start.Compilation));
            start.RegisterSemanticModelAction(file => Analyze(file, helpers));
        });
    }

    private void Analyze(SemanticModelAnalysisContext context, Helpers helpers)
    {
        var model = context.SemanticModel;
        var cancellation = context.CancellationToken;
        if (UserCode.IsForeign(context))
        {
            return;
        }

        helpers.Share(model);
        foreach (
            var uses in helpers
                .Names.Uses(model.SyntaxTree, cancellation)
                .GroupBy(TextScan.BodyAround)
                .Where(group => group.Key is not null)
        )
        {
            var query = new SummaryQuery(helpers, BodyAnalysis.Run, cancellation);
            var formulas = new List<(IInvocationOperation, Definition)>();
            var isChecked = false;
            foreach (var operation in uses.Select(use => model.GetOperation(use, cancellation)))
            {
                var method = Helpers.TargetOf(operation);
                var ranged = method is null ? null : helpers.Methods.Find(method, cancellation);
                formulas.AddRange(
                    ranged is not null && operation is IInvocationOperation call ? [(call, ranged.Definition)] : []
                );
                isChecked =
                    isChecked || ranged?.IsChecked == true || (method is not null && query.Needs(method).Count > 0);
            }

            if (isChecked)
            {
                Interlocked.Increment(ref _bodiesAnalysed);
            }

            foreach (
                var diagnostic in SwappedArguments
                    .Find(formulas, cancellation)
                    .Concat(isChecked ? query.Warnings(uses.Key!) : [])
            )
            {
                UserCode.Report(context, diagnostic);
            }
        }
    }
}
