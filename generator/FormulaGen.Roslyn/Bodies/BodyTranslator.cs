using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Bodies.Translation;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>
/// Translates a C# body by running it on symbols. What depends on the inputs becomes steps of the formula language:
/// both arms of a branch run and then merge. The rest stays C#, in a prelude. It works on syntax, because the C#
/// compiler cannot yet bind a call to a .formula class, nor anything computed from one.
/// </summary>
internal sealed class BodyTranslator(Sources sources)
{
    private static readonly ConditionalWeakTable<Compilation, ConcurrentDictionary<IMethodSymbol, bool>> _purity =
        new();

    // The methods that are being asked whether they are pure.
    private readonly HashSet<IMethodSymbol> _open = new(SymbolEqualityComparer.Default);

    public Declaration Translate(Declaration declaration, SyntaxNode method) =>
        StackGuard.Run(() =>
        {
            var body = Sources.BodyOf(method)!;
            try
            {
                var (findings, syntax) = Run(method, declaration.Kind == DeclarationKind.Helper);
                return declaration with
                {
                    Clauses = [.. declaration.Clauses, new Clause(ClauseKind.Body, body.ToString(), syntax)],
                    BodyExtent = method.ExtentOf(body.Span),
                    OuterNames = [.. findings.OuterNames],
                    Truncations = [.. findings.Truncations],
                };
            }
            catch (FormulaException error)
            {
                return declaration with { Problem = error.ToProblem(declaration.NameSpot) };
            }
        });

    // An equation, a derivative and a claim can use only a graph that has no rows.
    private static bool NeedsConstants(SyntaxNode method) =>
        method
            .FirstAncestorOrSelf<TypeDeclarationSyntax>()
            ?.Members.SelectMany(member => member.AttributeLists)
            .Select(attributes => attributes.ToString())
            .Any(text => Array.Exists(["solve", "diff", "Example", "Approximates"], text.Contains)) == true;

    /// <summary>
    /// Whether a method is one of doubles that has no prelude and no guard. It is then linked once for all its callers,
    /// and the linker reports a cycle or too long a chain.
    /// </summary>
    private bool IsPure(IMethodSymbol method)
    {
        if (!SignatureRules.IsOfDoubles(method) || method.ContainingType.IsGenericType && !method.IsDefinition)
        {
            return false;
        }

        var known = _purity.GetValue(sources.Compilation, _ => new(SymbolEqualityComparer.Default));
        if (known.TryGetValue(method, out var isPure))
        {
            return isPure;
        }

        if (_open.Count > Limits.CallDepth || !_open.Add(method))
        {
            return true;
        }

        try
        {
            return known[method] =
                StackGuard.Run(() => Run(sources.Of(method)!, isHelper: true)).Body
                    is { Prelude: null, Throws.Count: 0 };
        }
        catch (FormulaException)
        {
            return known[method] = false;
        }
        finally
        {
            _open.Remove(method);
        }
    }

    // Each further attempt gives up one thing that the last has tried, so there are only a few.
    private (Findings Findings, BodySyntax Body) Run(SyntaxNode method, bool isHelper)
    {
        var first = new Attempt(
            KeepsLongLoops: true,
            AssumesInitialisers: NeedsConstants(method),
            ImmutableHashSet<SyntaxNode>.Empty
        );
        var attempt = first;
        while (true)
        {
            var translation = new Translator(method, isHelper, sources, attempt, IsPure);
            try
            {
                return (translation.Findings, translation.Run());
            }
            catch (ArrayEscapesException escape)
            {
                attempt = attempt with { ArraysInPrelude = attempt.ArraysInPrelude.Add(escape.Creation) };
            }
            catch (FormulaException) when (attempt.KeepsLongLoops && translation.Loops.HasKeptLongLoop)
            {
                attempt = attempt with { KeepsLongLoops = false };
            }
            catch (FormulaException) when (!attempt.AssumesInitialisers && translation.Members.HasMetInitialiser)
            {
                attempt = attempt with { AssumesInitialisers = true, KeepsLongLoops = true };
            }
            catch (FormulaException) when (attempt.Indexing < Indexing.FromCopies && translation.Lookups.HasMetIndex)
            {
                attempt = first with { Indexing = attempt.Indexing + 1, ArraysInPrelude = attempt.ArraysInPrelude };
            }
        }
    }
}
