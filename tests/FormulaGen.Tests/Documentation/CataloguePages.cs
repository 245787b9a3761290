using System.Globalization;
using ErrorAnalysis;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Files;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.FrontEnd.Typesetting;
using FormulaGen.PipeFlow;

namespace FormulaGen.Tests.Documentation;

/// <summary>Writes docs/catalogue.md from the declarations, so that no range is stated twice.</summary>
internal static class CataloguePage
{
    private const string Introduction = """
        # The pipe-flow catalogue

        This page is generated from the `.formula` files of `FormulaGen.PipeFlow`. `[1]` is a pure number.
        [Choosing a friction factor](choosing.md) compares the formulas.

        A claim is checked at every build, over the formula's whole range. A measured error is against Colebrook, on a
        logarithmic grid of 481 × 241 points over 4000 <= re <= 1e8 and 1e-6 <= eD <= 0.05, where the formula is valid.

        """;

    private static readonly string[] _types = ["Friction", "Pipe", "Coil", "Water"];

    public static string Write() =>
        (
            Introduction
            + string.Concat(
                _types.Select(type =>
                    $"\n## {type}\n"
                    + string.Concat(
                        FormulaFileParser
                            .Parse("", Repository.Catalogue(type), default)
                            .Declarations.Select(declared => declared.Declaration)
                            .Where(declaration => declaration.Kind == DeclarationKind.FileFormula)
                            .Select(Entry)
                    )
                )
            )
        ).ReplaceLineEndings("\n");

    private static string Entry(Declaration formula)
    {
        var results = formula.ResultUnits.Select(
            (unit, k) =>
                $"`{formula.Results.ElementAtOrDefault(k)?.Name} [{unit}]`".Replace(
                    "` [",
                    "`[",
                    StringComparison.Ordinal
                )
        );
        var inputs = formula.Parameters.Select(parameter => $"`{parameter.Name} [{parameter.Unit}]`");
        var names = string.Join(", ", formula.Parameters.Select(parameter => parameter.Name));
        var measured =
            formula.Type.Name == nameof(Friction)
                ? ErrorSurvey.Approximations.FirstOrDefault(listed => listed.Name == formula.Name)
                : null;
        string[] facts =
        [
            $"Takes {string.Join(", ", inputs)}, and gives {string.Join(", ", results)}",
            .. formula.Texts(ClauseKind.Valid).Select(condition => $"Valid for `{condition}`"),
            .. formula.Source is null ? [] : new[] { "Source: " + formula.Source },
            .. formula.Texts(ClauseKind.Example).Select(example => $"Example: `{example}`"),
            .. formula.Texts(ClauseKind.Approximates).Select(claim => $"Claim: `{claim}`"),
            .. measured is not null && ErrorSurvey.Measure(measured, inOwnRange: true) is var errors
                ? [$"Measured error: largest {Percent(errors.Largest)}, mean {Percent(errors.Mean)}"]
                : Array.Empty<string>(),
        ];
        var text = formula.Texts(ClauseKind.Body).Single().Replace("\n    ", "\n", StringComparison.Ordinal);
        return $"\n### {formula.Name}({names})\n\n{formula.Summary?.Replace('\n', ' ')}\n\n"
            + $"```math\n{Typesetter.Of(formula)}\n```\n\n```text\n{text}\n```\n\n"
            + string.Concat(facts.Select(fact => $"- {fact}\n"));
    }

    // Close to rounding error, further digits would depend on the processor.
    private static string Percent(double fraction) =>
        (100 * fraction).ToString(
            fraction < 1e-9 ? "0e0"
                : fraction < 1e-5 ? "0.######"
                : "G3",
            CultureInfo.InvariantCulture
        ) + "%";
}
