using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Roslyn.Bodies;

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

    /// <summary>A count that grows with each call that is written.</summary>
    public int Calls { get; private set; }

    /// <summary>A count that grows whenever the formula comes to need more of its prelude.</summary>
    public int Needs => Effects + _layouts.Sum(layout => layout.Slots.Count);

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

    /// <summary>A read, which happens once however often the body has it.</summary>
    /// <param name="value">What is read.</param>
    /// <param name="hint">A name for it.</param>
    /// <param name="guard">When it is reached, or null if it may as well always be read.</param>
    /// <param name="isStorage">Whether it is a field or an element, which is read again after a call.</param>
    public Value Read(Value value, string hint, string? guard, bool isStorage)
    {
        var code = value.Code!;
        var earlier = _layouts
            .Skip(isStorage ? _layouts.Count - 1 : 0)
            .Select(layout => layout.Reads.TryGetValue(code, out var read) ? read : null)
            .LastOrDefault(read => read is not null);
        if (earlier is not null && (earlier.Guard is null || earlier.Guard == guard))
        {
            return earlier.Value;
        }

        value = value with
        {
            Code = Local(
                hint,
                earlier is not null
                    ? $"{guard ?? "true"} && !{earlier.Guard} ? {code} : {earlier.Value.Code}"
                    : Guarded(code, guard)
            ),
        };
        Current.Reads[code] = new Reading(
            value,
            earlier is null || guard is null ? guard : $"({earlier.Guard} || {guard})",
            isStorage
        );
        return value;
    }

    /// <summary>A call, which may change what later reads give.</summary>
    /// <returns>The local that holds its result, if it has a name.</returns>
    public string? Call(string code, string? hint, string? guard)
    {
        foreach (var layout in _layouts)
        {
            layout.Reads.Where(read => read.Value.IsStorage).ToList().ForEach(read => layout.Reads.Remove(read.Key));
        }

        NoteEffect();
        Calls++;
        if (hint is not null)
        {
            return Local(hint, Guarded(code, guard));
        }

        Line(guard is null ? code + ";" : $"if ({guard}) {code};");
        return null;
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
        var (name, index) = ($"{Stem(hint)}#s{Numbers.Whole(++_names)}", Current.Slots.Count);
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
        var (lines, accessors, reaches, effects, isPrivate) = (
            _lines.Count,
            _accessors.Count,
            _reaches.Count,
            Effects,
            IsPrivate
        );
        var calls = Calls;
        var layouts = _layouts.ConvertAll(layout => layout.Copy());
        return () =>
        {
            _lines.RemoveRange(lines, _lines.Count - lines);
            _accessors.RemoveRange(accessors, _accessors.Count - accessors);
            _reaches.RemoveRange(reaches, _reaches.Count - reaches);
            (Effects, IsPrivate) = (effects, isPrivate);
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

    private sealed record Reading(Value Value, string? Guard, bool IsStorage);

    /// <summary>The fixed slots, or the row of a loop.</summary>
    private sealed record SlotLayout(string? Row)
    {
        public int Header { get; init; }

        public List<(string Name, double? Known)> Slots { get; init; } = [];

        public Dictionary<string, NameExpr> Names { get; init; } = [];

        public Dictionary<string, Reading> Reads { get; init; } = [];

        public SlotLayout Copy() => this with { Slots = [.. Slots], Names = new(Names), Reads = new(Reads) };
    }
}
