using FormulaGen.Analyzers.Flow;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Reporting;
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
        ImmutableArray.Create(Rules.AlwaysOutside, Rules.SometimesOutside, Rules.NotProven);

    /// <summary>How many method bodies have needed flow analysis.</summary>
    public int BodiesAnalysed => _bodiesAnalysed;

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var project = new ProjectFormulas(start.Compilation, start.Options.AdditionalFiles);
            var names = new RangedNames(start.Compilation);
            var methods = new RangedMethods(project);
            start.RegisterSemanticModelAction(file => Analyze(file, names, methods));
        });
    }

    private void Analyze(SemanticModelAnalysisContext context, RangedNames names, RangedMethods methods)
    {
        var (model, cancellation) = (context.SemanticModel, context.CancellationToken);
        var done = new HashSet<SyntaxNode>();
        foreach (var invocation in names.Invocations(model.SyntaxTree, cancellation))
        {
            if (
                model.GetOperation(invocation, cancellation) is not IInvocationOperation call
                || methods.Find(call.TargetMethod, cancellation) is not { IsChecked: true }
            )
            {
                continue;
            }

            IOperation body = call;
            while (body.Parent is not null)
            {
                body = body.Parent;
            }

            if (!done.Add(body.Syntax))
            {
                continue;
            }

            Interlocked.Increment(ref _bodiesAnalysed);
            foreach (var diagnostic in BodyAnalysis.Run(body, methods, cancellation))
            {
                context.ReportDiagnostic(diagnostic);
            }
        }
    }
}
