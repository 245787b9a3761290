using System.Collections.Immutable;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>A jump that has yet to land. Its condition counts from where its target began.</summary>
internal sealed class Jump(JumpTarget target, Value when, Dictionary<object, Value> variables)
{
    public JumpTarget Target { get; } = target;

    public Value When { get; } = when;

    public Dictionary<object, Value> Variables { get; } = variables;
}

/// <summary>The innermost loop that is not unrolled.</summary>
/// <param name="Conditions">How many conditions lie outside it.</param>
/// <param name="Jumps">How many jumps do.</param>
internal sealed record LoopScope(int Conditions, int Jumps)
{
    /// <summary>If it has no rows: the prelude's test of whether the body gets to it.</summary>
    public string? Reached { get; init; }

    /// <summary>
    /// A mark for each open loop that some inputs may leave early, or not get to. The prelude then makes passes that
    /// the body may not make.
    /// </summary>
    public ImmutableList<object> Uncertain { get; init; } = ImmutableList<object>.Empty;
}

/// <summary>
/// The variables of a body, and the conditions under which it gets to where the translation stands. A jump is noted
/// with its condition and its variables, and merged in where it lands. The first of several jumps wins, so the code
/// after a jump need not know of it.
/// </summary>
internal sealed class Paths(ValueBuilder values, PreludeWriter prelude)
{
    // Null where no run can reach.
    private Dictionary<object, Value>? _variables = [];
    private List<Value> _conditions = [];
    private List<Jump> _jumps = [];
    private int _targets;
    private int _distributions;
    private (List<object> Path, string? Code)? _guard;
    private NoJumpTaken _noJumpTaken = new(Value.Truth(true));

    /// <summary>Where a throw statement goes. Such a jump is a guard.</summary>
    public JumpTarget Thrown { get; } = new(0, 0, []);

    /// <summary>Where an exception goes that an operation throws by itself.</summary>
    public JumpTarget Failed { get; } = new(0, 0, []);

    public bool IsReachable => _variables is not null;

    public Dictionary<object, Value> Variables
    {
        get => _variables!;
        set => _variables = value;
    }

    public IReadOnlyList<Jump> Jumps => _jumps;

    public LoopScope Loop { get; private set; } = new(0, 0);

    /// <summary>The jumps within the innermost loop that is not unrolled.</summary>
    public IEnumerable<Jump> JumpsInLoop => _jumps.Skip(Loop.Jumps);

    /// <summary>
    /// The conditions, the jumps and the loops by which the inputs decide whether the body gets here.
    /// </summary>
    public IEnumerable<object> Decisions =>
        [.. _conditions.Where(each => !each.IsFixed), .. _jumps.Where(jump => !jump.When.IsFixed), .. Loop.Uncertain];

    /// <summary>
    /// Whether the prelude may run code here that the body does not. Within a loop that is not unrolled it cannot test
    /// the inputs, so it takes every condition on them to hold.
    /// </summary>
    public bool IsSpeculative => Loop.Uncertain.Count > 0 || (prelude.IsInLoop && IsConditionalInLoop);

    /// <summary>Whether a condition on the inputs stands between the start of this pass and here.</summary>
    public bool IsConditionalInLoop =>
        _conditions.Skip(Loop.Conditions).Any(each => !each.IsFixed) || JumpsInLoop.Any(jump => !jump.When.IsFixed);

    public static string NameOf(object variable) => (variable as ISymbol)?.Name ?? "";

    public JumpTarget Open() => new(_conditions.Count, ++_targets, [.. Variables.Keys]);

    public void Branch(Value condition, Action whenTrue, Action whenFalse)
    {
        if (condition.Constant is { } known)
        {
            (known != 0 ? whenTrue : whenFalse)();
            return;
        }

        var before = Variables;
        _variables = new(before);
        _conditions.Add(condition);
        whenTrue();
        var afterTrue = _variables;
        _variables = before;
        _conditions[_conditions.Count - 1] = values.Not(condition);
        whenFalse();
        _conditions.RemoveAt(_conditions.Count - 1);
        Merge(condition, afterTrue);
    }

    public Value Choose(Value condition, Func<Value> whenTrue, Func<Value> whenFalse)
    {
        var a = Value.Unassigned;
        var b = Value.Unassigned;
        condition = values.Keep(condition);
        Branch(condition, () => a = whenTrue(), () => b = whenFalse());
        return values.Choose(condition, a, b);
    }

    /// <summary>Uses a value. If it is a choice, each of its alternatives is used in a branch of its own.</summary>
    public Value Distribute(Value value, Func<Value, Value> use)
    {
        if (value is not { Kind: Kind.Choice, Items: [var condition, var a, var b] })
        {
            return use(value);
        }

        StackGuard.Check();
        return ++_distributions > Limits.Operations
            ? throw Limits.Exceeded(
                "The number of choices between objects in a formula",
                Limits.Operations,
                "Choose between numbers."
            )
            : Choose(condition, () => Distribute(a, use), () => Distribute(b, use));
    }

    public void JumpTo(JumpTarget target)
    {
        Note(target, Value.Truth(true));
        _variables = null;
    }

    public void Throw(Value when, bool isGuard = false) => Note(isGuard ? Thrown : Failed, when);

    public void Note(JumpTarget target, Value when)
    {
        // A jump to an inner target lands before this one does, so it has to be left out here.
        when = When(Math.Max(target.Conditions, Loop.Conditions), jump => jump.Target.Order > target.Order, when);
        if (when.Constant is not 0)
        {
            _jumps.Add(new Jump(target, when, target.IsException ? [] : Visible(target)));
        }
    }

    public void Land(JumpTarget target)
    {
        _variables = _variables is null ? null : Visible(target);
        for (var index = _jumps.Count - 1; index >= Loop.Jumps; index--)
        {
            if (_jumps[index].Target == target)
            {
                Merge(_jumps[index].When, _jumps[index].Variables);
                _jumps.RemoveAt(index);
            }
        }
    }

    /// <summary>Whether the body gets here, from the start of the innermost loop that is not unrolled.</summary>
    public Value Reached() => When(Loop.Conditions, _ => true, Value.Truth(true));

    /// <summary>The prelude's test of whether the body gets here for any element, or null if it always does.</summary>
    public string? Guard()
    {
        List<object> path = [.. _conditions, .. _jumps];
        if (
            _guard is var (known, code)
            && known.Count == path.Count
            && !known.Zip(path, ReferenceEquals).Contains(false)
        )
        {
            return code;
        }

        var reached = Reached();
        var test =
            reached.IsFixed || prelude.IsInLoop || Loop.Reached is not null
                ? reached.May
                : values.And(reached.May, new Value(Kind.Bool) { Code = $"({prelude.Reach(reached.Expr!)})" });
        if (Loop.Reached is not (null or "true"))
        {
            test = values.And(new Value(Kind.Bool) { Code = Loop.Reached }, test);
        }

        _guard = (path, test.Constant is 1 ? null : values.Keep(test with { Expr = null }, "reached").Code);
        return _guard.Value.Code;
    }

    /// <summary>Starts a pass of a loop that is not unrolled, and gives the scope around it.</summary>
    /// <param name="reached">For a loop with no rows: the prelude's test of whether the body gets to it.</param>
    /// <param name="isUncertain">Whether the inputs may end it.</param>
    public LoopScope EnterLoop(string? reached, bool isUncertain)
    {
        var outer = Loop;
        Loop = new LoopScope(_conditions.Count, _jumps.Count)
        {
            Reached = reached ?? outer.Reached,
            Uncertain = isUncertain || IsSpeculative ? outer.Uncertain.Add(new object()) : outer.Uncertain,
        };
        ForgetGuards();
        return outer;
    }

    public void LeaveLoop(LoopScope outer)
    {
        _jumps.RemoveRange(Loop.Jumps, _jumps.Count - Loop.Jumps);
        Loop = outer;
        ForgetGuards();
    }

    public Action Checkpoint()
    {
        var conditions = _conditions.ToList();
        var jumps = _jumps.ToList();
        var variables = new Dictionary<object, Value>(Variables);
        var loop = Loop;
        return () =>
        {
            _conditions = [.. conditions];
            _jumps = [.. jumps];
            _variables = new(variables);
            Loop = loop;
            ForgetGuards();
        };
    }

    private void Merge(Value condition, Dictionary<object, Value>? whenTrue)
    {
        if (whenTrue is null || _variables is null)
        {
            _variables ??= whenTrue;
            return;
        }

        foreach (var entry in whenTrue)
        {
            var other = _variables.TryGetValue(entry.Key, out var known) ? known : Value.Unassigned;
            if (!ReferenceEquals(entry.Value, other))
            {
                _variables[entry.Key] = values.Keep(values.Choose(condition, entry.Value, other), NameOf(entry.Key));
            }
        }
    }

    private Value When(int firstCondition, Func<Jump, bool> leavesOut, Value last)
    {
        if (last.Constant is 0)
        {
            return last;
        }

        var noneTaken = _noJumpTaken;
        foreach (var jump in JumpsInLoop.Where(leavesOut))
        {
            if (!noneTaken.Next.TryGetValue(jump, out var next))
            {
                next = new(values.Keep(values.And(noneTaken.Holds, values.Not(jump.When))));
                noneTaken.Next[jump] = next;
            }

            noneTaken = next;
        }

        return values.Keep(_conditions.Skip(firstCondition).Append(noneTaken.Holds).Append(last).Aggregate(values.And));
    }

    // The steps and locals that these name are no longer in scope.
    private void ForgetGuards()
    {
        _guard = null;
        _noJumpTaken = new(Value.Truth(true));
    }

    // The variables that are still in scope at a target.
    private Dictionary<object, Value> Visible(JumpTarget target) =>
        Variables
            .Where(entry => entry.Key == target || entry.Key is Cell || target.Keys.Contains(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value);

    /// <summary>That none of some jumps was taken. Longer lists share it, so each jump costs one step.</summary>
    private sealed class NoJumpTaken(Value holds)
    {
        public Value Holds { get; } = holds;

        public Dictionary<Jump, NoJumpTaken> Next { get; } = [];
    }
}
