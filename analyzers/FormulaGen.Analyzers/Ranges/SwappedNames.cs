using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Linking;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Analyzers.Ranges;

/// <summary>Finds two arguments of which each has the name of the other's parameter.</summary>
internal static class SwappedNames
{
    private static readonly string[] _families = ["abc", "xyz", "ijk", "mn", "uvw"];

    /// <param name="callee">What is called.</param>
    /// <param name="arguments">For each parameter: the name of its argument, or null if that is no plain name.</param>
    public static (int First, int Second)? Find(Definition callee, IReadOnlyList<string?> arguments)
    {
        var names = callee.Parameters.Take(arguments.Count).Select(parameter => parameter.Name).ToList();
        var homes = names.Select((_, k) => HomeOf(arguments[k], names)).ToList();
        return homes
            .Select((home, k) => ((int First, int Second)?)(k, home))
            .FirstOrDefault(pair =>
                pair is var (first, second)
                && first < second
                && homes[second] == first
                && !ArePeers(names[first], names[second])
                && !IsSymmetric(callee, first, second)
            );
    }

    /// <summary>
    /// The same for each call in a formula's text, unless the text also makes it the right way round.
    /// </summary>
    public static IEnumerable<(Spot Spot, string Message)> InText(
        LinkedFormula formula,
        CancellationToken cancellation
    ) =>
        from clause in formula.Declaration.Clauses.Select((clause, index) => (clause, index))
        where clause.clause is { Kind: ClauseKind.Body or ClauseKind.Valid, IsCSharp: false }
        let calls = SyntaxWalk.Descend(clause.clause.Syntax?.Expressions() ?? []).OfType<CallExpr>().ToList()
        from call in calls
        let target = formula.Targets.TryGetValue(new(call.Target.Name, call.Arguments.Count), out var found)
            ? found
            : null
        let callee = (target as FormulaTarget)?.Callee.Define(cancellation)?.ForChecks(assumes: false)
        where callee is not null
        let names = call.Arguments.Select(argument => (argument as NameExpr)?.Name).ToList()
        let pair = Find(callee, names)
        where
            pair is var (first, second)
            && !calls.Exists(other =>
                other.Target.Name == call.Target.Name
                && (other.Arguments.ElementAtOrDefault(first) as NameExpr)?.Name == names[second]
            )
        select (formula.Declaration.SpotOf(clause.index, call.Extent), Message(callee, pair!.Value, names));

    public static string Message(Definition callee, (int First, int Second) pair, IReadOnlyList<string?> arguments) =>
        $"{callee.Name} takes {callee.Parameters[pair.First].Name} and then "
        + $"{callee.Parameters[pair.Second].Name}, but is given {arguments[pair.First]} and then "
        + $"{arguments[pair.Second]}. Swap them";

    private static int HomeOf(string? argument, List<string> names) =>
        argument is null ? -1
        : names.IndexOf(argument) is >= 0 and var exact ? exact
        : names.FindIndex(name =>
            string.Equals(name.Replace("_", ""), argument.Replace("_", ""), StringComparison.OrdinalIgnoreCase)
        );

    // Names such as x1 and x2 only number their values, and are often exchanged on purpose.
    private static bool ArePeers(string a, string b) =>
        a.TrimEnd([.. "0123456789"]) == b.TrimEnd([.. "0123456789"])
        || (a.Length == 1 && b.Length == 1 && _families.Any(family => family.Contains(a) && family.Contains(b)));

    private static bool IsSymmetric(Definition callee, int first, int second)
    {
        var graph = new Graph();
        var parameters = graph.Parameters(callee.Parameters.Count);
        var straight = graph.Import(callee.Values, parameters);
        (parameters[first], parameters[second]) = (parameters[second], parameters[first]);
        return straight.Length > 0 && straight.SequenceEqual(graph.Import(callee.Values, parameters));
    }
}
