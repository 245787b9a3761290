using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

// The methods of .NET whose meaning is built in.
internal sealed partial class BodyTranslator
{
    private Value InvokeMath(InvocationExpressionSyntax call, IMethodSymbol method)
    {
        var written = call.ArgumentList.Arguments;
        var places = written.Select(
            (argument, index) =>
                method
                    .Parameters.FirstOrDefault(parameter =>
                        parameter.Name == argument.NameColon?.Name.Identifier.ValueText
                    )
                    ?.Ordinal
                ?? index
        );
        Value[] arguments =
        [
            .. written
                .Select(argument => Scalar(argument.Expression))
                .ToList()
                .Zip(places, (value, place) => (value, place))
                .OrderBy(entry => entry.place)
                .Select(entry => entry.value),
        ];
        var isFixed = arguments.All(argument => argument.IsFixed) && arguments.Length == method.Parameters.Length;
        var passed = arguments.Zip(method.Parameters, (argument, parameter) => CodeAs(argument, parameter.Type, call));
        var code = isFixed ? Reference(method, null, call.Expression, $"({CSharp.List(passed)})") : null;
        if (
            arguments.All(argument => argument.IsNumber)
            && (!isFixed || arguments.All(argument => argument.IsSymbolic))
            && Translate(call, method, arguments) is { } result
        )
        {
            return code is null || result.Constant is not null || result.Kind == Kind.Tuple
                ? result
                : result with
                {
                    Code = _prelude
                        .Read(
                            Value.Of(code, method.ReturnType),
                            method.Name,
                            MathMethods.CanThrow(method.Name) ? Guard() : null,
                            isStorage: false
                        )
                        .Code,
                };
        }

        return code is not null
            ? Read(
                Value.Of(code, method.ReturnType),
                method.Name,
                isHarmless: !MathMethods.CanThrow(method.Name),
                isStorage: false
            )
            : throw Unsupported(
                call,
                $"This form of {method.ContainingType.Name}.{method.Name} has no derivative or vector form here. "
                    + "Write it with other functions."
            );
    }

    private Value? Translate(InvocationExpressionSyntax call, IMethodSymbol method, Value[] arguments)
    {
        if (method.Name is "SinCos" or "SinCosPi")
        {
            var (angle, suffix) = (_values.Keep(arguments[0]), method.Name.Substring("SinCos".Length));
            return new Value(Kind.Tuple) { Items = [Part("Sin"), Part("Cos")] };

            Value Part(string name) => MathCall.Translate(name + suffix, [angle], _values, ExtentOf(call))!.Result;
        }

        // Round(x, mode) is Round(x, 0, mode).
        var isMode =
            method.Name == "Round"
            && arguments.Length == 2
            && TypeOf(call.ArgumentList.Arguments[1].Expression)?.TypeKind == TypeKind.Enum;
        var translated = MathCall.Translate(
            method.Name,
            isMode ? [arguments[0], Value.Number(0), arguments[1]] : arguments,
            _values,
            ExtentOf(call)
        );
        Throw(translated?.Throws ?? Value.Truth(false));
        return translated?.Result;
    }

    // ArgumentNullException.ThrowIfNull, and the ThrowIf methods of ArgumentOutOfRangeException.
    private Value? KnownGuard(Site site)
    {
        if (
            site
            is not {
                Method.ContainingType:
                {
                    Name: nameof(ArgumentOutOfRangeException) or nameof(ArgumentNullException),
                    ContainingNamespace.Name: "System"
                },
                Arguments: [{ Value: var a }, { Value: var b }, ..]
            }
        )
        {
            return null;
        }

        var zero = Value.Number(0, Kind.Int32);
        var (op, bound) = site.Method.Name switch
        {
            "ThrowIfZero" => ("==", zero),
            "ThrowIfNegative" => ("<", zero),
            "ThrowIfNegativeOrZero" => ("<=", zero),
            "ThrowIfEqual" => ("==", b),
            "ThrowIfNotEqual" => ("!=", b),
            "ThrowIfLessThan" => ("<", b),
            "ThrowIfLessThanOrEqual" => ("<=", b),
            "ThrowIfGreaterThan" => (">", b),
            "ThrowIfGreaterThanOrEqual" => (">=", b),
            _ => (null, zero),
        };
        var throws =
            site.Method.Name == "ThrowIfNull" ? IsNull(a)
            : op is not null && a.IsNumber && bound.IsNumber ? Binary(site.Call, op, a, bound)
            : null;
        if (throws is null)
        {
            return null;
        }

        Throw(throws, isGuard: true);
        return Value.Unassigned;
    }
}
