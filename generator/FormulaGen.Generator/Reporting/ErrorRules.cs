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

    public static Diagnostic Create(Problem problem, Location location) =>
        Diagnostic.Create(_rules[problem.Code], location, problem.Message);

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
