using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>Executes statements.</summary>
internal sealed class Statements(Translator t)
{
    /// <summary>
    /// The result of the present frame's method. Afterwards nothing is reachable if it always throws.
    /// </summary>
    public Value RunBody(SyntaxNode body)
    {
        var exit = t.Stack.Frame.Exit;
        if (body is not ExpressionSyntax expression)
        {
            Execute((StatementSyntax)body);
        }
        else if (t.Stack.Frame.Method.ReturnsVoid)
        {
            t.Expressions.Unconverted(expression);
        }
        else
        {
            Return(expression);
        }

        t.Paths.Land(exit);
        return t.Paths.IsReachable && t.Paths.Variables.TryGetValue(exit, out var result) ? result : Value.Unassigned;
    }

    private void Execute(StatementSyntax? statement)
    {
        StackGuard.Check();
        t.Sources.Cancellation.ThrowIfCancellationRequested();
        if (statement is not null && t.Paths.IsReachable)
        {
            t.Places.InStatement(() => Dispatch(statement));
        }
    }

    private void Dispatch(StatementSyntax statement)
    {
        switch (statement)
        {
            case EmptyStatementSyntax or LocalFunctionStatementSyntax:
                break;
            case BlockSyntax block:
                block.Statements.ToList().ForEach(Execute);
                break;
            case CheckedStatementSyntax context:
                Execute(context.Block);
                break;
            case LocalDeclarationStatementSyntax { UsingKeyword.RawKind: 0 } local:
                Declare(local.Declaration);
                break;
            case ExpressionStatementSyntax effect:
                t.Expressions.Unconverted(effect.Expression);
                break;
            case IfStatementSyntax branch:
                t.Paths.Branch(
                    t.Values.Keep(t.Expressions.Condition(branch.Condition)),
                    () => Execute(branch.Statement),
                    () => Execute(branch.Else?.Statement)
                );
                break;
            case SwitchStatementSyntax choice:
                Switch(choice);
                break;
            case ReturnStatementSyntax exit:
                Return(exit.Expression);
                break;
            case ThrowStatementSyntax:
                t.Paths.JumpTo(t.Paths.Thrown);
                break;
            case BreakStatementSyntax when t.Stack.Frame.Break is { } end:
                t.Paths.JumpTo(end);
                break;
            case ContinueStatementSyntax when t.Stack.Frame.Continue is { } next:
                t.Paths.JumpTo(next);
                break;
            case ForStatementSyntax or WhileStatementSyntax or DoStatementSyntax or CommonForEachStatementSyntax:
                Loop(statement);
                break;
            default:
                throw t.Stack.Unsupported(statement);
        }
    }

    // Where the inputs have chosen an array, each alternative gets a loop of its own, since each has its own length.
    private void Loop(StatementSyntax loop)
    {
        var chosen = t.Paths.Variables.FirstOrDefault(variable =>
            variable is { Key: ISymbol { Name: var name }, Value: { Kind: Kind.Choice, Type: var type } }
            && Conversions.NullableOf(type) is null
            && type is not null
            && loop.DescendantTokens().Any(token => token.ValueText == name)
        );
        if (chosen.Key is null)
        {
            Repeat(loop);
            return;
        }

        t.Paths.Distribute(chosen.Value, each =>
        {
            t.Paths.Variables[chosen.Key] = each;
            Loop(loop);
            return Value.Unassigned;
        });
    }

    private void Repeat(StatementSyntax statement)
    {
        switch (statement)
        {
            case ForStatementSyntax loop:
                Declare(loop.Declaration);
                Effects(loop.Initializers);
                t.Loops.Run(Parts(loop.Condition, loop.Statement) with { Advance = () => Effects(loop.Incrementors) });
                break;
            case WhileStatementSyntax loop:
                t.Loops.Run(Parts(loop.Condition, loop.Statement));
                break;
            case DoStatementSyntax loop:
                t.Loops.Run(Parts(loop.Condition, loop.Statement) with { TestsFirst = false });
                break;
            case CommonForEachStatementSyntax loop:
                var collection = t.Expressions.Unconverted(loop.Expression);
                t.Places.KeepCaptures();
                t.Elements.ForEach(
                    collection,
                    loop.Expression,
                    t.Stack.Model.GetForEachStatementInfo(loop),
                    (item, type) => Pass(loop, item, type)
                );
                break;
        }

        LoopParts Parts(ExpressionSyntax? condition, StatementSyntax body) =>
            new(
                condition ?? (SyntaxNode)statement,
                () => condition is null ? Value.Truth(true) : t.Expressions.Condition(condition),
                () => Execute(body),
                () => { }
            );
    }

    private void Pass(CommonForEachStatementSyntax loop, Value item, ITypeSymbol? type)
    {
        if (
            loop is ForEachStatementSyntax simple
            && t.Stack.Model.GetDeclaredSymbol(simple, t.Sources.Cancellation) is { } local
        )
        {
            t.Places.Define(
                local,
                local.RefKind == RefKind.Ref
                    ? throw t.Stack.Unsupported(simple.Type)
                    : t.Conversions.Convert(item, type, t.Stack.Actual(local.Type), loop.Expression)
            );
        }
        else
        {
            t.Places.Store(
                t.Places.Target(((ForEachVariableStatementSyntax)loop).Variable),
                item,
                type,
                loop.Expression
            );
        }

        Execute(loop.Statement);
    }

    private void Effects(IEnumerable<ExpressionSyntax> effects) =>
        effects.ToList().ForEach(effect => t.Expressions.Unconverted(effect));

    private void Return(ExpressionSyntax? result)
    {
        var frame = t.Stack.Frame;
        if (result is not null)
        {
            var value = t.Places.Hold(t.Expressions.Evaluate(result, t.Stack.Actual(frame.Method.ReturnType)), "");
            t.Paths.Variables[frame.Exit] = value;
        }

        t.Paths.JumpTo(frame.Exit);
    }

    // Every section ends in a jump, so those after it need not ask whether it was taken.
    private void Switch(SwitchStatementSyntax choice)
    {
        var subject = t.Patterns.Subject(choice.Expression);
        var outer = t.Stack.Frame;
        var end = t.Paths.Open();
        t.Stack.Frame = outer with { Break = end };
        var sections = choice.Sections.OrderBy(section => section.Labels.Any(SyntaxKind.DefaultSwitchLabel));
        foreach (var section in sections.TakeWhile(_ => t.Paths.IsReachable))
        {
            var taken = section.Labels.Aggregate(Value.Truth(false), (any, label) =>
                t.Values.Keep(t.Paths.Choose(any, () => Value.Truth(true), () => Matches(label)))
            );
            t.Paths.Branch(taken, () => section.Statements.ToList().ForEach(Execute), () => { });
        }

        t.Stack.Frame = outer;
        t.Paths.Land(end);

        Value Matches(SwitchLabelSyntax label) =>
            label switch
            {
                CaseSwitchLabelSyntax constant => t.Patterns.Equal(subject, constant.Value),
                CasePatternSwitchLabelSyntax test => t.Patterns.Match(subject, test.Pattern, test.WhenClause),
                _ => Value.Truth(true),
            };
    }

    private void Declare(VariableDeclarationSyntax? declaration)
    {
        foreach (var variable in declaration?.Variables ?? default)
        {
            if (
                t.Stack.Model.GetDeclaredSymbol(variable, t.Sources.Cancellation)
                is not ILocalSymbol { RefKind: RefKind.None } local
            )
            {
                throw t.Stack.Unsupported(declaration!.Type);
            }

            var type = t.Stack.Actual(local.Type);
            var value = variable.Initializer?.Value switch
            {
                null => Value.Unassigned,
                InitializerExpressionSyntax list => t.Arrays.Create(list, type, list.Expressions),
                var initial => t.Expressions.Evaluate(initial, type),
            };
            t.Places.Define(local, value);
        }
    }
}
