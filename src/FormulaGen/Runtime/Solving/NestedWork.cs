namespace FormulaGen.Runtime;

/// <summary>
/// One allowance of evaluations for a solve and all the solves inside it, whose own limits would multiply.
/// </summary>
internal static class NestedWork
{
    private const int Allowance = 1_000_000;

    // A search that converges takes fewer evaluations than this.
    private const int Plenty = 64;

    [ThreadStatic]
    private static int _depth;

    [ThreadStatic]
    private static int _left;

    [ThreadStatic]
    private static bool _isStruggling;

    public static bool IsUnderWay => _depth > 0;

    public static void Enter()
    {
        if (_depth++ == 0)
        {
            _left = Allowance;
            _isStruggling = false;
        }
    }

    public static void Leave() => _depth--;

    /// <summary>
    /// Pays for one evaluation in a search. Once any search of the call has struggled, an inner system pays what its
    /// elimination costs, so that the call gives up in about the same time whatever the size of its systems.
    /// </summary>
    public static bool TrySpendOnSearch(int unknowns, int evaluationsSoFar)
    {
        _isStruggling |= evaluationsSoFar > Plenty;
        return TrySpend(_isStruggling && _depth > 1 ? unknowns * unknowns * ((2 * unknowns) - 1) : 1);
    }

    public static bool TrySpend(int evaluations = 1) => (_left = Math.Max(-1, _left - evaluations)) >= 0;
}
