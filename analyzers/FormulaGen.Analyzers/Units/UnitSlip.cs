using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Compiler.Model.Units.Checking;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Units;

/// <summary>A value in C# that is handed over in the wrong unit.</summary>
/// <param name="Problem">The first sentence of the warning.</param>
internal sealed record UnitSlip(IOperation Source, Mismatch Mismatch, string Problem)
{
    private string Remedy =>
        Mismatch.Found.IsGauge
            ? "It is a gauge pressure. Convert it, and add that of the atmosphere if an absolute one is needed"
            : Mismatch.Fix?.Advice ?? "Check that it is the right value";

    // Whether arithmetic can be written around the value, and will then be done in doubles.
    private bool CanBeRewritten =>
        Source.Syntax.Parent
            is not (
                ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
                or ArgumentSyntax { Parent: TupleExpressionSyntax { Parent: AssignmentExpressionSyntax } }
            )
        && UnitFlow.Plain(Source).Type is { SpecialType: not SpecialType.System_Decimal } type
        && Numeric.IsNumber(type)
        && (Source.Type?.SpecialType == SpecialType.System_Double || SymbolUnits.IsUnitsNet(Source.Type));

    /// <summary>
    /// The warnings for the slips of one call. They share one fix, which converts every one of the values. If any value
    /// cannot be converted there is no fix, since the call would look mended and still be wrong.
    /// </summary>
    public static IEnumerable<Diagnostic> Warnings(List<UnitSlip> slips, DiagnosticDescriptor rule)
    {
        var properties = ImmutableDictionary<string, string?>.Empty;
        if (slips.Count > 0 && slips.TrueForAll(slip => slip.Mismatch.Fix is not null && slip.CanBeRewritten))
        {
            var numbers = slips
                .Select(slip => slip.Mismatch.Fix!)
                .SelectMany(fix => new[] { fix.Before, fix.Factor, fix.Divisor, fix.After });
            properties = properties
                .Add(FixData.Convert, string.Join(FixData.Separator.ToString(), numbers.Select(Numbers.Exact)))
                .Add(FixData.Unit, string.Join(", ", slips.Select(slip => UnitNames.Of(slip.Mismatch.Wanted.Unit!))));
        }

        var places = slips.ConvertAll(slip => slip.Source.Syntax.GetLocation());
        return slips.Select(
            (slip, k) => Diagnostic.Create(rule, places[k], places, properties, $"{slip.Problem}. {slip.Remedy}")
        );
    }
}
