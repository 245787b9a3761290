using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Roslyn.Bodies;

// Translates one pass of a loop that stays a loop. With rows, the prelude runs the loop too, and stores for each pass a
// row of what does not depend on the inputs. With no rows, the graph computes everything that changes, counters too.
internal sealed partial class BodyTranslator
{
    // Within a loop with no rows: the prelude's test of whether the body gets to that loop.
    private string? _reachesLoop;

    // Which variables a pass changes, and which of those come to depend on the inputs, is found by trying.
    private Ending Repeat(LoopSyntax loop, bool hasRows)
    {
        var undo = Checkpoint();
        var carried = new Dictionary<object, Value>();
        while (true)
        {
            if ((hasRows ? PassWithRows(loop, carried) : PassWithoutRows(loop, carried)) is { } ending)
            {
                return ending;
            }

            undo();
        }
    }

    /// <param name="loop">The loop.</param>
    /// <param name="carried">For each value that passes from row to row, an example of what it holds.</param>
    private Ending? PassWithRows(LoopSyntax loop, Dictionary<object, Value> carried)
    {
        var go = _prelude.Local("goesOn", Guard() ?? "true");
        var pass = BeginPass(loop, carried, hasRows: true);
        var (index, firstRow) = _prelude.Reserve("rows");
        var link = _prelude.Local("link", index);
        _prelude.Line($"while ({go})");
        _prelude.Line("{");
        var (isBounded, goesOn) = RunPass(loop, link);
        if (NextValues(pass, carried) is not { } next)
        {
            return null;
        }

        var moving = new HashSet<string>(pass.Starts.Keys.Select(key => NameIn(pass.Held[key])));
        Dependence.Spread(_values.Steps.Skip(pass.FirstStep), moving);
        var ending =
            !isBounded ? Ending.ByItself
            : _jumps
                .Skip(_floor.Jumps)
                .Any(jump => jump.Target.Order > 0 && Dependence.Mentions(jump.When.Expr, moving))
                ? Ending.Either
            : Ending.WithRows;
        var values = CarriedValues(pass, next, hasExit: ending == Ending.Either);
        var updates = pass
            .Held.Where(each => each.Value.IsFixed && next.ContainsKey(each.Key) && next[each.Key].IsFixed)
            .Select(each => (each.Value.Code, Next: _prelude.Local("next", next[each.Key].Code!)))
            .ToList();
        _prelude.Line($"{go} = {goesOn};");
        updates.ForEach(update => _prelude.Line($"{update.Code} = {update.Next};"));
        _prelude.Line("}");
        EndPass(
            pass,
            new LoopStep(
                firstRow,
                _prelude.EndRow(),
                [.. values],
                [],
                ending == Ending.Either ? values.Count - 1 : null
            )
        );
        return ending;
    }

    private Ending? PassWithoutRows(LoopSyntax loop, Dictionary<object, Value> carried)
    {
        var (outer, calls) = (_reachesLoop, _prelude.Calls);
        _reachesLoop = Guard() ?? "true";

        // The graph may run a loop for an element that does not get there, and for that element it might never end.
        var isReached = When(_floor.Conditions, _ => true, Value.Truth(true));
        var pass = BeginPass(loop, carried, hasRows: false);
        Branch(isReached, () => { }, () => JumpTo(_loop.Break!));
        Branch(
            _variables is null ? Value.Truth(true) : _values.Keep(loop.Condition()),
            () => { },
            () => JumpTo(_loop.Break!)
        );
        if (_variables is not null)
        {
            Pass(loop);
        }

        if (NextValues(pass, carried) is not { } next)
        {
            return null;
        }

        if (_prelude.Calls != calls || pass.Held.Values.Any(value => value.Kind is Kind.Single or Kind.Lost))
        {
            throw Unsupported(
                loop.Syntax,
                "This loop ends when something that it computes says so. Such a loop can change only a double, an "
                    + "integer or a bool, and can call only methods whose source is in the project. Move the rest out "
                    + "of it, or give it a count as well."
            );
        }

        var values = CarriedValues(pass, next, hasExit: true);
        _mayOverflow |= pass.Starts.Keys.Any(key =>
            pass.Held[key].IsInteger
            && next.TryGetValue(key, out var value)
            && Dependence.IsMultipleOf(value.Expr, NameIn(pass.Held[key]), _values.Steps.Skip(pass.FirstStep))
        );
        _reachesLoop = outer;
        EndPass(pass, new LoopStep(new NumberExpr(default, LoopBody.NoRows), [], [.. values], [], values.Count - 1));

        // Only an element that has run out of passes gets here.
        JumpTo(_failed);
        return Ending.ByItself;
    }

    private OpenPass BeginPass(LoopSyntax loop, Dictionary<object, Value> carried, bool hasRows)
    {
        var starts = carried.ToDictionary(
            each => each.Key,
            each => Start(each.Key, each.Value, Variables, loop.Syntax)
        );
        var held = starts.ToDictionary(
            each => each.Key,
            each => Hold(each.Key, each.Value, carried[each.Key], hasRows)
        );
        var inGraph = held.Where(each =>
                each.Value is { IsFixed: false } and ({ IsNumber: true } or { Kind: Kind.Bool })
            )
            .ToDictionary(each => each.Key, each => AsNumber(starts[each.Key]));
        var pass = new OpenPass(Variables, held, inGraph, _values.Steps.Count, _floor);
        _variables = new(pass.Entry);
        _floor = (_conditions.Count, _jumps.Count);
        ForgetPaths();
        held.Where(each => each.Key is not Exit).ToList().ForEach(each => Variables[each.Key] = each.Value);
        return pass;
    }

    // What a pass leaves of each variable, or null if it has shown that more must be carried.
    private Dictionary<object, Value>? NextValues(OpenPass pass, Dictionary<object, Value> carried)
    {
        var next = Exits([.. _jumps.Skip(_floor.Jumps)], pass.Entry, pass.Held);
        pass.Entry.Keys.Where(_ => _variables is not null).ToList().ForEach(key => next[key] = Variables[key]);
        return Learn(carried, next, pass.Held, pass.Entry) ? null : next;
    }

    // The exit comes last. It is whether any jump has left the loop.
    private List<(string Name, Expr Start, Expr Next)> CarriedValues(
        OpenPass pass,
        Dictionary<object, Value> next,
        bool hasExit
    )
    {
        var values = pass
            .Starts.Select(each =>
                (
                    NameIn(pass.Held[each.Key]),
                    each.Value,
                    AsNumber(next.TryGetValue(each.Key, out var value) ? value : pass.Held[each.Key])
                )
            )
            .ToList();
        if (hasExit)
        {
            var hasLeft = next.Where(each => each.Key is Exit { Variable: null })
                .Aggregate(Value.Truth(false), (any, flag) => _values.Or(any, flag.Value));
            values.Add((_values.NewName("hasLeft").Name, new NumberExpr(default, 0), AsNumber(hasLeft)));
        }

        return values;
    }

    private void EndPass(OpenPass pass, LoopStep loop)
    {
        var body = _values.Steps.Skip(pass.FirstStep).ToList();
        _values.Steps.RemoveRange(pass.FirstStep, body.Count);
        if (loop.Carried.Count > 0)
        {
            _values.Steps.Add(loop with { Steps = [.. body] });
        }

        _jumps.RemoveRange(_floor.Jumps, _jumps.Count - _floor.Jumps);
        _variables = pass.Entry;
        _floor = pass.Floor;
        ForgetPaths();
        Leave(pass.Held, pass.Entry);
    }

    // Whether the prelude has a way out of the loop, and its test of whether to start another pass.
    private (bool IsBounded, string GoesOn) RunPass(LoopSyntax loop, string link)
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
    private Value Hold(object key, Value start, Value example, bool hasRows)
    {
        var name = NameOf((key as Exit)?.Variable ?? key);
        if (hasRows && start.Code is not null && example.Code is not null)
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

    /// <summary>The key of a variable as a jump out of a loop had it, or of whether there was such a jump.</summary>
    private sealed record Exit(JumpTarget Target, object? Variable);

    /// <summary>A pass that is being translated.</summary>
    /// <param name="Entry">The variables before the loop.</param>
    /// <param name="Held">What stands for each carried value.</param>
    /// <param name="Starts">The start of each that the graph carries.</param>
    /// <param name="FirstStep">Where its steps begin.</param>
    /// <param name="Floor">That of the code around the loop.</param>
    private sealed record OpenPass(
        Dictionary<object, Value> Entry,
        Dictionary<object, Value> Held,
        Dictionary<object, Expr> Starts,
        int FirstStep,
        (int Conditions, int Jumps) Floor
    );

    /// <summary>How a loop ends.</summary>
    private enum Ending
    {
        WithRows,

        /// <summary>On a condition that it computes from what it carries.</summary>
        ByItself,
        Either,
    }
}
