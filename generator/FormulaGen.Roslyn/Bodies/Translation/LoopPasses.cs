using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>How a loop ends.</summary>
internal enum Ending
{
    WithRows,

    /// <summary>On a condition that it computes from what it carries.</summary>
    ByItself,
    Either,
}

/// <summary>
/// Translates one pass of a loop that stays a loop. With rows, the prelude runs the loop too, and stores for each pass
/// a row of what does not depend on the inputs. With no rows, the graph computes everything that changes, counters too.
/// </summary>
internal sealed class LoopPasses(Translator t)
{
    /// <summary>Whether the last loop has carried a long, which the graph holds exactly only up to 2^53.</summary>
    public bool HasCarriedLong { get; private set; }

    /// <summary>
    /// Which variables a pass changes, and which of those come to depend on the inputs, is found by trying.
    /// </summary>
    public Ending Repeat(LoopParts loop, bool hasRows)
    {
        var undo = t.Checkpoint();
        var carried = new Dictionary<object, Value>();
        while (true)
        {
            if ((hasRows ? PassWithRows(loop, carried) : PassWithoutRows(loop, carried)) is { } ending)
            {
                HasCarriedLong = carried.Values.Any(value => value.Kind == Kind.Int64);
                return ending;
            }

            undo();
        }
    }

    /// <param name="loop">The loop.</param>
    /// <param name="carried">For each value that passes from row to row, an example of what it holds.</param>
    private Ending? PassWithRows(LoopParts loop, Dictionary<object, Value> carried)
    {
        var go = t.Prelude.Local("goesOn", t.Paths.Guard() ?? "true");
        var pass = BeginPass(loop, carried, reached: null);
        var (index, firstRow) = t.Prelude.Reserve("rows");
        var link = t.Prelude.Local("link", index);
        t.Prelude.Line($"while ({go})");
        t.Prelude.Line("{");
        var (isBounded, goesOn) = RunPass(loop, link);
        if (NextValues(loop, pass, carried) is not { } next)
        {
            return null;
        }

        var moving = new HashSet<string>(pass.Starts.Keys.Select(key => NameIn(pass.Held[key])));
        Dependence.Spread(t.Values.Steps.Skip(pass.FirstStep), moving);
        var ending =
            !isBounded ? Ending.ByItself
            : t.Paths.JumpsInLoop.Any(jump => !jump.Target.IsException && Dependence.Mentions(jump.When.Expr, moving))
                ? Ending.Either
            : Ending.WithRows;
        var values = CarriedValues(pass, next, hasExit: ending == Ending.Either);
        var updates = pass
            .Held.Where(each => each.Value.IsFixed && next.ContainsKey(each.Key) && next[each.Key].IsFixed)
            .Select(each => (each.Value.Code, Next: t.Prelude.Local("next", next[each.Key].Code!)))
            .ToList();
        t.Prelude.Line($"{go} = {goesOn};");
        updates.ForEach(update => t.Prelude.Line($"{update.Code} = {update.Next};"));
        t.Prelude.Line("}");
        EndPass(
            pass,
            new LoopStep(
                firstRow,
                t.Prelude.EndRow(),
                [.. values],
                [],
                ending == Ending.Either ? values.Count - 1 : null
            )
        );
        return ending;
    }

    private Ending? PassWithoutRows(LoopParts loop, Dictionary<object, Value> carried)
    {
        var calls = t.Prelude.Calls;
        var reached = t.Paths.Guard() ?? "true";

        // The graph may run a loop for an element that does not get there, and for that element it might never end.
        var isReached = t.Paths.Reached();
        var pass = BeginPass(loop, carried, reached);
        t.Paths.Branch(isReached, () => { }, () => t.Paths.JumpTo(t.Stack.Frame.Break!));
        t.Paths.Branch(
            !t.Paths.IsReachable ? Value.Truth(true) : t.Values.Keep(loop.Condition()),
            () => { },
            () => t.Paths.JumpTo(t.Stack.Frame.Break!)
        );
        if (t.Paths.IsReachable)
        {
            t.Loops.Pass(loop);
        }

        if (NextValues(loop, pass, carried) is not { } next)
        {
            return null;
        }

        if (t.Prelude.Calls != calls || pass.Held.Values.Any(value => value.Kind == Kind.Lost))
        {
            throw t.Stack.Unsupported(
                loop.Syntax,
                "This loop ends when something that it computes says so. Such a loop can change only numbers "
                    + "and bools, and can call only methods that the build can see to change nothing. Move the "
                    + "rest out of it, or give it a count as well."
            );
        }

        var values = CarriedValues(pass, next, hasExit: true);

        EndPass(pass, new LoopStep(new NumberExpr(default, LoopBody.NoRows), [], [.. values], [], values.Count - 1));

        // Only an element that has run out of passes gets here.
        t.Paths.JumpTo(t.Paths.Failed);
        return Ending.ByItself;
    }

    private OpenPass BeginPass(LoopParts loop, Dictionary<object, Value> carried, string? reached)
    {
        var hasRows = reached is null;
        var starts = carried.ToDictionary(
            each => each.Key,
            each => Start(each.Key, each.Value, t.Paths.Variables, loop.Syntax)
        );
        var held = starts.ToDictionary(
            each => each.Key,
            each => Hold(each.Key, each.Value, carried[each.Key], hasRows)
        );
        var inGraph = held.Where(each =>
                each.Value is { IsFixed: false } and ({ IsNumber: true } or { Kind: Kind.Bool })
            )
            .ToDictionary(each => each.Key, each => AsNumber(starts[each.Key]));
        var mayEndEarly = !hasRows || carried.Any(each => each.Key is Exit { Variable: null } && !each.Value.IsFixed);
        var outer = t.Paths.EnterLoop(reached, mayEndEarly);
        var pass = new OpenPass(t.Paths.Variables, held, inGraph, t.Values.Steps.Count, t.State.Position, outer);
        t.Paths.Variables = new(pass.Entry);
        held.Where(each => each.Key is not Exit).ToList().ForEach(each => t.Paths.Variables[each.Key] = each.Value);
        return pass;
    }

    // What a pass leaves of each variable, or null if it has shown that more must be carried.
    private Dictionary<object, Value>? NextValues(LoopParts loop, OpenPass pass, Dictionary<object, Value> carried)
    {
        var next = Exits([.. t.Paths.JumpsInLoop], pass.Entry, pass.Held);
        pass.Entry.Keys.Where(_ => t.Paths.IsReachable).ToList().ForEach(key => next[key] = t.Paths.Variables[key]);
        if (Learn(carried, next, pass.Held, pass.Entry))
        {
            return null;
        }

        t.State.CheckNextPass(pass.FirstCode);
        foreach (
            var each in next.Where(each => pass.Starts.ContainsKey(each.Key) && each.Value.Kind != Kind.Unassigned)
        )
        {
            if (!t.Stack.Usable(each.Value, loop.Syntax).IsScalar)
            {
                throw t.Stack.Unsupported(
                    loop.Syntax,
                    $"This loop makes '{Paths.NameOf(each.Key)}' null for some inputs. "
                        + "Keep a number and a bool instead."
                );
            }
        }

        return next;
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
                .Aggregate(Value.Truth(false), (any, flag) => t.Values.Or(any, flag.Value));
            values.Add((t.Values.NewName("hasLeft").Name, new NumberExpr(default, 0), AsNumber(hasLeft)));
        }

        return values;
    }

    private void EndPass(OpenPass pass, LoopStep loop)
    {
        var body = t.Values.Steps.Skip(pass.FirstStep).ToList();
        t.Values.Steps.RemoveRange(pass.FirstStep, body.Count);
        if (loop.Carried.Count > 0)
        {
            t.Values.Steps.Add(loop with { Steps = [.. body] });
        }

        t.Paths.LeaveLoop(pass.Outer);
        t.Paths.Variables = pass.Entry;
        Leave(pass.Held, pass.Entry);
    }

    // Whether the prelude has a way out of the loop, and its test of whether to start another pass.
    private (bool IsBounded, string GoesOn) RunPass(LoopParts loop, string link)
    {
        var row = t.Prelude.BeginRow();
        var before = new Dictionary<object, Value>(t.Paths.Variables);
        var condition = t.Values.Keep(loop.Condition());
        var endsHere =
            condition.IsFixed
            && !t.Paths.JumpsInLoop.Any()
            && before.All(each => ReferenceEquals(each.Value, t.Paths.Variables[each.Key]));
        if (endsHere)
        {
            t.Prelude.Line($"if (!{condition.Code}) break;");
        }

        t.Prelude.Line($"{Prelude.State}.Set({link}, {row});");
        t.Prelude.Line($"{link} = {row};");
        t.Paths.Branch(endsHere ? Value.Truth(true) : condition, () => { }, () => t.Paths.JumpTo(t.Stack.Frame.Break!));
        if (t.Paths.IsReachable)
        {
            t.Loops.Pass(loop);
        }

        var goesOn = !t.Paths.IsReachable ? "false" : t.Paths.Guard();
        var canLeave = t.Paths.JumpsInLoop.Any(jump =>
            jump.Target != t.Paths.Failed && jump.When.Must.Constant is not 0
        );
        return (endsHere || canLeave || !t.Paths.IsReachable, goesOn ?? "true");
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
            .Aggregate(Value.Truth(false), (any, flag) => t.Values.Or(any, flag.Value));
        foreach (var jump in jumps)
        {
            var target = jump.Target;
            var when = jump.When;
            var leaves = t.Values.Keep(t.Values.And(when, t.Values.Not(hasLeft)));
            hasLeft = t.Values.Keep(t.Values.Or(hasLeft, when));
            next[new Exit(target, null)] = t.Values.Keep(
                t.Values.Or(Known(new Exit(target, null)) ?? Value.Truth(false), leaves)
            );
            foreach (var each in jump.Variables)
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
                    next[exit] = t.Values.Keep(t.Values.Choose(leaves, each.Value, Known(exit) ?? Value.Unassigned));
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
        : example is { Kind: Kind.Object, Type: { } type } ? t.Conversions.Default(type, loop)
        : Value.Lost;

    // What stands for a carried value within the loop, and after it.
    private Value Hold(object key, Value start, Value example, bool hasRows)
    {
        var name = Paths.NameOf((key as Exit)?.Variable ?? key);
        if (hasRows && start.Code is not null && example.Code is not null)
        {
            return new Value(start.Kind) { Code = t.Prelude.Local(name, start.Code), Type = start.Type };
        }

        var number = Value.Varying(t.Values.NewName(name), start.Kind);
        return start.Kind == Kind.Bool
                ? t.Values.Compare(TokenKind.Greater, number with { Kind = Kind.Double }, Value.Number(0.5))
            : start.IsNumber ? number
            : Value.Lost;
    }

    private static string NameIn(Value held) => SyntaxWalk.Descend([held.Expr!]).OfType<NameExpr>().First().Name;

    private Expr AsNumber(Value value) =>
        t.Values.ExprOf(
            value.Kind == Kind.Bool ? t.Values.Choose(value, Value.Number(1), Value.Number(0))
            : value.IsNumber ? value
            : Value.Number(0)
        );

    private void Leave(Dictionary<object, Value> held, Dictionary<object, Value> entry)
    {
        var exits = held.Where(each => each.Key is Exit)
            .ToLookup(each => ((Exit)each.Key).Target, each => (((Exit)each.Key).Variable, each.Value));
        foreach (var exit in exits)
        {
            t.Paths.Variables = new(entry);
            exit.Where(each => each.Variable is not null)
                .ToList()
                .ForEach(each => t.Paths.Variables[each.Variable!] = each.Value);
            t.Paths.Note(exit.Key, exit.First(each => each.Variable is null).Value);
        }

        t.Paths.Variables = entry;
        held.Where(each => each.Key is not Exit).ToList().ForEach(each => t.Paths.Variables[each.Key] = each.Value);
    }

    /// <summary>The key of a variable as a jump out of a loop had it, or of whether there was such a jump.</summary>
    private sealed record Exit(JumpTarget Target, object? Variable);

    /// <summary>A pass that is being translated.</summary>
    /// <param name="Entry">The variables before the loop.</param>
    /// <param name="Held">What stands for each carried value.</param>
    /// <param name="Starts">The start of each that the graph carries.</param>
    /// <param name="FirstStep">Where its steps begin.</param>
    /// <param name="FirstCode">Where its reads and calls begin.</param>
    /// <param name="Outer">The loop around it.</param>
    private sealed record OpenPass(
        Dictionary<object, Value> Entry,
        Dictionary<object, Value> Held,
        Dictionary<object, Expr> Starts,
        int FirstStep,
        int FirstCode,
        LoopScope Outer
    );
}
