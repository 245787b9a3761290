namespace FormulaGen.Runtime;

/// <summary>
/// One allowance of evaluations for a solve and all the solves inside it, whose own limits would multiply.
/// </summary>
internal static class NestedWork
{
    private const int Allowance = 1_000_000;

    [ThreadStatic]
    private static int _depth;

    [ThreadStatic]
    private static int _left;

    public static bool IsUnderWay => _depth > 0;

    public static void Enter()
    {
        if (_depth++ == 0)
        {
            _left = Allowance;
        }
    }

    public static void Leave() => _depth--;

    public static bool TrySpend(int evaluations = 1) => (_left = Math.Max(-1, _left - evaluations)) >= 0;
}
