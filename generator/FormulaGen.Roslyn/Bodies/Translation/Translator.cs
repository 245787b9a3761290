using System.Collections.Immutable;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>The choices that one translation of a body makes in advance.</summary>
/// <param name="KeepsLongLoops">
/// Whether a long loop of a constant count may stay a loop. Its counters are then no longer constants.
/// </param>
/// <param name="AssumesInitialisers">
/// Whether a read-only integer or array of the object is taken to have the value or the length of its initialiser. The
/// prelude then checks that it does.
/// </param>
/// <param name="ArraysInPrelude">
/// The creations of arrays that C# code must be able to use, and not only the graph.
/// </param>
internal sealed record Attempt(
    bool KeepsLongLoops,
    bool AssumesInitialisers,
    ImmutableHashSet<SyntaxNode> ArraysInPrelude
)
{
    public Indexing Indexing { get; init; }
}

/// <summary>How state is read at an index that is not fixed. Each is tried only if the one before has failed.</summary>
internal enum Indexing
{
    /// <summary>It is not, so a loop takes a form in which its counter is fixed. That is faster.</summary>
    Never,

    /// <summary>An array of doubles is read where it lies, so the body must not change it afterwards.</summary>
    InPlace,
    FromCopies,
}

/// <summary>
/// One translation of a body. It holds the parts that do the work, which call each other as the constructs of C# nest.
/// Each part owns its state.
/// </summary>
internal sealed class Translator
{
    private readonly SyntaxNode _root;

    /// <param name="root">The declaration of the method.</param>
    /// <param name="isHelper">Whether it is an ordinary method that a formula calls.</param>
    /// <param name="sources">The compilation.</param>
    /// <param name="attempt">What to try.</param>
    /// <param name="isPure">Tells whether a method can be linked as a graph, and need not be read in place.</param>
    public Translator(
        SyntaxNode root,
        bool isHelper,
        Sources sources,
        Attempt attempt,
        Func<IMethodSymbol, bool> isPure
    )
    {
        _root = root;
        Sources = sources;
        Attempt = attempt;
        var model = sources.Model(root.SyntaxTree);
        var method = (IMethodSymbol)model.GetDeclaredSymbol(root, sources.Cancellation)!;
        var type = method.ContainingType;
        var self = method.IsStatic
            ? null
            : Place.Temporary(Value.Of("this", type), type) with
            {
                Location = () => "this",
            };
        Values = new ValueBuilder(Prelude);
        Paths = new Paths(Values, Prelude);
        Stack = new CallStack(
            root,
            isHelper,
            new Frame(method, model, self, Paths.Open(), null, default),
            sources.Cancellation
        );
        Access = new Access(sources.Compilation, type, Prelude, Stack);
        Findings = new Findings(Stack);
        State = new StateAccess(Prelude, Paths, Stack);
        Integers = new Integers(Values, Paths);
        Conversions = new Conversions(this);
        Operators = new Operators(this);
        Expressions = new Expressions(this);
        Lookups = new Lookups(this);
        Patterns = new Patterns(this);
        Places = new Places(this);
        Members = new Members(this);
        Arrays = new Arrays(this);
        Elements = new Elements(this);
        Arguments = new Arguments(this);
        Calls = new Calls(this);
        Links = new Links(this, isPure);
        Inliner = new Inliner(this);
        Library = new Library(this);
        Queries = new Queries(this);
        Printer = new CodePrinter(this);
        Statements = new Statements(this);
        Loops = new Loops(this);
    }

    public Sources Sources { get; }

    public Attempt Attempt { get; }

    public PreludeWriter Prelude { get; } = new();

    public ValueBuilder Values { get; }

    public Paths Paths { get; }

    public CallStack Stack { get; }

    public Access Access { get; }

    public Findings Findings { get; }

    public StateAccess State { get; }

    public Integers Integers { get; }

    public Conversions Conversions { get; }

    public Operators Operators { get; }

    public Expressions Expressions { get; }

    public Patterns Patterns { get; }

    public Places Places { get; }

    public Members Members { get; }

    public Arrays Arrays { get; }

    public Lookups Lookups { get; }

    public Elements Elements { get; }

    public Arguments Arguments { get; }

    public Calls Calls { get; }

    public Links Links { get; }

    public Inliner Inliner { get; }

    public Library Library { get; }

    public Queries Queries { get; }

    public CodePrinter Printer { get; }

    public Statements Statements { get; }

    public Loops Loops { get; }

    public BodySyntax Run()
    {
        var results = Results();

        // Where C# throws, the generated members give NaN.
        var nan = Value.Number(double.NaN);
        var fails = Paths.Jumps.Aggregate(Value.Truth(false), (any, jump) => Values.Keep(Values.Or(any, jump.When)));
        EquatableArray<Expr> values =
        [
            .. results.Select(result => Values.ExprOf(Values.Choose(fails, nan, result.IsNumber ? result : nan))),
        ];
        EquatableArray<Expr> throws =
        [
            .. Paths.Jumps.Where(jump => jump.Target == Paths.Thrown).Select(jump => Values.ExprOf(jump.When)),
        ];
        var (prelude, reaches) = Prelude.Finish();
        var result = new ValueStep(null, values.Count == 1 ? values[0] : new TupleExpr(default, values));
        return new BodySyntax([.. Values.Steps, result])
        {
            Throws = throws,
            Prelude = prelude,
            Reaches = reaches,
        };
    }

    /// <summary>
    /// An action that takes back everything from now on, for a translation that may have to be done otherwise.
    /// </summary>
    public Action Checkpoint()
    {
        var steps = Values.Steps.Count;
        var frame = Stack.Frame;
        var parts =
            Paths.Checkpoint() + Prelude.Checkpoint() + State.Checkpoint() + Places.Checkpoint() + Loops.Checkpoint();
        return () =>
        {
            Values.Steps.RemoveRange(steps, Values.Steps.Count - steps);
            Stack.Frame = frame;
            parts();
        };
    }

    private static Value Given(IParameterSymbol parameter, int position)
    {
        var name = new NameExpr(default, parameter.Name);
        return Signatures.RoleOf(parameter.Type) switch
        {
            Role.Input => Value.Varying(name),
            var role => Value.Of(Compiler.Model.Graphs.Prelude.Write(Mark.Option, position), parameter.Type) with
            {
                Expr = role == Role.Opaque && Value.KindOf(parameter.Type) != Kind.Object ? null : name,
            },
        };
    }

    private List<Value> Results()
    {
        var method = Stack.Frame.Method;
        var position = 0;
        foreach (var parameter in method.Parameters)
        {
            Paths.Variables[parameter] =
                parameter.RefKind == RefKind.Out ? Value.Unassigned : Given(parameter, position++);
        }

        var outs = method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out).ToList();
        Stack.Frame.Exit.Keys.UnionWith(outs);
        var body = Sources.BodyOf(_root)!;
        var returned = Statements.RunBody(body);
        List<Value> results =
        [
            .. method.ReturnsVoid ? []
            : method.ReturnType is INamedTypeSymbol { IsTupleType: true } tuple
                ? Conversions.ItemsOf(returned, tuple.TupleElements.Length, body)
            : [returned],
            .. outs.Select(parameter => Paths.IsReachable ? Paths.Variables[parameter] : Value.Unassigned),
        ];
        return results.ConvertAll(result =>
            Stack.Usable(result, body) is { IsNumber: true } or { Kind: Kind.Unassigned }
                ? result
                : throw Stack.Unsupported(body)
        );
    }
}
