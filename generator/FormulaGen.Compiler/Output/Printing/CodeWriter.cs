using System.Text;

namespace FormulaGen.Compiler.Output.Printing;

/// <summary>Writes indented lines, with the same line ending on every system.</summary>
internal sealed class CodeWriter
{
    private const int LongestDeclaration = 130;

    private readonly StringBuilder _text = new();

    // For each open block: where its brace starts, and where its first statement does.
    private readonly Stack<(int Brace, int Body)> _blocks = [];
    private bool _atBlockStart = true;

    public CodeWriter Line(string line)
    {
        _text
            .Append(' ', line.StartsWith("#", StringComparison.Ordinal) ? 0 : 4 * _blocks.Count)
            .Append(line)
            .Append('\n');
        _atBlockStart = false;
        return this;
    }

    /// <summary>A blank line, unless a block has just begun.</summary>
    public CodeWriter Gap()
    {
        _text.Append(_atBlockStart ? "" : "\n");
        _atBlockStart = true;
        return this;
    }

    public CodeWriter Open(string header) => Line(header).Open();

    public CodeWriter Open()
    {
        var brace = _text.Length;
        Line("{");
        _blocks.Push((brace, _text.Length));
        _atBlockStart = true;
        return this;
    }

    /// <summary>Ends a block, with no blank line before its brace.</summary>
    public CodeWriter Close(string suffix = "")
    {
        _blocks.Pop();
        if (_text.Length > 1 && _text[_text.Length - 2] == '\n')
        {
            _text.Length--;
        }

        return Line("}" + suffix);
    }

    /// <summary>A line, unless there is none to write.</summary>
    public CodeWriter LineIfAny(string? line) => line is null ? this : Line(line);

    /// <summary>What another writer has written, at the present indentation.</summary>
    public CodeWriter Lines(string text)
    {
        foreach (var line in text.Split('\n').Take(text.Count(c => c == '\n')))
        {
            if (line.Length == 0)
            {
                Gap();
            }
            else
            {
                Line(line);
            }
        }

        return this;
    }

    /// <summary>Declares variables of one type, as many to a line as fit.</summary>
    public CodeWriter Declare(string type, IEnumerable<string> declarators)
    {
        var pending = new List<string>();
        foreach (var declarator in declarators)
        {
            if (pending.Count > 0 && pending.Sum(each => each.Length + 2) + declarator.Length > LongestDeclaration)
            {
                Line($"{type} {CSharp.List(pending)};");
                pending.Clear();
            }

            pending.Add(declarator);
        }

        return pending.Count == 0 ? this : Line($"{type} {CSharp.List(pending)};");
    }

    public CodeWriter Indented(string line) => Line("    " + line);

    /// <summary>An if statement on one line.</summary>
    public CodeWriter If(string condition, string statement) => Line($"if ({condition}) {statement}");

    /// <summary>Ends the block of an if or an else. A lone assignment needs no braces, and joins its line.</summary>
    public CodeWriter CloseBranch() =>
        LoneStatement() is { } statement && statement.Split(' ') is [_, "=", ..] ? Join(statement) : Close();

    /// <summary>Ends a method. One that only returns an expression takes one line.</summary>
    public CodeWriter CloseMethod() =>
        LoneStatement() is { } statement && statement.StartsWith("return ", StringComparison.Ordinal)
            ? Join("=>" + statement.Substring("return".Length))
            : Close();

    /// <summary>Closes every open block.</summary>
    public string Finish()
    {
        while (_blocks.Count > 0)
        {
            Close();
        }

        return _text.ToString();
    }

    private string? LoneStatement()
    {
        var start = _blocks.Peek().Body;
        var body = _text.ToString(start, _text.Length - start).Trim();
        return body.IndexOf('\n') < 0 ? body : null;
    }

    // Replaces the open block by a text at the end of the line before it.
    private CodeWriter Join(string text)
    {
        _text.Length = _blocks.Pop().Brace - 1;
        _text.Append(' ').Append(text).Append('\n');
        return this;
    }
}
