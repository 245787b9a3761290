namespace FormulaGen.Generator.Reporting;

/// <summary>The FG0 diagnostics. The compiler words each message, since it knows what to suggest.</summary>
public static class ErrorRules
{
    private const string Category = "FormulaGen";
    private const DiagnosticSeverity Error = DiagnosticSeverity.Error;

    // One field each, because that is what release tracking reads.
    private static readonly DiagnosticDescriptor _syntax = new("FG0001", "The text does not follow the grammar", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _missingOperator = new("FG0002", "Two values have no operator between them", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _decimalComma = new("FG0003", "A number has a comma", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _ambiguousLogarithm = new("FG0004", "A logarithm has no base", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _unknownName = new("FG0005", "A name is unknown", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _wrongArgumentCount = new("FG0006", "A call has the wrong number of arguments", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _numberOrCondition = new("FG0007", "A number and a condition are mixed up", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _definedTwice = new("FG0008", "A name is defined twice", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _recursion = new("FG0009", "A formula depends on itself", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _unusedUnknown = new("FG0010", "An equation lacks its unknown", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _ambiguousName = new("FG0011", "A name is ambiguous", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _unusableName = new("FG0012", "A name cannot be used here", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _typeNotExtensible = new("FG0020", "The type cannot take generated members", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _unsupportedMethod = new("FG0021", "The method is not a plain static one", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _notDouble = new("FG0022", "A type is not double", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _nameTaken = new("FG0023", "A generated name is taken", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _textOrBody = new("FG0024", "A formula needs either text or a body", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _unsupportedCSharp = new("FG0025", "A formula uses unsupported C#", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _unreadableFile = new("FG0030", "A formula file is not text", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _unreadableDefinition = new("FG0031", "A formula comes from a later FormulaGen", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _limitExceeded = new("FG0040", "A formula exceeds a limit", "{0}", Category, Error, true);
    private static readonly DiagnosticDescriptor _internal = new("FG0099", "FormulaGen failed", "{0}", Category, Error, true);

    public static IReadOnlyList<DiagnosticDescriptor> All { get; } =
    [
        _syntax, _missingOperator, _decimalComma, _ambiguousLogarithm, _unknownName, _wrongArgumentCount,
        _numberOrCondition, _definedTwice, _recursion, _unusedUnknown, _ambiguousName, _unusableName,
        _typeNotExtensible, _unsupportedMethod, _notDouble, _nameTaken, _textOrBody, _unsupportedCSharp,
        _unreadableFile, _unreadableDefinition, _limitExceeded, _internal,
    ];

    public static Diagnostic Create(Problem problem, Location location) =>
        Diagnostic.Create(All.First(rule => rule.Id == "FG" + Numbers.Whole((int)problem.Code).PadLeft(4, '0')), location, problem.Message);
}
