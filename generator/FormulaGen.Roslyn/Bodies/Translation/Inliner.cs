using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>Reads the body of a method or a lambda in the place of a call of it.</summary>
internal sealed class Inliner(Translator t)
{
    private int _calls;

    public Value Method(CallSite site)
    {
        var syntax = t.Sources.Of(site.Method) ?? throw t.Stack.Unsupported(site.Call);
        var model = t.Sources.Model(syntax.SyntaxTree);
        var method = (IMethodSymbol)model.GetDeclaredSymbol(syntax, t.Sources.Cancellation)!;
        var caller = t.Stack.Frame;
        var isLocal = method.MethodKind == MethodKind.LocalFunction;
        var self = isLocal ? caller.This : site.Use.Receiver;
        var types = method
            .TypeParameters.Zip(site.Method.TypeArguments, (parameter, argument) => ((ITypeSymbol)parameter, argument))
            .ToList();
        for (var owner = site.Method.ContainingType; owner is not null; owner = owner.ContainingType)
        {
            types.AddRange(
                owner.TypeParameters.Zip(owner.TypeArguments, (parameter, argument) =>
                    ((ITypeSymbol)parameter, argument)
                )
            );
        }

        var frame = new Frame(
            method,
            model,
            method.IsReadOnly ? self?.ReadOnly() : self,
            t.Paths.Open(),
            caller,
            t.Stack.ExtentOf(site.Call)
        )
        {
            Types = isLocal ? [.. caller.Types, .. types] : types,
        };
        return Run(site, frame, Sources.BodyOf(syntax)!);
    }

    public Value Lambda(CallSite site, IMethodSymbol method, Closure closure)
    {
        var home = closure.Frame;
        var frame = new Frame(method, home.Model, home.This, t.Paths.Open(), t.Stack.Frame, t.Stack.ExtentOf(site.Call))
        {
            Types = home.Types,
        };
        return Run(site, frame, ((AnonymousFunctionExpressionSyntax)closure.Syntax).Body);
    }

    private Value Run(CallSite site, Frame frame, SyntaxNode body)
    {
        Check(site, frame.Method, body);
        var before = new Dictionary<object, Value>(t.Paths.Variables);
        foreach (
            var (parameter, argument) in frame.Method.Parameters.Zip(site.Arguments, (parameter, argument) =>
                (parameter, argument)
            )
        )
        {
            if (parameter.RefKind == RefKind.None)
            {
                t.Places.Define(parameter, argument.Value);
            }
            else
            {
                var place = argument.Place ?? Place.Temporary(argument.Value, argument.Parameter.Type);
                t.Places.Alias(parameter, argument.IsWritten ? place : place.ReadOnly());
            }
        }

        var result = t.Stack.In(frame with { Nesting = t.Expressions.Depth }, () => t.Statements.RunBody(body));

        // A method that always throws leaves no variables. The code after it is still read, and its result is never
        // used.
        var throws = !t.Paths.IsReachable;
        t.Paths.Variables = (throws ? before : t.Paths.Variables)
            .Where(entry => entry.Key is Cell || before.ContainsKey(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value);
        foreach (var argument in site.Arguments.Where(argument => throws && argument.IsWritten))
        {
            argument.Place!.Write!(t.Conversions.Default(argument.Parameter.Type, site.Call));
        }

        return result.Kind == Kind.Unassigned && !site.Method.ReturnsVoid
            ? t.Conversions.Default(site.Method.ReturnType, site.Call)
            : result;
    }

    private void Check(CallSite site, IMethodSymbol method, SyntaxNode body)
    {
        var name =
            method.MethodKind == MethodKind.AnonymousFunction ? Prose.Brief(site.Use.Name.ToString()) : method.Name;
        for (var frame = t.Stack.Frame; frame is not null; frame = frame.Caller)
        {
            if (SymbolEqualityComparer.Default.Equals(frame.Method, method))
            {
                throw t.Stack.Unsupported(
                    site.Use.Name,
                    $"'{name}' calls itself on the inputs, so it has no end that the build can see. Write it as a "
                        + "loop, or as a solve.",
                    ErrorCode.Recursion
                );
            }
        }

        if (t.Stack.Frame.Depth > Limits.CallDepth || ++_calls > Limits.Operations)
        {
            var (what, limit) =
                _calls > Limits.Operations
                    ? ("The number of calls in a formula", Limits.Operations)
                    : ("The length of a chain of calls", Limits.CallDepth);
            throw Limits.Exceeded(what, limit, "Call the inner methods from C# instead.", t.Stack.ExtentOf(site.Call));
        }

        var isIterator =
            !method.ReturnsVoid
            && Value.KindOf(method.ReturnType) == Kind.Object
            && body.DescendantNodes().OfType<YieldStatementSyntax>().Any();
        if (method.IsAsync || isIterator || method.RefKind != RefKind.None || Extensions.IsInBlock(method))
        {
            throw t.Stack.Unsupported(
                site.Call,
                $"A formula cannot read '{name}', which is not an ordinary method. Write an ordinary one of doubles."
            );
        }
    }
}
