using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>
/// Decides what becomes of a call. If nothing in it depends on the inputs, the prelude makes it. If something does, it
/// is a formula that the linker finds, a method of .NET whose meaning is built in, or a body that is read in place.
/// </summary>
internal sealed class Calls(Translator t)
{
    public Value Invoke(InvocationExpressionSyntax call)
    {
        if (TargetOf(call) is not { } method)
        {
            return t.Links.Unresolved(call);
        }

        if (!IsCompiled(method, call))
        {
            return Value.Unassigned;
        }

        if (method.IsConditional && t.Sources.Of(method) is null)
        {
            EvaluateForEffects(call);
            return Value.Unassigned;
        }

        t.Findings.NoteName(call.Expression, method);
        return Invoke(t.Arguments.Bind(call, method));
    }

    /// <summary>Calls a lambda or a method that the body has made a delegate of.</summary>
    public Value Apply(Value function, IReadOnlyList<Value> arguments, SyntaxNode syntax)
    {
        var invoke = (function.Type as INamedTypeSymbol)?.DelegateInvokeMethod ?? throw t.Stack.Unsupported(syntax);
        var name = function.Function?.Syntax ?? syntax as ExpressionSyntax ?? throw t.Stack.Unsupported(syntax);
        var use = new MemberUse(invoke, name, Place.Temporary(function, function.Type));
        return Invoke(
            new CallSite(
                syntax,
                use,
                [.. invoke.Parameters.Zip(arguments, (parameter, value) => new Argument(parameter, value, syntax))]
            )
        );
    }

    // A call of a conditional method whose symbol is not defined is left out, arguments and all. So is one of a partial
    // method that has no body.
    private static bool IsCompiled(IMethodSymbol method, SyntaxNode call)
    {
        if (method is { IsPartialDefinition: true, PartialImplementationPart: null, ReturnsVoid: true })
        {
            return false;
        }

        if (!method.IsConditional)
        {
            return true;
        }

        var defined = new HashSet<string>(call.SyntaxTree.Options.PreprocessorSymbolNames);
        var directives = call.SyntaxTree.GetRoot().GetLeadingTrivia().Select(trivia => trivia.GetStructure());
        foreach (var directive in directives.OfType<DirectiveTriviaSyntax>().Where(each => each.IsActive))
        {
            defined.UnionWith(directive is DefineDirectiveTriviaSyntax define ? [define.Name.ValueText] : []);
            defined.ExceptWith(directive is UndefDirectiveTriviaSyntax undefine ? [undefine.Name.ValueText] : []);
        }

        return Signatures
            .WithOverridden(method)
            .SelectMany(each => each.GetAttributes())
            .Any(attribute =>
                attribute
                    is { AttributeClass.Name: "ConditionalAttribute", ConstructorArguments: [{ Value: string symbol }] }
                && defined.Contains(symbol)
            );
    }

    // The prelude passes a copy of each element, so it could not tell whether two references are to the same one.
    private static bool MayShareAnElement(CallSite site) =>
        site.Arguments.Exists(argument => argument.IsWritten && argument.Place is { Key: null or Cell })
        && site.Arguments.FindAll(argument =>
            argument.Syntax is ExpressionSyntax syntax
            && argument.Place is not null
            && Expressions.Unwrapped(syntax) is ElementAccessExpressionSyntax
        )
            is { Count: > 1 } elements
        && elements.Exists(argument => argument.Place!.Key is null);

    // The one body that a call can run, or null if an override could take its place.
    private static IMethodSymbol? Resolve(CallSite site)
    {
        var method = site.Method;
        if (
            !(method.IsVirtual || method.IsAbstract || method.IsOverride)
            || method.IsSealed
            || site.Use.Name is MemberAccessExpressionSyntax { Expression: BaseExpressionSyntax }
        )
        {
            return method;
        }

        if ((site.Use.Through ?? site.Use.Receiver?.Type) is not { IsSealed: true } exact)
        {
            return null;
        }

        var own = method.ContainingType.TypeKind == TypeKind.Interface ? Members.Implementation(method, exact) : method;
        return own is null or { IsStatic: true } or { IsVirtual: false, IsAbstract: false, IsOverride: false }
            ? own
            : Signatures
                .WithBases(exact)
                .SelectMany(type => type.GetMembers(own.Name))
                .OfType<IMethodSymbol>()
                .FirstOrDefault(other =>
                    Signatures.WithOverridden(other).Contains(own, SymbolEqualityComparer.Default)
                );
    }

    // C# cannot choose an overload while an argument comes from a .formula file. Such an argument is a double.
    private IMethodSymbol? TargetOf(InvocationExpressionSyntax call)
    {
        var info = t.Stack.Model.GetSymbolInfo(call, t.Sources.Cancellation);
        var arguments = call.ArgumentList.Arguments;
        var candidates = info.CandidateSymbols.OfType<IMethodSymbol>().ToList();
        return info.Symbol as IMethodSymbol
            ?? candidates.Find(method =>
                MathMethods.IsMath(method)
                && method.Parameters.Length == arguments.Count
                && method.Parameters.All(Accepts)
            )
            ?? (
                candidates is [var only]
                && !SignatureRules.IsOfDoubles(only)
                && only.Parameters.Length == arguments.Count
                    ? only
                    : null
            );

        bool Accepts(IParameterSymbol parameter)
        {
            var argument = arguments.FirstOrDefault(each => each.NameColon?.Name.Identifier.ValueText == parameter.Name)
                ?? arguments[parameter.Ordinal];
            return t.Stack.TypeOf(argument.Expression) is null
                ? parameter.Type.SpecialType == SpecialType.System_Double
                : t.Stack.Model.ClassifyConversion(argument.Expression, parameter.Type).IsImplicit;
        }
    }

    // An assertion of .NET does not change a result, so what the formula cannot read in one does not matter.
    private void EvaluateForEffects(InvocationExpressionSyntax call)
    {
        var undo = t.Checkpoint();
        try
        {
            if (
                Footprints.Of(t.Stack.Model.GetOperation(call, t.Sources.Cancellation), t.Sources).Writes.Count > 0
                || call.DescendantNodes().Any(Mutation.IsTarget)
            )
            {
                call.ArgumentList.Arguments.ToList()
                    .ForEach(argument => t.Expressions.Unconverted(argument.Expression));
            }
        }
        catch (FormulaException)
        {
            undo();
        }
    }

    private Value Invoke(CallSite site)
    {
        if (
            site.Method.MethodKind == MethodKind.DelegateInvoke
            && site.Use.Receiver!.Read() is { Kind: Kind.Function or Kind.Choice } function
        )
        {
            return t.Paths.Distribute(function, each =>
                InvokeDelegate(site with { Use = site.Use with { Receiver = Place.Temporary(each, each.Type) } })
            );
        }

        return t.Lookups.Invoke(site)
            ?? t.Library.Invoke(site)
            ?? t.Queries.Invoke(site)
            ?? (IsFixed(site) ? InvokeFixed(site) : InvokeOnInputs(site));
    }

    public bool IsFixed(CallSite site) =>
        site.Arguments.TrueForAll(argument => t.Printer.IsFixed(argument.Value))
        && (site.Use.Receiver is null || t.Printer.IsFixed(site.Use.Receiver.Read()));

    private Value InvokeDelegate(CallSite site)
    {
        if (site.Use.Receiver!.Read().Function is not { } closure)
        {
            return Invoke(site);
        }

        var method = t.Stack.In(closure.Frame, () =>
            t.Stack.ActualMember((IMethodSymbol)t.Stack.SymbolOf(closure.Syntax)!)
        );
        if (closure.Syntax is AnonymousFunctionExpressionSyntax)
        {
            return IsFixed(site)
                ? TryInline(() => t.Inliner.Lambda(site, method, closure)) ?? RunInPrelude(site)
                : t.Inliner.Lambda(site, method, closure);
        }

        var arguments = site.Arguments.Zip(method.Parameters, (argument, parameter) =>
            argument with
            {
                Parameter = parameter,
                Value = t.Conversions.Convert(argument.Value, argument.Parameter.Type, parameter.Type, site.Call),
            }
        );
        return Invoke(new CallSite(site.Call, new MemberUse(method, closure.Syntax, closure.Receiver), [.. arguments]));
    }

    private Value InvokeFixed(CallSite site)
    {
        var method = site.Method;
        if (method.MethodKind == MethodKind.LocalFunction || MayShareAnElement(site))
        {
            return t.Inliner.Method(site.Calling(Resolve(site) ?? throw t.Stack.Unsupported(site.Call)));
        }

        // Constants and options stay in the graph where they can, so that the checks and other assemblies have them.
        var isSymbolic =
            site.Use.Receiver is null
            && site.Arguments.TrueForAll(argument =>
                argument.Value.IsSymbolic || argument.Value.Kind is Kind.Array or Kind.Unassigned
            );
        if (isSymbolic && t.Links.CanLink(method))
        {
            return t.Links.LinkFixed(site);
        }

        // Read in place, a guard gives NaN where it throws, and an array can stay in the graph.
        var isGuard = method.ReturnsVoid && !site.Arguments.Exists(argument => argument.IsWritten);
        var isBetterRead =
            isGuard
            || site.Arguments.Exists(argument => argument.Value.Array is not null && !argument.Parameter.IsParams);
        if ((isSymbolic || isBetterRead) && Resolve(site) is { } target && t.Sources.Of(target) is not null)
        {
            var needs = t.Prelude.Needs;
            var result = TryInline(
                () => t.Inliner.Method(site.Calling(target)),
                accepts: value => isBetterRead || (t.Prelude.Needs == needs && (value.IsFixed || method.ReturnsVoid)),
                mustNotWrite: () =>
                    isGuard && site.Use.Receiver?.Read().Code is null or "this" && FootprintOf(site).Value.Accumulates
            );
            if (result is not null)
            {
                return result;
            }
        }

        return RunInPrelude(site);
    }

    /// <summary>Null if the prelude is to make the call after all.</summary>
    /// <param name="inline">Reads the callee in place.</param>
    /// <param name="accepts">Whether the result is worth keeping.</param>
    /// <param name="mustNotWrite">
    /// Whether a write to state is an error. It is in a method that is called only to count, since a span member would
    /// count once for all its elements.
    /// </param>
    private Value? TryInline(Func<Value> inline, Func<Value, bool>? accepts = null, Func<bool>? mustNotWrite = null)
    {
        var undo = t.Checkpoint();
        var refusedWrites = t.Places.RefusedWrites;
        try
        {
            var result = inline();
            if (accepts?.Invoke(result) != false)
            {
                return result;
            }

            undo();
        }
        catch (FormulaException)
        {
            undo();
            if (t.Places.RefusedWrites > refusedWrites && mustNotWrite?.Invoke() == true)
            {
                throw;
            }
        }

        return null;
    }

    private Value InvokeOnInputs(CallSite site)
    {
        var method = site.Method;
        var name = Prose.Brief(site.Use.Name.ToString());
        if (method.ReturnType.SpecialType == SpecialType.System_String && Libraries.IsSystem(method.ContainingType))
        {
            return t.Conversions.TextFromInputs(site.Call);
        }

        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            throw t.Stack.Unsupported(
                site.Call,
                $"'{name}' is a delegate that the body has not made, so the build cannot see what it does with the "
                    + "inputs. Call a method instead, or choose between methods with an option."
            );
        }

        var target = Resolve(site)
            ?? throw t.Stack.Unsupported(
                site.Call,
                $"'{name}' is virtual, so the build cannot know which body gets the inputs. Seal the method or "
                    + "its class, or call a non-virtual method that has the body."
            );
        if (t.Links.CanLink(target))
        {
            return t.Links.Link(site.Calling(target));
        }

        if (t.Sources.Of(target) is not null)
        {
            return t.Inliner.Method(site.Calling(target));
        }

        // A lambda can say which of its variables is at fault.
        foreach (var argument in site.Arguments.Where(argument => argument.Value.Kind == Kind.Function))
        {
            t.Printer.CodeAs(argument.Value, null, site.Call);
        }

        throw t.Stack.Unsupported(
            site.Use.Name,
            $"'{name}' gets something that depends on the inputs, but it is not a Math function, and its "
                + "source is not in this project. Write it as a method here, or pass its result as a parameter."
        );
    }

    private Lazy<Footprint> FootprintOf(CallSite site)
    {
        ITypeSymbol?[] operands = [site.Use.Receiver?.Type, .. site.Arguments.Select(argument => argument.Value.Type)];
        return new(() => Footprints.Of(site.Method, operands, t.Sources));
    }

    /// <summary>Has the prelude make a call, once for each alternative of its object and its arguments.</summary>
    public Value RunInPrelude(CallSite site)
    {
        if (site.Use.Receiver is { } receiver && receiver.Read() is { Kind: Kind.Choice } choice)
        {
            return t.Paths.Distribute(choice, each =>
                RunInPrelude(site with { Use = site.Use with { Receiver = receiver with { Read = () => each } } })
            );
        }

        if (site.Arguments.Find(argument => argument.Value.Kind == Kind.Choice) is { } open)
        {
            return t.Paths.Distribute(open.Value, each =>
                RunInPrelude(
                    site with
                    {
                        Arguments = site.Arguments.ConvertAll(other =>
                            ReferenceEquals(other, open) ? open with { Value = each } : other
                        ),
                    }
                )
            );
        }

        var footprint = FootprintOf(site);
        var references = new Dictionary<object, string>();
        var codes = site.Arguments.ConvertAll(Code);
        var use = site.Use.Receiver?.Read() is { Array: not null } list
            ? site.Use with
            {
                Receiver = Place.Temporary(Passed(list), list.Type),
            }
            : site.Use;
        var result = t.Members.Run(use, site.Method.ReturnType, $"({CSharp.List(codes)})", footprint);
        foreach (var argument in site.Arguments.Where(argument => argument.IsWritten))
        {
            t.Places.Store(
                argument.Place!,
                Value.Of(references[argument.Place!.Key ?? argument], argument.Parameter.Type),
                argument.Parameter.Type,
                argument.Syntax!
            );
        }

        if (site.Method.ReturnsVoid)
        {
            t.Places.KeepCaptures();
        }

        return result;

        // A copy serves if nobody else has the array, or if the call only computes a number from it.
        Value Passed(Value value) =>
            value.Array is { } array && (array.Creation == site.Call || OnlyMeasures())
                ? t.Arrays.Snapshot(value)
                : value;

        bool OnlyMeasures() =>
            Value.KindOf(site.Method.ReturnType) != Kind.Object
            && (footprint.Value.IsPure || Queries.IsOperator(site.Method));

        // Two references to one variable get one local.
        string Code(Argument argument)
        {
            var code = t.Printer.CodeAs(Passed(argument.Value), argument.Parameter.Type, argument.Syntax ?? site.Call);
            if (argument.Parameter.RefKind == RefKind.None)
            {
                return code;
            }

            if (argument is { IsWritten: false, Place.Location: { } location })
            {
                return "in " + location();
            }

            var key = argument.Place?.Key ?? argument;
            if (!references.TryGetValue(key, out var local))
            {
                var start = site.Arguments.Find(other =>
                    key.Equals(other.Place?.Key) && other.Parameter.RefKind != RefKind.Out
                );
                local = t.Prelude.Local(
                    argument.Parameter.Name,
                    start is null ? code : t.Printer.CodeAs(start.Value, start.Parameter.Type, site.Call)
                );
                references[key] = local;
            }

            return $"{(argument.Parameter.RefKind == RefKind.Out ? "out" : argument.IsWritten ? "ref" : "in")} {local}";
        }
    }
}
