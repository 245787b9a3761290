using FormulaGen.Analyzers.Reporting;
using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Analyzers;

/// <summary>
/// Finds a method that replaces a formula but not its members, which would go on describing the old body.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class OverrideAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(Rules.Overridden);

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Check, SymbolKind.Method);
    }

    private static void Check(SymbolAnalysisContext context)
    {
        var method = (IMethodSymbol)context.Symbol;
        if (
            method
                is not {
                    IsStatic: false,
                    MethodKind: MethodKind.Ordinary or MethodKind.ExplicitInterfaceImplementation
                }
            || Attributes.IsFormula(method)
        )
        {
            return;
        }

        var hidden = Signatures
            .WithBases(method.ContainingType.BaseType)
            .SelectMany(type => type.GetMembers(method.Name))
            .OfType<IMethodSymbol>()
            .Where(other =>
                Attributes.IsFormula(other)
                && Signatures.Of(other) == Signatures.Of(method)
                && context.Compilation.IsSymbolAccessibleWithin(other, method.ContainingType)
            );
        if (
            hidden
                .Concat(Signatures.Implemented(method).Where(Attributes.IsFormula))
                .FirstOrDefault(formula => Signatures.MembersOf(formula) != 0) is
            { } formula
        )
        {
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Rules.Overridden,
                    method.Locations[0],
                    $"This replaces the formula {formula.ContainingType.Name}.{formula.Name}, whose generated "
                        + "members would go on describing the old body. Add [Formula] here too, or give this "
                        + "method another name"
                )
            );
        }
    }
}
