using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

// A call goes to the prelude if nothing in it depends on the inputs. If something does, it is a formula, which the
// linker finds, or its body is read in place.
internal sealed partial class BodyTranslator
{
    private bool _hasWritten;
    private int _calls;

    private Value Invoke(InvocationExpressionSyntax call)
    {
        var info = Model.GetSymbolInfo(call, _cancellation);
        var candidates = info.CandidateSymbols.OfType<IMethodSymbol>().ToList();
        var method =
            info.Symbol as IMethodSymbol
            ?? candidates.Find(MathMethods.IsMath)
            ?? (
                candidates is [var only]
                && !SignatureRules.IsOfDoubles(only)
                && only.Parameters.Length == call.ArgumentList.Arguments.Count
                    ? only
                    : null
            );
        if (method is null)
        {
            return InvokeUnresolved(call);
        }

        if (method.IsConditional && _sources.Of(method) is null)
        {
            return Value.Unassigned;
        }

        if (
            MathMethods.IsMath(method)
            && call.ArgumentList.Arguments.All(argument => argument.RefKindKeyword.RawKind == 0)
        )
        {
            return Noted(call.Expression, InvokeMath(call, method));
        }

        var site = Bind(call, method);
        var result = KnownGuard(site) ?? (site.IsFixed ? InvokeFixed(site) : InvokeOnInputs(site));
        return SymbolEqualityComparer.Default.Equals(method.ContainingType, _frame.Method.ContainingType)
            ? result
            : Noted(call.Expression, result);
    }

    private Value InvokeUnresolved(InvocationExpressionSyntax call)
    {
        var written = call.ArgumentList.Arguments;
        EquatableArray<string?> labels = written.Any(argument => argument.NameColon is not null)
            ? [.. written.Select(argument => argument.NameColon?.Name.Identifier.ValueText)]
            : [];
        var name = new NameExpr(ExtentOf(call.Expression), Linked(call.Expression));
        EquatableArray<Expr> arguments =
        [
            .. written.Select(argument =>
                argument.RefKindKeyword.RawKind == 0 && Scalar(argument.Expression) is { Kind: <= Kind.Double } value
                    ? _values.ExprOf(value)
                    : throw Unsupported(call)
            ),
        ];
        return _values.Keep(Value.Varying(new CallExpr(ExtentOf(call), name, arguments, labels)));
    }

    private Value InvokeFixed(Site site)
    {
        var (method, hasSource) = (site.Method, _sources.Of(site.Method) is not null);
        if (method.MethodKind == MethodKind.LocalFunction)
        {
            return Inline(site);
        }

        // Constants and options stay in the graph where they can, so that the checks and other assemblies have them.
        var isSymbolic =
            site.Receiver is null
            && site.Arguments.TrueForAll(argument =>
                argument.Value.IsSymbolic || argument.Value.Kind is Kind.Array or Kind.Unassigned
            );
        if (isSymbolic && IsLinked(method))
        {
            var linked = Link(site);
            var code = SignatureRules.IsOfDoubles(method)
                ? _access.Reference(
                    method,
                    null,
                    $"({CSharp.List(site.Arguments.Select(argument => argument.Value.Code!))})"
                )
                : null;
            return code is null ? linked : linked with { Code = code };
        }

        // A guard's throw gives NaN, and a copy of an array would lose what is done to it.
        var mustBeRead =
            (method.ReturnsVoid && !site.HasOuts)
            || site.Arguments.Exists(argument => argument.Value.Array is not null && !argument.Parameter.IsParams);
        if (hasSource && (isSymbolic || mustBeRead) && Resolve(site) is { } target)
        {
            var (undo, needs) = (Checkpoint(), _prelude.Needs);
            _hasWritten = false;
            try
            {
                var result = Inline(site with { Method = target });
                if (mustBeRead || (_prelude.Needs == needs && (result.IsFixed || method.ReturnsVoid)))
                {
                    return result;
                }
            }
            catch (FormulaException)
                when (!mustBeRead
                    || !(_hasWritten || site.Arguments.Exists(argument => argument.Value.Array is not null))
                )
            {
                // The prelude can still call it.
            }

            undo();
        }

        return
            method.ReturnsVoid
            && site.Arguments.Find(argument => argument.Value.Array is not null && !argument.Parameter.IsParams)
                is { } array
            ? throw Unsupported(
                array.Syntax ?? site.Call,
                $"'{method.Name}' may change this array where the formula cannot see it. Write it as a loop."
            )
            : CallOnce(site);
    }

    private Value CallOnce(Site site)
    {
        var codes = site.Arguments.ConvertAll(argument =>
            CodeAs(argument.Value, argument.Parameter.Type, argument.Syntax ?? site.Call)
        );
        var locals = site
            .Arguments.Zip(codes, (argument, code) =>
                argument.IsWritten ? _prelude.Local(argument.Parameter.Name, code) : code
            )
            .ToList();
        var list = site.Arguments.Zip(locals, (argument, code) =>
            argument.IsWritten ? $"{(argument.Parameter.RefKind == RefKind.Out ? "out" : "ref")} {code}" : code
        );
        var call = Reference(site.Method, site.Receiver, site.Call.Expression, $"({CSharp.List(list)})");
        var result = _prelude.Call(call, site.Method.ReturnsVoid ? null : site.Method.Name, Guard());
        foreach (
            var (argument, local) in site
                .Arguments.Zip(locals, (argument, local) => (argument, local))
                .Where(entry => entry.argument.IsWritten)
        )
        {
            Write(argument.Syntax!, Value.Of(local, argument.Parameter.Type));
        }

        return result is null ? Value.Unassigned : Value.Of(result, site.Method.ReturnType);
    }

    private Value InvokeOnInputs(Site site)
    {
        var (method, name) = (site.Method, Prose.Brief(site.Call.Expression.ToString()));
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            throw Unsupported(
                site.Call,
                $"'{name}' is a delegate, so the build cannot see what it does with the inputs. Call a method "
                    + "instead, or choose between methods with an option."
            );
        }

        if (
            method is { Name: nameof(Equals), ContainingType.SpecialType: SpecialType.System_Double }
            && site is { Receiver: { } a, Arguments: [{ Value: { IsNumber: true } b }] }
        )
        {
            return _values.Or(
                _values.Compare(TokenKind.EqualTo, a, b),
                _values.And(_values.Compare(TokenKind.NotEqualTo, a, a), _values.Compare(TokenKind.NotEqualTo, b, b))
            );
        }

        var target = Resolve(site)
            ?? throw Unsupported(
                site.Call,
                $"'{name}' is virtual, so the build cannot know which body gets the inputs. Seal the method or "
                    + "its class, or call a non-virtual method that has the body."
            );
        return IsLinked(target) ? Link(site with { Method = target })
            : _sources.Of(target) is not null ? Inline(site with { Method = target })
            : throw Unsupported(
                site.Call.Expression,
                $"'{name}' gets something that depends on the inputs, but it is not a Math function, and its "
                    + "source is not in this project. Write it as a method here, or pass its result as a parameter."
            );
    }

    // The one body that a call can run, or null if an override could take its place.
    private static IMethodSymbol? Resolve(Site site)
    {
        var method = site.Method;
        if (
            !(method.IsVirtual || method.IsAbstract || method.IsOverride)
            || method.IsSealed
            || site.Call.Expression is MemberAccessExpressionSyntax { Expression: BaseExpressionSyntax }
        )
        {
            return method;
        }

        if (site.Receiver?.Type is not { IsSealed: true } exact)
        {
            return null;
        }

        method =
            method.ContainingType.TypeKind == TypeKind.Interface
                ? exact.FindImplementationForInterfaceMember(method) as IMethodSymbol
                : method;
        return method is null
            ? null
            : Signatures
                .WithBases(exact)
                .SelectMany(type => type.GetMembers(method.Name))
                .OfType<IMethodSymbol>()
                .FirstOrDefault(other =>
                    Signatures.WithOverridden(other).Contains(method, SymbolEqualityComparer.Default)
                );
    }

    // Whether the linker has it as a graph.
    private bool IsLinked(IMethodSymbol method) =>
        _sources.Of(method) is not null
            ? _sources.IsPure(method)
            : (Attributes.IsFormula(method) && method.DeclaringSyntaxReferences.Length > 0)
                || StoredFormulas.Of(method) is not null;

    private Value Link(Site site)
    {
        var method = site.Method;
        if (site.Receiver is { Code: not "this" } && StoredFormulas.Of(method)?.Definition is not { Values.Count: > 0 })
        {
            throw Unsupported(
                site.Call,
                $"'{method.Name}' reads another object, which a formula can do only through a C# body in this "
                    + "project. Give it one, or pass its result as a parameter."
            );
        }

        var inputs = site.Arguments.FindAll(argument => !argument.IsWritten);
        var gap = inputs.FindIndex(argument => argument.Syntax is null);
        var given = inputs
            .Select((argument, index) => (argument, Label: gap >= 0 && index > gap ? argument.Parameter.Name : null))
            .Where(entry => entry.argument.Syntax is not null)
            .ToList();
        var call = _values.Keep(
            Value.Varying(
                new CallExpr(
                    ExtentOf(site.Call),
                    new NameExpr(
                        ExtentOf(site.Call.Expression),
                        $"global::{TypeReader.Key(method.ContainingType)}.{method.Name}"
                    ),
                    [
                        .. given.Select(entry =>
                            entry.argument.Value is { Kind: <= Kind.Double } value
                                ? _values.ExprOf(value)
                                : entry.argument.Value.Expr ?? new NumberExpr(ExtentOf(entry.argument.Syntax!), 0)
                        ),
                    ],
                    given.Exists(entry => entry.Label is not null) ? [.. given.Select(entry => entry.Label)] : [],
                    SignatureRules.IsOfDoubles(method) ? null : Signatures.Of(method).Types
                )
            )
        );
        var results = Signatures.Results(method);
        if (results.Count == 0)
        {
            return call;
        }

        var items = results.Count == 1 ? [call] : ItemsOf(call, results.Count, site.Call);
        var returned = results.Count(result => result.Position is null);
        site.Arguments.Where(argument => argument.IsWritten)
            .Zip(items.Skip(returned), (argument, item) => (argument, item))
            .ToList()
            .ForEach(entry => Write(entry.argument.Syntax!, entry.item));
        return returned switch
        {
            0 => Value.Unassigned,
            1 => items[0],
            _ => new Value(Kind.Tuple) { Items = [.. items.Take(returned)] },
        };
    }

    private Value Inline(Site site)
    {
        var syntax = _sources.Of(site.Method) ?? throw Unsupported(site.Call);
        var model = _sources.Model(syntax.SyntaxTree);
        var method = (IMethodSymbol)model.GetDeclaredSymbol(syntax, _cancellation)!;
        CheckCanInline(site, method);

        var (caller, loop, depth, exit) = (_frame, _loop, _depth, Open());
        var before = new Dictionary<object, Value>(Variables);
        var self = method.MethodKind == MethodKind.LocalFunction ? caller.This : site.Receiver;
        (_frame, _loop, _depth) = (new Frame(method, model, self, exit, caller, ExtentOf(site.Call)), default, 0);
        foreach (
            var (parameter, argument) in method.Parameters.Zip(site.Arguments, (parameter, argument) =>
                (parameter, argument)
            )
        )
        {
            Variables[parameter] = argument.Value;
            exit.Keys.UnionWith(argument.IsWritten ? [parameter] : []);
        }

        var result = RunBody(Sources.BodyOf(syntax)!);
        var after = _variables ?? before;
        (_frame, _loop, _depth) = (caller, loop, depth);
        _variables = after
            .Where(entry => entry.Key is Cell || before.ContainsKey(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value);
        foreach (
            var (parameter, argument) in method
                .Parameters.Zip(site.Arguments, (parameter, argument) => (parameter, argument))
                .Where(entry => entry.argument.IsWritten)
        )
        {
            Write(
                argument.Syntax!,
                after.TryGetValue(parameter, out var value) ? value : Default(parameter.Type, site.Call)
            );
        }

        return result.Kind == Kind.Unassigned && !method.ReturnsVoid ? Default(method.ReturnType, site.Call) : result;
    }

    private void CheckCanInline(Site site, IMethodSymbol method)
    {
        for (var frame = _frame; frame is not null; frame = frame.Caller)
        {
            if (SymbolEqualityComparer.Default.Equals(frame.Method, method))
            {
                throw Unsupported(
                    site.Call.Expression,
                    $"'{method.Name}' calls itself on the inputs, so it has no end that the build can see. Write "
                        + "it as a loop, or as a solve.",
                    ErrorCode.Recursion
                );
            }
        }

        if (_frame.Depth > Limits.CallDepth || ++_calls > Limits.Operations)
        {
            var limit = Limits.Exceeded(
                _calls > Limits.Operations ? "The number of calls in a formula" : "The length of a chain of calls",
                _calls > Limits.Operations ? Limits.Operations : Limits.CallDepth,
                "Call the inner methods from C# instead."
            );
            throw new FormulaException(limit.Code, limit.Message, ExtentOf(site.Call));
        }

        var isGeneric =
            method.Arity > 0
            || !SymbolEqualityComparer.Default.Equals(site.Method.ContainingType, method.ContainingType);
        if (
            isGeneric
            || method.IsAsync
            || method.RefKind != RefKind.None
            || Extensions.IsInBlock(method)
            || site.Receiver is { Kind: not Kind.Object }
        )
        {
            throw Unsupported(
                site.Call,
                $"A formula cannot read '{method.Name}', which is "
                    + $"{(isGeneric ? "generic" : "not an ordinary method")}. Write an ordinary one of doubles."
            );
        }
    }
}
