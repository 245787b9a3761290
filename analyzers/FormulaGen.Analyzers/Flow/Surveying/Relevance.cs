using FormulaGen.Analyzers.Flow.Language;

namespace FormulaGen.Analyzers.Flow.Surveying;

/// <summary>
/// Slices a method down to what can affect its ranged calls. Most of a real method cannot, and following it would
/// cost time and multiply the paths.
/// </summary>
internal sealed class Relevance
{
    private readonly Dictionary<IOperation, Statement> _statements = [];
    private readonly HashSet<object> _relevant = [];
    private readonly List<(object From, object To)> _captures = [];

    /// <summary>The variables whose values can reach the argument of a ranged call.</summary>
    public HashSet<object> FeedingCalls { get; } = [];

    /// <summary>Whether a variable can affect a ranged call, through an argument or through a branch.</summary>
    public bool Matters(object variable) => _relevant.Contains(variable);

    /// <summary>Whether a statement writes a variable that matters.</summary>
    public bool HasEffect(IOperation statement) => _statements[statement].Changes.Any(Matters);

    /// <summary>Whether a statement, or the outcome of a test, can matter at all.</summary>
    public bool IsNeeded(IOperation statement) =>
        _statements[statement].Acts || HasEffect(statement) || Matters(statement);

    public void Add(IOperation operation, Statement statement) => _statements[operation] = statement;

    /// <summary>Notes that a call of a lambda or a local function depends on something declared outside it.</summary>
    public void Capture(object function, object used) => _captures.Add((function, used));

    /// <summary>Call once, when every statement has been added.</summary>
    public void Complete()
    {
        var data = _statements
            .Values.SelectMany(statement =>
                statement.Changes.SelectMany(written => statement.Reads.Select(read => (From: written, To: read)))
            )
            .Concat(_captures)
            .ToList();
        Close(FeedingCalls, data);

        // A test is treated like a variable: it depends on what it reads, and whatever its if or loop assigns depends
        // on it.
        var tests = _statements
            .Where(entry => entry.Value.IsTest)
            .Select(entry => entry.Key)
            .ToLookup(SyntaxNode? (test) => Construct(test.Syntax));
        _relevant.UnionWith(
            FeedingCalls.Concat(tests.Where(group => group.Key is null || Jumps(group.Key)).SelectMany(group => group))
        );
        foreach (var (operation, statement) in _statements.Select(entry => (entry.Key, entry.Value)))
        {
            var controls = operation
                .Syntax.AncestorsAndSelf()
                .Where(node => node is StatementSyntax)
                .SelectMany(node => tests[node])
                .ToList();
            data.AddRange(statement.Changes.SelectMany(written => controls.Select(test => (written, (object)test))));
            data.AddRange(
                statement.IsTest
                    ? statement.Reads.Concat(statement.Writes).Select(read => ((object)operation, read))
                    : []
            );
            _relevant.UnionWith(statement.Acts ? controls.Concat(statement.Guards ? statement.Reads : []) : []);
        }

        Close(_relevant, data);
    }

    private static StatementSyntax? Construct(SyntaxNode test) => test.FirstAncestorOrSelf<StatementSyntax>();

    private static bool Jumps(SyntaxNode construct) =>
        construct
            .DescendantNodes()
            .Any(node =>
                node
                    is ReturnStatementSyntax
                        or BreakStatementSyntax
                        or ContinueStatementSyntax
                        or GotoStatementSyntax
                        or ThrowStatementSyntax
                        or ThrowExpressionSyntax
                        or YieldStatementSyntax
                        or SwitchExpressionSyntax
            );

    private static void Close(HashSet<object> items, List<(object From, object To)> dependencies)
    {
        var sources = dependencies.ToLookup(edge => edge.From, edge => edge.To);
        var pending = new Stack<object>(items);
        while (pending.Count > 0)
        {
            foreach (var source in sources[pending.Pop()].Where(items.Add))
            {
                pending.Push(source);
            }
        }
    }

    /// <summary>What one operation of a block does.</summary>
    internal sealed class Statement
    {
        public List<object> Reads { get; } = [];

        public List<object> Writes { get; } = [];

        /// <summary>The collections that it puts an element in.</summary>
        public List<object> Fills { get; } = [];

        public IEnumerable<object> Changes => Writes.Concat(Fills);

        /// <summary>It is the condition of a branch.</summary>
        public bool IsTest { get; init; }

        /// <summary>It holds a ranged call, a lambda that may, or a call that can end the path.</summary>
        public bool Acts { get; set; }

        /// <summary>It ends the path unless something about what it reads holds.</summary>
        public bool Guards { get; set; }
    }
}
