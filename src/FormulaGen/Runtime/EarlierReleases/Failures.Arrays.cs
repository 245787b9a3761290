namespace FormulaGen.Runtime;

public static partial class Failures
{
    /// <inheritdoc cref="OutOfRange(string, string, string?, string, double[])"/>
    public static ArgumentOutOfRangeException OutOfRange(
        string formula,
        string condition,
        string? parameter,
        string[] names,
        double[] values
    ) => OutOfRange(formula, condition, parameter, string.Join(" ", names), values);

    /// <inheritdoc cref="NotANumber(string, string, double[])"/>
    public static ArithmeticException NotANumber(string formula, string[] names, double[] values) =>
        NotANumber(formula, string.Join(" ", names), values);
}
