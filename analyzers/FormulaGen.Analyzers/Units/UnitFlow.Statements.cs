using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Compiler.Model.Units.Checking;

namespace FormulaGen.Analyzers.Units;

internal sealed partial class UnitFlow
{
    private Quantity Execute(IOperation operation)
    {
        switch (operation)
        {
            case IVariableDeclaratorOperation declarator when declarator.GetVariableInitializer()?.Value is { } initial:
                return Store(declarator.Symbol, initial, Evaluate(initial), isConversion: false);
            case IFieldInitializerOperation { InitializedFields: [var field] } initializer:
                return Store(field, initializer.Value, Evaluate(initializer.Value), isConversion: false);
            case IPropertyInitializerOperation { InitializedProperties: [var property] } initializer:
                return Store(property, initializer.Value, Evaluate(initializer.Value), isConversion: false);
            case ICompoundAssignmentOperation compound:
                return Update(compound);
            case IAssignmentOperation assignment:
                return Assign(assignment.Target, assignment.Value, Evaluate(assignment.Value));
            case IReturnOperation { ReturnedValue: { } result }:
                return Return(result);
            case IConditionalOperation choice:
                Evaluate(choice.Condition);
                return Branch([choice.WhenTrue, choice.WhenFalse], choice);
            case ISwitchExpressionOperation choice:
                Evaluate(choice.Value);
                Skip(choice.Arms.Select(arm => arm.Guard));
                return Branch([.. choice.Arms.Select(arm => arm.Value)], choice);
            case IAnonymousFunctionOperation or ILocalFunctionOperation:
                return Enter(
                    operation,
                    (operation as IAnonymousFunctionOperation)?.Symbol ?? ((ILocalFunctionOperation)operation).Symbol
                );
            case ILoopOperation or ISwitchOperation or ITryOperation:
                return Repeat(operation);
            default:
                return Skip(operation.ChildOperations);
        }
    }

    private Quantity Branch(List<IOperation?> arms, IOperation whole)
    {
        var before = _held;
        var values = new List<Quantity>();
        var afters = new List<ImmutableDictionary<ISymbol, Quantity>>();
        foreach (var arm in arms)
        {
            _held = before;
            var value = Evaluate(arm);
            values.AddRange(arm is IThrowOperation or IConversionOperation { Operand: IThrowOperation } ? [] : [value]);
            afters.Add(_held);
        }

        foreach (var variable in _writes.Within(whole))
        {
            var each = afters.Select(after =>
                after.TryGetValue(variable, out var value) ? value : _symbols.Of(variable)
            );
            _held = _held.SetItem(
                variable,
                each.Aggregate(
                    (a, b) =>
                        a.Unit is null || b.Unit is null || Mismatch.Of(a, b) is not null ? Differing(a, b, whole)
                        : a.HasScale ? b
                        : a
                )
            );
        }

        return whole.Type is null || values.Count == 0
            ? Quantity.Unknown
            : values.Aggregate((a, b) => _rules.Choose(a, b, At(whole)));
    }

    // An 'if' that leaves a variable in one unit or another chooses between them.
    private Quantity Differing(Quantity a, Quantity b, IOperation whole)
    {
        if (whole.Syntax is IfStatementSyntax { Else: { } other })
        {
            _rules.Choose(a, b, other.ElseKeyword.GetLocation());
        }

        return Quantity.Unknown;
    }

    // Any part of these may follow any other, so what they assign is unknown at the start of each, and afterwards.
    private Quantity Repeat(IOperation construct)
    {
        var written = _writes.Within(construct).Where(variable => !_writes.KeepsUnit(variable)).ToList();
        var loop = construct as IForEachLoopOperation;
        var items = Evaluate(loop?.Collection);
        foreach (var part in construct.ChildOperations.Where(part => part != loop?.Collection))
        {
            Forget(written);
            if (
                loop?.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var element }
                && items.Unit is not null
            )
            {
                _held = _held.SetItem(element, items);
            }

            Evaluate(part);
        }

        Forget(written);
        return Quantity.Unknown;
    }

    private Quantity Enter(IOperation function, IMethodSymbol symbol)
    {
        var held = _held;
        var outer = _function;
        _function = symbol;
        Forget(
            _writes
                .Within(function.SemanticModel!.SyntaxTree.GetRoot(_cancellation).FullSpan)
                .Where(variable => !_writes.KeepsUnit(variable))
        );
        Skip(function.ChildOperations);
        _held = held;
        _function = outer;
        return Quantity.Unknown;
    }

    private void Forget(IEnumerable<ISymbol> variables) =>
        _held = variables.Aggregate(_held, (held, variable) => held.SetItem(variable, Quantity.Unknown));

    private Quantity Update(ICompoundAssignmentOperation compound)
    {
        var before = Evaluate(compound.Target);
        var by = Evaluate(compound.Value);
        var isSum = compound.OperatorKind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract;
        if (isSum && !_isFormula)
        {
            Hand(compound.Value, by, before with { Zeros = 0 }, (text, mismatch) =>
                $"{Brief(compound.Target)} is {mismatch.Wanted.Description}, but {text} is {mismatch.Found.Description}"
            );
        }

        var after = Apply(compound.OperatorKind, before, by, compound, compound.OperatorMethod);
        return Hold(Writes.VariableOf(compound.Target), after);
    }

    private Quantity Assign(IOperation target, IOperation source, Quantity value)
    {
        target = (target as IDeclarationExpressionOperation)?.Expression ?? target;
        if (target is ITupleOperation tuple)
        {
            foreach (var (element, k) in tuple.Elements.Select((element, k) => (element, k)))
            {
                Assign(
                    element,
                    (Plain(source) as ITupleOperation)?.Elements.ElementAtOrDefault(k) ?? element,
                    value.Items.ElementAtOrDefault(k).Value ?? Quantity.Unknown
                );
            }

            return value;
        }

        Skip(target.ChildOperations);
        if (Writes.VariableOf(target) is not { } variable)
        {
            return value;
        }

        // In d = d/1000 the variable goes on in another unit, whatever it was declared in.
        var isOwn = target is not IMemberReferenceOperation { Instance: not (null or IInstanceReferenceOperation) };
        return Store(
            variable,
            source,
            value,
            isConversion: isOwn && source != target && Writes.Mentions(source, variable)
        );
    }

    private Quantity Store(ISymbol variable, IOperation source, Quantity value, bool isConversion)
    {
        var declared = _symbols.Of(variable);
        if (!isConversion)
        {
            Hand(source, value, declared, (text, mismatch) =>
                $"{variable.Name} is {mismatch.Wanted.Description}, but {text} is {mismatch.Found.Description}"
            );
        }

        var isKnown = isConversion || (declared.Unit is null && variable is ILocalSymbol or IParameterSymbol);
        return Hold(
            variable,
            isKnown ? value : declared with { Zeros = value.Zeros == 0 && value.Unit is not null ? 0 : declared.Zeros }
        );
    }

    // A bare number that is stored in a variable may be a quantity in any unit.
    private Quantity Hold(ISymbol? variable, Quantity value)
    {
        _held = variable is null ? _held : _held.SetItem(variable, value.IsBare ? Quantity.Unknown : value);
        return value;
    }

    private Quantity Return(IOperation result)
    {
        var value = Evaluate(result);
        var declared = _function is null ? Quantity.Unknown : _symbols.Of(_function);
        var name = ((_function as IMethodSymbol)?.AssociatedSymbol ?? _function)?.Name;
        declared =
            declared.Unit is null && _function is IMethodSymbol { AssociatedSymbol: { } property }
                ? _symbols.Of(property)
                : declared;
        foreach (var (wanted, k) in declared.Items.Select((item, k) => (item.Value, k)).DefaultIfEmpty((declared, -1)))
        {
            var part = k < 0 ? result : (Plain(result) as ITupleOperation)?.Elements.ElementAtOrDefault(k) ?? result;
            Hand(
                part,
                k < 0 ? value : value.Items.ElementAtOrDefault(k).Value ?? Quantity.Unknown,
                wanted,
                (text, mismatch) =>
                    $"The result of {name} is declared {mismatch.Wanted.Description}, but {text} is "
                    + $"{mismatch.Found.Description}",
                _isFormula && _function is IMethodSymbol { MethodKind: MethodKind.Ordinary } ? Rules.UnlikeUnits : null
            );
        }

        return Quantity.Unknown;
    }
}
