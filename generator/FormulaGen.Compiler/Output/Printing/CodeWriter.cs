using System.Text;

namespace FormulaGen.Compiler.Output.Printing;

/// <summary>Writes indented lines, with the same line ending on every system.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _atBlockStart = true;

    public CodeWriter Line(string line)
    {
        _text.Append(' ', line.StartsWith("#", StringComparison.Ordinal) ? 0 : 4 * _depth).Append(line).Append('\n');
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
        Line("{");
        _depth++;
        _atBlockStart = true;
        return this;
    }

    /// <summary>Ends a block, with no blank line before its brace.</summary>
    public CodeWriter Close(string suffix = "")
    {
        _depth--;
        if (_text.Length > 1 && _text[_text.Length - 2] == '\n')
        {
            _text.Length--;
        }

        return Line("}" + suffix);
    }

    /// <summary>A comment over what follows, unless it is the one that already stands over it.</summary>
    public CodeWriter Remark(string? remark, ref string? standing)
    {
        if (remark != standing)
        {
            Gap();
            _ = remark is null ? this : Line("// " + remark);
        }

        standing = remark;
        return this;
    }

    public CodeWriter Indented(string line) => Line("    " + line);

    /// <summary>An if statement around one line.</summary>
    public CodeWriter If(string condition, string statement) => Open($"if ({condition})").Line(statement).Close();

    /// <summary>Closes every open block.</summary>
    public string Finish()
    {
        while (_depth > 0)
        {
            Close();
        }

        return _text.ToString();
    }
}
