using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Compiler.Basics.Diagnostics;

namespace FormulaGen.Analyzers.Flow.Summaries;

/// <summary>
/// Gets the summaries of bodies for one thread, analysing each on first use. Methods that call each other in a cycle
/// tell their callers nothing.
/// </summary>
/// <param name="helpers">The compilation's methods, and the summaries made so far.</param>
/// <param name="analyse">Makes the summary of a body, and asks this query for those of its callees.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class SummaryQuery(
    Helpers helpers,
    Func<SyntaxNode, Purpose, SummaryQuery, Summary?> analyse,
    CancellationToken cancellation
)
{
    // A longer body seldom has a value that can be known.
    private const int LongestForValue = 4000;

    // For each body that is open, or in a cycle that is: the depth of the outermost open body that it leads back to.
    private readonly Dictionary<(SyntaxNode, Purpose), int> _reach = [];
    private readonly List<(SyntaxNode, Purpose)> _inCycles = [];

    // No other thread may see these until their cycle is closed. It would take them for the whole of a callee.
    private readonly Dictionary<(SyntaxNode, Purpose), Summary?> _unshared = [];
    private int _depth;
    private int _lowest = int.MaxValue;

    public Helpers Helpers => helpers;

    public CancellationToken Cancellation => cancellation;

    public List<Diagnostic> Warnings(SyntaxNode body) => Summarize(body, Purpose.Ranges)?.Warnings ?? [];

    public List<Need> Needs(IMethodSymbol method) => RangesOf(method)?.Needs ?? [];

    /// <summary>A method with a range of its own answers for its calls itself.</summary>
    public Summary? RangesOf(IMethodSymbol method) =>
        (
            method.MethodKind == MethodKind.AnonymousFunction
            || helpers.Names.IsHelper(
                method.MethodKind == MethodKind.Constructor ? method.ContainingType.Name : method.Name,
                cancellation
            )
        )
        && helpers.Methods.Find(method, cancellation) is not { IsChecked: true }
        && helpers.BodyOf(method, cancellation) is { } body
            ? Summarize(body, Purpose.Ranges)
            : null;

    public Summary? ValueOf(IMethodSymbol method) =>
        !method.IsAsync && helpers.BodyOf(method, cancellation) is { Span.Length: <= LongestForValue } body
            ? Summarize(body, Purpose.Value)
            : null;

    /// <summary>Whether a method that gives nothing may be there to throw.</summary>
    public bool MayBeGuard(IMethodSymbol method) =>
        method.ReturnsVoid
        && method.Parameters.Any(parameter =>
            ValueTypes.IsArithmetic(parameter.Type) || ValueTypes.IsBool(parameter.Type)
        )
        && helpers.BodyOf(method, cancellation) is { Span.Length: <= LongestForValue } body
        && body.ToString() is var text
        && (text.IndexOf("throw", StringComparison.OrdinalIgnoreCase) >= 0 || text.Contains("Assert"));

    /// <summary>The summary of the initialiser that alone sets a read-only member.</summary>
    public Summary? InitializerOf(ISymbol member)
    {
        var initializer = member
            .OriginalDefinition.DeclaringSyntaxReferences.FirstOrDefault()
            ?.GetSyntax(cancellation) switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property when member is IPropertySymbol { SetMethod: null } =>
                property.Initializer,
            _ => null,
        };

        // The default of a struct has run no initialiser.
        return
            initializer is { Span.Length: <= LongestForValue }
            && (member.IsStatic || member.ContainingType.IsReferenceType)
            && helpers.Methods.Project.Compilation.ContainsSyntaxTree(initializer.SyntaxTree)
            && !helpers.IsWritten(member, cancellation)
            ? Summarize(initializer, Purpose.Value)
            : null;
    }

    private Summary? Summarize(SyntaxNode body, Purpose purpose)
    {
        var key = (body, purpose);
        if (_reach.TryGetValue(key, out var reach))
        {
            _lowest = Math.Min(_lowest, reach);
            return null;
        }

        if (helpers.Summaries.TryGetValue(key, out var known))
        {
            return known;
        }

        var depth = _reach[key] = _depth++;
        var outer = _lowest;
        var first = _inCycles.Count;
        _lowest = int.MaxValue;
        var summary = Analyse(body, purpose);
        _unshared[key] =
            _lowest > depth || summary is null
                ? summary
                : summary with
                {
                    Needs = [],
                    Result = null,
                    Afterwards = null,
                };
        _inCycles.Add(key);
        _reach[key] = _lowest;
        var isClosed = _lowest >= depth;
        _depth = depth;
        _lowest = isClosed ? outer : Math.Min(outer, _lowest);
        if (!isClosed)
        {
            return null;
        }

        Share(first);
        return helpers.Summaries[key];
    }

    private Summary? Analyse(SyntaxNode body, Purpose purpose)
    {
        try
        {
            return StackGuard.Run(() => analyse(body, purpose, this));
        }
        catch (InsufficientExecutionStackException)
        {
            return null;
        }
    }

    // A cycle is shared at once, and the first thread to finish wins. So a thread that has met one summary of a cycle,
    // and has not noticed the cycle for that reason, drops its own result here.
    private void Share(int first)
    {
        lock (helpers.Summaries)
        {
            foreach (var key in _inCycles.Skip(first))
            {
                helpers.Summaries.TryAdd(key, _unshared[key]);
                _unshared.Remove(key);
                _reach.Remove(key);
            }
        }

        _inCycles.RemoveRange(first, _inCycles.Count - first);
    }
}
