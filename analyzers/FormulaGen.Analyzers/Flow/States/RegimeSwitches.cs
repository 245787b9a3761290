using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.States;

/// <summary>Tells a branch that chooses another way to compute a result from one that guards a call.</summary>
internal sealed class RegimeSwitches(SummaryQuery query, SemanticModel model)
{
    private readonly List<(Node Test, SyntaxNode Condition, FlowState State)> _branches = [];

    public void Note(Node test, SyntaxNode condition, FlowState state) => _branches.Add((test, condition, state));

    /// <summary>
    /// Whether the side of a comparison without a call gives a result that is computed from what is compared.
    /// </summary>
    public bool Has(Node comparison, SyntaxNode call, string callee) =>
        _branches.Exists(branch =>
            Walk.Order([branch.Test], node => node.IsComparison).Contains(comparison)
            && OtherSide(branch.Condition, call)
                .SelectMany(arm => Results(arm, call).SelectMany(result => WithSteps(result, arm)))
                .Concat(Overwritten(branch.Condition, call))
                .Any(result => Computes(result, Compared(comparison, branch.Condition, branch.State), callee))
        );

    // The variables that held a side of the comparison, or else the names that it was written with.
    private static List<string> Compared(Node comparison, SyntaxNode condition, FlowState state)
    {
        var sides = comparison.Operands.Where(side => !state.Path.Values[side].IsPoint).ToList();
        var holders = state
            .Variables.Where(entry => entry.Key is ISymbol && sides.Contains(entry.Value))
            .Select(entry => ((ISymbol)entry.Key).Name)
            .ToList();
        return holders.Count > 0
            ? holders
            : [.. condition.DescendantNodes().OfType<IdentifierNameSyntax>().Select(name => name.Identifier.ValueText)];
    }

    private static IEnumerable<SyntaxNode> OtherSide(SyntaxNode condition, SyntaxNode call)
    {
        var construct =
            condition as SwitchExpressionArmSyntax
            ?? condition
                .Ancestors()
                .FirstOrDefault(node =>
                    node
                        is ConditionalExpressionSyntax
                            or IfStatementSyntax
                            or SwitchExpressionArmSyntax
                            or SwitchSectionSyntax
                );
        var after = construct?.Parent?.ChildNodes().SkipWhile(node => node != construct).Skip(1) ?? [];
        return construct switch
        {
            ConditionalExpressionSyntax choice when choice.Contains(call) =>
            [
                choice.WhenTrue.Contains(call) ? choice.WhenFalse : choice.WhenTrue,
            ],
            IfStatementSyntax branch => !branch.Statement.Contains(call) ? [branch.Statement]
            : branch.Else is { } other ? [other]
            : after,
            SwitchExpressionArmSyntax arm => arm.Contains(call)
                ? after.OfType<SwitchExpressionArmSyntax>().Take(1).Select(next => next.Expression)
                : [arm.Expression],
            SwitchSectionSyntax section => section.Contains(call) ? after.Take(1) : [section],
            _ => [],
        };
    }

    // What an arm returns, or puts where the call's result goes.
    private static IEnumerable<ExpressionSyntax> Results(SyntaxNode arm, SyntaxNode call)
    {
        var target = call.FirstAncestorOrSelf<AssignmentExpressionSyntax>()?.Left.ToString();
        return arm is ExpressionSyntax value
            ? [value]
            : arm.DescendantNodesAndSelf(node =>
                    node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax)
                )
                .Select(node =>
                    node switch
                    {
                        ReturnStatementSyntax result => result.Expression,
                        AssignmentExpressionSyntax assignment when assignment.Left.ToString() == target =>
                            assignment.Right,
                        _ => null,
                    }
                )
                .OfType<ExpressionSyntax>();
    }

    // A result, and the locals of its arm that it is made of.
    private static IEnumerable<ExpressionSyntax> WithSteps(ExpressionSyntax result, SyntaxNode arm) =>
        arm.DescendantNodes()
            .OfType<VariableDeclaratorSyntax>()
            .Where(local => result.DescendantTokens().Any(token => token.ValueText == local.Identifier.ValueText))
            .Select(local => local.Initializer?.Value)
            .OfType<ExpressionSyntax>()
            .Append(result);

    // In 'var f = 64/re; if (re > 2300) f = ...', the other side is what f holds already.
    private static IEnumerable<ExpressionSyntax> Overwritten(SyntaxNode condition, SyntaxNode call) =>
        condition.FirstAncestorOrSelf<StatementSyntax>()
            is IfStatementSyntax { Else: null, Parent: BlockSyntax block } branch
        && branch.Statement.Contains(call)
        && block.Statements.ElementAtOrDefault(block.Statements.IndexOf(branch) - 1)
            is LocalDeclarationStatementSyntax { Declaration.Variables: [{ Initializer.Value: var value } local] }
        && local.Identifier.ValueText == call.FirstAncestorOrSelf<AssignmentExpressionSyntax>()?.Left.ToString()
            ? [value]
            : [];

    private bool Computes(ExpressionSyntax result, List<string> quantity, string callee)
    {
        var names = result
            .DescendantNodes(node => node is not (ThrowExpressionSyntax or InterpolatedStringExpressionSyntax))
            .OfType<IdentifierNameSyntax>()
            .ToList();
        return !names.Exists(name => name.Identifier.ValueText == callee || name.Identifier.ValueText == "NaN")
            && names
                .Where(name => quantity.Contains(name.Identifier.ValueText))
                .Any(name =>
                    name.Ancestors()
                        .TakeWhile(node => node != result.Parent)
                        .FirstOrDefault(node => node is BinaryExpressionSyntax or InvocationExpressionSyntax) switch
                    {
                        BinaryExpressionSyntax arithmetic => arithmetic.OperatorToken.Text is "+" or "-" or "*" or "/"
                            && Numeric.IsNumber(model.GetTypeInfo(arithmetic, query.Cancellation).Type),
                        InvocationExpressionSyntax call => model.GetSymbolInfo(call, query.Cancellation).Symbol
                            is IMethodSymbol method
                            && Computes(method),
                        _ => false,
                    }
                );
    }

    // Whether a method computes its result from its arguments. One that only logs them and returns a default does not.
    private bool Computes(IMethodSymbol method) =>
        MathMethods.IsMath(method)
            ? !method.Name.StartsWith("Is", StringComparison.Ordinal)
            : query.Helpers.Methods.Find(method, query.Cancellation) is { Member.IsTest: false }
                || (
                    query.ValueOf(method) is { Result: { Operands.Count: > 0, IsCondition: false } value } summary
                    && Walk.Inputs([value]).Intersect(summary.Parameters).Any()
                );
}
