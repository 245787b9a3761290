using FormulaGen.Analyzers.Ranges;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow;

/// <summary>Reports the calls of one body whose arguments look swapped.</summary>
internal static class SwappedArguments
{
    public static IEnumerable<Diagnostic> Find(
        List<(IInvocationOperation Call, Definition Callee)> calls,
        CancellationToken cancellation
    )
    {
        var named = calls.ConvertAll(entry => (entry.Call, entry.Callee, Names: NamesOf(entry.Call)));
        foreach (var (call, callee, names) in named)
        {
            var parameters = call.TargetMethod.Parameters.Where(parameter => parameter.RefKind != RefKind.Out).ToList();
            if (
                Extensions.Receiver(call.TargetMethod) is not null
                || SwappedNames.Find(callee, names) is not var (first, second)
                || !SymbolEqualityComparer.Default.Equals(parameters[first].Type, parameters[second].Type)
            )
            {
                continue;
            }

            // The order is deliberate if the body makes the call both ways round, or if a method calls itself with its
            // arguments exchanged.
            var isMeant =
                named.Exists(other =>
                    other.Callee == callee
                    && other.Names.ElementAtOrDefault(first) == names[second]
                    && other.Names.ElementAtOrDefault(second) == names[first]
                )
                || SymbolEqualityComparer.Default.Equals(
                    call.SemanticModel!.GetEnclosingSymbol(call.Syntax.SpanStart, cancellation),
                    call.TargetMethod
                );
            if (!isMeant)
            {
                yield return Diagnostic.Create(
                    Rules.Swapped,
                    call.Syntax.GetLocation(),
                    ImmutableDictionary<string, string?>.Empty.Add(
                        FixData.Swap,
                        parameters[first].Name + FixData.Separator + parameters[second].Name
                    ),
                    SwappedNames.Message(callee, (first, second), names) + ", or name the arguments if this is meant"
                );
            }
        }
    }

    private static List<string?> NamesOf(IInvocationOperation call) =>
        [
            .. call
                .Arguments.Where(argument => argument.Parameter?.RefKind != RefKind.Out)
                .OrderBy(argument => argument.Parameter?.Ordinal)
                .Select(argument =>
                    argument.Syntax is ArgumentSyntax { NameColon: null, Expression: var value } ? NameOf(value) : null
                ),
        ];

    private static string? NameOf(ExpressionSyntax value) =>
        value switch
        {
            IdentifierNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax access => access.Name.Identifier.ValueText,
            ElementAccessExpressionSyntax element => NameOf(element.Expression),
            CollectionExpressionSyntax { Elements: [ExpressionElementSyntax only] } => NameOf(only.Expression),
            _ => null,
        };
}
