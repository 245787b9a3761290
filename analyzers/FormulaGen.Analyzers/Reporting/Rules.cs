using FormulaGen.Analyzers.Claims;
using FormulaGen.Analyzers.Ranges;

namespace FormulaGen.Analyzers.Reporting;

/// <summary>What the analyzers report. The compiler words each message, since it has the numbers.</summary>
public static class Rules
{
    private const string Category = "FormulaGen";

    public static readonly DiagnosticDescriptor AlwaysOutside = new(
        "FG1001",
        "A call is outside the valid range",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );
    public static readonly DiagnosticDescriptor SometimesOutside = new(
        "FG1002",
        "Values outside the valid range reach a call",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );
    public static readonly DiagnosticDescriptor NotProven = new(
        "FG1003",
        "A call is not proven to be inside the valid range",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: false
    );
    public static readonly DiagnosticDescriptor Example = new(
        "FG2001",
        "An example does not come out",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );
    public static readonly DiagnosticDescriptor Approximation = new(
        "FG2002",
        "An accuracy claim fails",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );
    public static readonly DiagnosticDescriptor Domain = new(
        "FG2003",
        "A formula leaves a domain inside its own range",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );
    public static readonly DiagnosticDescriptor IntegerDivision = new(
        "FG2004",
        "A formula divides integers",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );
    public static readonly DiagnosticDescriptor Garbled = new(
        "FG2005",
        "A formula file seems to be in another encoding",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );
    public static readonly DiagnosticDescriptor Overridden = new(
        "FG0026",
        "A method replaces a formula without being one",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        isEnabledByDefault: true
    );

    public static readonly DiagnosticDescriptor UnlikeUnits = new(
        "FG3001",
        "The units in a formula do not fit",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );

    public static readonly DiagnosticDescriptor OtherUnit = new(
        "FG3002",
        "A value is handed over in another unit",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );

    public static readonly DiagnosticDescriptor BadUnit = new(
        "FG0014",
        "A unit is unknown or ambiguous",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        isEnabledByDefault: true
    );

    public static readonly DiagnosticDescriptor Swapped = new(
        "FG1004",
        "Two arguments look swapped",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );

    public static readonly DiagnosticDescriptor Commented = new(
        "FG2006",
        "A comment looks like a division",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );

    public static readonly DiagnosticDescriptor Cancellation = new(
        "FG2007",
        "Rounding spoils a formula",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );

    public static readonly DiagnosticDescriptor RootSearch = new(
        "FG2008",
        "A body with derivatives searches for a root by hand",
        "{0} searches for a root {1}. Its derivatives are those of the steps taken, so they can be 0 or inexact. "
            + "Write the equation as a solve in formula text, or leave Gradient out of its Members.",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true
    );

    /// <summary>Every field above.</summary>
    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
        typeof(Rules).GetFields().Select(rule => (DiagnosticDescriptor)rule.GetValue(null)).ToImmutableArray();

    internal static DiagnosticDescriptor For(Verdict verdict) =>
        verdict switch
        {
            Verdict.AlwaysOutside => AlwaysOutside,
            Verdict.SometimesOutside => SometimesOutside,
            _ => NotProven,
        };

    internal static DiagnosticDescriptor For(ClaimKind kind) =>
        kind switch
        {
            ClaimKind.Example => Example,
            ClaimKind.Approximation => Approximation,
            ClaimKind.Cancellation => Cancellation,
            _ => Domain,
        };
}
