using FormulaGen.Analyzers.Claims;
using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Inference;
using FormulaGen.Compiler.FrontEnd.Pasting;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Reading;
using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Analyzers;

/// <summary>Checks each formula against its own claims, and the calls that its text makes.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    // It outlives compilations, so an edit repeats only the checks whose formulas changed.
    private readonly ClaimChecker _claims = new();

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = Rules.All;

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var project = new ProjectFormulas(start.Compilation, start.Options.AdditionalFiles);
            start.RegisterSymbolAction(symbol => CheckMethod(project, symbol), SymbolKind.Method);
            start.RegisterAdditionalFileAction(file => CheckFile(project, file));
        });
    }

    private void CheckFile(ProjectFormulas project, AdditionalFileAnalysisContext context)
    {
        var file = project.Listed(context.AdditionalFile, context.CancellationToken);
        if (file?.Garbled is var (extent, message))
        {
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Rules.Garbled,
                    project.Locator.InFile(file.Path, extent, context.CancellationToken),
                    message
                )
            );
        }

        foreach (var declared in file?.Declarations ?? [])
        {
            Check(project, declared, context.ReportDiagnostic, context.CancellationToken);
        }
    }

    private void CheckMethod(ProjectFormulas project, SymbolAnalysisContext context)
    {
        if (
            context.Symbol is not IMethodSymbol { PartialDefinitionPart: null, IsImplicitlyDeclared: false } method
            || !method.GetAttributes().Any(attribute => Attributes.KindOf(attribute) is not null)
        )
        {
            return;
        }

        if (MethodReader.Read(method, context.Compilation, context.CancellationToken) is { } declared)
        {
            Check(project, declared, context.ReportDiagnostic, context.CancellationToken);
        }

        foreach (
            var claim in method
                .GetAttributes()
                .Where(attribute => Attributes.KindOf(attribute) > ClauseKind.Valid && !Attributes.IsFormula(method))
        )
        {
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Attributes.KindOf(claim) == ClauseKind.Example ? Rules.Example : Rules.Approximation,
                    claim.ApplicationSyntaxReference?.GetSyntax(context.CancellationToken).GetLocation(),
                    $"This claim could not be evaluated, because '{method.Name}' is not a formula. Add [Formula] to it"
                )
            );
        }
    }

    private void Check(
        ProjectFormulas project,
        Declared declared,
        Action<Diagnostic> report,
        CancellationToken cancellation
    )
    {
        var linker = project.Linker(cancellation);
        var formula = linker.Link(declared, cancellation);
        foreach (var (extent, result) in declared.Declaration.Truncations)
        {
            Report(
                Rules.IntegerDivision,
                Spot.InDeclaration(extent),
                $"This divides integers, so it gives {result}. For the fraction, make one side a double, as in 1.0/3"
            );
        }

        var clauses = declared.Declaration.Clauses;
        foreach (
            var index in Enumerable
                .Range(0, clauses.Count)
                .Where(index =>
                    clauses[index] is { IsCSharp: false, Error: null } && declared.Declaration.Problem is null
                )
        )
        {
            var text = clauses[index].Text + (index == clauses.Count - 1 ? declared.Trailing : "");
            foreach (
                var (extent, message) in FloorDivision.In(
                    text,
                    declared.Declaration.Parameters.Select(parameter => parameter.Name)
                )
            )
            {
                Report(Rules.Commented, declared.Declaration.SpotOf(index, extent), message);
            }
        }

        var claims = linker.LinkClaims(declared, cancellation);
        foreach (
            var finding in formula.Define(cancellation) is null
                ? []
                : FormulaUnits.Check(formula.Declaration, formula.Targets, claims, cancellation)
        )
        {
            Report(finding.IsHandover ? Rules.OtherUnit : Rules.UnlikeUnits, finding.Spot, finding.Message);
        }

        foreach (var finding in _claims.Check(formula, claims, cancellation))
        {
            Report(Rules.For(finding.Kind), finding.Spot, finding.Message);
        }

        foreach (
            var (spot, finding) in TextCalls.Check(
                formula.Bind(cancellation),
                callee => project.FormulasOf(callee.Type, declared.Declaration.Type.Key),
                cancellation
            )
        )
        {
            Report(
                Rules.For(finding.Verdict),
                spot,
                finding.Message + ". If this is meant, wrap the call in extrapolate(...)"
            );
        }

        if (
            declared.Declaration is { Kind: DeclarationKind.CSharpBody, Members: var members } body
            && (members & (MemberSet.Gradient | MemberSet.Hessian)) != 0
            && formula.Define(cancellation) is { } definition
            && RootSearches.In(definition, cancellation) is { } method
        )
        {
            report(
                Diagnostic.Create(
                    Rules.RootSearch,
                    project.Locator.Find(declared, body.NameSpot, cancellation),
                    body.Name,
                    method
                )
            );
        }

        foreach (var (spot, message) in SwappedNames.InText(formula, cancellation))
        {
            Report(Rules.Swapped, spot, message);
        }

        void Report(DiagnosticDescriptor rule, Spot spot, string message) =>
            report(Diagnostic.Create(rule, project.Locator.Find(declared, spot, cancellation), message));
    }
}
