using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Analyzers.Units;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Roslyn.Locating;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Analyzers;

/// <summary>Checks units in C#. A body is bound only if its text has a name that can bring a unit into it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnitAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(Rules.UnlikeUnits, Rules.OtherUnit, Rules.BadUnit);

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var formulas = new RangedMethods(new ProjectFormulas(start.Compilation, start.Options.AdditionalFiles));
            var bearers = new UnitBearers(start.Compilation);
            var symbols = new SymbolUnits();
            start.RegisterSemanticModelAction(file => Analyze(file, bearers, symbols, formulas));
        });
    }

    private static void Analyze(
        SemanticModelAnalysisContext context,
        UnitBearers bearers,
        SymbolUnits symbols,
        RangedMethods formulas
    )
    {
        var model = context.SemanticModel;
        var cancellation = context.CancellationToken;
        if (UserCode.IsForeign(context))
        {
            return;
        }

        var names = bearers.In(model.SyntaxTree, cancellation);
        foreach (
            var attribute in names
                .Where(name => name.ValueText is "Unit" or "UnitAttribute")
                .Select(name => name.Parent?.FirstAncestorOrSelf<AttributeSyntax>())
                .OfType<AttributeSyntax>()
                .Distinct()
        )
        {
            CheckText(attribute, context);
        }

        foreach (
            var body in UnitBearers
                .Bodies(names)
                .Select(syntax => model.GetOperation(syntax, cancellation))
                .OfType<IOperation>()
        )
        {
            var owner = model.GetDeclaredSymbol(body.Syntax, cancellation)
                ?? model.GetEnclosingSymbol(body.Syntax.Span.End - 1, cancellation);
            foreach (var diagnostic in UnitFlow.Run(body, owner, symbols, formulas, cancellation))
            {
                UserCode.Report(context, diagnostic);
            }
        }
    }

    private static void CheckText(AttributeSyntax attribute, SemanticModelAnalysisContext context)
    {
        var model = context.SemanticModel;
        var cancellation = context.CancellationToken;
        if (
            attribute.ArgumentList?.Arguments.FirstOrDefault()?.Expression is not { } argument
            || model.GetTypeInfo(attribute, cancellation).Type?.ToString() != "FormulaGen.UnitAttribute"
            || model.GetConstantValue(argument, cancellation).Value is not string text
        )
        {
            return;
        }

        var start = 0;
        foreach (
            var part in attribute.Parent?.Parent is MethodDeclarationSyntax { ReturnType: TupleTypeSyntax }
                ? text.Split(',')
                : [text]
        )
        {
            try
            {
                if (UnitParser.Parse(part, start).Doubt is { } doubt)
                {
                    UserCode.Report(context, Diagnostic.Create(Rules.UnlikeUnits, argument.GetLocation(), doubt));
                }
            }
            catch (FormulaException error)
            {
                UserCode.Report(
                    context,
                    Diagnostic.Create(
                        Rules.BadUnit,
                        new StringLocator(model.Compilation, cancellation).Find(argument, error.Extent ?? default),
                        error.Message
                    )
                );
            }

            start += part.Length + 1;
        }
    }
}
