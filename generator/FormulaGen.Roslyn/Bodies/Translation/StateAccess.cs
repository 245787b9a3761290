using System.Collections.Immutable;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>A piece of real C# for the prelude to run: a read, a call or an operator.</summary>
/// <param name="Code">The code.</param>
/// <param name="Type">The type of its value.</param>
/// <param name="Hint">A name for its value, or null if it has none.</param>
/// <param name="Syntax">Where the body has it.</param>
internal sealed record StateCode(string Code, ITypeSymbol? Type, string? Hint, SyntaxNode Syntax)
{
    /// <summary>Whether it is known to change nothing, and to give the same again until something is changed.</summary>
    public bool IsPure { get; init; }

    /// <summary>Whether it is pure and cannot throw, so that nobody can tell if it runs needlessly.</summary>
    public bool IsHarmless { get; init; }

    /// <summary>If it throws only where a test fails: that test, which is far cheaper than an exception.</summary>
    public string? Precondition { get; init; }

    /// <summary>
    /// Whether a loop would run it in its first pass as in any other, as it would the length of an array.
    /// </summary>
    public bool IsSteady { get; init; }

    /// <summary>
    /// What it reads and writes. Finding that out binds other methods, so it is put off until it matters.
    /// </summary>
    public Lazy<Footprint> Footprint { get; init; } = new(() => new());
}

/// <summary>
/// The one way into the prelude for code that somebody could notice. Such code runs in the body's order and as often as
/// the body runs it, where the body gets to it for any element. All the elements of a call then share what it has done,
/// so a change that only some of them would make must not be seen by the others.
/// </summary>
internal sealed class StateAccess(PreludeWriter prelude, Paths paths, CallStack stack)
{
    // What has run only for some inputs, and may have changed something.
    private ImmutableList<Change> _changes = ImmutableList<Change>.Empty;

    // All that has run, for the next pass of a loop to be checked against.
    private ImmutableList<StateCode> _history = ImmutableList<StateCode>.Empty;

    // What the formulas in text that have been called will read, once the body's own prelude has run.
    private ImmutableList<(Footprint Reads, SyntaxNode Call)> _lateReads = ImmutableList<(Footprint, SyntaxNode)>.Empty;

    /// <summary>A mark for <see cref="CheckNextPass"/>.</summary>
    public int Position => _history.Count;

    public Value Run(StateCode code)
    {
        Check(code);
        _history = _history.Add(code);
        if (code.IsHarmless)
        {
            return Value.Of(prelude.Read(code.Code, code.Hint!, null), code.Type);
        }

        // A loop with no rows has the prelude run once what each pass would, so it takes only what is pure.
        var isPure = code.IsPure || (paths.Loop.Reached is not null && code.Footprint.Value.IsPure);
        var guard = paths.Guard();

        // What cannot throw is read even if no element gets here, since a derivative at a tie looks into both branches.
        var readGuard =
            isPure && guard is not null && code.Precondition is { } isSafe ? $"(({isSafe}) || {guard})" : guard;
        var result = isPure && code.Hint is not null ? prelude.Recall(code.Code, readGuard) : null;
        prelude.NoteEffect();
        if (result is null && paths.IsSpeculative && !(code.IsSteady && !paths.IsConditionalInLoop))
        {
            result = Speculate(code, guard);
        }
        else
        {
            result ??=
                isPure && code.Hint is not null
                    ? prelude.Read(code.Code, code.Hint, readGuard)
                    : prelude.Run(code.Code, code.Hint, guard);
        }

        if (!isPure)
        {
            prelude.NoteCall();
            List<object> decisions = [.. paths.Decisions];
            _changes = decisions.Count == 0 ? _changes : _changes.Add(new Change(code, decisions));
        }

        return result is null ? Value.Unassigned : Value.Of(result, code.Type);
    }

    /// <summary>
    /// At the end of a pass of a loop: checks what has run since a position, since it will run again.
    /// </summary>
    public void CheckNextPass(int position)
    {
        foreach (var code in _history.Skip(position))
        {
            Check(code);
        }
    }

    public void ReadLate(Footprint reads, SyntaxNode call) =>
        _lateReads = reads.Reads.Count == 0 ? _lateReads : _lateReads.Add((reads, call));

    public Action Checkpoint()
    {
        var changes = _changes;
        var history = _history;
        var lateReads = _lateReads;
        return () =>
        {
            _changes = changes;
            _history = history;
            _lateReads = lateReads;
        };
    }

    // The body may not get here, so an exception must not end the call. It gives NaN to the elements that do get here.
    private string? Speculate(StateCode code, string? guard)
    {
        string? result;
        string failed;
        if (code.Precondition is { } precondition)
        {
            var isSafe = prelude.Local("isSafe", guard is null ? precondition : $"{guard} && {precondition}");
            result = prelude.Run(code.Code, code.Hint, isSafe);
            failed = $"(!{isSafe})";
        }
        else
        {
            (result, failed) = prelude.Try(code.Code, code.Hint, guard);
        }

        paths.Throw(new Value(Kind.Bool) { Code = failed });
        return result;
    }

    private void Check(StateCode code)
    {
        CheckSeesNoPartialChange(code);
        if (
            !code.IsPure
            && _lateReads.Find(late => late.Reads.Reads.Overlaps(code.Footprint.Value.Writes)).Call is { } call
        )
        {
            throw stack.Unsupported(
                code.Syntax,
                $"This changes state that '{Prose.Brief(call.ToString())}' reads, and a formula in text reads its "
                    + "state after the body that calls it has run. Give that formula a C# body, or pass it the number."
            );
        }
    }

    private void CheckSeesNoPartialChange(StateCode code)
    {
        var decisions = _changes.IsEmpty ? [] : new HashSet<object>(paths.Decisions, ReferenceComparer.Instance);
        foreach (var change in _changes.Where(change => !change.Decisions.TrueForAll(decisions.Contains)))
        {
            var made = change.Code.Footprint.Value;

            if (made.Writes.Count == 0 || code.Footprint.Value.Renews(made))
            {
                _changes = _changes.Remove(change);
            }
            else if (made.Writes.Overlaps(code.Footprint.Value.Reads))
            {
                throw stack.Unsupported(
                    code.Syntax,
                    $"This may see a change that '{Prose.Brief(change.Code.Syntax.ToString())}' makes only for some "
                        + "inputs. The elements of a span share their state, so they cannot each have their own. Make "
                        + "the change for all inputs, or keep the number in a local."
                );
            }
        }
    }

    private sealed class Change(StateCode code, List<object> decisions)
    {
        public StateCode Code { get; } = code;

        public List<object> Decisions { get; } = decisions;
    }

    // Two conditions that are equal as records may stand in different places.
    private sealed class ReferenceComparer : IEqualityComparer<object>
    {
        public static ReferenceComparer Instance { get; } = new();

        public new bool Equals(object x, object y) => ReferenceEquals(x, y);

        public int GetHashCode(object obj) => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(obj);
    }
}
