using System.Collections.Immutable;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>Variables, and everything that writes to a place.</summary>
internal sealed class Places(Translator t)
{
    // What each ref, in and out parameter stands for. No method is read within itself, so one entry for each is enough.
    private readonly Dictionary<ISymbol, Place> _aliases = new(SymbolEqualityComparer.Default);

    // A lambda in the prelude has a copy of each variable that it captures. These are the variables of the lambdas in
    // the present statement, and those of the lambdas that may run later.
    private ImmutableList<ISymbol> _captured = ImmutableList<ISymbol>.Empty;
    private ImmutableList<ISymbol> _capturedForLater = ImmutableList<ISymbol>.Empty;

    /// <summary>How many writes to state have been refused.</summary>
    public int RefusedWrites { get; private set; }

    /// <summary>Null unless the symbol is a local or a parameter that is in scope.</summary>
    public Place? Variable(ISymbol? symbol) =>
        symbol switch
        {
            IParameterSymbol { RefKind: not RefKind.None } when _aliases.TryGetValue(symbol, out var alias) => alias,
            ILocalSymbol local when t.Paths.Variables.ContainsKey(local) => Local(local, local.Type, isReadOnly: false),
            IParameterSymbol parameter when t.Paths.Variables.ContainsKey(parameter) => Local(
                parameter,
                parameter.Type,
                parameter.RefKind == RefKind.In
            ),
            _ => null,
        };

    public void Alias(IParameterSymbol parameter, Place place) => _aliases[parameter] = place;

    public Place Of(ExpressionSyntax expression)
    {
        StackGuard.Check();
        return Expressions.Unwrapped(expression) switch
        {
            IdentifierNameSyntax name when Variable(t.Stack.SymbolOf(name)) is { } variable => variable,
            IdentifierNameSyntax name when t.Stack.SymbolOf(name) is IDiscardSymbol => Discard(t.Stack.TypeOf(name)),
            DeclarationExpressionSyntax declaration => Declare(declaration.Designation, t.Stack.TypeOf(declaration)),
            ThisExpressionSyntax or BaseExpressionSyntax when t.Stack.Frame.This is { } self => self,
            ElementAccessExpressionSyntax access => t.Elements.PlaceOf(access),
            (IdentifierNameSyntax or MemberAccessExpressionSyntax)
            and var name when t.Expressions.Constant(name) is null => t.Members.PlaceOf(name),
            var other => Place.Temporary(t.Values.Keep(t.Expressions.Unconverted(other)), t.Stack.TypeOf(other)),
        };
    }

    /// <summary>The place that an assignment writes to. That of a tuple writes each of its parts.</summary>
    public Place Target(ExpressionSyntax target)
    {
        if (Expressions.Unwrapped(target) is TupleExpressionSyntax tuple)
        {
            return Several([.. tuple.Arguments.Select(part => Target(part.Expression))], t.Stack.TypeOf(tuple), tuple);
        }

        // This comes before anything else that could be said about the statement.
        var isState =
            Expressions.Unwrapped(target) is (IdentifierNameSyntax or MemberAccessExpressionSyntax) and var name
            && t.Stack.SymbolOf(name) is IFieldSymbol { CorrespondingTupleField: null } or IPropertySymbol;
        return !isState && Of(target) is { Write: not null } place ? place : throw WritesState(target);
    }

    /// <summary>Starts a variable afresh.</summary>
    public void Define(ISymbol variable, Value value)
    {
        _capturedForLater = _capturedForLater.Remove(variable, SymbolEqualityComparer.Default);
        t.Paths.Variables[variable] = Hold(value, variable.Name);
    }

    public void Designate(VariableDesignationSyntax designation, Value value, ITypeSymbol? type) =>
        Store(Declare(designation, null), t.Values.Keep(value), type, designation);

    public Value Store(Place place, Value value, ITypeSymbol? from, SyntaxNode syntax)
    {
        value = t.Values.Keep(t.Conversions.Convert(value, from, place.Type, syntax), Paths.NameOf(place.Key ?? ""));
        place.Write!(value);
        return value;
    }

    public Value Assign(AssignmentExpressionSyntax assignment)
    {
        var place = Target(assignment.Left);
        var op = assignment.OperatorToken.Text.TrimEnd('=');
        if (op.Length == 0)
        {
            return Store(place, t.Expressions.Evaluate(assignment.Right, place.Type), place.Type, assignment);
        }

        var old = t.Values.Keep(place.Read());
        if (op == "??")
        {
            t.Paths.Branch(
                t.Values.Keep(t.Operators.IsNull(old, assignment.Left)),
                () => Store(place, t.Expressions.Evaluate(assignment.Right, place.Type), place.Type, assignment),
                () => { }
            );
            return t.Conversions.Convert(place.Read(), place.Type, t.Stack.TypeOf(assignment), assignment);
        }

        return Store(
            place,
            t.Operators.Apply(assignment, op, assignment.Left, old, assignment.Right),
            null,
            assignment
        );
    }

    /// <summary>A ++ or a --.</summary>
    public Value Step(ExpressionSyntax step, ExpressionSyntax target, string op)
    {
        var place = Target(target);
        var old = t.Stack.Usable(t.Values.Keep(place.Read()), target);
        var next = t.Paths.Distribute(old, value =>
            value.IsNumber
                ? t.Operators.Binary(step, op.Substring(1), value, Value.Integer(1))
                : Stepped(step, op, t.Printer.CodeAs(value, place.Type, target), place.Type)
        );
        next = Store(place, next, null, step);
        return step is PostfixUnaryExpressionSyntax ? old : next;
    }

    /// <summary>
    /// A variable of the prelude that a call may change, and what writes it back afterwards. No other variable of the
    /// prelude ever changes, so a value that has been copied stays as it was.
    /// </summary>
    public (string Code, Action WriteBack) Borrow(Place place, SyntaxNode syntax)
    {
        if (place.Field is var (owner, within))
        {
            var whole = Borrow(owner, syntax);
            return (within(whole.Code), whole.WriteBack);
        }

        if (place.Location is { } location)
        {
            return (location(), () => { });
        }

        var copy = t.Prelude.Local("copy", t.Printer.CodeAs(place.Read(), place.Type, syntax));
        return (copy, () =>
            place.Write?.Invoke(t.Conversions.Convert(Value.Of(copy, place.Type), place.Type, place.Type, syntax))
        );
    }

    public FormulaException WritesState(SyntaxNode target)
    {
        RefusedWrites++;
        return t.Stack.Unsupported(
            target,
            $"This writes to '{Prose.Brief(target.ToString())}', but a formula cannot change state. Use a local, "
                + "or do the write in the caller."
        );
    }

    public void NoteCapture(ISymbol variable) => _captured = _captured.Add(variable);

    /// <summary>Notes that an object which may hold the lambdas of this statement outlives it.</summary>
    public void KeepCaptures() =>
        _capturedForLater = _capturedForLater.AddRange(
            _captured.Except(_capturedForLater, SymbolEqualityComparer.Default)
        );

    /// <summary>Runs a statement. Afterwards its lambdas have run, unless they have been kept.</summary>
    public void InStatement(Action run)
    {
        var outer = _captured;
        _captured = _captured.Clear();
        run();
        _captured = outer;
    }

    /// <summary>A value as a variable or a result holds it.</summary>
    public Value Hold(Value value, string name)
    {
        if (!value.IsScalar && value.Type?.SpecialType != SpecialType.System_String)
        {
            KeepCaptures();
        }

        return t.Values.Keep(value, name);
    }

    public Action Checkpoint()
    {
        var captured = _captured;
        var forLater = _capturedForLater;
        return () =>
        {
            _captured = captured;
            _capturedForLater = forLater;
        };
    }

    private static Place Discard(ITypeSymbol? type) => new(type, () => Value.Unassigned) { Write = _ => { } };

    private Value Stepped(ExpressionSyntax step, string op, string code, ITypeSymbol? type) =>
        t.Operators.InPrelude(step, op + t.Prelude.Local("copy", code), type);

    private Place Local(ISymbol variable, ITypeSymbol type, bool isReadOnly) =>
        new(t.Stack.Actual(type), () => t.Paths.Variables[variable])
        {
            Key = variable,
            Write = isReadOnly ? null : value => Replace(variable, value),
        };

    private void Replace(ISymbol variable, Value value)
    {
        value = Hold(value, variable.Name);
        if (_capturedForLater.Contains(variable, SymbolEqualityComparer.Default))
        {
            throw t.Stack.Unsupported(
                variable.DeclaringSyntaxReferences[0].GetSyntax(t.Sources.Cancellation),
                $"'{variable.Name}' changes after a lambda has captured it, and the lambda would not see that. Give "
                    + "the lambda a variable that does not change."
            );
        }

        t.Paths.Variables[variable] = value;
    }

    private Place Declare(VariableDesignationSyntax designation, ITypeSymbol? type)
    {
        StackGuard.Check();
        if (designation is ParenthesizedVariableDesignationSyntax several)
        {
            return Several([.. several.Variables.Select(part => Declare(part, null))], type, several);
        }

        if (
            designation is not SingleVariableDesignationSyntax one
            || t.Stack.Model.GetDeclaredSymbol(one, t.Sources.Cancellation) is not ILocalSymbol local
        )
        {
            return Discard(type);
        }

        Define(local, Value.Unassigned);
        return Local(local, local.Type, isReadOnly: false);
    }

    private Place Several(List<Place> parts, ITypeSymbol? type, SyntaxNode syntax) =>
        new(type, () => Value.Unassigned)
        {
            Write = value =>
            {
                var items = t.Conversions.ItemsOf(value, parts.Count, syntax);
                for (var k = 0; k < parts.Count; k++)
                {
                    Store(parts[k], items[k], Conversions.ItemType(type, k), syntax);
                }
            },
        };
}
