using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace FormulaGen.Compiler.Basics.Diagnostics;

/// <summary>Lets recursive passes reach the stated limits whatever stack the host has left them.</summary>
public static class StackGuard
{
    private const int LargeStack = 64 << 20;

    /// <summary>Call on entering each level of a recursion that runs under <see cref="Run"/>.</summary>
    public static void Check() => RuntimeHelpers.EnsureSufficientExecutionStack();

    /// <summary>Runs a pass, and if the stack runs low, runs it again on a thread with a large one.</summary>
    public static T Run<T>(Func<T> pass)
    {
        try
        {
            return pass();
        }
        catch (InsufficientExecutionStackException)
        {
            return RunOnLargeStack(pass);
        }
    }

    private static T RunOnLargeStack<T>(Func<T> pass)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Work, LargeStack) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void Work()
        {
            try
            {
                result = pass();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
