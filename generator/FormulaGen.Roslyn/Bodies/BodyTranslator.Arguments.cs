namespace FormulaGen.Roslyn.Bodies;

internal sealed partial class BodyTranslator
{
    // Evaluates the receiver and the arguments, and gives each parameter its value.
    private Site Bind(InvocationExpressionSyntax call, IMethodSymbol method)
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

        var receiver = method.MethodKind switch
        {
            MethodKind.LocalFunction => null,
            MethodKind.DelegateInvoke when SymbolOf(call.Expression) is not IMethodSymbol => _values.Keep(
                Usable(Evaluate(call.Expression), call.Expression)
            ),
            _ => ReceiverOf(method, call.Expression),
        };
        var arguments = new Argument?[method.Parameters.Length];
        for (var index = 0; index < written.Count; index++)
        {
            var (label, syntax) = written[index];
            var parameter = label is null
                ? method.Parameters.ElementAtOrDefault(index)
                : method.Parameters.FirstOrDefault(other => other.Name == label);
            if (
                parameter is { IsParams: true }
                && (
                    written.Count > method.Parameters.Length
                    || !Model.ClassifyConversion(syntax, parameter.Type).IsImplicit
                )
            )
            {
                arguments[parameter.Ordinal] = new(
                    parameter,
                    NewArray(call, ElementOf(parameter), [.. written.Skip(index).Select(each => each.Expression)]),
                    syntax
                );
                break;
            }

            var value =
                (parameter ?? throw Unsupported(call)).RefKind == RefKind.Out
                    ? Value.Unassigned
                    : Convert(Usable(Evaluate(syntax), syntax), parameter.Type, syntax);
            arguments[parameter.Ordinal] = new(parameter, _values.Keep(value, parameter.Name), syntax);
        }

        var all = method
            .Parameters.Select(parameter =>
                arguments[parameter.Ordinal] ?? new Argument(parameter, Omitted(parameter, call), null)
            )
            .ToList();
        return new Site(
            call,
            method,
            receiver,
            all,
            (receiver is null || IsFixed(receiver)) && all.TrueForAll(argument => IsFixed(argument.Value))
        );

        bool IsFixed(Value value) =>
            value.IsFixed
            || value.Kind == Kind.Unassigned
            || (value.Array is { } array && Cells(array).TrueForAll(IsFixed));
    }

    private static ITypeSymbol? ElementOf(IParameterSymbol list) =>
        (list.Type as IArrayTypeSymbol)?.ElementType ?? (list.Type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();

    private Value Omitted(IParameterSymbol parameter, SyntaxNode call) =>
        parameter switch
        {
            { IsParams: true } => NewArray(ElementOf(parameter), []),
            { HasExplicitDefaultValue: true, ExplicitDefaultValue: { } given } => Convert(
                Constant(given) ?? Value.Of(_access.Literal(given, null)!, null),
                parameter.Type,
                call
            ),
            _ => Default(parameter.Type, call),
        };

    /// <summary>A call, with its arguments in the order of the parameters.</summary>
    private sealed record Site(
        InvocationExpressionSyntax Call,
        IMethodSymbol Method,
        Value? Receiver,
        List<Argument> Arguments,
        bool IsFixed
    )
    {
        public bool HasOuts => Arguments.Exists(argument => argument.IsWritten);
    }

    /// <summary>An argument. It has no syntax if it was left out.</summary>
    private sealed record Argument(IParameterSymbol Parameter, Value Value, ExpressionSyntax? Syntax)
    {
        public bool IsWritten => Parameter.RefKind is RefKind.Out or RefKind.Ref;
    }
}
