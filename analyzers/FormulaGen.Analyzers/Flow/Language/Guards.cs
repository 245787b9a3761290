using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Language;

/// <summary>Calls that return only if something holds: throw helpers and assertions.</summary>
internal static class Guards
{
    public static bool MayBeGuard(IInvocationOperation call) =>
        call.TargetMethod.ReturnsVoid
        && (
            call.TargetMethod.ContainingType.Name == nameof(ArgumentOutOfRangeException)
            || call.Arguments.Any(argument => FailsWhen(argument) is not null)
        );

    public static bool NeverReturns(IInvocationOperation call) =>
        call.TargetMethod.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "DoesNotReturnAttribute");

    /// <summary>What holds after a call has returned, or null if it says nothing.</summary>
    /// <param name="call">The call.</param>
    /// <param name="x">Its arguments, in the order of the parameters.</param>
    /// <param name="g">Their graph.</param>
    public static Node? Afterwards(IInvocationOperation call, Node[] x, Graph g)
    {
        if (NeverReturns(call))
        {
            return g.Truth(false);
        }

        if (!MayBeGuard(call))
        {
            return null;
        }

        if (
            call.Arguments.FirstOrDefault(argument => FailsWhen(argument) is not null) is { } asserted
            && x[asserted.Parameter!.Ordinal] is { IsCondition: true } test
        )
        {
            return FailsWhen(asserted) == true ? g.Not(test) : test;
        }

        return x.Length < 2 || !Numeric.IsNumber(call.TargetMethod.Parameters[0].Type)
            ? null
            : call.TargetMethod.Name switch
            {
                "ThrowIfNegative" => g.Not(g.Less(x[0], g.Constant(0))),
                "ThrowIfNegativeOrZero" => g.Not(g.LessOrEqual(x[0], g.Constant(0))),
                "ThrowIfZero" => g.Not(g.Equal(x[0], 0)),
                "ThrowIfLessThan" => g.Not(g.Less(x[0], x[1])),
                "ThrowIfLessThanOrEqual" => g.Not(g.LessOrEqual(x[0], x[1])),
                "ThrowIfGreaterThan" => g.Not(g.Less(x[1], x[0])),
                "ThrowIfGreaterThanOrEqual" => g.Not(g.LessOrEqual(x[1], x[0])),
                _ => null,
            };
    }

    private static bool? FailsWhen(IArgumentOperation argument) =>
        argument.Parameter is not { Type.SpecialType: SpecialType.System_Boolean } parameter
            ? null
            : parameter
                .GetAttributes()
                .FirstOrDefault(attribute => attribute.AttributeClass?.Name == "DoesNotReturnIfAttribute")
                ?.ConstructorArguments.FirstOrDefault()
                .Value as bool?;
}
