namespace FormulaGen.Runtime;

// The compiler includes the files of these types, so that its evaluator finds the numbers that generated code finds.
// There the types are internal; here they are public.

[EditorBrowsable(EditorBrowsableState.Never)]
public partial interface IEquation;

[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Residual;

[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class RootFinder;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class HeldTables;
