namespace FormulaGen.Runtime;

/// <summary>Method options for generated code, including the one that netstandard2.0 has no name for.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Jit
{
    /// <summary>Inline the method.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimise the method on its first call, instead of after it has been found hot.</summary>
    public const MethodImplOptions Optimize = (MethodImplOptions)0x200;

    /// <summary>
    /// Optimise on the first call, and compile apart, with registers and an inlining budget of its own.
    /// </summary>
    public const MethodImplOptions Separate = Optimize | MethodImplOptions.NoInlining;
}
