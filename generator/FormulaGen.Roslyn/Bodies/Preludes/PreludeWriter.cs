using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Roslyn.Bodies.Preludes;

/// <summary>
/// Collects the prelude of a C# body. It has no branches: each value is a local that is set once, and a read that is
/// not reached gives a default. So any local can be used anywhere after it.
/// </summary>
internal sealed class PreludeWriter
{
    private readonly List<string> _lines = [];
    private readonly List<Accessor> _accessors = [];
    private readonly List<Expr> _reaches = [];
    private readonly List<SlotLayout> _layouts = [new(null)];
    private int _names;

    /// <summary>How many reads and calls there are that somebody could notice.</summary>
    public int Effects { get; private set; }

    /// <summary>A count that grows with each call that may change something.</summary>
    public int Calls { get; private set; }

    /// <summary>A count that grows whenever the formula comes to need more of its prelude.</summary>
    public int Needs => Effects + _layouts.Sum(layout => layout.Slots.Count);

    /// <summary>How many tests there are of whether any element gets somewhere.</summary>
    public int Reaches => _reaches.Count;

    public bool IsPrivate { get; set; }

    public bool IsInLoop => _layouts.Count > 1;

    private SlotLayout Current => _layouts[_layouts.Count - 1];

    public (Prelude? Prelude, EquatableArray<Expr> Reaches) Finish() =>
        Needs == 0
            ? default
            : (new Prelude([.. _lines], [.. Current.Slots], [.. _accessors.Distinct()], IsPrivate), [.. _reaches]);

    public void Line(string line) => _lines.Add(line);

    public void Add(Accessor accessor) => _accessors.Add(accessor);

    /// <summary>Declares a local, and gives its name.</summary>
    public string Local(string hint, string code)
    {
        var name = $"{Stem(hint)}_{Numbers.Whole(++_names)}{Prelude.Write(Mark.Local)}";
        Line($"var {name} = {code};");
        return name;
    }

    /// <summary>The code that tells whether any element meets a condition.</summary>
    public string Reach(Expr condition)
    {
        _reaches.Add(condition);
        return Prelude.Write(Mark.Reach, _reaches.Count - 1);
    }

    /// <summary>
    /// Reads something that nobody can tell from its last read, unless a call has come between. So until then it is
    /// read only once.
    /// </summary>
    /// <param name="code">What is read.</param>
    /// <param name="hint">A name for it.</param>
    /// <param name="guard">When it is reached, or null if it may as well always be read.</param>
    /// <returns>The local that holds it.</returns>
    public string Read(string code, string hint, string? guard)
    {
        if (Recall(code, guard) is { } earlier)
        {
            return earlier;
        }

        var local = Local(hint, Guarded(code, guard));
        Current.Reads[code] = (local, guard);
        return local;
    }

    /// <summary>
    /// The local of an earlier read that still stands. What a loop reads, a later pass may have changed.
    /// </summary>
    public string? Recall(string code, string? guard) =>
        Current.Reads.TryGetValue(code, out var earlier) && (earlier.Guard is null || earlier.Guard == guard)
            ? earlier.Local
            : null;

    /// <summary>Runs code that has no value if it has no hint.</summary>
    /// <returns>The local that holds its value.</returns>
    public string? Run(string code, string? hint, string? guard)
    {
        if (hint is not null)
        {
            return Local(hint, Guarded(code, guard));
        }

        Line(guard is null ? code + ";" : $"if ({guard}) {code};");
        return null;
    }

    /// <summary>The same, but an exception only sets a flag.</summary>
    public (string? Result, string Failed) Try(string code, string? hint, string? guard)
    {
        var failed = Local("failed", "false");

        // This gives the local its type, which may have no name here.
        var result = hint is null ? null : Local(hint, Guarded(code, "false"));
        var statement = result is null ? code : $"{result} = {code}";
        Line($"try {{ if ({guard ?? "true"}) {statement}; }} catch (Sys::Exception) {{ {failed} = true; }}");
        return (result, failed);
    }

    /// <summary>Notes a call that may change anything, so that no earlier read is used again.</summary>
    public void NoteCall()
    {
        _layouts.ForEach(layout => layout.Reads.Clear());
        Calls++;
    }

    public void NoteEffect() => Effects++;

    /// <summary>The name by which the graph knows a number of the prelude.</summary>
    public NameExpr Slot(string code, double? known = null)
    {
        var name = _layouts
            .Select(layout => layout.Names.TryGetValue(code, out var found) ? found : null)
            .FirstOrDefault(found => found is not null);
        if (name is null)
        {
            var (index, reserved) = Reserve(code, IsInLoop ? null : known);
            Line($"{Prelude.State}.Set({index}, {code});");
            name = Current.Names[code] = reserved;
        }

        return name;
    }

    /// <summary>A slot, or within a loop a place in its row: its index as code, and its name.</summary>
    public (string Index, NameExpr Name) Reserve(string hint, double? known = null)
    {
        var name = $"{Stem(hint)}#s{Numbers.Whole(++_names)}";
        var index = Current.Slots.Count;
        Current.Slots.Add((name, known));
        return (
            Current.Row is { } row ? $"{row} + {Numbers.Whole(index)}" : Prelude.Write(Mark.Slot, index),
            new NameExpr(default, name)
        );
    }

    /// <summary>Starts a pass of a loop with a new row, and gives the local that says where it is.</summary>
    public string BeginRow()
    {
        var row = Local("row", "");
        _layouts.Add(new SlotLayout(row) { Header = _lines.Count - 1 });
        Reserve("next");
        return row;
    }

    /// <summary>The names of the row's numbers.</summary>
    public EquatableArray<string> EndRow()
    {
        var layout = Current;
        _layouts.RemoveAt(_layouts.Count - 1);
        _lines[layout.Header] = $"var {layout.Row} = {Prelude.State}.Add({Numbers.Whole(layout.Slots.Count)});";
        return [.. layout.Slots.Select(slot => slot.Name)];
    }

    /// <summary>An action that takes back everything from now on.</summary>
    public Action Checkpoint()
    {
        var lines = _lines.Count;
        var accessors = _accessors.Count;
        var reaches = _reaches.Count;
        var effects = Effects;
        var isPrivate = IsPrivate;
        var calls = Calls;
        var layouts = _layouts.ConvertAll(layout => layout.Copy());
        return () =>
        {
            _lines.RemoveRange(lines, _lines.Count - lines);
            _accessors.RemoveRange(accessors, _accessors.Count - accessors);
            _reaches.RemoveRange(reaches, _reaches.Count - reaches);
            Effects = effects;
            IsPrivate = isPrivate;
            Calls = calls;
            _layouts.Clear();
            _layouts.AddRange(layouts.Select(layout => layout.Copy()));
        };
    }

    private static string Guarded(string code, string? guard) => guard is null ? code : $"{guard} ? {code} : default";

    private static string Stem(string hint) =>
        string.Concat(hint.TrimStart('_', '@').TakeWhile(char.IsLetterOrDigit)) is [var first, ..] and var stem
        && char.IsLetter(first)
            ? char.ToLowerInvariant(first) + stem.Substring(1)
            : "known";

    /// <summary>The fixed slots, or the row of a loop.</summary>
    private sealed record SlotLayout(string? Row)
    {
        public int Header { get; init; }

        public List<(string Name, double? Known)> Slots { get; init; } = [];

        public Dictionary<string, NameExpr> Names { get; init; } = [];

        public Dictionary<string, (string Local, string? Guard)> Reads { get; init; } = [];

        public SlotLayout Copy() => this with { Slots = [.. Slots], Names = new(Names), Reads = new(Reads) };
    }
}
