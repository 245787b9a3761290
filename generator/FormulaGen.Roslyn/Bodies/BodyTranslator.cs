using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>
/// Translates a C# body by running it on symbols. What depends on the inputs becomes steps of the formula language:
/// both arms of a branch run and then merge. The rest stays C#, in a prelude. It works on syntax, because the C#
/// compiler cannot yet bind a call to a .formula class, nor anything computed from one.
/// </summary>
internal sealed partial class BodyTranslator
{
    private readonly SyntaxNode _root;
    private readonly bool _isHelper;
    private readonly Sources _sources;
    private readonly CancellationToken _cancellation;
    private readonly PreludeWriter _prelude = new();
    private readonly ValueBuilder _values;
    private readonly Access _access;
    private readonly Dictionary<Extent, string> _truncations = [];
    private Frame _frame;

    private BodyTranslator(SyntaxNode root, bool isHelper, Sources sources)
    {
        (_root, _isHelper, _sources, _cancellation) = (root, isHelper, sources, sources.Cancellation);
        var model = sources.Model(root.SyntaxTree);
        var method = (IMethodSymbol)model.GetDeclaredSymbol(root, _cancellation)!;
        var self = method.IsStatic ? null : new Value(Kind.Object) { Code = "this", Type = method.ContainingType };
        (_values, _access) = (
            new ValueBuilder(_prelude),
            new Access(sources.Compilation, method.ContainingType, _prelude)
        );
        _frame = new Frame(method, model, self, Open(), null, default);
    }

    private SemanticModel Model => _frame.Model;

    public static Declaration Translate(Declaration declaration, SyntaxNode method, Sources sources) =>
        StackGuard.Run(() =>
        {
            var body = Sources.BodyOf(method)!;
            try
            {
                var (translator, syntax) = Run(method, declaration.Kind == DeclarationKind.Helper, sources);
                var clause = new Clause(ClauseKind.Body, body.ToString(), syntax);
                return declaration with
                {
                    Clauses = [.. declaration.Clauses, clause],
                    BodyExtent = translator.ExtentOf(body),
                    OuterNames = [.. translator._outerNames.Select(entry => (entry.Key, entry.Value))],
                    Truncations = [.. translator._truncations.Select(entry => (entry.Key, entry.Value))],
                };
            }
            catch (FormulaException error)
            {
                return declaration with { Problem = error.ToProblem(declaration.NameSpot) };
            }
        });

    /// <summary>Whether a body translates, with no prelude and no guard.</summary>
    public static bool IsPure(SyntaxNode method, Sources sources) =>
        StackGuard.Run(() =>
        {
            try
            {
                return Run(method, isHelper: true, sources).Body is { Prelude: null, Throws.Count: 0 };
            }
            catch (FormulaException)
            {
                return false;
            }
        });

    // The code after a long loop may need its counter as a constant, and then the loop must be unrolled after all.
    private static (BodyTranslator Translator, BodySyntax Body) Run(SyntaxNode method, bool isHelper, Sources sources)
    {
        var translator = new BodyTranslator(method, isHelper, sources) { KeepsLongLoops = true };
        try
        {
            return (translator, translator.Run());
        }
        catch (FormulaException) when (translator.HasKeptLongLoop)
        {
            translator = new BodyTranslator(method, isHelper, sources);
            return (translator, translator.Run());
        }
    }

    private BodySyntax Run()
    {
        var (method, position) = (_frame.Method, 0);
        foreach (var parameter in method.Parameters)
        {
            Variables[parameter] = parameter.RefKind == RefKind.Out ? Value.Unassigned : Given(parameter, position++);
        }

        var outs = method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out).ToList();
        _frame.Exit.Keys.UnionWith(outs);
        var returned = RunBody(Sources.BodyOf(_root)!);
        List<Value> results =
        [
            .. method.ReturnsVoid ? []
            : method.ReturnType is INamedTypeSymbol { IsTupleType: true } tuple
                ? ItemsOf(returned, tuple.TupleElements.Length, _root)
            : [returned],
            .. outs.Select(parameter => _variables?[parameter] ?? Value.Unassigned),
        ];

        // Where C# throws, the generated members give NaN.
        var nan = Value.Number(double.NaN);
        var fails = _values.Keep(
            _jumps.Aggregate(Value.Truth(false), (any, jump) => _values.Keep(_values.Or(any, jump.When)))
        );
        EquatableArray<Expr> values =
        [
            .. results.Select(result => _values.ExprOf(_values.Choose(fails, nan, result.IsNumber ? result : nan))),
        ];
        EquatableArray<Expr> throws =
        [
            .. _jumps.Where(jump => jump.Target == _thrown).Select(jump => _values.ExprOf(jump.When)),
        ];
        var (prelude, reaches) = _prelude.Finish();
        return new BodySyntax([
            .. _values.Steps,
            new ValueStep(null, values.Count == 1 ? values[0] : new TupleExpr(default, values)),
        ])
        {
            Throws = throws,
            Prelude = prelude,
            Reaches = reaches,
        };
    }

    private static Value Given(IParameterSymbol parameter, int position)
    {
        var name = new NameExpr(default, parameter.Name);
        return Signatures.RoleOf(parameter.Type) switch
        {
            Role.Input => Value.Varying(name),
            var role => Value.Of(Prelude.Write(Mark.Option, position), parameter.Type) with
            {
                Expr = role == Role.Opaque && Value.KindOf(parameter.Type) != Kind.Object ? null : name,
            },
        };
    }

    // The result of the present frame's method. Afterwards there are no variables if it always throws.
    private Value RunBody(SyntaxNode body)
    {
        if (body is not ExpressionSyntax expression)
        {
            Execute((StatementSyntax)body);
        }
        else if (_frame.Method.ReturnsVoid)
        {
            Evaluate(expression);
        }
        else
        {
            Return(expression);
        }

        Land(_frame.Exit);
        return _variables is not null && _variables.TryGetValue(_frame.Exit, out var result)
            ? result
            : Value.Unassigned;
    }

    // What comes from a method that is called stands at the call.
    private Extent ExtentOf(SyntaxNode node) => _frame.Caller is null ? _root.ExtentOf(node.Span) : _frame.Site;

    private FormulaException Unsupported(
        SyntaxNode node,
        string? message = null,
        ErrorCode code = ErrorCode.UnsupportedCSharp
    )
    {
        message ??=
            $"'{Prose.Brief(node.ToString())}' is not supported in a formula. "
            + "Write it with arithmetic, locals, branches and loops, or move it into a method that does not take "
            + "the inputs.";
        for (
            var frame = _frame;
            frame is not null && _frame.Caller is not null && !(frame.Caller is null && _isHelper);
            frame = frame.Caller
        )
        {
            message = Messages.InHelper(frame.Method.Name, message);
        }

        return new(code, message, ExtentOf(node))
        {
            Elsewhere =
                _frame.Caller is null && !_isHelper
                    ? null
                    : new Spot(-1, new Extent(node.SpanStart, node.Span.Length), node.SyntaxTree.FilePath),
        };
    }

    /// <summary>
    /// An action that takes back everything from now on, for a translation that may have to be done otherwise.
    /// </summary>
    private Action Checkpoint()
    {
        var (steps, conditions, jumps, variables) = (
            _values.Steps.Count,
            _conditions.ToList(),
            _jumps.ToList(),
            new Dictionary<object, Value>(Variables)
        );
        var (rest, prelude) = ((_frame, _floor, _loop, _depth, _iterations, _reachesLoop), _prelude.Checkpoint());
        return () =>
        {
            _values.Steps.RemoveRange(steps, _values.Steps.Count - steps);
            (_conditions, _jumps, _variables) = ([.. conditions], [.. jumps], new(variables));
            ForgetPaths();
            (_frame, _floor, _loop, _depth, _iterations, _reachesLoop) = rest;
            prelude();
        };
    }

    /// <summary>A method that is being read: the formula's own, or one that it calls.</summary>
    private sealed record Frame(
        IMethodSymbol Method,
        SemanticModel Model,
        Value? This,
        JumpTarget Exit,
        Frame? Caller,
        Extent Site
    )
    {
        public int Depth { get; } = (Caller?.Depth ?? 0) + 1;
    }
}
