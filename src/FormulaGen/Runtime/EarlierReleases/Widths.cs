namespace FormulaGen.Runtime.Widths;

// Stand-ins for the types of System.Runtime.Intrinsics, for code that is compiled for an older framework. On .NET 10
// they have the same sizes, so a netstandard2.0 library gets SIMD there too. The real types compile to tighter code.
#pragma warning disable CS0169, IDE0051 // The fields only give the structs their size.

/// <summary>The storage of 512-bit <see cref="Lanes{T}"/>.</summary>
/// <typeparam name="T">Always double.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Vector512<T>
{
#if NET
    private readonly System.Runtime.Intrinsics.Vector512<double> _storage;
#endif
}

/// <summary>The storage of 256-bit <see cref="Lanes{T}"/>.</summary>
/// <typeparam name="T">Always double.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Vector256<T>
{
#if NET
    private readonly System.Runtime.Intrinsics.Vector256<double> _storage;
#endif
}

/// <summary>The storage of 128-bit <see cref="Lanes{T}"/>.</summary>
/// <typeparam name="T">Always double.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Vector128<T>
{
#if NET
    private readonly System.Runtime.Intrinsics.Vector128<double> _storage;
#endif
}
