namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>
/// Bounds the operations that evaluators may run. It counts instead of timing, so results are repeatable.
/// </summary>
public sealed class WorkBudget(long operations, CancellationToken cancellation = default)
{
    public long Left { get; private set; } = operations;

    /// <exception cref="OutOfBudgetException">Nothing is left.</exception>
    public void Spend(int operations)
    {
        cancellation.ThrowIfCancellationRequested();
        Left -= operations;
        if (Left < 0)
        {
            throw new OutOfBudgetException();
        }
    }
}

public sealed class OutOfBudgetException() : Exception("The evaluation needs too much work.");
