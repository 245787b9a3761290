using System.Runtime.Loader;

namespace FormulaGen.Tests.Support;

/// <summary>Compiles many texts in one project, which is far quicker than one at a time.</summary>
internal sealed class Formulas
{
    private readonly List<string> _texts;
    private readonly Type _type;

    public Formulas(string parameters, IEnumerable<string> texts, AssemblyLoadContext runtime = null)
    {
        _texts = [.. texts.Distinct()];
        var build = Build.OfFile(File(parameters, _texts));
        _type = runtime?.LoadFromStream(new MemoryStream(build.Emit())).GetType("F") ?? build.Load();
    }

    public Members this[string text] => new(_type, "F" + _texts.IndexOf(text));

    public static string File(string parameters, IEnumerable<string> texts) =>
        "class F;\n" + string.Concat(texts.Select((text, index) => $"formula F{index}({parameters}) {{ {text}\n}}\n"));
}
