using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Roslyn.Reading;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Roslyn.Locating;

/// <summary>Turns a place in a declaration back into a place in a file.</summary>
public sealed class Locator(Compilation compilation, IEnumerable<AdditionalText> files)
{
    private readonly Lazy<ILookup<string, SyntaxTree>> _trees = new(() =>
        compilation.SyntaxTrees.ToLookup(tree => tree.FilePath)
    );

    public Location Find(Declared declared, Spot spot, CancellationToken cancellation)
    {
        if (
            spot.Path is not null
            && _trees.Value[spot.Path].FirstOrDefault(other => other.Length >= spot.Extent.End) is { } elsewhere
        )
        {
            return Location.Create(elsewhere, Span(spot.Extent));
        }

        if (declared.IsInFormulaFile)
        {
            return InFile(
                declared.Path,
                spot.Extent.Shifted(spot.Clause < 0 ? declared.Start : declared.Clauses[spot.Clause].Start),
                cancellation
            );
        }

        // Trees made in memory can share a path.
        var name = Span(declared.Declaration.NameExtent.Shifted(declared.Start));
        var fitting = _trees.Value[declared.Path].Where(candidate => candidate.Length >= name.End).ToList();
        var tree = fitting.FirstOrDefault(candidate =>
            candidate.GetText(cancellation).ToString(name) == declared.Declaration.Name
        ) ?? fitting.FirstOrDefault();
        if (tree is null || spot.Clause < 0)
        {
            return tree is null ? Location.None : Location.Create(tree, Span(spot.Extent.Shifted(declared.Start)));
        }

        var argument = declared.Clauses[spot.Clause];
        return
            argument.Length > 0
            && tree.GetRoot(cancellation).FindNode(Span(argument), getInnermostNodeForTie: true)
                is ExpressionSyntax expression
            ? new StringLocator(compilation, cancellation).Find(expression, spot.Extent)
            : Location.Create(tree, name);
    }

    public Location InFile(string path, Extent extent, CancellationToken cancellation)
    {
        var text = files.FirstOrDefault(candidate => candidate.Path == path) is { } file
            ? FileText.Of(file, cancellation)
            : null;
        return Location.Create(
            path,
            Span(extent),
            text is null || extent.End > text.Length ? default : text.Lines.GetLinePositionSpan(Span(extent))
        );
    }

    private static TextSpan Span(Extent extent) => new(extent.Start, extent.Length);
}
