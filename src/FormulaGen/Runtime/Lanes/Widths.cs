#if NET
using System.Runtime.Intrinsics;
#endif

namespace FormulaGen.Runtime;

// Generated code names these instead of the Vector types, so that it is the same on every target framework.
#pragma warning disable CS0169, IDE0051, CA1823 // The fields only give the structs their size and register class.

/// <summary>The storage of 512-bit <see cref="Lanes{T}"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Width512
{
#if NET
    private readonly Vector512<double> _storage;
#endif
}

/// <summary>The storage of 256-bit <see cref="Lanes{T}"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Width256
{
#if NET
    private readonly Vector256<double> _storage;
#endif
}

/// <summary>The storage of 128-bit <see cref="Lanes{T}"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Width128
{
#if NET
    private readonly Vector128<double> _storage;
#endif
}
