using System.Globalization;
using ErrorAnalysis;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Files;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.FrontEnd.Typesetting;
using FormulaGen.PipeFlow;
using FormulaGen.PipeFlow.Components;

namespace FormulaGen.Tests.Documentation;

/// <summary>Writes the pages of the catalogue from the declarations, so that no range is stated twice.</summary>
internal static class CataloguePages
{
    private const string Introduction = """
        # The catalogue

        These are the formulas of the package `FormulaGen.PipeFlow`. Its pages are generated from the `.formula` files.
        [Choosing a friction factor](choosing.md) compares the friction factors.

        In an entry, *valid for* is the range outside which the build warns. Every build checks each *example*, and checks
        each *accuracy* claim over the whole range. A *measured error* is against Colebrook's equation, on a logarithmic grid
        of 481 × 241 points over 4000 <= re <= 1e8 and 1e-6 <= eD <= 0.05, wherever the formula is valid.

        | class | namespace | formulas |
        |---|---|---|

        """;

    private static readonly string[] _files =
    [
        "Friction",
        "Pipe",
        "Coil",
        "Water",
        "Components/Fitting",
        "Components/Orifice",
        "Heat/Nusselt",
        "Heat/Exchanger",
    ];

    /// <summary>The text of each page, by its path.</summary>
    public static Dictionary<string, string> Write()
    {
        var pages = new Dictionary<string, string>();
        var index = Introduction.ReplaceLineEndings("\n");
        foreach (var name in _files)
        {
            var file = FormulaFileParser.Parse("", Repository.Catalogue(name), default);
            var (type, summary, _) = file.Classes.Single();
            var formulas = file
                .Declarations.Select(declared => declared.Declaration)
                .Where(declaration => declaration.Kind == DeclarationKind.FileFormula)
                .ToList();
            Add(type.Key, summary, string.Concat(formulas.Select(Entry)), formulas.Select(formula => formula.Name));
        }

        var heights = typeof(Roughness)
            .GetFields()
            .Select(field =>
                FormattableString.Invariant($"| `{field.Name}` | {(double)field.GetValue(null):0.#e0} |\n")
            );
        Add(
            typeof(Roughness).FullName,
            "Roughness heights of new, clean pipes, rounded from the table of Moody (1944). "
                + "That table has no plastics, which "
                + "are taken to be as smooth as drawn tubing. A pipe in service may be many times as rough.",
            "\n| constant | metres |\n|---|--:|\n" + string.Concat(heights),
            ["constants for common materials"]
        );
        pages["docs/catalogue.md"] = index;
        return pages;

        void Add(string key, string summary, string body, IEnumerable<string> names)
        {
            var (space, name) = (key[..key.LastIndexOf('.')], key.Split('.')[^1]);
            index += $"| [{name}](catalogue/{name}.md) | `{space}` | {string.Join(", ", names)} |\n";
            pages[$"docs/catalogue/{name}.md"] =
                $"# {name}\n\n{Paragraph(summary)}\n\nIts namespace is `{space}`. "
                + $"[The catalogue](../catalogue.md) lists the other classes.\n{body}";
        }
    }

    // A star in a formula would start italics.
    private static string Paragraph(string text) =>
        text?.Replace('\n', ' ').Replace("*", "\\*", StringComparison.Ordinal);

    private static string UnitOf(string unit) => unit == "1" ? "none" : unit;

    private static string Entry(Declaration formula)
    {
        var parameters = formula.Parameters.Select(parameter =>
            $"| `{parameter.Name}` | "
            + Paragraph(parameter.Summary ?? throw new InvalidOperationException($"{parameter.Name} has no comment."))
            + " | "
            + (parameter.IsOption ? $"`{parameter.Type}`" : UnitOf(parameter.Unit))
            + (parameter.DefaultCode is null ? " |\n" : $", by default `{parameter.DefaultCode}` |\n")
        );
        var results = formula.ResultUnits.Select(
            (unit, k) =>
                (formula.Results.Count > 0 ? $"`{formula.Results[k].Name}` " : "")
                + (unit == "1" ? "a pure number" : "in " + unit)
        );
        var measured =
            formula.Type.Name == nameof(Friction)
                ? ErrorSurvey.Approximations.FirstOrDefault(listed => listed.Name == formula.Name)
                : null;
        string[] facts =
        [
            $"Result: {string.Join(", ", results)}",
            .. formula.Texts(ClauseKind.Valid).Select(condition => $"Valid for `{condition}`"),
            .. formula.Source is null ? [] : new[] { "Source: " + formula.Source },
            .. formula.Texts(ClauseKind.Example).Select(example => $"Example: `{example}`"),
            .. formula.Texts(ClauseKind.Approximates).Select(claim => $"Accuracy: `{claim}`"),
            .. measured is not null && ErrorSurvey.Measure(measured, inOwnRange: true) is var errors
                ? [$"Measured error: largest {Percent(errors.Largest)}, mean {Percent(errors.Mean)}"]
                : Array.Empty<string>(),
        ];
        var names = string.Join(", ", formula.Parameters.Select(parameter => parameter.Name));
        var text = formula.Texts(ClauseKind.Body).Single().Replace("\n    ", "\n", StringComparison.Ordinal);
        return $"\n## {formula.Name}({names})\n\n{Paragraph(formula.Summary)}\n\n"
            + $"| parameter | meaning | unit or type |\n|---|---|---|\n{string.Concat(parameters)}\n"
            + string.Concat(facts.Select(fact => $"- {fact}\n"))
            + $"\n```math\n{Typesetter.Of(formula)}\n```\n\n```text\n{text}\n```\n";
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
