using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>The methods of .NET whose meaning is built in.</summary>
internal sealed class Library(Translator t)
{
    /// <summary>A constant of generic maths, as <c>T.One</c> where T is double.</summary>
    public static Value? NumberConstant(MemberUse use) =>
        (use.Through?.SpecialType == SpecialType.System_Double ? use.Member.Name : null) switch
        {
            "Zero" or "AdditiveIdentity" => Value.Number(0),
            "One" or "MultiplicativeIdentity" => Value.Number(1),
            "NegativeOne" => Value.Number(-1),
            "Pi" => Value.Number(Math.PI),
            "Tau" => Value.Number(2 * Math.PI),
            "E" => Value.Number(Math.E),
            "NaN" => Value.Number(double.NaN),
            "PositiveInfinity" => Value.Number(double.PositiveInfinity),
            "NegativeInfinity" => Value.Number(double.NegativeInfinity),
            _ => null,
        };

    /// <summary>Null if the method is not one of those.</summary>
    public Value? Invoke(CallSite site)
    {
        var method = site.Method;
        if (!Libraries.IsSystem(method.ContainingType) || site.Arguments.Exists(argument => argument.IsWritten))
        {
            return null;
        }

        Value[] arguments = [.. site.Arguments.Select(argument => argument.Value)];
        return method switch
        {
            {
                Name: "CreateChecked" or "CreateSaturating" or "CreateTruncating",
                ReturnType.SpecialType: SpecialType.System_Double
            }
            or { Name: "ToDouble" or "ToSingle", ContainingType.Name: nameof(Convert) }
                when arguments is [{ IsNumber: true } number] => t.Conversions.Convert(
                number,
                null,
                method.ReturnType,
                site.Call
            ),
            { ContainingType.Name: nameof(Convert) } when arguments is [{ IsScalar: true, IsFixed: false } value] =>
                Rounded(site, value),
            _ when MathMethods.IsMath(method) => InvokeMath(site, arguments),
            { ContainingType.Name: nameof(ArgumentOutOfRangeException) or nameof(ArgumentNullException) } => Guard(
                site,
                arguments
            ),
            { IsStatic: false } when !t.Calls.IsFixed(site) => OfNumber(site, arguments),
            _ => null,
        };
    }

    // Convert rounds where a cast truncates.
    private Value? Rounded(CallSite site, Value value)
    {
        var kind = Value.KindOf(site.Method.ReturnType);
        var extent = t.Stack.ExtentOf(site.Call);
        value = value.Kind == Kind.Bool ? t.Values.Choose(value, Value.Integer(1), Value.Integer(0)) : value;
        return site.Method.Name switch
        {
            "ToInt32" or "ToInt64" => t.Integers.Truncate(
                extent,
                t.Values.Call(extent, "round", value),
                kind,
                isChecked: true
            ),
            "ToDouble" => ValueBuilder.Widen(value, kind),
            _ => null,
        };
    }

    private Value? OfNumber(CallSite site, Value[] arguments) =>
        (site.Method.Name, site.Use.Receiver!.Read(), arguments) switch
        {
            (nameof(Equals), { IsNumber: true } a, [{ IsNumber: true } b]) => t.Values.Or(
                Is(a, "==", b),
                t.Values.And(Is(a, "!=", a), Is(b, "!=", b))
            ),

            // NaN comes before every number.
            (nameof(IComparable.CompareTo), { IsNumber: true } a, [{ IsNumber: true } b]) => t.Values.Choose(
                t.Values.Or(Is(a, ">", b), t.Values.And(Is(a, "==", a), Is(b, "!=", b))),
                Value.Integer(1),
                t.Values.Choose(
                    t.Values.Or(Is(a, "<", b), t.Values.And(Is(a, "!=", a), Is(b, "==", b))),
                    Value.Integer(-1),
                    Value.Integer(0)
                )
            ),
            ("GetValueOrDefault", var nullable, _)
                when Conversions.NullableOf(site.Method.ContainingType) is { } type => t.Paths.Choose(
                t.Operators.IsNull(nullable, site.Call),
                () => arguments.FirstOrDefault() ?? t.Conversions.Default(type, site.Call),
                () => t.Conversions.Convert(nullable, site.Method.ContainingType, type, site.Call)
            ),
            _ => null,
        };

    private Value Is(Value a, string op, Value b) => t.Values.Compare(Operators.TokenOf(op), a, b);

    private Value? InvokeMath(CallSite site, Value[] arguments)
    {
        var method = site.Method;
        var isFixed = t.Calls.IsFixed(site);
        if (!arguments.All(argument => argument.IsNumber))
        {
            return null;
        }

        // A double would round a large long.
        var isSymbolic = arguments.All(argument =>
            argument.IsSymbolic && (argument.Kind != Kind.Int64 || argument.Constant is not null)
        );
        var result = !isFixed || isSymbolic ? Translate(site, arguments) : null;
        if (!isFixed || result is { Constant: not null } or { Kind: Kind.Tuple })
        {
            return result
                ?? throw t.Stack.Unsupported(
                    site.Call,
                    $"This form of {method.ContainingType.Name}.{method.Name} has no derivative or vector form here. "
                        + "Write it with other functions."
                );
        }

        var passed = site.Arguments.Select(argument =>
            t.Printer.CodeAs(argument.Value, argument.Parameter.Type, site.Call)
        );
        var code = t.Access.Reference(site.Use, null, $"({CSharp.List(passed)})");
        var canThrow = MathMethods.CanThrow(method.Name) && !(method.Name == "Abs" && arguments[0].Kind == Kind.Double);
        if (result is not null)
        {
            // The graph has its own form, and has dealt with what it throws.
            return result with
            {
                Code = Value
                    .Of(t.Prelude.Read(code, method.Name, canThrow ? t.Paths.Guard() : null), method.ReturnType)
                    .Code,
            };
        }

        return t.State.Run(
            new StateCode(code, method.ReturnType, method.Name, site.Call) { IsPure = true, IsHarmless = !canThrow }
        );
    }

    private Value? Translate(CallSite site, Value[] arguments)
    {
        var name = site.Method.Name;
        var extent = t.Stack.ExtentOf(site.Call);
        if (name is "SinCos" or "SinCosPi")
        {
            var suffix = name.Substring("SinCos".Length);
            return new Value(Kind.Tuple) { Items = [Part("Sin" + suffix), Part("Cos" + suffix)] };

            Value Part(string function) => MathCall.Translate(function, arguments, t.Values, extent)!.Result;
        }

        // Round(x, mode) is Round(x, 0, mode).
        var isMode = name == "Round" && site.Method.Parameters is [_, { Type.TypeKind: TypeKind.Enum }];
        var translated = MathCall.Translate(
            name,
            isMode ? [arguments[0], Value.Number(0), arguments[1]] : arguments,
            t.Values,
            extent
        );
        var hasNoOpposite = name == "Abs" && arguments[0] is { Kind: Kind.Int32, Bound: > int.MaxValue };
        t.Paths.Throw(
            hasNoOpposite
                ? Is(arguments[0], "==", Value.Integer(int.MinValue))
                : translated?.Throws ?? Value.Truth(false)
        );
        return translated?.Result;
    }

    // ArgumentNullException.ThrowIfNull, and the ThrowIf methods of ArgumentOutOfRangeException.
    private Value? Guard(CallSite site, Value[] arguments)
    {
        if (arguments is not [var a, var b, ..])
        {
            return null;
        }

        var zero = Value.Integer(0);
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
            site.Method.Name == "ThrowIfNull" ? t.Operators.IsNull(a, site.Call)
            : op is not null && a.IsNumber && bound.IsNumber ? t.Operators.Binary(site.Call, op, a, bound)
            : null;
        if (throws is null)
        {
            return null;
        }

        t.Paths.Throw(throws, isGuard: true);
        return Value.Unassigned;
    }
}
