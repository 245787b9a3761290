using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Storage;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Writes the attribute that carries an ordinary method's range to other assemblies.</summary>
internal static class RangeWriter
{
    /// <summary>Null if no other assembly can call the method.</summary>
    public static string? Write(Declaration method, Definition range)
    {
        var arguments =
            $"{CSharp.Quote(method.MethodId)}, "
            + $"{CSharp.Quote(DefinitionFormat.Write(range.WithoutState(assumes: false)))}";
        return method.Accessibility is "private" or ""
            ? null
            : SourceFile.Begin().Line($"[assembly: global::FormulaGen.Runtime.CompiledRange({arguments})]").Finish();
    }
}
