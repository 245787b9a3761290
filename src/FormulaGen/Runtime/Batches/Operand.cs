namespace FormulaGen.Runtime;

#pragma warning disable CS8500 // A span variable is always on the stack, so its address holds while its method runs.

/// <summary>
/// A span parameter of the calling method, in a form that an array can hold. It points at the variable and not at
/// the elements, so nothing is pinned. It must not outlive that method.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly unsafe partial struct Operand
{
    // Not a pointer, since on .NET Framework a span refuses a type that holds one.
    private readonly nint _variable;

    private Operand(void* variable) => _variable = (nint)variable;

    // Both kinds of span have one layout.
    internal Span<double> Values
    {
        [MethodImpl(Inline)]
        get => *(Span<double>*)_variable;
    }

    internal ReadOnlySpan<double> ValuesOrNone => _variable == 0 ? default : Values;

    [MethodImpl(Inline)]
    internal static Operand At(in ReadOnlySpan<double> span)
    {
        fixed (void* variable = &span)
        {
            return new Operand(variable);
        }
    }

    [MethodImpl(Inline)]
    internal static Operand At(in Span<double> span)
    {
        fixed (void* variable = &span)
        {
            return new Operand(variable);
        }
    }
}
