using System.Globalization;

namespace FormulaGen.Runtime;

/// <summary>The exceptions that generated code throws.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Failures
{
    /// <summary>A Checked member was called outside the valid range.</summary>
    /// <param name="formula">The formula's name.</param>
    /// <param name="condition">The condition that fails.</param>
    /// <param name="parameter">The parameter to blame, if any.</param>
    /// <param name="names">The parameters that the condition mentions, between spaces.</param>
    /// <param name="values">Their values.</param>
    public static ArgumentOutOfRangeException OutOfRange(
        string formula,
        string condition,
        string? parameter,
        string names,
        params double[] values
    )
    {
        var index = Array.IndexOf(names.Split(' '), parameter);
        var message = $"{formula} is valid for {condition}, but was called with {Describe(names, values)}.";
        return new ArgumentOutOfRangeException(parameter, index < 0 ? null : values[index], message);
    }

    /// <summary>A Checked member's result is NaN.</summary>
    /// <param name="formula">The formula's name.</param>
    /// <param name="names">Its parameters, between spaces.</param>
    /// <param name="values">Their values.</param>
    public static ArithmeticException NotANumber(string formula, string names, params double[] values) =>
        new($"{formula}({Describe(names, values)}) is NaN: an operation left its domain, or an equation has no root.");

    /// <summary>The body of a formula with a build error, which keeps that error the only one.</summary>
    public static InvalidOperationException NotCompiled(string formula) =>
        new($"{formula} could not be compiled. See the FG0 error in the build output.");

    private static string Describe(string names, double[] values) =>
        string.Join(
            ", ",
            names
                .Split(' ')
                .Zip(values, (name, value) => $"{name} = {value.ToString("R", CultureInfo.InvariantCulture)}")
        );
}
