namespace FormulaGen.Runtime;

/// <summary>
/// The instructions of a <see cref="Tape"/>. Their numbers are in users' assemblies: add to the end of a group, and
/// never change one. A function has the name of its method in Scalar and Simd.
/// </summary>
internal enum Operation
{
    // These steer the machine.
    Return = 0,
    SkipIf,
    SkipUnless,
    Input,
    Constant,
    Select,
    Solve,
    Loop,
    Copy,
    Preamble,

    // These take two operands.
    Add = 10,
    Subtract,
    Multiply,
    Divide,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Min,
    Max,
    Pow,
    Hypot,
    Atan2,
    CopySign,
    Remainder,
    Polygamma,
    LogMean,
    ExpRelDerivative,
    SincDerivative,
    AtLeast,

    // These take one.
    Negate = 40,
    Not,
    Abs,
    Sign,
    Sqrt,
    Cbrt,
    Exp,
    ExpM1,
    Log,
    Log10,
    Log2,
    Log1P,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Ceiling,
    Truncate,
    Round,
    Erf,
    Erfc,
    Gamma,
    LogGamma,
    LambertW,
    ToSingle,
    ExpRel,
    Sinc,
    NormalCdf,

    // These have layouts of their own.
    Root = 100,
    Slope,
    Segment,
    Entry,
    LoopUntil,
    BinarySearch,
    HeldLookup,
}

internal static class Operations
{
    /// <summary>
    /// Whether an arithmetic operation or a function has two operands. A tape tells this by the group of its number.
    /// </summary>
    public static bool TakesTwo(this Operation operation) => (int)operation < (int)Operation.Negate;

    public static bool IsCondition(this Operation operation) =>
        operation
            is Operation.Less
                or Operation.LessOrEqual
                or Operation.Equal
                or Operation.And
                or Operation.Or
                or Operation.Not;
}
