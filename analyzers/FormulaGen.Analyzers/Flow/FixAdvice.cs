using System.Text;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow;

/// <summary>Works out which code fixes would clear a warning.</summary>
internal static class FixAdvice
{
    public static ImmutableDictionary<string, string?> For(
        CallRecord record,
        IInvocationOperation call,
        RangeFinding finding,
        FlowContext context
    )
    {
        var callee = record.Method.Definition;
        var separator = FixData.Separator.ToString();
        var checkable =
            finding.Verdict == Verdict.NotProven && record.Method is { Definition.Value: not null, IsDeclared: true };
        return new Dictionary<string, string?>
        {
            [FixData.Swap] =
                finding.Swap is var (first, second) && Extensions.Receiver(call.TargetMethod) is null
                    ? call.TargetMethod.Parameters[first].Name + separator + call.TargetMethod.Parameters[second].Name
                    : null,
            [FixData.Alternatives] =
                finding.Alternatives.Count > 0
                    ? string.Join(separator, finding.Alternatives.Select(name => name + record.Method.Member.Suffix))
                    : null,
            [FixData.Checked] = checkable ? callee.Name + GeneratedMember.Checked.Suffix : null,
            [FixData.Carry] = finding.Verdict == Verdict.AlwaysOutside ? null : Carried(record, call, finding, context),
        }
            .Where(entry => entry.Value is not null)
            .ToImmutableDictionary();
    }

    // The open conditions in the caller's names, if they concern only parameters that it passes straight on.
    private static string? Carried(
        CallRecord record,
        IInvocationOperation call,
        RangeFinding finding,
        FlowContext context
    )
    {
        var caller = context.Model.GetEnclosingSymbol(call.Syntax.SpanStart, context.Cancellation);
        while (caller is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction })
        {
            caller = caller.ContainingSymbol;
        }

        var names = new Dictionary<string, string>();
        foreach (var index in finding.Open.SelectMany(condition => condition.Parameters).Distinct())
        {
            if (
                record.Call.Observations.Select(seen => seen.Arguments[index]).Distinct().ToList() is not [var only]
                || !context.Parameters.TryGetValue(only, out var parameter)
                || !SymbolEqualityComparer.Default.Equals(parameter.ContainingSymbol, caller)
            )
            {
                return null;
            }

            names[record.Call.Callee.Parameters[index].Name] = parameter.Name;
        }

        var texts = finding
            .Open.Select(condition =>
                Rename(condition.Text, names, call.TargetMethod.ContainingType, context.Model, call.Syntax.SpanStart)
            )
            .ToList();
        if (texts.Contains(null) || Bypasses.Of(call.Syntax, context.Model, context.Cancellation) is not { } bypasses)
        {
            return null;
        }

        var range = string.Join(
            " && ",
            texts.Select(text => texts.Count > 1 && text!.Contains("||") ? $"({text})" : text)
        );
        return string.Join(" || ", bypasses.Append(range));
    }

    // Null if the text uses a name that would mean nothing at the caller.
    private static string? Rename(
        string text,
        Dictionary<string, string> names,
        INamedTypeSymbol owner,
        SemanticModel model,
        int position
    )
    {
        var renamed = new StringBuilder();
        var copied = 0;
        foreach (var token in new Lexer(text).Tokens().Where(token => token.Kind == TokenKind.Name))
        {
            var replacement = names.TryGetValue(token.Text, out var parameter)
                ? parameter
                : owner.GetMembers(token.Text).FirstOrDefault() switch
                {
                    IFieldSymbol { IsConst: true } field when Numeric.ValueOf(field.ConstantValue) is { } value => value
                    < 0
                        ? $"({Numbers.Exact(value)})"
                        : Numbers.Exact(value),
                    IMethodSymbol formula when model.IsAccessible(position, formula) =>
                        $"{owner.ToMinimalDisplayString(model, position)}.{formula.Name}",
                    null when Builtins.Find(token.Text) is not null || token.Text is "pi" or "π" => token.Text,
                    _ => null,
                };
            if (replacement is null)
            {
                return null;
            }

            renamed.Append(text, copied, token.Extent.Start - copied).Append(replacement);
            copied = token.Extent.End;
        }

        return renamed.Append(text, copied, text.Length - copied).ToString();
    }
}
