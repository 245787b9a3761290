namespace FormulaGen.Runtime;

public static partial class Fast
{
    /// <inheritdoc cref="Log{T}"/>
    [MethodImpl(Inline)]
    public static double Log(double x) => Math.Log(x);

    /// <inheritdoc cref="LogOfBase{T}"/>
    [MethodImpl(Inline)]
    public static double LogOfBase(double x) => Math.Log(x);

    /// <inheritdoc cref="Exp{T}"/>
    [MethodImpl(Inline)]
    public static double Exp(double x) => Math.Exp(x);

    /// <inheritdoc cref="Exp2{T}"/>
    [MethodImpl(Inline)]
    public static double Exp2(double x) => Math.Exp(x * Constants.Ln2);
}
