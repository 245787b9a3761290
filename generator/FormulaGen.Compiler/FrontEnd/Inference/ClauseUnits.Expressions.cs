using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Compiler.Model.Units.Checking;

namespace FormulaGen.Compiler.FrontEnd.Inference;

internal sealed partial class ClauseUnits
{
    private Quantity Infer(Expr expr)
    {
        StackGuard.Check();
        _cancellation.ThrowIfCancellationRequested();
        return expr switch
        {
            NumberExpr number => Quantity.Bare(number.Value),
            MeasureExpr measure => Tie(Quantity.In(measure.Unit) with { Number = Infer(measure.Value).Number }),
            ConvertExpr convert => Convert(convert),
            NameExpr name => Value(name.Name),
            CallExpr call => Call(call, [.. call.Arguments.Select(Infer)]),
            BuiltinExpr call when HeldLookups.Find(call.Function) is not null => Held([
                .. call.Arguments.Select(Infer),
            ]),
            BuiltinExpr call => _rules.Call(
                Builtins.Find(call.Function)!,
                [.. call.Arguments.Select(Infer)],
                call.Arguments is [var a, var b] ? Between(a, b) : call.Extent
            ),
            TupleExpr tuple => Quantity.Unknown with { Items = [.. tuple.Items.Select(item => ("", Infer(item)))] },
            MemberExpr member => Infer(member.Tuple).Item(member.Name.Name),
            TableExpr table => Tabulate(table),
            FoldExpr fold => Fold(fold),
            UnaryExpr { Operator: TokenKind.Minus } minus => _rules.Multiply(Quantity.Bare(-1), Infer(minus.Operand)),
            UnaryExpr other => Infer(other.Operand),
            ConditionalExpr choice => Choose(choice),
            ChainExpr chain => Chain(chain),
            _ => Quantity.Unknown,
        };
    }

    private Quantity Tie(Quantity constant)
    {
        _rules.IsTiedToUnits |= constant.HasDimension && constant.Number != 0;
        return constant;
    }

    private Quantity Choose(ConditionalExpr choice)
    {
        Infer(choice.Condition);
        return _rules.Choose(
            Infer(choice.WhenTrue),
            Infer(choice.WhenFalse),
            Between(choice.WhenTrue, choice.WhenFalse)
        );
    }

    private Quantity Chain(ChainExpr chain)
    {
        var result = Infer(chain.First);
        var previous = chain.First;
        foreach (var (op, operand) in chain.Links)
        {
            var next = Infer(operand);
            var at = Between(previous, operand);
            if (chain.IsComparison)
            {
                _rules.Match(result, next, Compares, at);
            }

            result = op switch
            {
                TokenKind.Plus or TokenKind.Minus => _rules.Add(result, next, op == TokenKind.Plus ? 1 : -1, at),
                TokenKind.Times or TokenKind.Slash => _rules.Multiply(result, next, op == TokenKind.Times ? 1 : -1),
                _ => next,
            };
            previous = operand;
        }

        return chain.IsComparison || chain.Links[0].Operator is TokenKind.AndAlso or TokenKind.OrElse
            ? Quantity.Unknown
            : result;
    }

    private Quantity Value(string name)
    {
        var dot = name.IndexOf('.');
        if (_locals.TryGetValue(name, out var local))
        {
            return local.IsFixed ? Tie(local) : local;
        }

        if (dot > 0 && _locals.TryGetValue(name.Substring(0, dot), out var tuple))
        {
            return tuple.Item(name.Substring(dot + 1));
        }

        _targets.TryGetValue(new(name, null), out var target);
        var definition = (target as FormulaTarget)?.Callee.Define(_cancellation);
        return (target, definition?.Value) switch
        {
            (ConstantTarget constant, _) => Tie(Constant(constant.Unit, constant.Value)),
            (TableTarget { Table: var table }, _) => Columns(table, []),
            (_, { Payload: Table table }) => Columns(table, definition!.Units?.Results ?? []),
            (_, { IsConstant: true } value) => Tie(
                Constant(definition!.Units?.Results.ElementAtOrDefault(0), value.Value)
            ),
            _ => Words.Number(name) is { } number ? Quantity.Bare(number) : Quantity.Fixed,
        };
    }

    private Quantity Convert(ConvertExpr convert)
    {
        var value = Infer(convert.Value);
        var to = convert.Unit;
        var text = Prose.Brief(convert.Value.Extent.In(Text));
        var error =
            value.Unit is null ? "its unit is unknown. Declare the unit of each value in it, as in 'd [mm]'"
            : !value.Unit.Dimension.Is(to.Dimension)
                ? $"it is {value.Description}, which measures something else. Check both units"
            : to.IsDifference && value is { Zeros: 1, Unit.Offset: not 0 }
                ? "it is a temperature, and no difference of two. Subtract another from it"
            : to.IsDifference && value.HasScale ? null
            : Converting.Doubt(value, to);
        var isDifference = value.Zeros == 0 || to.IsDifference;
        var conversion = error is null ? Conversion.Between(value.Unit!, to, isDifference) : null;
        if (!_isTrial)
        {
            error ??=
                Conversions.TryGetValue(convert.Extent.End, out var earlier) && earlier.Conversion != conversion
                    ? "its unit differs from term to term. Convert before the power"
                    : null;
            Conversions[convert.Extent.End] = error is null
                ? (conversion, null)
                : (null, $"'{text}' cannot be converted to {to.Text}: {error}.");
        }

        _rules.IsTiedToUnits |= !to.Dimension.IsNone;
        return new(to) { Zeros = isDifference ? 0 : 1 };
    }

    private Quantity Call(CallExpr call, Quantity[] x)
    {
        _targets.TryGetValue(new(call.Target.Name, x.Length, call.Overload), out var target);
        return (target, call.Target.Name, x) switch
        {
            (FormulaTarget formula, _, _) => Hand(call, formula.Callee, x),
            (_, Words.Extrapolate, [var inner]) => inner,
            (_, Words.Diff, [var value, var variable]) => _rules.Multiply(value, variable, -1),
            (_, var name, [_, _, ..]) when Words.IsInterpolation(name) => Interpolate(x, call.Target.Extent),
            _ => Builtins.Find(call.Target.Name) is { } function
                ? _rules.Call(function, x, call.Target.Extent)
                : Held(x),
        };
    }

    private Quantity Hand(CallExpr call, Callee callee, Quantity[] given)
    {
        var signature = callee.Define(_cancellation)?.Units;
        if (signature is null || call.Labels.Count > 0)
        {
            _rules.IsTiedToUnits |= given.Any(argument => argument.HasDimension);
            return Quantity.Unknown;
        }

        foreach (
            var (argument, declared) in given.Zip(signature.Parameters, (argument, unit) =>
                (argument, Quantity.In(unit))
            )
        )
        {
            _rules.Unknowns.Settle(
                argument,
                declared with
                {
                    HasScale = !signature.IsScalable || !declared.HasDimension,
                }
            );
            _rules.IsTiedToUnits |= signature.IsScalable
                ? declared.HasDimension && (argument.IsFixed || (argument.IsBare && !argument.FitsAll))
                : argument.HasDimension;
        }

        var units = new CallUnits(
            signature,
            [.. given.Select(argument => Unknowns.AreIn(argument) ? Quantity.Unknown : argument)]
        );
        foreach (
            var (mismatch, k) in units
                .Mismatches.Select((mismatch, k) => (mismatch, k))
                .Where(entry => entry.mismatch is not null)
        )
        {
            var at = call.Arguments[k].Extent;
            var name = IsCSharp ? "" : Prose.Brief(call.Arguments[k].Extent.In(Text));
            var remedy = mismatch!.Fix is null
                ? "Check the arguments and their order"
                : $"Write convert({name}, [{UnitNames.Of(mismatch.Wanted.Unit!)}])";
            Report(at, $"{mismatch.AtCall(callee.Name, callee.Parameters[k].Name, name)}. {remedy}", isHandover: true);
        }

        _rules.IsTiedToUnits |= !signature.IsScalable && units.Results.Exists(result => result.HasDimension);
        return callee.Results.Count > 1
            ? Quantity.Unknown with
            {
                Items =
                [
                    .. callee.Results.Select(
                        (result, k) => (result.Name, units.Results.ElementAtOrDefault(k) ?? Quantity.Unknown)
                    ),
                ],
            }
            : units.Results.FirstOrDefault() ?? Quantity.Unknown;
    }
}
