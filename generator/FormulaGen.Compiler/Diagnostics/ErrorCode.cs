namespace FormulaGen.Compiler.Diagnostics;

/// <summary>Why a declaration cannot be compiled. The number is that of the FG0 diagnostic, and never changes.</summary>
public enum ErrorCode
{
    None = 0,
    Syntax = 1,
    MissingOperator = 2,
    DecimalComma = 3,
    AmbiguousLogarithm = 4,
    UnknownName = 5,
    WrongArgumentCount = 6,
    NumberOrCondition = 7,
    DefinedTwice = 8,
    Recursion = 9,
    UnusedUnknown = 10,
    AmbiguousName = 11,
    UnusableName = 12,
    TypeNotExtensible = 20,
    UnsupportedMethod = 21,
    NotDouble = 22,
    NameTaken = 23,
    TextOrBody = 24,
    UnsupportedCSharp = 25,
    UnreadableFile = 30,
    UnreadableDefinition = 31,
    LimitExceeded = 40,
    Internal = 99,
}
