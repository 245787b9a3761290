using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.FrontEnd.Typesetting;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Reading;

/// <summary>Reads a C# body as the steps that a paper would print. Nothing is folded, expanded or unrolled.</summary>
internal sealed class BodyNotation(SemanticModel model, CancellationToken cancellation)
{
    private const int LongestBody = 10_000;

    public static string Latex(string name, SyntaxNode body, SemanticModel model, CancellationToken cancellation) =>
        StackGuard.Run(() =>
        {
            var notation = new BodyNotation(model, cancellation);
            var steps =
                body.Span.Length > LongestBody ? [new ValueStep(null, new ProseExpr("..."))]
                : body is BlockSyntax block ? notation.Steps([.. block.Statements])
                : [new ValueStep(null, notation.Read((ExpressionSyntax)body))];
            return new Typesetter(null, isOwn: _ => true).Write(name, steps);
        });

    private static ValueStep Step(string name, Expr value) => new(new(default, name), value);

    private static List<StatementSyntax> Inside(StatementSyntax? statement) =>
        statement is BlockSyntax block ? [.. block.Statements]
        : statement is null ? []
        : [statement];

    private static bool Leaves(List<StatementSyntax> statements) =>
        statements.LastOrDefault() is ReturnStatementSyntax or ThrowStatementSyntax
        || (
            statements.LastOrDefault() is IfStatementSyntax branch
            && Leaves(Inside(branch.Statement))
            && Leaves(Inside(branch.Else?.Statement))
        );

    private static ChainExpr Join(Expr left, TokenKind op, Expr right)
    {
        TokenKind[] family =
            op is TokenKind.Plus or TokenKind.Minus ? [TokenKind.Plus, TokenKind.Minus]
            : op is TokenKind.Times or TokenKind.Slash ? [TokenKind.Times, TokenKind.Slash]
            : [];
        return left is ChainExpr chain && family.Contains(chain.Links[0].Operator)
            ? chain with
            {
                Links = [.. chain.Links, new(op, right)],
            }
            : new(default, left, [new(op, right)]);
    }

    private static TokenKind? OperatorOf(string sign) =>
        sign is "+" or "-" or "*" or "/" or "<" or "<=" or ">" or ">=" or "==" or "!=" or "&&" or "||"
            ? new Lexer(sign).Tokens().First().Kind
            : null;

    private List<StepSyntax> Steps(List<StatementSyntax> statements)
    {
        StackGuard.Check();
        var steps = new List<StepSyntax>();
        foreach (var (statement, k) in statements.Select((statement, k) => (statement, k)))
        {
            if (
                statement is IfStatementSyntax branch
                && Leaves(Inside(branch.Statement))
                && branch.Statement is not (ThrowStatementSyntax or BlockSyntax { Statements: [ThrowStatementSyntax] })
            )
            {
                return
                [
                    .. steps,
                    .. Chosen(
                        branch,
                        Steps(Inside(branch.Statement)),
                        Steps([.. Inside(branch.Else?.Statement), .. statements.Skip(k + 1)])
                    ),
                ];
            }

            steps.AddRange(Steps(statement));
        }

        return steps;
    }

    private List<StepSyntax> Steps(StatementSyntax statement) =>
        statement switch
        {
            ReturnStatementSyntax { Expression: { } result } => [new ValueStep(null, Read(result))],
            LocalDeclarationStatementSyntax locals =>
            [
                .. locals
                    .Declaration.Variables.Where(local => local.Initializer is not null)
                    .Select(local => Step(local.Identifier.ValueText, Read(local.Initializer!.Value))),
            ],
            ExpressionStatementSyntax
            {
                Expression: AssignmentExpressionSyntax { Left: IdentifierNameSyntax target } assignment
            } =>
            [
                Step(
                    target.Identifier.ValueText,
                    OperatorOf(assignment.OperatorToken.Text.TrimEnd('=')) is { } op
                            ? Join(Read(target), op, Read(assignment.Right))
                        : assignment.OperatorToken.Text == "=" ? Read(assignment.Right)
                        : Read(assignment)
                ),
            ],
            IfStatementSyntax
            {
                Statement: ThrowStatementSyntax or BlockSyntax { Statements: [ThrowStatementSyntax] }
            } guard => Steps(Inside(guard.Else?.Statement)),
            IfStatementSyntax branch => Chosen(
                branch,
                Steps(Inside(branch.Statement)),
                Steps(Inside(branch.Else?.Statement))
            ),
            BlockSyntax block => Steps(Inside(block)),
            ForStatementSyntax loop => Nested(loop, loop.Statement),
            CommonForEachStatementSyntax loop => Nested(loop, loop.Statement),
            WhileStatementSyntax loop => Nested(loop, loop.Statement),
            EmptyStatementSyntax or ReturnStatementSyntax => [],
            _ => [Step("", new ProseExpr(statement.ToString()))],
        };

    private List<StepSyntax> Nested(StatementSyntax loop, StatementSyntax body) =>
        [
            Step("", new ProseExpr(loop.ToString().Substring(0, body.SpanStart - loop.SpanStart))),
            .. Steps(body),
            Step("", new ProseExpr("end")),
        ];

    // Two arms that each give one value are its cases. Any others are set out one after the other.
    private List<StepSyntax> Chosen(IfStatementSyntax branch, List<StepSyntax> yes, List<StepSyntax> no) =>
        (yes, no) switch
        {
            ([ValueStep a], [ValueStep b]) when a.Name == b.Name && a.Name?.Name != "" =>
            [
                a with
                {
                    Value = new ConditionalExpr(default, Read(branch.Condition), a.Value, b.Value),
                },
            ],
            ([ValueStep { Name.Name.Length: > 0 } a], []) =>
            [
                a with
                {
                    Value = new ConditionalExpr(default, Read(branch.Condition), a.Value, a.Name!),
                },
            ],
            _ =>
            [
                Step("", new ProseExpr($"if {branch.Condition}:")),
                .. yes,
                .. no.Count > 0 ? [Step("", new ProseExpr("otherwise:"))] : Array.Empty<StepSyntax>(),
                .. no,
                Step("", new ProseExpr("end")),
            ],
        };

    private Expr Read(ExpressionSyntax value)
    {
        StackGuard.Check();
        cancellation.ThrowIfCancellationRequested();
        return value switch
        {
            LiteralExpressionSyntax literal when Numeric.ValueOf(literal.Token.Value) is { } number => new NumberExpr(
                default,
                literal.Token.Value is float single ? Numbers.Round(single, 7) : number
            ),
            ParenthesizedExpressionSyntax brackets => new UnaryExpr(
                default,
                TokenKind.OpenParen,
                Read(brackets.Expression)
            ),
            CastExpressionSyntax { Type: PredefinedTypeSyntax { Keyword.Text: "double" } } cast => Read(
                cast.Expression
            ),
            CastExpressionSyntax { Type: PredefinedTypeSyntax { Keyword.Text: "int" or "long" } } cast =>
                new BuiltinExpr(default, "trunc", [Read(cast.Expression)]),
            IdentifierNameSyntax
            or MemberAccessExpressionSyntax when TypeReader.Dotted(value) is var name && !name.Contains('?') =>
                new NameExpr(default, name is "PI" or "Math.PI" or "System.Math.PI" or "double.Pi" ? "pi" : name),
            MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } own => Read(own.Name),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "-" or "+" or "!" } sign => new UnaryExpr(
                default,
                new Lexer(sign.OperatorToken.Text).Next().Kind,
                Read(sign.Operand)
            ),
            BinaryExpressionSyntax { OperatorToken.Text: "%" } remainder => new BuiltinExpr(
                default,
                "rem",
                [Read(remainder.Left), Read(remainder.Right)]
            ),
            BinaryExpressionSyntax binary when OperatorOf(binary.OperatorToken.Text) is { } op => Join(
                Read(binary.Left),
                op,
                Read(binary.Right)
            ),
            ConditionalExpressionSyntax choice => new ConditionalExpr(
                default,
                Read(choice.Condition),
                Read(choice.WhenTrue),
                Read(choice.WhenFalse)
            ),
            SwitchExpressionSyntax { Arms.Count: > 0 } choice => choice
                .Arms.Reverse()
                .Skip(1)
                .Aggregate(Read(choice.Arms.Last().Expression), (rest, arm) =>
                    new ConditionalExpr(default, Test(choice.GoverningExpression, arm), Read(arm.Expression), rest)
                ),
            TupleExpressionSyntax tuple => new TupleExpr(
                default,
                [.. tuple.Arguments.Select(argument => Read(argument.Expression))]
            ),
            InvocationExpressionSyntax call => Call(
                call,
                [.. call.ArgumentList.Arguments.Select(argument => Read(argument.Expression))]
            ),
            ThrowExpressionSyntax => new ProseExpr("undefined"),
            _ => new ProseExpr(value.ToString()),
        };
    }

    private Expr Test(ExpressionSyntax subject, SwitchExpressionArmSyntax arm) =>
        arm switch
        {
            { WhenClause: null, Pattern: RelationalPatternSyntax relation } => Join(
                Read(subject),
                OperatorOf(relation.OperatorToken.Text)!.Value,
                Read(relation.Expression)
            ),
            { WhenClause: null, Pattern: ConstantPatternSyntax constant } => Join(
                Read(subject),
                TokenKind.EqualTo,
                Read(constant.Expression)
            ),
            _ => new ProseExpr($"{subject} is {arm.Pattern} {arm.WhenClause}"),
        };

    private Expr Call(InvocationExpressionSyntax call, EquatableArray<Expr> x)
    {
        var method = model.GetSymbolInfo(call, cancellation).Symbol as IMethodSymbol;
        var function =
            MathMethods.IsMath(method) && call.ArgumentList.Arguments.All(argument => argument.NameColon is null)
                ? MathMethods.FunctionOf(method!.Name, x.Count)
                : null;
        return function == Builtins.Ln && x.Count == 2
                ? Join(new BuiltinExpr(default, "ln", [x[0]]), TokenKind.Slash, new BuiltinExpr(default, "ln", [x[1]]))
            : function is not null ? new BuiltinExpr(default, function.Name, x)
            : new CallExpr(default, new(default, Prose.OneLine(call.Expression.ToString())), x);
    }
}
