using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Roslyn.Bodies;

// Branches and jumps. A jump is noted with its condition and its variables, and merged in where it lands. The first of
// several wins, so the code after a jump need not know of it.
internal sealed partial class BodyTranslator
{
    // A throw statement, which is a guard, and what an operation throws by itself.
    private readonly JumpTarget _thrown = new(0, 0, []);
    private readonly JumpTarget _failed = new(0, 0, []);

    // Null where no run can reach.
    private Dictionary<object, Value>? _variables = [];
    private List<Value> _conditions = [];
    private List<Jump> _jumps = [];
    private int _targets;

    // How many conditions and jumps lie outside the innermost loop that is not unrolled.
    private (int Conditions, int Jumps) _floor;
    private (List<object> Path, string? Code)? _guard;
    private NoJumpTaken _noJumpTaken = new(Value.Truth(true));

    private Dictionary<object, Value> Variables => _variables!;

    private JumpTarget Open() => new(_conditions.Count, ++_targets, [.. Variables.Keys]);

    private void Branch(Value condition, Action whenTrue, Action whenFalse)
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
        (_variables, _conditions[_conditions.Count - 1]) = (before, _values.Not(condition));
        whenFalse();
        _conditions.RemoveAt(_conditions.Count - 1);
        Merge(condition, afterTrue);
    }

    private Value Choose(Value condition, Func<Value> whenTrue, Func<Value> whenFalse)
    {
        var (a, b) = (Value.Unassigned, Value.Unassigned);
        Branch(condition = _values.Keep(condition), () => a = whenTrue(), () => b = whenFalse());
        return _values.Choose(condition, a, b);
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
                _variables[entry.Key] = _values.Keep(_values.Choose(condition, entry.Value, other), NameOf(entry.Key));
            }
        }
    }

    private static string NameOf(object variable) => (variable as ISymbol)?.Name ?? "";

    private void JumpTo(JumpTarget target)
    {
        Note(target, Value.Truth(true));
        _variables = null;
    }

    private void Throw(Value when, bool isGuard = false) => Note(isGuard ? _thrown : _failed, when);

    private void Note(JumpTarget target, Value when)
    {
        // A jump to an inner target lands before this one does, so it has to be left out here.
        when = When(Math.Max(target.Conditions, _floor.Conditions), jump => jump.Target.Order > target.Order, when);
        if (when.Constant is not 0)
        {
            _jumps.Add(new Jump(target, when, target.Order == 0 ? [] : Visible(target)));
        }
    }

    private Value When(int firstCondition, Func<Jump, bool> leavesOut, Value last)
    {
        if (last.Constant is 0)
        {
            return last;
        }

        var noneTaken = _noJumpTaken;
        foreach (var jump in _jumps.Skip(_floor.Jumps).Where(leavesOut))
        {
            if (!noneTaken.Next.TryGetValue(jump, out var next))
            {
                next = noneTaken.Next[jump] = new(_values.Keep(_values.And(noneTaken.Holds, _values.Not(jump.When))));
            }

            noneTaken = next;
        }

        return _values.Keep(
            _conditions.Skip(firstCondition).Append(noneTaken.Holds).Append(last).Aggregate(_values.And)
        );
    }

    // The steps and locals that these name are no longer in scope.
    private void ForgetPaths() => (_guard, _noJumpTaken) = (null, new(Value.Truth(true)));

    // The variables that are still in scope at a target.
    private Dictionary<object, Value> Visible(JumpTarget target) =>
        Variables
            .Where(entry => entry.Key == target || entry.Key is Cell || target.Keys.Contains(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value);

    private void Land(JumpTarget target)
    {
        _variables = _variables is null ? null : Visible(target);
        for (var index = _jumps.Count - 1; index >= _floor.Jumps; index--)
        {
            if (_jumps[index].Target == target)
            {
                Merge(_jumps[index].When, _jumps[index].Variables);
                _jumps.RemoveAt(index);
            }
        }
    }

    /// <summary>
    /// The prelude's test of whether the body gets here, or null if it always does. Within a loop that is not unrolled,
    /// conditions on the inputs count as true.
    /// </summary>
    private string? Guard()
    {
        List<object> path = [.. _conditions, .. _jumps];
        if (
            _guard is not var (known, code)
            || known.Count != path.Count
            || known.Zip(path, ReferenceEquals).Contains(false)
        )
        {
            var reached = When(_floor.Conditions, _ => true, Value.Truth(true));
            var test =
                reached.IsFixed || _prelude.IsInLoop || _reachesLoop is not null
                    ? reached.May
                    : _values.And(reached.May, new Value(Kind.Bool) { Code = $"({_prelude.Reach(reached.Expr!)})" });
            test = _reachesLoop is null or "true"
                ? test
                : _values.And(
                    new Value(Kind.Bool) { Code = _reachesLoop },
                    test with
                    {
                        Expr = test.Constant is null ? null : test.Expr,
                    }
                );
            code = test.Constant is 1 ? null : _values.Keep(test with { Expr = null }, "reached").Code;
            _guard = (path, code);
        }

        return code;
    }

    /// <summary>Where a jump lands: after a method, a loop, one pass of a loop, or a switch.</summary>
    /// <param name="conditions">How many conditions lie outside it.</param>
    /// <param name="order">Greater for an inner target.</param>
    /// <param name="keys">The variables that are in scope there.</param>
    private sealed class JumpTarget(int conditions, int order, HashSet<object> keys)
    {
        public int Conditions { get; } = conditions;

        public int Order { get; } = order;

        public HashSet<object> Keys { get; } = keys;
    }

    /// <summary>A jump that has yet to land. Its condition counts from where its target began.</summary>
    private sealed class Jump(JumpTarget target, Value when, Dictionary<object, Value> variables)
    {
        public JumpTarget Target { get; } = target;

        public Value When { get; } = when;

        public Dictionary<object, Value> Variables { get; } = variables;
    }

    /// <summary>That none of some jumps was taken. Longer lists share it, so each jump costs one step.</summary>
    private sealed class NoJumpTaken(Value holds)
    {
        public Value Holds { get; } = holds;

        public Dictionary<Jump, NoJumpTaken> Next { get; } = [];
    }
}
