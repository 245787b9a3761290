using System.Collections.Immutable;
using FormulaGen.Compiler.FrontEnd.Declarations;

namespace FormulaGen.Generator.Watching;

/// <summary>
/// A project at one moment. Two are equal if they differ only in files that no formula can depend on, so an edit to
/// such a file binds nothing and plans nothing.
/// </summary>
internal sealed class Snapshot(Compilation compilation, ImmutableArray<(FormulaFile File, AdditionalText Text)> files)
    : IEquatable<Snapshot>
{
    // Made on the first comparison, which a build from the command line never makes.
    private Footprint? _footprint;

    public Compilation Compilation => compilation;

    public ImmutableArray<(FormulaFile File, AdditionalText Text)> Files => files;

    public bool Equals(Snapshot? other)
    {
        var isAlike =
            other is not null
            && compilation.AssemblyName == other.Compilation.AssemblyName
            && compilation.Options.Equals(other.Compilation.Options)
            && compilation.ExternalReferences.SequenceEqual(other.Compilation.ExternalReferences)
            && files.Select(file => file.Text).SequenceEqual(other.Files.Select(file => file.Text));
        if (!isAlike)
        {
            return false;
        }

        var footprint = _footprint ?? other!._footprint ?? new Footprint(compilation, files.Select(file => file.Text));
        var isEqual = Changed(compilation, other!.Compilation).All(footprint.Ignores);
        (_footprint, other._footprint) = isEqual ? (footprint, footprint) : (_footprint, other._footprint);
        return isEqual;
    }

    public override bool Equals(object? obj) => Equals(obj as Snapshot);

    public override int GetHashCode() => files.Length;

    private static HashSet<SyntaxTree> Changed(Compilation a, Compilation b)
    {
        var before = ((CSharpCompilation)a).SyntaxTrees;
        var after = ((CSharpCompilation)b).SyntaxTrees;
        var moved = Enumerable
            .Range(0, Math.Max(before.Length, after.Length))
            .Where(k => k >= before.Length || k >= after.Length || before[k] != after[k])
            .ToList();
        var changed = new HashSet<SyntaxTree>(moved.Where(k => k < before.Length).Select(k => before[k]));
        changed.SymmetricExceptWith(moved.Where(k => k < after.Length).Select(k => after[k]));
        return changed;
    }
}
