using System.Collections.Immutable;
using System.ComponentModel;
using System.Reflection;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Generator.Reporting;

/// <summary>
/// The FG0 diagnostics, one for each <see cref="ErrorCode"/>. The compiler words each message, since it knows what to
/// suggest.
/// </summary>
public static class ErrorRules
{
    private static readonly Dictionary<ErrorCode, DiagnosticDescriptor> _rules = typeof(ErrorCode)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Where(field => field.Name != nameof(ErrorCode.None))
        .ToDictionary(field => (ErrorCode)field.GetValue(null), Describe);

    public static IEnumerable<DiagnosticDescriptor> All => _rules.Values;

    /// <param name="problem">The error.</param>
    /// <param name="location">Where it is.</param>
    /// <param name="replaced">What its fix replaces. The code fix finds that as the one additional location.</param>
    public static Diagnostic Create(Problem problem, Location location, Location? replaced = null) =>
        problem.Fix is var (_, text) && replaced is { IsInSource: true }
            ? Diagnostic.Create(
                _rules[problem.Code],
                location,
                [replaced],
                ImmutableDictionary<string, string?>.Empty.Add("Rewrite", text),
                problem.Message
            )
            : Diagnostic.Create(_rules[problem.Code], location, problem.Message);

    private static DiagnosticDescriptor Describe(FieldInfo code) =>
        new(
            "FG" + Numbers.Whole((int)code.GetValue(null)).PadLeft(4, '0'),
            code.GetCustomAttribute<DescriptionAttribute>().Description,
            "{0}",
            "FormulaGen",
            DiagnosticSeverity.Error,
            isEnabledByDefault: true
        );
}
