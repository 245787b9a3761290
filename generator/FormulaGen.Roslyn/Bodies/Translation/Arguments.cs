using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>An argument of a call.</summary>
/// <param name="Parameter">Its parameter.</param>
/// <param name="Value">Its value when the call starts.</param>
/// <param name="Syntax">Null if it was left out.</param>
internal sealed record Argument(IParameterSymbol Parameter, Value Value, SyntaxNode? Syntax)
{
    /// <summary>For a ref, in or out parameter: what it refers to.</summary>
    public Place? Place { get; init; }

    public bool IsWritten => Parameter.RefKind is RefKind.Out or RefKind.Ref;
}

/// <summary>A call, with its arguments in the order of the parameters.</summary>
internal sealed record CallSite(SyntaxNode Call, MemberUse Use, List<Argument> Arguments)
{
    public IMethodSymbol Method => (IMethodSymbol)Use.Member;

    public CallSite Calling(IMethodSymbol method) => this with { Use = Use with { Member = method } };
}

/// <summary>
/// Evaluates the object and the arguments of a call in C#'s order, and gives each parameter its value.
/// </summary>
internal sealed class Arguments(Translator t)
{
    public CallSite Bind(InvocationExpressionSyntax call, IMethodSymbol method)
    {
        var written = call
            .ArgumentList.Arguments.Select(argument =>
                (Label: argument.NameColon?.Name.Identifier.ValueText, argument.Expression)
            )
            .ToList();
        if (
            method.MethodKind == MethodKind.ReducedExtension
            && call.Expression is MemberAccessExpressionSyntax extended
        )
        {
            written.Insert(0, (null, extended.Expression));
            method = method.GetConstructedReducedFrom()!;
        }

        var use = method.MethodKind switch
        {
            MethodKind.LocalFunction => new MemberUse(t.Stack.ActualMember(method), call.Expression, null),
            MethodKind.DelegateInvoke
                when t.Stack.SymbolOf(call.Expression) is not IMethodSymbol { MethodKind: MethodKind.DelegateInvoke } =>
                new MemberUse(
                    t.Stack.ActualMember(method),
                    call.Expression,
                    Place.Temporary(
                        t.Values.Keep(t.Expressions.Unconverted(call.Expression)),
                        t.Stack.TypeOf(call.Expression)
                    )
                ),
            _ => t.Members.Use(method, call.Expression),
        };
        var parameters = ((IMethodSymbol)use.Member).Parameters;
        var arguments = new Argument?[parameters.Length];
        for (var index = 0; index < written.Count; index++)
        {
            var (label, syntax) = written[index];
            var position = label is null
                ? index
                : method.Parameters.FirstOrDefault(other => other.Name == label)?.Ordinal ?? -1;
            var parameter = parameters.ElementAtOrDefault(position) ?? throw t.Stack.Unsupported(call);
            if (
                parameter.IsParams
                && (
                    written.Count > parameters.Length
                    || !t.Stack.Model.ClassifyConversion(syntax, method.Parameters[position].Type).IsImplicit
                    || t.Stack.Model.GetTypeInfo(syntax, t.Sources.Cancellation).Type is { TypeKind: TypeKind.Error }
                )
            )
            {
                var list = t.Arrays.Create(
                    call,
                    parameter.Type,
                    written.Skip(index).Select(each => each.Expression).ToList()
                );
                arguments[position] = new(parameter, list, syntax);
                break;
            }

            arguments[position] = Evaluate(parameter, syntax);
        }

        // A later argument may have changed what an earlier one refers to.
        var all = parameters.Select(parameter =>
            arguments[parameter.Ordinal] switch
            {
                null => new Argument(parameter, Omitted(parameter, call), null),
                { Place: { } place, Parameter.RefKind: not RefKind.Out } given => given with { Value = place.Read() },
                var given => given,
            }
        );
        return new CallSite(call, use, [.. all]);
    }

    private Argument Evaluate(IParameterSymbol parameter, ExpressionSyntax syntax)
    {
        var isReference =
            parameter.RefKind is RefKind.Out or RefKind.Ref
            || (
                parameter.RefKind != RefKind.None
                && SymbolEqualityComparer.Default.Equals(t.Stack.TypeOf(syntax), parameter.Type)
            );
        if (!isReference)
        {
            return new(
                parameter,
                t.Values.Keep(t.Expressions.Evaluate(syntax, t.Stack.Actual(parameter.Type)), parameter.Name),
                syntax
            );
        }

        return new(parameter, Value.Unassigned, syntax)
        {
            Place = parameter.RefKind is RefKind.Out or RefKind.Ref ? t.Places.Target(syntax) : t.Places.Of(syntax),
        };
    }

    private Value Omitted(IParameterSymbol parameter, SyntaxNode call)
    {
        var type = Conversions.NullableOf(parameter.Type) ?? parameter.Type;
        return parameter switch
        {
            { IsParams: true } => t.Arrays.Create(call, parameter.Type, new List<Value>()),
            { HasExplicitDefaultValue: true, ExplicitDefaultValue: { } given } => t.Conversions.Convert(
                t.Expressions.Constant(given, type, call),
                type.IsValueType ? type : null,
                parameter.Type,
                call
            ),
            _ => t.Conversions.Default(parameter.Type, call),
        };
    }
}
