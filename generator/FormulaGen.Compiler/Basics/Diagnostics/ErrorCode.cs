using System.ComponentModel;

namespace FormulaGen.Compiler.Basics.Diagnostics;

/// <summary>
/// Why a declaration cannot be compiled. The number is that of the FG0 diagnostic, and never changes. The description
/// is its title.
/// </summary>
public enum ErrorCode
{
    None = 0,

    [Description("The text does not follow the grammar")]
    Syntax = 1,

    [Description("Two values have no operator between them")]
    MissingOperator = 2,

    [Description("A number has a comma")]
    DecimalComma = 3,

    [Description("A logarithm has no base")]
    AmbiguousLogarithm = 4,

    [Description("A name is unknown")]
    UnknownName = 5,

    [Description("A call has the wrong number of arguments")]
    WrongArgumentCount = 6,

    [Description("A number and a condition are mixed up")]
    NumberOrCondition = 7,

    [Description("A name is defined twice")]
    DefinedTwice = 8,

    [Description("A formula depends on itself")]
    Recursion = 9,

    [Description("An equation lacks its unknown")]
    UnusedUnknown = 10,

    [Description("A name is ambiguous")]
    AmbiguousName = 11,

    [Description("A name cannot be used here")]
    UnusableName = 12,

    [Description("A table or a range has the wrong shape")]
    BadTable = 13,

    [Description("A unit is unknown or ambiguous")]
    BadUnit = 14,

    [Description("A value cannot be converted")]
    BadConversion = 15,

    [Description("The type cannot take generated members")]
    TypeNotExtensible = 20,

    [Description("The method cannot be a formula")]
    UnsupportedMethod = 21,

    [Description("A type is not double")]
    NotDouble = 22,

    [Description("A generated name is taken")]
    NameTaken = 23,

    [Description("A formula needs either text or a body")]
    TextOrBody = 24,

    [Description("A formula uses unsupported C#")]
    UnsupportedCSharp = 25,

    [Description("A formula file is not text")]
    UnreadableFile = 30,

    [Description("A formula comes from a later FormulaGen")]
    UnreadableDefinition = 31,

    [Description("A formula exceeds a limit")]
    LimitExceeded = 40,

    [Description("FormulaGen failed")]
    Internal = 99,
}
