using System.Runtime.CompilerServices;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Storage;

namespace FormulaGen.Analyzers.Lookup;

/// <summary>Reads each stored definition once, for as long as the compiler keeps its text.</summary>
internal static class StoredDefinitions
{
    private static readonly ConditionalWeakTable<string, StrongBox<Definition?>> _read = new();

    public static Definition? Read(string stored) =>
        _read.GetValue(stored, text => new(DefinitionFormat.TryRead(text))).Value;
}
