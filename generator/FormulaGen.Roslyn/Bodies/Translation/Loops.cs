using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>The parts of any kind of loop.</summary>
internal sealed record LoopParts(SyntaxNode Syntax, Func<Value> Condition, Action Body, Action Advance)
{
    public bool TestsFirst { get; init; } = true;
}

/// <summary>
/// Chooses the form of a loop. It is unrolled for as long as its condition is constant, unless it proves long.
/// Otherwise it stays a loop: with no rows if it ends itself and can do without them, and else with rows.
/// </summary>
internal sealed class Loops(Translator t)
{
    // A loop of a constant count is long if it has more steps, or more passes that can leave it or that branch.
    private const int MostUnrolledSteps = 200;
    private const int MostPassesThatLeave = 4;
    private const int MostPassesThatBranch = 12;

    // Each test of whether any element gets to a read repeats the passes before it, so their code grows with the
    // square.
    private const int MostReachTests = 24;

    private readonly LoopPasses _passes = new(t);

    // The loops that only a jump could end, and that unrolling has not ended.
    private readonly HashSet<SyntaxNode> _endless = [];

    // Whether each loop that has been tried with no rows could do without them.
    private readonly Dictionary<SyntaxNode, bool> _needsNoRows = [];
    private int _iterations;

    public bool HasKeptLongLoop { get; private set; }

    public void Run(LoopParts loop)
    {
        var outer = t.Stack.Frame;
        var end = t.Paths.Open();
        t.Stack.Frame = outer with { Break = end, Continue = null };
        var restart = t.Checkpoint();
        var jumps = t.Paths.Jumps.Count;
        try
        {
            Choose(loop, restart);
        }
        catch (FormulaException error)
            when (error.Code == ErrorCode.LimitExceeded
                && loop.Syntax is ForStatementSyntax { Condition: null } or LiteralExpressionSyntax
                && t.Paths.Jumps.Skip(jumps).Any(jump => !jump.Target.IsException)
                && _endless.Add(loop.Syntax)
            )
        {
            restart();
            Unroll(loop, _ => false);
        }

        t.Stack.Frame = outer;
        t.Paths.Land(end);
    }

    public void Pass(LoopParts loop)
    {
        var next = t.Paths.Open();
        t.Stack.Frame = t.Stack.Frame with { Continue = next };
        loop.Body();
        t.Paths.Land(next);
        if (t.Paths.IsReachable)
        {
            loop.Advance();
        }
    }

    public Action Checkpoint()
    {
        var iterations = _iterations;
        return () => _iterations = iterations;
    }

    private void Choose(LoopParts loop, Action restart)
    {
        var keeps = t.Attempt.KeepsLongLoops;
        var firstStep = t.Values.Steps.Count;
        var firstJump = t.Paths.Jumps.Count;
        if (keeps && (!_needsNoRows.TryGetValue(loop.Syntax, out var could) || could))
        {
            if (Unroll(loop, passes => IsLong(passes, firstStep, firstJump)) || Keep(() => TryWithoutRows(loop)))
            {
                return;
            }

            restart();
        }

        var reaches = t.Prelude.Reaches;
        if (!Unroll(loop, _ => keeps && !t.Attempt.AssumesInitialisers && t.Prelude.Reaches - reaches > MostReachTests))
        {
            Keep(() =>
                _passes.Repeat(loop, hasRows: true) == Ending.ByItself ? throw t.Stack.Unsupported(loop.Syntax) : true
            );
        }

        bool Keep(Func<bool> translate)
        {
            restart();
            if (!loop.TestsFirst)
            {
                Pass(loop);
            }

            var hadKept = HasKeptLongLoop;
            HasKeptLongLoop = true;
            var isKept = translate();
            HasKeptLongLoop = isKept || hadKept;
            return isKept;
        }
    }

    // False if it has stopped because the loop is too long, after so many passes.
    private bool Unroll(LoopParts loop, Func<int, bool> isTooLong)
    {
        for (var passes = 0; t.Paths.IsReachable; passes++)
        {
            var undo = t.Checkpoint();
            var goesOn =
                passes == 0 && !loop.TestsFirst ? 1
                : _endless.Contains(loop.Syntax) ? null
                : loop.Condition().Constant;
            if (goesOn is null)
            {
                undo();
                Repeat(loop);
            }

            if (goesOn is not 1)
            {
                break;
            }

            if (isTooLong(passes))
            {
                return false;
            }

            if (++_iterations > Limits.LoopIterations)
            {
                throw t.Stack.Exceeded(
                    loop.Syntax,
                    "The number of loop iterations in a formula",
                    Limits.LoopIterations,
                    "Make its count an option or a field, so that it is not unrolled."
                );
            }

            Pass(loop);
        }

        return true;
    }

    private bool IsLong(int passes, int firstStep, int firstJump) =>
        (passes > 1 && t.Values.Steps.Count - firstStep > MostUnrolledSteps)
        || (passes == MostPassesThatLeave && t.Paths.Jumps.Skip(firstJump).Any(jump => !jump.Target.IsException))
        || (
            passes == MostPassesThatBranch
            && t.Values.Steps.Skip(firstStep).Any(step => step is ValueStep { Value: ConditionalExpr })
        );

    // A row for every pass that might be needed costs time, so a loop that can end itself does without them if it can.
    private void Repeat(LoopParts loop)
    {
        if (_needsNoRows.TryGetValue(loop.Syntax, out var could) && could && TryWithoutRows(loop))
        {
            return;
        }

        var undo = t.Checkpoint();
        var ending = _passes.Repeat(loop, hasRows: true);
        if (ending == Ending.WithRows)
        {
            return;
        }

        undo();
        if (ending == Ending.ByItself)
        {
            _passes.Repeat(loop, hasRows: false);
            _needsNoRows[loop.Syntax] = true;
        }
        else if (!TryWithoutRows(loop))
        {
            _passes.Repeat(loop, hasRows: true);
        }
    }

    private bool TryWithoutRows(LoopParts loop)
    {
        var undo = t.Checkpoint();
        try
        {
            _passes.Repeat(loop, hasRows: false);
            if (!_passes.HasCarriedLong)
            {
                return _needsNoRows[loop.Syntax] = true;
            }
        }
        catch (FormulaException)
        {
            // The form with rows takes more, and reports what it cannot take either.
        }

        undo();
        return _needsNoRows[loop.Syntax] = false;
    }
}
