using System.Collections.Concurrent;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Binding;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Linking;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;

namespace FormulaGen.Analyzers.Claims;

public enum ClaimKind
{
    Example,
    Approximation,
    Domain,
    Cancellation,
}

public sealed record ClaimFinding(ClaimKind Kind, Spot Spot, string Message);

/// <summary>
/// Holds a formula to its examples, its accuracy claims and its own range, and remembers the answers by content.
/// </summary>
public sealed class ClaimChecker
{
    /// <summary>The operations that one claim may evaluate: about a second's worth.</summary>
    private const long Budget = 100_000_000;
    private const int MostRemembered = 20_000;

    private readonly ConcurrentDictionary<(Declaration, string), IReadOnlyList<ClaimFinding>> _answers = new();

    public IReadOnlyList<ClaimFinding> Check(
        LinkedFormula formula,
        IReadOnlyDictionary<Reference, Target> claims,
        CancellationToken cancellation
    )
    {
        var key = (
            formula.Declaration,
            string.Join(" ", claims.Values.Select(target => target.Identity).Prepend(formula.Fingerprint))
        );
        if (_answers.TryGetValue(key, out var known))
        {
            return known;
        }

        if (_answers.Count > MostRemembered)
        {
            _answers.Clear();
        }

        var bound = formula.Bind(cancellation);
        var stateless = bound.Definition?.ForChecks(assumes: true);
        return _answers[key] = bound.Definition?.Values.Count is null or 0
            ? []
            :
            [
                .. ClaimBinder
                    .Indexes(formula.Declaration)
                    .Select(index => CheckClaim(formula.Declaration, stateless!, index, claims, cancellation))
                    .OfType<ClaimFinding>(),
                .. stateless!
                    .Values.SelectMany(value =>
                        CheckValue(formula.Declaration, stateless with { Values = [value] }, bound.Trace, cancellation)
                    )
                    .GroupBy(finding => finding.Kind, (_, alike) => alike.First()),
            ];
    }

    /// <summary>A call that the user can paste.</summary>
    internal static string Call(Definition formula, double[] arguments) =>
        $"{formula.Name}({string.Join(", ", arguments.Zip(formula.Parameters, Argument))})";

    private static string Argument(double value, Parameter parameter) =>
        parameter.Role switch
        {
            Role.Truth => value == 1 ? "true" : "false",
            Role.Opaque or Role.Curve or Role.Grid => parameter.Name,
            _ => Numbers.Exact(value),
        };

    private static IEnumerable<ClaimFinding> CheckValue(
        Declaration declaration,
        Definition formula,
        SourceTrace trace,
        CancellationToken cancellation
    )
    {
        // The author has claimed nothing about rounding, so that search gets less time.
        var spoilt = CancellationCheck.Run(formula, new WorkBudget(Budget / 10, cancellation), cancellation);
        if (
            DomainCheck.Run(formula, spoilt?.Cure, new WorkBudget(Budget, cancellation), cancellation)
            is var (node, message)
        )
        {
            yield return new(ClaimKind.Domain, SpotOf(node), message);
        }

        if (spoilt is not null)
        {
            yield return new(ClaimKind.Cancellation, SpotOf(spoilt.Culprit), $"{spoilt.Evidence}. {spoilt.Cure}");
        }

        Spot SpotOf(Node node) =>
            trace.Origins.TryGetValue(node, out var spot) && spot.Extent.Length > 0 ? spot : declaration.NameSpot;
    }

    private static ClaimFinding? CheckClaim(
        Declaration declaration,
        Definition formula,
        int index,
        IReadOnlyDictionary<Reference, Target> claims,
        CancellationToken cancellation
    )
    {
        var clause = declaration.Clauses[index];
        var budget = new WorkBudget(Budget, cancellation);
        string? message;
        try
        {
            var graph = new Graph(cancellation: cancellation);
            var claim = ClaimBinder.Bind(graph, declaration, index, claims, expand: true, cancellation);
            message =
                claim.Syntax is ExampleSyntax example
                    ? CheckExample(example, clause.Text, new Evaluator([claim.Value], budget).Run([]))
                : formula.Values.Count == 0 ? throw new UnknownStateException()
                : formula.Value is null
                    ? $"This claim could not be evaluated, because {formula.Name} has several results. Claim it "
                        + "of a formula that picks one"
                : new AccuracyCheck(graph, formula, claim, clause.Text, budget, cancellation).Run();
        }
        catch (UnknownStateException)
        {
            message =
                $"This claim of {formula.Name} could not be evaluated, because it depends on state that a build "
                + "cannot know. Check it in a test";
        }
        catch (FormulaException error) when (error.Code != ErrorCode.LimitExceeded)
        {
            // An FG0 error stops the build, and says more than a warning could.
            message = null;
        }
        catch (Exception error) when (error is OutOfBudgetException or FormulaException)
        {
            message =
                $"This claim of {formula.Name} could not be evaluated, because it needs too much work. "
                + "Claim it of a smaller formula, or check it in a test";
        }

        return message is null
            ? null
            : new ClaimFinding(
                clause.Kind == ClauseKind.Example ? ClaimKind.Example : ClaimKind.Approximation,
                declaration.SpotOf(index),
                message
            );
    }

    private static string? CheckExample(ExampleSyntax example, string text, double actual)
    {
        var call = Prose.Brief(example.Value.Extent.In(text));
        var printed = Prose.OneLine(example.Printed.In(text));
        return Math.Abs(actual - example.Expected) <= example.Unit + (4e-15 * Math.Abs(example.Expected)) ? null
            : double.IsNaN(actual)
                ? $"The example could not be evaluated: {call} is NaN, not {printed}. "
                    + "Check the arguments, and the formula against its source"
            : $"{call} is {Numbers.Rounded(actual, Digits())}, but the example says {printed}. "
                + "Check both against the source";

        int Digits() =>
            (int)
                Math.Max(
                    7,
                    Math.Min(
                        17,
                        Math.Log10((Math.Abs(example.Expected) + example.Unit) / Math.Max(example.Unit, double.Epsilon))
                            + 3
                    )
                );
    }
}
