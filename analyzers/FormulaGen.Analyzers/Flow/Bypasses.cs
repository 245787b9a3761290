using FormulaGen.Compiler.Basics.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace FormulaGen.Analyzers.Flow;

/// <summary>
/// Finds the conditions under which a method goes round one of its calls. A range that is carried to that method must
/// not forbid them.
/// </summary>
internal static class Bypasses
{
    /// <summary>Each condition as formula text, or null if one cannot be written so.</summary>
    public static List<string>? Of(SyntaxNode call, SemanticModel model, CancellationToken cancellation)
    {
        var tests = new List<(ExpressionSyntax Test, bool Bypasses)>();
        var node = call;
        for (; node.Parent is not (null or MemberDeclarationSyntax or LocalFunctionStatementSyntax); node = node.Parent)
        {
            switch (node.Parent)
            {
                case ConditionalExpressionSyntax choice when node != choice.Condition:
                    tests.Add((choice.Condition, node == choice.WhenFalse));
                    break;
                case IfStatementSyntax choice when node != choice.Condition:
                    tests.Add((choice.Condition, node == choice.Else));
                    break;
                case BlockSyntax block:
                    foreach (var earlier in block.Statements.TakeWhile(statement => statement != node).Where(MayLeave))
                    {
                        if (earlier is not IfStatementSyntax { Else: null } exit || !Returns(exit.Statement))
                        {
                            return null;
                        }

                        tests.Add((exit.Condition, true));
                    }

                    break;
                case SwitchSectionSyntax or SwitchExpressionArmSyntax or CatchClauseSyntax:
                case BinaryExpressionSyntax binary
                    when node == binary.Right && binary.OperatorToken.Text is "&&" or "||" or "??":
                    return null;
            }
        }

        var written =
            tests.Count == 0
                ? ImmutableArray<ISymbol>.Empty
                : model.AnalyzeDataFlow((node as ArrowExpressionClauseSyntax)?.Expression ?? node).WrittenInside;
        return tests.TrueForAll(each => each.Test.DescendantNodesAndSelf().All(MeansTheSame))
            ? tests.ConvertAll(each =>
                each.Bypasses ? Prose.OneLine(each.Test.ToString()) : $"!({Prose.OneLine(each.Test.ToString())})"
            )
            : null;

        // Comparisons of unchanged parameters and plain numbers read alike in C# and in a formula.
        bool MeansTheSame(SyntaxNode part) =>
            part switch
            {
                IdentifierNameSyntax => model.GetSymbolInfo(part, cancellation).Symbol
                    is IParameterSymbol
                    {
                        Type.SpecialType: SpecialType.System_Double,
                        ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Ordinary or MethodKind.LocalFunction }
                    } parameter
                    && !written.Contains(parameter),
                LiteralExpressionSyntax literal => literal.Token.Text.All(c =>
                    char.IsDigit(c) || c is '.' or 'e' or 'E' or '-' or '+'
                ),
                BinaryExpressionSyntax binary => binary.OperatorToken.Text
                    is "<"
                        or "<="
                        or ">"
                        or ">="
                        or "=="
                        or "!="
                        or "&&"
                        or "||",
                _ => part.Kind()
                    is SyntaxKind.ParenthesizedExpression
                        or SyntaxKind.LogicalNotExpression
                        or SyntaxKind.UnaryMinusExpression,
            };
    }

    private static bool MayLeave(StatementSyntax statement) =>
        statement
            .DescendantNodesAndSelf(node =>
                node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax)
            )
            .Any(node =>
                node is ReturnStatementSyntax or ContinueStatementSyntax or BreakStatementSyntax or GotoStatementSyntax
            );

    private static bool Returns(StatementSyntax statement) =>
        statement is ReturnStatementSyntax
        || (statement is BlockSyntax { Statements.Count: > 0 } block && Returns(block.Statements.Last()));
}
