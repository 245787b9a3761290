using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Compiler.Model.Units.Checking;

namespace FormulaGen.Compiler.FrontEnd.Inference;

/// <summary>Units that do not fit.</summary>
/// <param name="Spot">Where.</param>
/// <param name="Message">What to tell the user.</param>
/// <param name="IsHandover">Whether a call is given them, rather than an operation.</param>
public sealed record UnitFinding(Spot Spot, string Message, bool IsHandover);

/// <summary>The pass that infers the units of a declaration. It works on syntax, and changes no graph.</summary>
public static class FormulaUnits
{
    /// <summary>What callers are held to, or null if the declaration says nothing of units.</summary>
    public static UnitSignature? Signature(
        Declaration declaration,
        IReadOnlyDictionary<Reference, Target> targets,
        CancellationToken cancellation
    )
    {
        if (!UsesUnits(declaration, targets, cancellation))
        {
            return null;
        }

        var clauses = Infer(declaration, targets, kind => kind <= ClauseKind.Valid, cancellation);
        var found = declaration.IsEmpirical ? [] : clauses.SelectMany(clause => clause.Results).ToList();
        var inferred = found.ConvertAll(NameOf);
        EquatableArray<string?> parameters = [.. declaration.Parameters.Select(parameter => parameter.Unit)];
        EquatableArray<string?> results =
        [
            .. Enumerable
                .Range(0, Math.Max(inferred.Count, declaration.ResultUnits.Count))
                .Select(k =>
                    AsDifference(declaration.ResultUnits.ElementAtOrDefault(k), found.ElementAtOrDefault(k))
                    ?? inferred.ElementAtOrDefault(k)
                ),
        ];
        var isScalable =
            declaration
                is {
                    IsEmpirical: false,
                    Kind: not (DeclarationKind.Helper or DeclarationKind.RangeOnly),
                    Instance: null or { IsOverridable: false }
                }
            && !clauses.Exists(clause => clause.IsTiedToUnits)
            && CallUnits.AreConsistent(parameters.Concat(results).Select(UnitParser.TryParse).OfType<Unit>());
        return new(parameters, results, isScalable);

        // A C# body is read here with its constants folded, and its units are checked as C#.
        string? NameOf(Quantity result) =>
            result is { Unit: { } unit, HasScale: true }
            && (result.Zeros == 1 || !unit.Dimension.IsTemperature)
            && !declaration.Clauses.Any(clause => clause.IsCSharp)
                ? UnitNames.Of(unit)
                : null;
    }

    /// <summary>The findings in a declaration's text.</summary>
    public static List<UnitFinding> Check(
        Declaration declaration,
        IReadOnlyDictionary<Reference, Target> targets,
        IReadOnlyDictionary<Reference, Target> claims,
        CancellationToken cancellation
    ) =>
        !UsesUnits(declaration, targets, cancellation)
            ? []
            :
            [
                .. Infer(
                        declaration,
                        targets,
                        kind => kind <= ClauseKind.Valid && !declaration.IsEmpirical,
                        cancellation
                    )
                    .Concat(
                        Infer(
                            declaration,
                            claims,
                            kind =>
                                kind == ClauseKind.Example
                                || (kind == ClauseKind.Approximates && !declaration.IsEmpirical),
                            cancellation
                        )
                    )
                    .Where(clause => !clause.IsCSharp)
                    .SelectMany(clause => clause.Findings)
                    .Concat(Doubts(declaration))
                    .Distinct(),
            ];

    // The units in attributes are checked where they stand.
    private static IEnumerable<UnitFinding> Doubts(Declaration declaration)
    {
        var header =
            declaration.Kind == DeclarationKind.FileFormula
                ? declaration.Parameters.Select(parameter => parameter.Unit).Concat(declaration.ResultUnits)
                : [];
        var inText = declaration.Clauses.SelectMany(
            (clause, index) =>
                SyntaxWalk
                    .Descend(clause.Syntax?.Expressions() ?? [])
                    .OfType<MeasureExpr>()
                    .Select(measure => (Spot: declaration.SpotOf(index, measure.Extent), measure.Unit.Doubt))
        );
        return header
            .Select(unit => (Spot: declaration.NameSpot, UnitParser.TryParse(unit)?.Doubt))
            .Concat(inText)
            .Where(each => each.Doubt is not null)
            .Select(each => new UnitFinding(each.Spot, each.Doubt!, IsHandover: false));
    }

    // A result that is declared in °F, but is one temperature less another, reaches its callers as Δ°F.
    private static string? AsDifference(string? declared, Quantity? found) =>
        found is { Zeros: 0, Unit: not null } && UnitParser.TryParse(declared) is { Offset: not 0, Parts: [var only] }
            ? "Δ" + only.Unit.Symbol
            : declared;

    // Calling a library that has units does not count, or code that has none would draw warnings.
    private static bool UsesUnits(
        Declaration declaration,
        IReadOnlyDictionary<Reference, Target> targets,
        CancellationToken cancellation
    ) =>
        declaration.Parameters.Any(parameter => parameter.Unit is not null)
        || declaration.ResultUnits.Any(unit => unit is not null)
        || declaration.StateNames.Any(name => name.Unit is not null)
        || declaration.Clauses.Any(clause =>
            !clause.IsCSharp
            && clause.Text.Contains('[')
            && SyntaxWalk.Descend(clause.Syntax?.Expressions() ?? []).Any(expr => expr is MeasureExpr or ConvertExpr)
        )
        || targets.Any(entry =>
            entry.Value is ConstantTarget { Unit: not null }
            || (
                entry is { Key.Arguments: null, Value: FormulaTarget constant }
                && constant.Callee.Define(cancellation)?.Units is not null
            )
        );

    private static List<ClauseUnits> Infer(
        Declaration declaration,
        IReadOnlyDictionary<Reference, Target> targets,
        Func<ClauseKind, bool> wanted,
        CancellationToken cancellation
    ) =>
        [
            .. Enumerable
                .Range(0, declaration.Clauses.Count)
                .Where(index => wanted(declaration.Clauses[index].Kind))
                .Select(index => ClauseUnits.Of(declaration, index, targets, cancellation)),
        ];
}
