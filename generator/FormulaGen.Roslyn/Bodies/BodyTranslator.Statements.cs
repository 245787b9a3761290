using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Roslyn.Bodies;

internal sealed partial class BodyTranslator
{
    // Where a break and a continue go.
    private (JumpTarget? Break, JumpTarget? Continue) _loop;

    private void Execute(StatementSyntax? statement)
    {
        StackGuard.Check();
        _cancellation.ThrowIfCancellationRequested();
        switch (_variables is null ? null : statement)
        {
            case null or EmptyStatementSyntax or LocalFunctionStatementSyntax:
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
                Evaluate(effect.Expression);
                break;
            case IfStatementSyntax branch:
                Branch(
                    _values.Keep(Condition(branch.Condition)),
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
                JumpTo(_thrown);
                break;
            case BreakStatementSyntax when _loop.Break is { } end:
                JumpTo(end);
                break;
            case ContinueStatementSyntax when _loop.Continue is { } next:
                JumpTo(next);
                break;
            case ForStatementSyntax loop:
                Declare(loop.Declaration);
                Effects(loop.Initializers);
                Loop(
                    new(
                        loop.Condition ?? (SyntaxNode)loop,
                        () => loop.Condition is null ? Value.Truth(true) : Condition(loop.Condition),
                        () => Execute(loop.Statement),
                        () => Effects(loop.Incrementors)
                    )
                );
                break;
            case WhileStatementSyntax loop:
                Loop(new(loop.Condition, () => Condition(loop.Condition), () => Execute(loop.Statement), () => { }));
                break;
            case DoStatementSyntax loop:
                Loop(
                    new(loop.Condition, () => Condition(loop.Condition), () => Execute(loop.Statement), () => { }),
                    testsFirst: false
                );
                break;
            case CommonForEachStatementSyntax loop:
                ForEach(loop);
                break;
            default:
                throw Unsupported(statement!);
        }
    }

    private void Effects(IEnumerable<ExpressionSyntax> effects) => effects.ToList().ForEach(effect => Evaluate(effect));

    private void Return(ExpressionSyntax? result)
    {
        if (result is not null)
        {
            var value = _values.Keep(Usable(Convert(Evaluate(result), _frame.Method.ReturnType, result), result));
            Variables[_frame.Exit] = value;
        }

        JumpTo(_frame.Exit);
    }

    // Every section ends in a jump, so those after it need not ask whether it was taken.
    private void Switch(SwitchStatementSyntax choice)
    {
        var (subject, outer) = (_values.Keep(Evaluate(choice.Expression)), _loop);
        var end = Open();
        _loop = (end, outer.Continue);
        foreach (
            var section in choice
                .Sections.OrderBy(section => section.Labels.Any(SyntaxKind.DefaultSwitchLabel))
                .TakeWhile(_ => _variables is not null)
        )
        {
            var taken = section.Labels.Aggregate(Value.Truth(false), (any, label) =>
                _values.Keep(Choose(any, () => Value.Truth(true), () => Matches(label)))
            );
            Branch(taken, () => section.Statements.ToList().ForEach(Execute), () => { });
        }

        _loop = outer;
        Land(end);

        Value Matches(SwitchLabelSyntax label) =>
            label switch
            {
                CaseSwitchLabelSyntax constant => Equal(subject, constant.Value),
                CasePatternSwitchLabelSyntax test => Match(subject, test.Pattern, test.WhenClause),
                _ => Value.Truth(true),
            };
    }

    private void Declare(VariableDeclarationSyntax? declaration)
    {
        foreach (var variable in declaration?.Variables ?? default)
        {
            if (Model.GetDeclaredSymbol(variable, _cancellation) is not ILocalSymbol { RefKind: RefKind.None } local)
            {
                throw Unsupported(declaration!.Type);
            }

            var value = variable.Initializer?.Value switch
            {
                null => Value.Unassigned,
                InitializerExpressionSyntax list => NewArray(
                    list,
                    (local.Type as IArrayTypeSymbol)?.ElementType,
                    list.Expressions
                ),
                var initial => Evaluate(initial),
            };
            Store(local, local.Type, value, variable);
        }
    }

    private Value Store(ISymbol variable, ITypeSymbol type, Value value, SyntaxNode syntax)
    {
        value = _values.Keep(Convert(value, type, syntax), variable.Name);
        return Variables[variable] = value;
    }

    private Value Assign(AssignmentExpressionSyntax assignment)
    {
        var (target, op) = (assignment.Left, assignment.OperatorToken.Text.TrimEnd('='));
        CheckWritable(target);
        return Write(
            target,
            op.Length == 0
                ? Evaluate(assignment.Right)
                : Operate(assignment, op, target, Evaluate(target), assignment.Right)
        );
    }

    private Value Step(ExpressionSyntax step, ExpressionSyntax target, string op, bool givesOld)
    {
        CheckWritable(target);
        var old = Evaluate(target);
        var next = Write(target, Binary(step, op.Substring(1), old, Value.Number(1, Kind.Int32)));
        return givesOld ? old : next;
    }

    // Before anything else is said about the statement.
    private void CheckWritable(ExpressionSyntax target)
    {
        if (
            target is IdentifierNameSyntax or MemberAccessExpressionSyntax
            && SymbolOf(target) is IFieldSymbol { CorrespondingTupleField: null } or IPropertySymbol
        )
        {
            throw WritesState(target);
        }
    }

    private FormulaException WritesState(SyntaxNode target)
    {
        _hasWritten = true;
        return Unsupported(
            target,
            $"This writes to '{Prose.Brief(target.ToString())}', but a formula cannot change state. Use a local, "
                + "or do the write in the caller."
        );
    }

    private Value Write(ExpressionSyntax target, Value value)
    {
        switch (target)
        {
            case ParenthesizedExpressionSyntax brackets:
                return Write(brackets.Expression, value);
            case TupleExpressionSyntax tuple:
                value = _values.Keep(value);
                tuple
                    .Arguments.Zip(ItemsOf(value, tuple.Arguments.Count, tuple), (part, item) => (part, item))
                    .ToList()
                    .ForEach(entry => Write(entry.part.Expression, entry.item));
                return value;
            case DeclarationExpressionSyntax declaration:
                Designate(declaration.Designation, _values.Keep(value));
                return value;
            case ElementAccessExpressionSyntax element when Evaluate(element.Expression) is { Array: { } array }:
                return WriteCell(array, element, value);
            case MemberAccessExpressionSyntax item
                when SymbolOf(item) is IFieldSymbol { CorrespondingTupleField: not null } field:
                var items = ItemsOf(Evaluate(item.Expression), field.ContainingType.TupleElements.Length, item);
                Write(
                    item.Expression,
                    new Value(Kind.Tuple)
                    {
                        Items = [.. items.Select((old, index) => index == IndexOf(field) ? value : old)],
                    }
                );
                return value;
        }

        return SymbolOf(target) switch
        {
            IDiscardSymbol => value,
            ILocalSymbol local when Variables.ContainsKey(local) => Store(local, local.Type, value, target.Parent!),
            IParameterSymbol parameter when Variables.ContainsKey(parameter) => Store(
                parameter,
                parameter.Type,
                value,
                target.Parent!
            ),
            _ => throw WritesState(target),
        };
    }

    private void Designate(VariableDesignationSyntax designation, Value value)
    {
        StackGuard.Check();
        if (designation is ParenthesizedVariableDesignationSyntax several)
        {
            several
                .Variables.Zip(ItemsOf(value, several.Variables.Count, several), (part, item) => (part, item))
                .ToList()
                .ForEach(entry => Designate(entry.part, entry.item));
        }
        else if (
            designation is SingleVariableDesignationSyntax one
            && Model.GetDeclaredSymbol(one, _cancellation) is ILocalSymbol local
        )
        {
            Store(local, local.Type, value, designation);
        }
    }
}
