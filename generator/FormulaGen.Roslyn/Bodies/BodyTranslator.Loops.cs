using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Roslyn.Bodies;

// A loop is unrolled for as long as its condition is constant. From there on the prelude runs it, and adds a row for
// each pass, and the graph has a loop over those rows.
internal sealed partial class BodyTranslator
{
    private const string Converges =
        "This loop runs until something that it computes from the inputs says stop, so it has no vector form and no "
        + "exact derivative. Write the equation that it solves as a 'solve' in formula text.";

    // The loops that only a jump could end, and that unrolling has not ended.
    private readonly HashSet<SyntaxNode> _endless = [];
    private int _iterations;

    private void Loop(Repetition loop, bool testsFirst = true)
    {
        var (outer, end) = (_loop, Open());
        _loop = (end, null);
        var (restart, jumps) = (Checkpoint(), _jumps.Count);
        try
        {
            Unroll(loop, testsFirst);
        }
        catch (FormulaException error)
            when (error.Code == ErrorCode.LimitExceeded
                && IsOpenEnded(loop.Syntax)
                && _jumps.Skip(jumps).Any(jump => jump.Target.Order > 0)
                && _endless.Add(loop.Syntax)
            )
        {
            restart();
            Unroll(loop, testsFirst);
        }

        _loop = outer;
        Land(end);
    }

    private static bool IsOpenEnded(SyntaxNode loop) =>
        loop is ForStatementSyntax { Condition: null } or LiteralExpressionSyntax;

    private void Unroll(Repetition loop, bool testsFirst)
    {
        for (var first = true; _variables is not null; first = false)
        {
            var undo = Checkpoint();
            var goesOn =
                first && !testsFirst ? 1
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

            if (++_iterations > Limits.LoopIterations)
            {
                var limit = Limits.Exceeded(
                    "The number of loop iterations in a formula",
                    Limits.LoopIterations,
                    "To iterate to convergence, write a solve."
                );
                throw Unsupported(loop.Syntax, limit.Message, limit.Code);
            }

            Pass(loop);
        }
    }

    private void Pass(Repetition loop)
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

    // Which variables a pass changes, and which of those come to depend on the inputs, is found by trying.
    private void Repeat(Repetition loop)
    {
        var (undo, carried) = (Checkpoint(), new Dictionary<object, Value>());
        while (!TryRepeat(loop, carried))
        {
            undo();
        }
    }

    /// <param name="loop">The loop.</param>
    /// <param name="carried">For each value that passes from row to row, an example of what it holds.</param>
    private bool TryRepeat(Repetition loop, Dictionary<object, Value> carried)
    {
        var (entry, floor, go) = (Variables, _floor, _prelude.Local("goesOn", Guard() ?? "true"));
        var starts = carried.ToDictionary(each => each.Key, each => Start(each.Key, each.Value, entry, loop.Syntax));
        var held = starts.ToDictionary(each => each.Key, each => Hold(each.Key, each.Value, carried[each.Key]));
        var varying = held.Where(each => each.Value is { IsFixed: false, Kind: <= Kind.Double })
            .Select(each => each.Key)
            .ToList();
        var initial = varying.ConvertAll(key => AsNumber(starts[key]));
        var (index, firstRow) = _prelude.Reserve("rows");
        var (link, steps) = (_prelude.Local("link", index), _values.Steps.Count);
        _prelude.Line($"while ({go})");
        _prelude.Line("{");
        (_variables, _floor) = (new(entry), (_conditions.Count, _jumps.Count));
        ForgetPaths();
        held.Where(each => each.Key is not Exit).ToList().ForEach(each => Variables[each.Key] = each.Value);
        var (isBounded, goesOn) = RunPass(loop, link);

        var jumps = _jumps.Skip(_floor.Jumps).ToList();
        var next = Exits(jumps, entry, held);
        entry.Keys.Where(_ => _variables is not null).ToList().ForEach(key => next[key] = Variables[key]);
        if (Learn(carried, next, held, entry))
        {
            return false;
        }

        var names = new HashSet<string>(varying.Select(key => NameIn(held[key])));
        Dependence.Spread(_values.Steps.Skip(steps), names);
        if (!isBounded || jumps.Exists(jump => jump.Target.Order > 0 && Dependence.Mentions(jump.When.Expr, names)))
        {
            throw Unsupported(loop.Syntax, Converges);
        }

        var last = varying.ConvertAll(key => AsNumber(next.TryGetValue(key, out var value) ? value : held[key]));
        var updates = held.Where(each => each.Value.IsFixed && next.ContainsKey(each.Key) && next[each.Key].IsFixed)
            .Select(each => (each.Value.Code, Next: _prelude.Local("next", next[each.Key].Code!)))
            .ToList();
        _prelude.Line($"{go} = {goesOn};");
        updates.ForEach(update => _prelude.Line($"{update.Code} = {update.Next};"));
        _prelude.Line("}");
        var (row, body) = (_prelude.EndRow(), _values.Steps.Skip(steps).ToList());
        _values.Steps.RemoveRange(steps, body.Count);
        if (varying.Count > 0)
        {
            _values.Steps.Add(
                new LoopStep(
                    firstRow,
                    row,
                    [.. varying.Select((key, k) => (NameIn(held[key]), initial[k], last[k]))],
                    [.. body]
                )
            );
        }

        _jumps.RemoveRange(_floor.Jumps, jumps.Count);
        (_variables, _floor) = (entry, floor);
        ForgetPaths();
        Leave(held, entry);
        return true;
    }

    // Whether the prelude has a way out of the loop, and its test of whether to start another pass.
    private (bool IsBounded, string GoesOn) RunPass(Repetition loop, string link)
    {
        var (row, before) = (_prelude.BeginRow(), new Dictionary<object, Value>(Variables));
        var condition = _values.Keep(loop.Condition());
        var endsHere = condition.IsFixed && before.All(each => ReferenceEquals(each.Value, Variables[each.Key]));
        if (endsHere)
        {
            _prelude.Line($"if (!{condition.Code}) break;");
        }

        _prelude.Line($"{Prelude.State}.Set({link}, {row});");
        _prelude.Line($"{link} = {row};");
        Branch(endsHere ? Value.Truth(true) : condition, () => { }, () => JumpTo(_loop.Break!));
        if (_variables is not null)
        {
            Pass(loop);
        }

        var goesOn = _variables is null ? "false" : Guard();
        return (endsHere || goesOn is not null, goesOn ?? "true");
    }

    // A jump out of the loop is carried to its end: as a flag, and as the variables that it had.
    private Dictionary<object, Value> Exits(
        List<Jump> jumps,
        Dictionary<object, Value> entry,
        Dictionary<object, Value> held
    )
    {
        var next = held.Where(each => each.Key is Exit).ToDictionary(each => each.Key, each => each.Value);
        var hasLeft = next.Where(each => ((Exit)each.Key).Variable is null)
            .Aggregate(Value.Truth(false), (any, flag) => _values.Or(any, flag.Value));
        foreach (var jump in jumps)
        {
            var (target, when, variables) = (jump.Target, jump.When, jump.Variables);
            var leaves = _values.Keep(_values.And(when, _values.Not(hasLeft)));
            hasLeft = _values.Keep(_values.Or(hasLeft, when));
            next[new Exit(target, null)] = _values.Keep(
                _values.Or(Known(new Exit(target, null)) ?? Value.Truth(false), leaves)
            );
            foreach (var each in variables)
            {
                var exit = new Exit(target, each.Key);
                if (
                    each.Key == target
                    || (
                        entry.TryGetValue(each.Key, out var old)
                        && (!Value.Same(old, each.Value) || next.ContainsKey(exit))
                    )
                )
                {
                    next[exit] = _values.Keep(_values.Choose(leaves, each.Value, Known(exit) ?? Value.Unassigned));
                }
            }
        }

        return next;

        Value? Known(Exit exit) => next.TryGetValue(exit, out var value) ? value : null;
    }

    // Whether the pass has shown that what was assumed of its variables is too simple.
    private static bool Learn(
        Dictionary<object, Value> carried,
        Dictionary<object, Value> next,
        Dictionary<object, Value> held,
        Dictionary<object, Value> entry
    )
    {
        var hasLearnt = false;
        foreach (var each in next.Where(each => each.Value.Kind != Kind.Unassigned))
        {
            var start = entry.TryGetValue((each.Key as Exit)?.Variable ?? each.Key, out var old)
                ? old
                : Value.Unassigned;
            var isNew =
                !held.TryGetValue(each.Key, out var assumed) && (each.Key is Exit || !Value.Same(start, each.Value));
            if (isNew || (assumed is { IsFixed: true } && !each.Value.IsFixed))
            {
                hasLearnt = true;
                carried[each.Key] =
                    start.IsFixed || start.Kind == Kind.Unassigned || !each.Value.IsFixed ? each.Value : start;
            }
        }

        return hasLearnt;
    }

    private Value Start(object key, Value example, Dictionary<object, Value> entry, SyntaxNode loop) =>
        entry.TryGetValue((key as Exit)?.Variable ?? key, out var old) && old.Kind != Kind.Unassigned ? old
        : example.Kind == Kind.Bool ? Value.Truth(false)
        : example.IsNumber ? Value.Number(0, example.Kind)
        : example is { Kind: Kind.Object, Type: { } type } ? Value.Of($"default({NameOf(type, loop)})", type)
        : Value.Lost;

    // What stands for a carried value within the loop, and after it.
    private Value Hold(object key, Value start, Value example)
    {
        var name = NameOf((key as Exit)?.Variable ?? key);
        if (start.Code is not null && example.Code is not null)
        {
            return new Value(start.Kind) { Code = _prelude.Local(name, start.Code), Type = start.Type };
        }

        var number = Value.Varying(_values.NewName(name), start.Kind);
        return start.Kind == Kind.Bool
                ? _values.Compare(TokenKind.Greater, number with { Kind = Kind.Double }, Value.Number(0.5))
            : start.IsNumber ? number
            : Value.Lost;
    }

    private static string NameIn(Value held) => SyntaxWalk.Descend([held.Expr!]).OfType<NameExpr>().First().Name;

    private Expr AsNumber(Value value) =>
        _values.ExprOf(
            value.Kind == Kind.Bool ? _values.Choose(value, Value.Number(1), Value.Number(0))
            : value.IsNumber ? value
            : Value.Number(0)
        );

    private void Leave(Dictionary<object, Value> held, Dictionary<object, Value> entry)
    {
        var exits = held.Where(each => each.Key is Exit)
            .ToLookup(each => ((Exit)each.Key).Target, each => (((Exit)each.Key).Variable, each.Value));
        foreach (var exit in exits)
        {
            _variables = new(entry);
            exit.Where(each => each.Variable is not null)
                .ToList()
                .ForEach(each => Variables[each.Variable!] = each.Value);
            Note(exit.Key, exit.First(each => each.Variable is null).Value);
        }

        _variables = entry;
        held.Where(each => each.Key is not Exit).ToList().ForEach(each => Variables[each.Key] = each.Value);
    }

    private sealed record Repetition(SyntaxNode Syntax, Func<Value> Condition, Action Body, Action Advance);

    /// <summary>The key of a variable as a jump out of a loop had it, or of whether there was such a jump.</summary>
    private sealed record Exit(Target Target, object? Variable);
}
