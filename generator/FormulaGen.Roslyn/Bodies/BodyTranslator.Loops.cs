using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Roslyn.Bodies;

// Chooses the form of a loop. It is unrolled for as long as its condition is constant, unless it proves long. Otherwise
// it stays a loop: with no rows if it ends itself and can do without them, and else with rows.
internal sealed partial class BodyTranslator
{
    // A loop of a constant count is long if it has more steps, or more passes that can leave it or that branch.
    private const int MostUnrolledSteps = 200;
    private const int MostPassesThatLeave = 4;
    private const int MostPassesThatBranch = 12;

    // The loops that only a jump could end, and that unrolling has not ended.
    private readonly HashSet<SyntaxNode> _endless = [];

    // Whether each loop that has been tried with no rows could do without them.
    private readonly Dictionary<SyntaxNode, bool> _needsNoRows = [];
    private int _iterations;

    // Whether a loop with no rows multiplies an integer up. Only unrolling can tell whether that overflows.
    private bool _mayOverflow;

    /// <summary>
    /// Whether a long loop of a constant count may stay a loop. Its counters are then no longer constants.
    /// </summary>
    private bool KeepsLongLoops { get; init; }

    private bool HasKeptLongLoop { get; set; }

    private void Loop(LoopSyntax loop, bool testsFirst = true)
    {
        var (outer, end) = (_loop, Open());
        _loop = (end, null);
        var (restart, jumps) = (Checkpoint(), _jumps.Count);
        try
        {
            var mayStay = KeepsLongLoops && (!_needsNoRows.TryGetValue(loop.Syntax, out var could) || could);
            if (!Unroll(loop, testsFirst, stopsIfLong: mayStay))
            {
                restart();
                KeepLong(loop, testsFirst, restart);
            }
        }
        catch (FormulaException error)
            when (error.Code == ErrorCode.LimitExceeded
                && IsOpenEnded(loop.Syntax)
                && _jumps.Skip(jumps).Any(jump => jump.Target.Order > 0)
                && _endless.Add(loop.Syntax)
            )
        {
            restart();
            Unroll(loop, testsFirst, stopsIfLong: false);
        }

        _loop = outer;
        Land(end);
    }

    private static bool IsOpenEnded(SyntaxNode loop) =>
        loop is ForStatementSyntax { Condition: null } or LiteralExpressionSyntax;

    private void KeepLong(LoopSyntax loop, bool testsFirst, Action restart)
    {
        if (!testsFirst)
        {
            Pass(loop);
        }

        // Only an unrolled loop can leave out a read that might throw, where no element gets to it.
        var effects = _prelude.Effects;
        _mayOverflow = false;
        if (TryWithoutRows(loop) && ((!_mayOverflow && _prelude.Effects == effects) || IsOpenEnded(loop.Syntax)))
        {
            HasKeptLongLoop = true;
            return;
        }

        _needsNoRows[loop.Syntax] = false;
        restart();
        Unroll(loop, testsFirst, stopsIfLong: false);
    }

    // False if it has stopped because the loop is long.
    private bool Unroll(LoopSyntax loop, bool testsFirst, bool stopsIfLong)
    {
        var (firstStep, firstJump) = (_values.Steps.Count, _jumps.Count);
        for (var passes = 0; _variables is not null; passes++)
        {
            var undo = Checkpoint();
            var goesOn =
                passes == 0 && !testsFirst ? 1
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

            if (stopsIfLong && IsLong(passes, firstStep, firstJump))
            {
                return false;
            }

            if (++_iterations > Limits.LoopIterations)
            {
                var limit = Limits.Exceeded(
                    "The number of loop iterations in a formula",
                    Limits.LoopIterations,
                    "Make its count an option or a field, so that it is not unrolled."
                );
                throw Unsupported(loop.Syntax, limit.Message, limit.Code);
            }

            Pass(loop);
        }

        return true;
    }

    private bool IsLong(int passes, int firstStep, int firstJump) =>
        (passes > 1 && _values.Steps.Count - firstStep > MostUnrolledSteps)
        || (passes == MostPassesThatLeave && _jumps.Skip(firstJump).Any(jump => jump.Target.Order > 0))
        || (
            passes == MostPassesThatBranch
            && _values.Steps.Skip(firstStep).Any(step => step is ValueStep { Value: ConditionalExpr })
        );

    private void Pass(LoopSyntax loop)
    {
        var next = Open();
        _loop.Continue = next;
        loop.Body();
        Land(next);
        if (_variables is not null)
        {
            loop.Advance();
        }
    }

    // A row for every pass that might be needed costs time, so a loop that can end itself does without them if it can.
    private void Repeat(LoopSyntax loop)
    {
        if (_needsNoRows.TryGetValue(loop.Syntax, out var could) && could && TryWithoutRows(loop))
        {
            return;
        }

        var undo = Checkpoint();
        var ending = Repeat(loop, hasRows: true);
        if (ending == Ending.WithRows)
        {
            return;
        }

        undo();
        if (ending == Ending.ByItself)
        {
            Repeat(loop, hasRows: false);
            _needsNoRows[loop.Syntax] = true;
        }
        else if (!TryWithoutRows(loop))
        {
            Repeat(loop, hasRows: true);
        }
    }

    private bool TryWithoutRows(LoopSyntax loop)
    {
        var undo = Checkpoint();
        try
        {
            Repeat(loop, hasRows: false);
            return _needsNoRows[loop.Syntax] = true;
        }
        catch (FormulaException)
        {
            undo();
            return _needsNoRows[loop.Syntax] = false;
        }
    }

    /// <summary>The parts of any kind of loop.</summary>
    private sealed record LoopSyntax(SyntaxNode Syntax, Func<Value> Condition, Action Body, Action Advance);
}
