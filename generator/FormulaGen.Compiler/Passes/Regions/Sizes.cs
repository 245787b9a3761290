namespace FormulaGen.Compiler.Passes.Regions;

/// <summary>Bounds on the magnitude of a number where it is not exactly zero or exactly infinite.</summary>
/// <param name="Least">The lower bound. It is 0 if the number may underflow.</param>
/// <param name="Most">The upper bound. It is infinite if the number may overflow.</param>
/// <param name="MayBeZero">Whether the number can be zero, exactly or by underflow.</param>
internal readonly record struct Sizes(double Least, double Most, bool MayBeZero)
{
    public static Sizes Any { get; } = new(0, double.PositiveInfinity, true);

    /// <summary>Those of zero, infinity and NaN. A size of 1 stands in, since it changes no product.</summary>
    public static Sizes OnlySpecial { get; } = new(1, 1, true);

    public Sizes Times(Sizes other) => Of(Least * other.Least, Most * other.Most, MayBeZero || other.MayBeZero);

    public Sizes Power(double exponent, bool mayBeInfinite) =>
        exponent > 0
            ? Of(Math.Pow(Least, exponent), Math.Pow(Most, exponent), MayBeZero)
            : Of(Math.Pow(Most, exponent), Math.Pow(Least, exponent), mayBeInfinite);

    private static Sizes Of(double least, double most, bool mayBeZero) =>
        double.IsNaN(least + most) ? Any : new(least, most, mayBeZero || least == 0);
}
