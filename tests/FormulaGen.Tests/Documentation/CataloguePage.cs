using System.Globalization;
using ErrorAnalysis;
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

    public static string Write() =>
        (
            Introduction
            + string.Concat(
                new[]
                {
                    ("Friction", Friction.AllFormulas),
                    ("Pipe", Pipe.AllFormulas),
                    ("Coil", Coil.AllFormulas),
                    ("Water", Water.AllFormulas),
                }.Select(type => $"\n## {type.Item1}\n" + string.Concat(type.Item2.Select(Entry)))
            )
        ).ReplaceLineEndings("\n");

    private static string Entry(FormulaInfo formula)
    {
        string[] facts =
        [
            "Units: "
                + string.Join(
                    ", ",
                    formula.Parameters.Zip(formula.ParameterUnits, (name, unit) => $"`{name} [{unit}]`")
                )
                + $", and the result `[{formula.ResultUnits[0]}]`",
            .. formula.Conditions.Select(condition => $"Valid for `{condition}`"),
            .. formula.Source is null ? [] : new[] { "Source: " + formula.Source },
            .. formula.Examples.Select(example => $"Example: `{example}`"),
            .. formula.Approximations.Select(claim => $"Claim: `{claim}`"),
            .. ErrorSurvey.Approximations.Contains(formula)
            && ErrorSurvey.Measure(formula, inOwnRange: true) is var errors
                ? [$"Measured error: largest {Percent(errors.Largest)}, mean {Percent(errors.Mean)}"]
                : Array.Empty<string>(),
        ];
        return $"\n### {formula}\n\n{formula.Summary}\n\n```math\n{formula.Latex}\n```\n\n```text\n{formula.Text}\n```\n"
            + (facts.Length > 0 ? "\n" : "")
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
